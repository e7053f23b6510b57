/* simplify.h: one pass of local rules that keep every coalition's value. It does no arithmetic. */
#ifndef ONUS_GAMES_SIMPLIFY_H
#define ONUS_GAMES_SIMPLIFY_H

#include "games/reduce.h"

/** Merges each of the `regions` into a sink, drops edges that no player would take, contracts nodes
 *  with one successor and merges equal ones, as far as the payoff allows. Fills in the arena and
 *  its cycles. Actors keep their numbers, and some nodes may end up unreachable. Takes linear time
 *  but for sorting each node's edges. */
bool onus_simplify(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                   onus_reduced *simplified);

#endif
