/* states.h: states packed into 64-bit words, and the set that numbers them as they are found. */
#ifndef ONUS_FRONTENDS_PRISM_STATES_H
#define ONUS_FRONTENDS_PRISM_STATES_H

#include "base/hash.h"
#include "frontends/prism/program.h"

/** Where a variable lies in a packed state: value - range.low, within one word. */
typedef struct prism_field {
    prism_interval range;
    uint64_t mask;
    uint32_t word, shift;
} prism_field;

typedef struct prism_states {
    onus_pool *pool;
    const onus_prism_program *program;
    prism_field *fields; /* Per variable. */
    size_t width;        /* Words per state. */
    uint32_t count, limit;
    ONUS_LIST(uint64_t) words;
    /* Open addressing. A slot has a state's hash above its number plus 1, so that growing needs
     * no state and a miss seldom does. */
    uint64_t *slots;
    uint32_t slot_bits;
} prism_states;

/** An empty set for at most `limit` states. */
bool prism_states_open(onus_pool *pool, const onus_prism_program *program, uint32_t limit,
                       prism_states *states);

/** Adding states may move it. */
static inline const uint64_t *prism_state(const prism_states *states, uint32_t number)
{
    return states->words.items + number * states->width;
}

/** Most states are one word, for which a call of memcpy() would be slow. */
static inline void prism_copy_state(const prism_states *states, uint64_t *to, const uint64_t *from)
{
    if (states->width == 1)
        *to = *from;
    else
        memcpy(to, from, states->width * sizeof *to);
}

static inline int64_t prism_field_value(const prism_field *field, const uint64_t *state)
{
    return (int64_t)(state[field->word] >> field->shift & field->mask) + field->range.low;
}

/* States that differ only in their lowest bits, as a counter's do, start in one cache line of
 * slots: their hashes keep those bits. Probing then steps over such a line. */
enum { PRISM_NEIGHBOURS = 8 - 1, PRISM_PROBE_STEP = 9 };

static inline size_t prism_first_slot(uint32_t hash, uint32_t slot_bits)
{
    return hash >> (32 - slot_bits) ^ (hash & PRISM_NEIGHBOURS);
}

/** Hashes a state, and starts to fetch the memory that looking it up will need. */
static inline uint32_t prism_states_prepare(const prism_states *states, const uint64_t *state)
{
    uint64_t mixed = onus_mix(state[0] | PRISM_NEIGHBOURS);
    for (size_t word = 1; word < states->width; word++)
        mixed = onus_mix(mixed ^ state[word]);
    const uint32_t hash = (uint32_t)(mixed >> 32 ^ (state[0] & PRISM_NEIGHBOURS));
    __builtin_prefetch(&states->slots[prism_first_slot(hash, states->slot_bits)]);
    return hash;
}

/** For prism_states_number(): adds a state that belongs in the empty `slot`. */
uint32_t prism_states_add(prism_states *states, const uint64_t *state, uint32_t hash, size_t slot);

/** The state's number, which is new if the state is; ONUS_NONE on failure. Expected time is
 *  linear in the width. */
static inline uint32_t prism_states_number(prism_states *states, const uint64_t *state,
                                           uint32_t hash)
{
    const size_t last_slot = ((size_t)1 << states->slot_bits) - 1;
    for (size_t slot = prism_first_slot(hash, states->slot_bits);;
         slot = (slot + PRISM_PROBE_STEP) & last_slot) {
        const uint64_t entry = states->slots[slot];
        if (entry == 0)
            return prism_states_add(states, state, hash, slot);
        if (entry >> 32 != hash)
            continue;
        const uint64_t *known = prism_state(states, (uint32_t)entry - 1);
        size_t word = 0;
        while (word < states->width && known[word] == state[word])
            word++;
        if (word == states->width)
            return (uint32_t)entry - 1;
    }
}

/** Reports that the model has more states than the limit. */
void prism_report_state_limit(const prism_states *states);

/** Gives each of the model's variables its column of values. No state can be added after. */
bool prism_states_to_columns(onus_pool *pool, prism_states *states, onus_model *model);

#endif
