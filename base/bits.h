/* bits.h: sets of small numbers, as arrays of words. The user keeps track of their size. */
#ifndef ONUS_BASE_BITS_H
#define ONUS_BASE_BITS_H

#include "base/pool.h"

typedef uint64_t onus_bits;

static inline size_t onus_bits_words(size_t size)
{
    return (size + 63) / 64;
}

/** An empty set for the numbers below `size`, or NULL. */
static inline onus_bits *onus_bits_new(onus_pool *pool, size_t size)
{
    return ONUS_NEW(pool, onus_bits, onus_bits_words(size));
}

static inline bool onus_bits_has(const onus_bits *bits, size_t number)
{
    return bits[number / 64] >> (number % 64) & 1;
}

static inline void onus_bits_add(onus_bits *bits, size_t number)
{
    bits[number / 64] |= UINT64_C(1) << (number % 64);
}

static inline void onus_bits_remove(onus_bits *bits, size_t number)
{
    bits[number / 64] &= ~(UINT64_C(1) << (number % 64));
}

static inline size_t onus_bits_count(const onus_bits *bits, size_t size)
{
    size_t count = 0;
    for (size_t word = 0; word < onus_bits_words(size); word++)
        count += (size_t)__builtin_popcountll(bits[word]);
    return count;
}

#endif
