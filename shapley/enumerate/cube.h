/* cube.h: operations on sets of coalitions, one bit per coalition.
 *
 * Coalition c has actor a if bit a of c is set. A cube of `dimension` actors has
 * onus_cube_words() words, on a 64-byte boundary. Nothing here allocates or fails; each operation
 * takes O(dimension * words) time. */
#ifndef ONUS_SHAPLEY_ENUMERATE_CUBE_H
#define ONUS_SHAPLEY_ENUMERATE_CUBE_H

#include "base/bits.h"
#include "games/kernel.h"

enum { ONUS_MAX_CUBE_DIMENSION = 24 };

static inline size_t onus_cube_words(uint32_t dimension)
{
    return onus_bits_words((size_t)1 << dimension);
}

/** Adds every superset of a coalition in `won` to it, and every subset of one in `lost` to that.
 *  Returns how many coalitions are in neither, nor in `claimed`. */
typedef size_t onus_cube_closer(onus_bits *won, onus_bits *lost, const onus_bits *claimed,
                                uint32_t dimension);
ONUS_DECLARE_KERNELS(onus_cube_closer, onus_close_cube);

/** How many coalitions of each size a set has: in all, and with each actor. */
typedef struct onus_census {
    uint64_t all[ONUS_MAX_CUBE_DIMENSION + 7];
    uint64_t with[ONUS_MAX_CUBE_DIMENSION][ONUS_MAX_CUBE_DIMENSION + 7];
} onus_census;

/** Adds the set's coalitions to the census. */
typedef void onus_cube_counter(const onus_bits *set, uint32_t dimension, onus_census *census);
ONUS_DECLARE_KERNELS(onus_cube_counter, onus_count_cube);

#endif
