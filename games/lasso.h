/* lasso.h: the shortest lasso that violates an objective. */
#ifndef ONUS_GAMES_LASSO_H
#define ONUS_GAMES_LASSO_H

#include "games/counterexample.h"

/** A rejected lasso, without its `choices`; its length is 0 if there is none with fewer steps than
 *  `limit`. It has the fewest steps, then the shortest stem, and then the least states as in
 *  onus_find_path(). In a product it is the run on the lasso that is such in the original model, so
 *  it does not depend on the automaton, and may go round that one's loop several times.
 *
 *  That search can take exponential time. So it settles for the best so far after a few passes over
 *  a large model, and then clears `*shortest`. */
bool onus_find_lasso(onus_pool *pool, const onus_acceptance *acceptance, uint32_t limit,
                     onus_path *lasso, bool *shortest);

#endif
