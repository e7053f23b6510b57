/* sums.h: the layout of ONUS_TALLY_SUMS.
 *
 * For each actor, then for everyone, and for each size, it has the sums of the brackets' ends over
 * the coalitions of that size with the actor; then the trailer. `samples` counts the coalitions.
 * An end has two digits that are summed separately, so neither overflows over 2^32 coalitions. */
#ifndef ONUS_SHAPLEY_ENUMERATE_SUMS_H
#define ONUS_SHAPLEY_ENUMERATE_SUMS_H

#include <stddef.h>
#include <stdint.h>

#define ONUS_DIGIT_BASE (UINT64_C(1) << 31)

enum { ONUS_LOW_UPPER, ONUS_LOW_LOWER, ONUS_HIGH_UPPER, ONUS_HIGH_LOWER, ONUS_SUM_DIGITS };

/** Where those sums start. An `actor` of `actor_count` stands for everyone. */
static inline size_t onus_sums_at(uint32_t actor_count, uint32_t actor, uint32_t size)
{
    return ((size_t)actor * (actor_count + 1) + size) * ONUS_SUM_DIGITS;
}

/** The number of ways to choose `chosen` of up to 32 things. */
static inline uint64_t onus_ways(uint32_t count, uint32_t chosen)
{
    uint64_t ways = 1;
    for (uint32_t step = 0; step < chosen && ways > 0; step++)
        ways = ways * (count - step) / (step + 1);
    return ways;
}

#endif
