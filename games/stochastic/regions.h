/* regions.h: where a stochastic game's value is 0 or 1, which the graph alone decides. */
#ifndef ONUS_GAMES_STOCHASTIC_REGIONS_H
#define ONUS_GAMES_STOCHASTIC_REGIONS_H

#include "games/game.h"

/** Each node's onus_region, in the pool, or NULL. Takes linear time per round. A component needs
 *  a round or two as a rule, and at worst one per node. */
uint8_t *onus_find_stochastic_regions(onus_pool *pool, const onus_arena *arena);

#endif
