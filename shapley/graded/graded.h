/* graded.h: the actors' values in a stochastic game, where v(C) is a probability. */
#ifndef ONUS_SHAPLEY_GRADED_GRADED_H
#define ONUS_SHAPLEY_GRADED_GRADED_H

#include "shapley/values.h"

enum { ONUS_GRADED_MAX_ENUMERATED = 32 }; /* Actors. */

/** Enumerates or samples one shard's share of the coalitions of a reduced stochastic arena, which
 *  may have no actors. ONUS_AUTO picks by counted work, so every shard picks alike. A sample that
 *  the deadline ends is returned as far as it got, with the context in overtime. Fails with
 *  ONUS_INVALID for ONUS_SYMBOLIC, and with ONUS_TOO_LARGE if ONUS_ENUMERATE has too many actors.
 *  The tally lives in the pool, and is the same for every kernel and number of threads. */
bool onus_graded_tally(onus_pool *pool, const onus_arena *arena, const onus_settings *settings,
                       onus_tally *tally);

/** Turns a whole tally of the kind ONUS_TALLY_GRADED into ONUS_BRACKETED values, and one of the
 *  kind ONUS_TALLY_GRADED_SAMPLES into ONUS_ESTIMATED ones, in the pool. Fails with ONUS_INVALID
 *  if its length or counts are impossible.
 *
 *  Brackets are no wider than the precision unless the solver's were (see solution.h). A `low`
 *  above 0 proves an actor responsible and a `high` of 0 the opposite; an actor whose choices tie
 *  exactly may get neither, as may a threshold that equals the value. */
bool onus_graded_weigh(onus_pool *pool, const onus_tally *tally, onus_values *values);

#endif
