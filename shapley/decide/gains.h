/* gains.h: searches a quantitative game for coalitions to which an actor certainly adds utility.
 * Each proves it responsible, also where its value is only estimated or below the precision. */
#ifndef ONUS_SHAPLEY_DECIDE_GAINS_H
#define ONUS_SHAPLEY_DECIDE_GAINS_H

#include "shapley/values.h"

/** Looks for a witness for each suspect that has no answer yet, small coalitions first, and clears
 *  those that it proves to have none. Each gets a fraction of a second's work, unless `values`,
 *  which may be NULL, show that there is a witness to be found. The pool owns the members. */
bool onus_find_gains(onus_pool *pool, const onus_coalition_game *game, const onus_values *values,
                     const onus_bits *suspects, onus_witness *witnesses);

#endif
