/* symmetry.h: finds actors that a symmetry of the game exchanges, and that so have equal values. */
#ifndef ONUS_SHAPLEY_SAMPLE_SYMMETRY_H
#define ONUS_SHAPLEY_SAMPLE_SYMMETRY_H

#include "games/coalition.h"

/** Per deciding actor, the first one of its orbit; in the pool, or NULL on failure. Every symmetry
 *  that it uses is verified, but it may miss some. It gives up after about `work` (see
 *  games/batch.h), and does not try with more than some hundred actors. */
uint32_t *onus_find_orbits(onus_pool *pool, const onus_coalition_game *game, uint64_t work);

#endif
