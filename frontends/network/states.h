/* states.h: states packed into 64-bit words, and the set that numbers them as they are found. */
#ifndef ONUS_FRONTENDS_NETWORK_STATES_H
#define ONUS_FRONTENDS_NETWORK_STATES_H

#include "base/hash.h"
#include "frontends/network/network.h"

/** For what runs once per branch, and for functions that only prefetch: GCC drops a call of those.
 */
#define NETWORK_INLINE __attribute__((always_inline)) static inline

/** Where a variable lies in a packed state: value - range.low, within one word. */
typedef struct network_field {
    term_range range;
    uint64_t mask;
    uint32_t word, shift;
} network_field;

typedef struct network_states {
    onus_pool *pool;
    const onus_network *network;
    network_field *fields; /* Per variable. */
    uint32_t width;        /* Words per state. */
    uint32_t count, limit;
    ONUS_LIST(uint64_t) words;
    /* Open addressing. A slot has a state's hash above its number plus 1, so that growing needs
     * no state and a miss seldom does. */
    uint64_t *slots;
    uint32_t slot_bits;
    /* Once the states are a good part of all bit patterns, this replaces the slots. It has each
     * pattern's number plus 1. */
    uint32_t *dense;
    uint32_t state_bits;
} network_states;

/** An empty set for at most `limit` states. */
bool network_states_open(onus_pool *pool, const onus_network *network, uint32_t limit,
                         network_states *states);

/** Makes it empty again, in time linear in the states that it has had. */
void network_states_clear(network_states *states);

/** Adding states may move it. */
static inline const uint64_t *network_state(const network_states *states, uint32_t number)
{
    return states->words.items + (size_t)number * states->width;
}

/** Most states are one word, for which calls of memcpy() and memcmp() would be slow. */
static inline void network_copy(uint64_t *to, const uint64_t *from, size_t words)
{
    if (words == 1)
        *to = *from;
    else
        memcpy(to, from, words * sizeof *to);
}

static inline bool network_equal(const uint64_t *left, const uint64_t *right, size_t words)
{
    while (words > 0 && left[words - 1] == right[words - 1])
        words--;
    return words == 0;
}

/** Flips the bits in which two values of the field differ. */
static inline void network_flip(const network_field *field, uint64_t *state, int64_t one,
                                int64_t other)
{
    state[field->word] ^= (uint64_t)((one - field->range.low) ^ (other - field->range.low))
                          << field->shift;
}

static inline int64_t network_field_value(const network_field *field, const uint64_t *state)
{
    return (int64_t)(state[field->word] >> field->shift & field->mask) + field->range.low;
}

/* States that differ only in their lowest bits, as a counter's do, start in one cache line of
 * slots: their hashes keep those bits. Probing tries a pair of slots, and then steps over such a
 * line. The step is an odd number of pairs, so it reaches them all. */
enum { NETWORK_NEIGHBOURS = 8 - 1, NETWORK_PROBE_STEP = 10 };

static inline size_t network_first_slot(uint32_t hash, uint32_t slot_bits)
{
    return (hash >> (32 - slot_bits) ^ (hash & NETWORK_NEIGHBOURS)) & ~1U;
}

static inline size_t network_next_slot(size_t slot, size_t last_slot)
{
    return ((slot ^ 1) + (slot & 1) * NETWORK_PROBE_STEP) & last_slot;
}

static inline uint32_t network_hash(const uint64_t *state, size_t width)
{
    uint64_t mixed = onus_mix(state[0] | NETWORK_NEIGHBOURS);
    for (size_t word = 1; word < width; word++)
        mixed = onus_mix(mixed ^ state[word]);
    return (uint32_t)(mixed >> 32 ^ (state[0] & NETWORK_NEIGHBOURS));
}

/** Starts to fetch the memory that looking up the state will need. */
NETWORK_INLINE void network_prefetch(const network_states *states, const uint64_t *state,
                                     uint32_t hash)
{
    if (states->dense != NULL) {
        __builtin_prefetch(&states->dense[*state]);
        return;
    }
    const size_t slot = network_first_slot(hash, states->slot_bits);
    __builtin_prefetch(&states->slots[slot]);
    __builtin_prefetch(
        &states->slots[(slot + NETWORK_PROBE_STEP) & (((size_t)1 << states->slot_bits) - 1)]);
}

/** Prefetches for the state that will soon be found if the last two are steps of a counter. A
 *  narrow search has no other work with which to hide that wait. */
NETWORK_INLINE void network_anticipate(const network_states *states)
{
    if (states->dense != NULL || states->width > 1 || states->count < 2)
        return;
    const uint64_t *last = network_state(states, states->count - 1);
    if ((last[0] ^ last[-1]) <= NETWORK_NEIGHBOURS)
        return; /* They share a line, so an earlier guess has fetched this one's. */
    const uint64_t guess = last[0] + 16 * (last[0] - last[-1]);
    network_prefetch(states, &guess, network_hash(&guess, 1));
}

/** For network_states_number(): adds a state that belongs in the empty `slot`, unless the set is
 * dense. */
uint32_t network_states_add(network_states *states, const uint64_t *state, uint32_t hash,
                            size_t slot);

/** The state's number, which is new if the state is; ONUS_NONE on failure. Expected time is
 *  linear in the width. */
static inline uint32_t network_states_number(network_states *states, const uint64_t *state,
                                             uint32_t hash)
{
    if (states->dense != NULL)
        return states->dense[*state] != 0 ? states->dense[*state] - 1
                                          : network_states_add(states, state, hash, 0);
    const size_t last_slot = ((size_t)1 << states->slot_bits) - 1;
    for (size_t slot = network_first_slot(hash, states->slot_bits);;
         slot = network_next_slot(slot, last_slot)) {
        const uint64_t entry = states->slots[slot];
        if (entry == 0)
            return network_states_add(states, state, hash, slot);
        if (entry >> 32 == hash &&
            network_equal(network_state(states, (uint32_t)entry - 1), state, states->width))
            return (uint32_t)entry - 1;
    }
}

/** Reports that the model has more states than the limit. */
void network_report_state_limit(const network_states *states);

/** Gives each of the model's variables its column of values. No state can be added after. */
bool network_states_to_columns(onus_pool *pool, network_states *states, onus_model *model);

#endif
