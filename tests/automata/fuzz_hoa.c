/* Reads any text as an automaton. One that results must be complete, with priorities in range. */
#include "frontends/automata/automata.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const onus_bits sets[] = {0xaa, 0xcc, 0xf0};
    onus_context context;
    onus_context_init(&context);
    context.memory_limit = (size_t)256 << 20;
    context.deadline = onus_now() + 2;
    ONUS_SCRATCH(pool, &context);
    const onus_bits *states[ONUS_MAX_ATOMS];
    for (size_t at = 0; at < ONUS_MAX_ATOMS; at++)
        states[at] = &sets[at % ONUS_COUNT_OF(sets)];
    onus_hoa hoa;
    const Onus__Automaton *automaton =
        onus_read_hoa(&pool, "fuzz", (const char *)data, size, &hoa)
            ? onus_hoa_automaton(&pool, &hoa, &(onus_atoms){hoa.atom_count, hoa.atoms, 8, states})
            : NULL;
    if ((automaton == NULL) != (context.status != ONUS_OK))
        abort();
    for (size_t at = 0; automaton != NULL && at < automaton->n_successors; at++)
        if (automaton->successors[at] >= automaton->n_meanings || automaton->priorities[at] >= 64)
            abort();
    return 0;
}
