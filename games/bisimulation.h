/* bisimulation.h: merges the nodes of a quantitative game that no coalition can tell apart.
 *
 * Two nodes are alike if they have the same owner, flags and priority, and each edge of one has
 * an edge of the other with the same probability and reward that leads to a node that is alike. So
 * the copies that interchangeable processes make of a state become one. No number is added or
 * rounded. */
#ifndef ONUS_GAMES_BISIMULATION_H
#define ONUS_GAMES_BISIMULATION_H

#include "games/reduce.h"

/** Replaces a game by its quotient, and sets `*places` to each old node's new number, if the game
 *  has enough cycles for that to pay and it shrinks. Otherwise it changes nothing. New arrays live
 *  in the pool. Takes linear time. */
bool onus_take_quotient(onus_pool *pool, onus_reduced *game, uint32_t **places);

#endif
