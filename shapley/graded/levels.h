/* levels.h: samples a stochastic game through its level sets.
 *
 * For a level t, "v(C) is at least t" is a yes-or-no game, and v is the mean of those games over
 * all t between v(empty) and v(all). So a sample draws a level too. For Shapley values it then
 * finds by bisection the one actor of a random order at which v passes the level, and that actor
 * has a hit. For Banzhaf values it draws a coalition, and the hits go to its members if v reaches
 * the level and to the other actors if not. A level inside a bracket leaves a sample undecided. */
#ifndef ONUS_SHAPLEY_GRADED_LEVELS_H
#define ONUS_SHAPLEY_GRADED_LEVELS_H

#include "shapley/graded/survey.h"

/** Makes a tally of the kind ONUS_TALLY_GRADED_SAMPLES, after the probe. If the deadline passes
 *  once some samples are decided, it enters overtime. Those that were cut short count as
 * undecided, since dropping the slow ones would bias the rest. */
bool onus_tally_levels(onus_pool *pool, const onus_survey *survey, onus_tally *tally);

#endif
