/* end_components.h: the sets of nodes in which the players together can keep a play for ever. */
#ifndef ONUS_GAMES_QUANTITATIVE_END_COMPONENTS_H
#define ONUS_GAMES_QUANTITATIVE_END_COMPONENTS_H

#include "games/arena.h"

/** Per node, one node that names its maximal end component, or ONUS_NONE if it is in none. Edges
 *  with a reward count as leaving. The nodes of `bound_owner`, if that is not ONUS_NONE, have only
 *  their edge in `moves`. The array lives in the pool; NULL on failure. Takes linear time per level
 *  of nesting. */
uint32_t *onus_find_end_components(onus_pool *pool, const onus_arena *arena, const uint32_t *moves,
                                   uint32_t bound_owner);

#endif
