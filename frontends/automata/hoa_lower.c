/* From the labels of a HOA file to a table of transitions, 64 letters at a time. */
#include "frontends/automata/hoa.h"
#include "frontends/automata/parity.h"

enum { MOST_QUICK_GATES = 50000000, MOST_QUICK_ATOMS = 20 };

/* Sets bit i of each gate's word to its value for the i-th of up to 64 valuations. Without
 * `valuations`, they are the numbers from `first` on. */
static void evaluate(const hoa_circuit *circuit, const uint64_t *valuations, size_t first,
                     size_t end, uint64_t *words)
{
    uint64_t variables[ONUS_MAX_ATOMS] = {0};
    for (size_t at = first; at < end && at < first + 64; at++)
        for (uint64_t left = valuations == NULL ? at : valuations[at]; left != 0; left &= left - 1)
            variables[__builtin_ctzll(left)] |= UINT64_C(1) << (at - first);
    const uint64_t all = end - first >= 64 ? UINT64_MAX : (UINT64_C(1) << (end - first)) - 1;
    for (size_t at = 0; at < circuit->count; at++) {
        const hoa_gate gate = circuit->items[at];
        words[at] = gate.operation == HOA_CONSTANT   ? gate.left * all
                    : gate.operation == HOA_VARIABLE ? variables[gate.left]
                    : gate.operation == HOA_NOT      ? all & ~words[gate.left]
                    : gate.operation == HOA_AND      ? words[gate.left] & words[gate.right]
                                                     : words[gate.left] | words[gate.right];
    }
}

/* Unless it is NULL, `table` gets the edge of each state and letter that has one. */
static bool tabulate(onus_context *context, const struct onus_hoa_body *body,
                     const uint64_t *valuations, size_t letters, uint32_t *table)
{
    ONUS_SCRATCH(scratch, context);
    uint64_t *words = ONUS_NEW(&scratch, uint64_t, body->labels.count);
    for (size_t first = 0; words != NULL && first < letters; first += 64) {
        evaluate(&body->labels, valuations, first, letters, words);
        uint64_t taken = 0;
        for (uint32_t at = 0; at < body->edges.count; at++) {
            const hoa_edge *edge = &body->edges.items[at];
            taken = at > 0 && edge[-1].source == edge->source ? taken : 0;
            if ((taken & words[edge->label]) != 0)
                return ONUS_FAIL(
                    context, ONUS_INVALID,
                    "%s:%u:%u: the automaton is nondeterministic: this edge overlaps an "
                    "earlier one of state %u; `autfilt --parity --deterministic` makes "
                    "a deterministic one",
                    body->file_name, edge->place.line, edge->place.column, edge->source);
            taken |= words[edge->label];
            for (uint64_t left = words[edge->label]; table != NULL && left != 0; left &= left - 1)
                table[edge->source * letters + first + (size_t)__builtin_ctzll(left)] = at;
        }
        if (!onus_poll(context))
            return false;
    }
    return words != NULL;
}

bool hoa_check_deterministic(onus_context *context, const onus_hoa *hoa)
{
    const size_t size = hoa->body->labels.count + hoa->body->edges.count;
    return hoa->atom_count > MOST_QUICK_ATOMS ||
           (size << hoa->atom_count) / 64 > MOST_QUICK_GATES ||
           tabulate(context, hoa->body, NULL, (size_t)1 << hoa->atom_count, NULL);
}

typedef struct lowering {
    const struct onus_hoa_body *body;
    size_t letters;
    uint32_t *table;
} lowering;

static bool read_letter(void *data, uint32_t state, uint32_t letter, onus_coloured_step *step)
{
    const lowering *lowering = data;
    const hoa_edge *edges = lowering->body->edges.items;
    const uint32_t edge = lowering->table[state * lowering->letters + letter];
    *step = edge == ONUS_NONE ? (onus_coloured_step){.state = ONUS_NONE}
                              : (onus_coloured_step){edges[edge].target, edges[edge].colours};
    return true;
}

static void describe_state(void *data, uint32_t state, onus_text *text)
{
    const char *name = ((const lowering *)data)->body->state_names[state];
    if (name == NULL || name[0] == '\0')
        onus_text_format(text, "while the automaton is in its state %u", state);
    else
        onus_text_format(text, "while the automaton is in \"%s\"", name);
}

Onus__Automaton *onus_hoa_automaton(onus_pool *pool, const onus_hoa *hoa, const onus_atoms *atoms)
{
    ONUS_SCRATCH(scratch, pool->context);
    const struct onus_hoa_body *body = hoa->body;
    onus_alphabet alphabet;
    if (!onus_find_alphabet(pool, atoms, &alphabet) ||
        !onus_check_automaton_size(pool->context, body->state_count, alphabet.valuations.count))
        return NULL;
    lowering lowering = {body, alphabet.valuations.count,
                         onus_new_unset(&scratch, body->state_count * alphabet.valuations.count)};
    const size_t sets = (size_t)1 << body->colour_count;
    onus_bits *accepting = onus_bits_new(&scratch, sets);
    uint64_t *words = ONUS_NEW(&scratch, uint64_t, body->condition.count);
    if (lowering.table == NULL || accepting == NULL || words == NULL ||
        !tabulate(pool->context, body, alphabet.valuations.items, lowering.letters, lowering.table))
        return NULL;
    for (size_t first = 0; first < sets; first += 64) {
        evaluate(&body->condition, NULL, first, sets, words);
        accepting[first / 64] = words[body->accepts];
        if (!onus_poll(pool->context))
            return NULL;
    }
    const onus_coloured_automaton automaton = {&lowering, body->start, body->colour_count,
                                               accepting, read_letter, describe_state};
    Onus__Automaton *message = onus_make_parity(pool, &automaton, &alphabet);
    if (message != NULL)
        message->text = hoa->name;
    return message;
}
