/* sample.h: estimates with intervals that hold for all actors at once, from random orders of the
 * actors (Castro, Gomez and Tejada 2009) or, for Banzhaf values, random coalitions. */
#ifndef ONUS_SHAPLEY_SAMPLE_SAMPLE_H
#define ONUS_SHAPLEY_SAMPLE_SAMPLE_H

#include "shapley/tally.h"

/** Draws a shard's samples on all cores: the more of what `samples` and `epsilon` ask for; else
 *  until the deadline, if the sample engine was chosen and there is one; else enough for an error
 * of a thousandth of the greatest value, or what about ten seconds allow. The tally depends only on
 *  the game and the settings. If the deadline passes it fails, but with a tally of any samples that
 *  it has. */
bool onus_sample(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                 onus_tally *tally);

/** The tally of a quantitative game without any samples, in the pool. */
bool onus_sample_nothing(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_tally *tally);

/** The estimates of a whole tally of the kind ONUS_TALLY_DRAWS or ONUS_TALLY_HITS. Without a
 * decided sample they are brackets. */
bool onus_weigh_draws(onus_pool *pool, const onus_tally *tally, onus_values *values);

#endif
