/* lasso_cycles.h: the cycles on which a priority is the highest. */
#ifndef ONUS_GAMES_LASSO_CYCLES_H
#define ONUS_GAMES_LASSO_CYCLES_H

#include "games/counterexample.h"

/** Per node, a number for its strongly connected component among the nodes with a priority of at
 *  most `top`, if that has a cycle through a node of priority `top`; otherwise ONUS_NONE. Reads
 *  only the graph's edges and priorities. Takes linear time. */
uint32_t *onus_find_cycles(onus_pool *pool, const onus_arena *graph, uint8_t top);

/** Adds to `transitions` those that lie on a rejected cycle, which takes linear time for each odd
 *  priority. Under `almost_surely`, those of rejecting end components, which can take quadratic
 *  time. */
bool onus_find_rejected_cycles(onus_context *context, const onus_acceptance *acceptance,
                               onus_bits *transitions);

#endif
