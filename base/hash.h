/* hash.h: mixing of bits, for hash tables, fingerprints and reproducible random numbers.
 * None of it is cryptographic. Stored fingerprints depend on these functions staying the same. */
#ifndef ONUS_BASE_HASH_H
#define ONUS_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/** A bijection under which every input bit affects every output bit (SplitMix64's finaliser). */
static inline uint64_t onus_mix(uint64_t value)
{
    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

/** Extends `hash` by one number. */
static inline uint64_t onus_hash_number(uint64_t hash, uint64_t number)
{
    return onus_mix(onus_mix(hash + UINT64_C(0x9e3779b97f4a7c15)) ^ number);
}

/** Extends `hash` by `size` bytes. */
static inline uint64_t onus_hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    hash = onus_hash_number(hash, size);
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        if (size - at >= 8)
            memcpy(&word, (const char *)bytes + at, 8);
        else
            memcpy(&word, (const char *)bytes + at, size - at);
        hash = onus_mix(hash ^ word);
    }
    return hash;
}

/** The next random number of the stream whose position is `*state`. */
static inline uint64_t onus_random(uint64_t *state)
{
    *state += UINT64_C(0x9e3779b97f4a7c15);
    return onus_mix(*state);
}

/** A random number below `bound`, with a bias under 2^-32. */
static inline uint32_t onus_random_below(uint64_t *state, uint32_t bound)
{
    const uint64_t random = onus_random(state);
    return (uint32_t)(((random >> 32) * bound + ((random & UINT32_MAX) * bound >> 32)) >> 32);
}

#endif
