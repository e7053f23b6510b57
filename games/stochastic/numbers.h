/* numbers.h: GMP's floats with their digits in a pool, since GMP aborts if it runs out of memory.
 *
 * Such a number is never cleared. Operations on up to ONUS_MOST_BITS bits keep their temporaries
 * on the stack. Each truncates, by a relative error below 2^-bits, and none underflows. */
#ifndef ONUS_GAMES_STOCHASTIC_NUMBERS_H
#define ONUS_GAMES_STOCHASTIC_NUMBERS_H

#include "base/pool.h"

#include <gmp.h>

enum { ONUS_FEWEST_BITS = 192, ONUS_MOST_BITS = 64 * ONUS_FEWEST_BITS };

/** `count` zeros, or NULL. `bits` is a multiple of 64. */
mpf_t *onus_new_numbers(onus_pool *pool, size_t count, uint32_t bits);

/** What an operation costs, in the units of effort.h. */
static inline uint64_t onus_operation_work(uint32_t bits)
{
    const uint64_t words = bits / 64;
    return 12 + words + words * words / 8;
}

/** Reads a probability. One that has underflowed to 0 still stands for an edge. */
void onus_set_probability(mpf_ptr number, double probability);

/** Takes 2^-bits of it off a number. `spare` is overwritten. */
void onus_shrink(mpf_ptr number, uint32_t bits, mpf_ptr spare);

/** The largest double that is not above a number between 0 and 1, or 0 if that is subnormal. */
double onus_round_down(mpf_srcptr number);

#endif
