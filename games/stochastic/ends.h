/* ends.h: end components, the sets of nodes in which the players together can keep a play. */
#ifndef ONUS_GAMES_STOCHASTIC_ENDS_H
#define ONUS_GAMES_STOCHASTIC_ENDS_H

#include "games/arena.h"
#include "games/stochastic/effort.h"

/** Per node, one node that names its maximal end component, or ONUS_NONE if it is in none. The
 *  array lives in the pool; NULL on failure or when the effort is spent. Takes linear time per
 *  level of nesting. */
uint32_t *onus_find_ends(onus_pool *pool, const onus_arena *arena, onus_effort *effort);

#endif
