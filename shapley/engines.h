/* engines.h: picks and runs an engine on a reduced arena.
 *
 * If the arena is stochastic, the reduction needs only its `arena`. */
#ifndef ONUS_SHAPLEY_ENGINES_H
#define ONUS_SHAPLEY_ENGINES_H

#include "base/text.h"
#include "games/reduce.h"
#include "shapley/values.h"

/** The values by the settings' engine. ONUS_AUTO gives exact ones if they are in reach, and
 *  otherwise an estimate and a note. Its choice depends on counted work, not on the clock, unless
 *  the context has a limit that the exact attempt runs into. */
bool onus_find_values(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                      onus_strings *notes, onus_values *values);

/** Exact values as ONUS_AUTO finds them, in at most half of the time left. One of several
 *  shards leaves enumerating to onus_find_tally(). If they are out of reach, returns false without
 * a failure in the context. */
bool onus_try_exact_values(onus_pool *pool, const onus_reduced *reduced,
                           const onus_settings *settings, onus_values *values);

/** One shard's tally. ONUS_AUTO enumerates if that is in reach, and otherwise samples. */
bool onus_find_tally(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                     onus_strings *notes, onus_tally *tally);

/** The values of a whole tally of any kind. Fails with ONUS_INVALID if no game can have it. */
bool onus_weigh(onus_pool *pool, const onus_tally *tally, onus_values *values);

#endif
