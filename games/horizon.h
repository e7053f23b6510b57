/* horizon.h: yes-or-no games in which the steps are counted, solved by backward induction.
 *
 * The edges within a step form no cycle, so one sweep gives all nodes' values for some number of
 * steps done from the values for one more. Memory does not grow with the horizon. */
#ifndef ONUS_GAMES_HORIZON_H
#define ONUS_GAMES_HORIZON_H

#include "games/parity.h"
#include "games/reduce.h"

/** The priority of a target's latch is this or one more. */
enum { ONUS_FINAL_PRIORITY = UINT8_MAX - 1 };

/** Lays a reduced arena out anew, in the pool, for games/fixpoint.h. Each step leads to a latch: a
 *  node that holds its one successor's value for one more step done. The latches come first, and
 *  the other nodes after their successors; all together count as one cycle. Takes linear time. */
bool onus_add_latches(onus_pool *pool, onus_reduced *reduced);

/** As onus_solve_parity() for any arena with a horizon, where no step is done yet. Unless the
 * payoff has a `first_step`, a move wins with however few or many steps left its player can win
 * there. Takes linear time per step, up to the first step that changes nothing. */
bool onus_solve_horizon(onus_context *context, const onus_parity_game *game, uint8_t *regions,
                        uint32_t *moves);

/** After the values for `step` steps done have come out as those for one more: the fewest steps,
 *  but at least 1, for which they are the same still. */
static inline uint32_t onus_skip_steps(const onus_payoff *payoff, uint32_t step)
{
    return step >= payoff->first_step && payoff->first_step > 0 ? payoff->first_step : 1;
}

#endif
