/* cubes.h: goes through all coalitions of a stochastic game, a cube at a time.
 *
 * A cube is a coalition together with all ways to add some further actors. If its least and its
 * greatest coalition have about the same value, so have all between; otherwise it is halved. */
#ifndef ONUS_SHAPLEY_GRADED_CUBES_H
#define ONUS_SHAPLEY_GRADED_CUBES_H

#include "shapley/graded/survey.h"

/** Whether all coalitions, of all shards, are likely to fit the budget. If the probe leaves
 *  that open, it tries a sixteenth of them. */
bool onus_cubes_in_reach(const onus_survey *survey, bool *in_reach);

/** Makes a tally of the kind ONUS_TALLY_GRADED. Solves each coalition at most once. */
bool onus_tally_cubes(onus_pool *pool, const onus_survey *survey, onus_tally *tally);

#endif
