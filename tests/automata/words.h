/* words.h: infinite words as a model of a few states, and what an automaton says to them. */
#ifndef ONUS_TESTS_AUTOMATA_WORDS_H
#define ONUS_TESTS_AUTOMATA_WORDS_H

#include "frontends/automata/automata.h"

/** The atoms "a", "b" and x=1, in eight states: bit i of a state says whether atom i holds. */
static inline onus_atoms all_letters(uint32_t count)
{
    static char *const texts[] = {"\"a\"", "\"b\"", "x=1"};
    static const onus_bits sets[] = {0xaa, 0xcc, 0xf0};
    static const onus_bits *const states[] = {&sets[0], &sets[1], &sets[2]};
    return (onus_atoms){count, texts, 8, states};
}

/** After its last letter it goes on at `loop_start`. */
typedef struct word {
    uint32_t length, loop_start;
    uint8_t letters[16];
} word;

static inline uint32_t next_place(const word *word, uint32_t place)
{
    return place + 1 == word->length ? word->loop_start : place + 1;
}

/** A run repeats after as many steps as there are pairs of a state and a place. */
static inline bool accepts(const Onus__Automaton *automaton, const word *word)
{
    const size_t pairs = automaton->n_meanings * word->length;
    uint32_t highest = 0;
    for (uint32_t step = 0, state = 0, place = 0; step < 2 * pairs; step++) {
        const uint32_t at =
            state * automaton->letter_count + automaton->letters[word->letters[place]];
        if (step >= pairs && automaton->priorities[at] > highest)
            highest = automaton->priorities[at];
        state = automaton->successors[at];
        place = next_place(word, place);
    }
    return highest % 2 == 0;
}

#endif
