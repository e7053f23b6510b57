/* sample.h: estimates with intervals that hold for all actors at once. */
#ifndef ONUS_SHAPLEY_SAMPLE_SAMPLE_H
#define ONUS_SHAPLEY_SAMPLE_SAMPLE_H

#include "games/reduce.h"
#include "shapley/values.h"

/** Draws a shard's samples on all cores: as many as `samples` or `epsilon` ask for; else until the
 *  deadline, if the sample engine was chosen and there is one; else enough for an error of 0.001,
 *  or what about ten seconds allow. Unless it is cut short by the deadline, which is no failure,
 *  the tally depends only on the game and the settings. */
bool onus_sample(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                 onus_tally *tally);

/** The estimates of a whole tally. Fails with ONUS_INVALID if no game can have that tally. */
bool onus_weigh_draws(onus_pool *pool, const onus_tally *tally, onus_values *values);

#endif
