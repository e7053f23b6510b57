/* lasso.h: cycles on which a priority is the highest, and the shortest lasso through one. */
#ifndef ONUS_GAMES_LASSO_H
#define ONUS_GAMES_LASSO_H

#include "games/counterexample.h"

/** Per node, a number for its strongly connected component among the nodes with a priority of at
 *  most `top`, if that has a cycle through a node of priority `top`; otherwise ONUS_NONE. Reads
 *  only the graph's edges and priorities. Takes linear time. */
uint32_t *onus_find_cycles(onus_pool *pool, const onus_arena *graph, uint8_t top);

/** A rejected lasso with fewer steps than `limit`, without its `choices`; its length is 0 if there
 *  is none. It has the fewest steps, then the shortest stem, and then the least states as in
 *  onus_find_path(). Under `almost_surely` its loop lies in a rejecting end component.
 *
 *  Finding the shortest can take quadratic time. So the search settles for the best so far after
 *  some 16 passes over the model, and then clears `*shortest`. */
bool onus_find_lasso(onus_pool *pool, const onus_acceptance *acceptance, uint32_t limit,
                     onus_path *lasso, bool *shortest);

#endif
