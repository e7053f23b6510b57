/* brackets.h: brackets the values of a quantitative game from all coalitions, a cube at a time.
 *
 * A cube is a coalition together with all ways to add some further actors. If its least and its
 * greatest coalition have about the same value, so have all between; otherwise it is halved. */
#ifndef ONUS_SHAPLEY_ENUMERATE_BRACKETS_H
#define ONUS_SHAPLEY_ENUMERATE_BRACKETS_H

#include "shapley/tally.h"

/** All coalitions of the fewer cost less than a useful sample. */
enum { ONUS_FEW_ACTORS = 6, ONUS_MAX_BRACKETED_ACTORS = 32 };

/** Makes a tally of the kind ONUS_TALLY_SUMS, solving each coalition at most once. If the deadline
 *  passes it fails, but as a rule with a tally of the brackets reached. ONUS_AUTO keeps to a
 * budget: with few actors by wider brackets, and otherwise by returning false without a failure. */
bool onus_sum_coalitions(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_tally *tally);

/** The brackets of a whole tally, or fractions if all its coalitions are known to win or lose.
 *  They are no wider than the precision allows unless the solver's were. */
bool onus_weigh_sums(onus_pool *pool, const onus_tally *tally, onus_values *values);

#endif
