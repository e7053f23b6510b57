/* parity.h: makes an Automaton message of a deterministic automaton whose transitions have colours,
 * and whose acceptance is any condition on the colours that are met infinitely often. */
#ifndef ONUS_FRONTENDS_AUTOMATA_PARITY_H
#define ONUS_FRONTENDS_AUTOMATA_PARITY_H

#include "base/text.h"
#include "frontends/automata/automata.h"

/** The combinations of atoms that occur in a model. */
typedef struct onus_alphabet {
    uint32_t state_count;
    uint32_t *letters;              /* Per state of the model. */
    ONUS_LIST(uint64_t) valuations; /* Per letter: bit i says whether atom i holds. */
} onus_alphabet;

/** Takes time linear in states times atoms. */
bool onus_find_alphabet(onus_pool *pool, const onus_atoms *atoms, onus_alphabet *alphabet);

typedef struct onus_coloured_step {
    uint32_t state;   /* ONUS_NONE rejects for good. */
    uint32_t colours; /* A bit for each. */
} onus_coloured_step;

typedef struct onus_coloured_automaton {
    void *data;
    uint32_t start; /* May be ONUS_NONE. */
    uint32_t colour_count;
    const onus_bits *accepting; /* The sets of colours that accept. */
    bool (*read)(void *data, uint32_t state, uint32_t letter, onus_coloured_step *step);
    /** Appends what a state means. */
    void (*describe)(void *data, uint32_t state, onus_text *text);
} onus_coloured_automaton;

/** Explores what the start reaches. The message borrows the alphabet's `letters`. */
Onus__Automaton *onus_make_parity(onus_pool *pool, const onus_coloured_automaton *automaton,
                                  const onus_alphabet *alphabet);

/** Fails with ONUS_TOO_LARGE if so many states are too many, alone or with so many letters. */
bool onus_check_automaton_size(onus_context *context, size_t states, size_t letters);

#endif
