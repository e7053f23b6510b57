/* field.h: arithmetic modulo primes between 2^30 and 2^31. Nothing here can fail. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_FIELD_H
#define ONUS_SHAPLEY_SYMBOLIC_FIELD_H

#include <stdint.h>

enum { ONUS_PRIME_BITS = 30 }; /* Each prime carries at least that many. */

/** The largest such prime below `bound` that is 1 modulo `order`, or 0 if there is none. */
uint32_t onus_prime_below(uint32_t bound, uint32_t order);

static inline uint32_t onus_multiply(uint32_t left, uint32_t right, uint32_t prime)
{
    return (uint32_t)((uint64_t)left * right % prime);
}

uint32_t onus_power(uint32_t base, uint32_t exponent, uint32_t prime);

static inline uint32_t onus_invert(uint32_t number, uint32_t prime)
{
    return onus_power(number, prime - 2, prime);
}

/** A number whose powers repeat after exactly `order`, which divides prime - 1. */
uint32_t onus_root_of_unity(uint32_t order, uint32_t prime);

#endif
