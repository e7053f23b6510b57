/* simplify.h: one pass of local rules that keep every coalition's value. */
#ifndef ONUS_GAMES_SIMPLIFY_H
#define ONUS_GAMES_SIMPLIFY_H

#include "games/arena.h"

/** The two sinks of a simplified arena, and the first of its other nodes. */
enum { ONUS_LOST_NODE, ONUS_WON_NODE, ONUS_FIRST_OPEN_NODE };

/** Merges each settled region (see onus_find_regions) into a sink, drops edges that no player
 *  would take, contracts nodes with one successor and merges equal ones. Actors keep their
 *  numbers, and some nodes may end up unreachable. Takes linear time but for sorting each node's
 *  successors. */
bool onus_simplify(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                   onus_arena *simplified);

#endif
