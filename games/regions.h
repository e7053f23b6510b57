/* regions.h: what the graph alone decides of a game, for one coalition or for all. */
#ifndef ONUS_GAMES_REGIONS_H
#define ONUS_GAMES_REGIONS_H

#include "games/parity.h"

/** Per node its onus_region, in the pool, or NULL. A node is won if Safe gets the best value there
 *  is with the empty coalition, and lost if it gets the worst with all actors. With a horizon or
 *  rewards, some such nodes may be left open. Costs two onus_solve_parity(), on two threads. */
uint8_t *onus_find_regions(onus_pool *pool, const onus_arena *arena);

/** The parity game of a coalition under a yes-or-no measure. It borrows all three. */
onus_parity_game onus_yes_or_no_game(const onus_arena *arena, const onus_predecessors *predecessors,
                                     const onus_bits *coalition);

#endif
