/* enumerate.h: exact values from the table of all coalitions.
 *
 * Time is exponential in the number of actors, though monotonicity spares most coalitions their
 * solution. Memory is 64 bytes per node and thread, and a few MB. */
#ifndef ONUS_SHAPLEY_ENUMERATE_ENUMERATE_H
#define ONUS_SHAPLEY_ENUMERATE_ENUMERATE_H

#include "shapley/tally.h"

/** Per shard; each doubling of the shards allows one more, up to the second limit. */
enum { ONUS_MAX_ENUMERATED_ACTORS = 34, ONUS_MAX_SHARDED_ACTORS = 60 };

/** A rough forecast of the cost, in the steps of symbolic.h; infinite past the first limit. */
double onus_enumeration_effort(const onus_reduced *reduced);

/** Counts a shard's winning coalitions. Fails at once with ONUS_TOO_LARGE past the limit.
 *  Under ONUS_AUTO it returns false without a failure if the forecast is over a minute a shard. */
bool onus_enumerate(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                    onus_tally *tally);

/** The values of a whole tally. Fails with ONUS_INVALID if no game can have that tally. */
bool onus_weigh_winners(onus_pool *pool, const onus_tally *tally, onus_values *values);

#endif
