/* layout.h: where the tallies of stochastic games keep what. Parts store them, so it never changes.
 *
 * Probabilities are integer multiples of 2^-62, in two digits that are summed separately. Neither
 * overflows in a sum over 2^32 coalitions, and sums do not depend on the order. */
#ifndef ONUS_SHAPLEY_GRADED_LAYOUT_H
#define ONUS_SHAPLEY_GRADED_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

#define ONUS_DIGIT_BASE (UINT64_C(1) << 31)
#define ONUS_FIXED_ONE 0x1p62

/** ONUS_TALLY_GRADED: for each actor, and then for everyone, and for each size, these sums of the
 *  brackets' ends over the coalitions of that size that have the actor. `samples` counts the
 *  coalitions. */
enum { ONUS_LOW_UPPER, ONUS_LOW_LOWER, ONUS_HIGH_UPPER, ONUS_HIGH_LOWER, ONUS_SUM_DIGITS };

/** Where those sums start. An `actor` of `actor_count` stands for everyone. */
static inline size_t onus_sums_at(uint32_t actor_count, uint32_t actor, uint32_t size)
{
    return ((size_t)actor * (actor_count + 1) + size) * ONUS_SUM_DIGITS;
}

/** ONUS_TALLY_GRADED_SAMPLES: these, and then the hits of each actor. */
enum {
    ONUS_RANGE_AT,     /* Of the levels, as a whole multiple of 2^-62. Only shard 0 has it. */
    ONUS_UNDECIDED_AT, /* Samples that may or may not be hits. */
    ONUS_HITS_AT,
};

/** The number of ways to choose `chosen` of up to 32 things. */
static inline uint64_t onus_ways(uint32_t count, uint32_t chosen)
{
    uint64_t ways = 1;
    for (uint32_t step = 0; step < chosen && ways > 0; step++)
        ways = ways * (count - step) / (step + 1);
    return ways;
}

#endif
