/* gains.h: finds coalitions to which an actor certainly adds probability. Each proves that the
 * actor is responsible, also where its value is only estimated or below the precision. */
#ifndef ONUS_SHAPLEY_GRADED_GAINS_H
#define ONUS_SHAPLEY_GRADED_GAINS_H

#include "games/stochastic/solution.h"
#include "shapley/values.h"

typedef struct onus_gain {
    onus_bits *coalition; /* Without the actor. NULL if none was found, which proves nothing. */
    onus_bracket without_actor, with_actor; /* The first lies wholly below the second. */
} onus_gain;

typedef struct onus_gain_search onus_gain_search;

/** Prepares searches on a reduced stochastic arena. The result lives in the pool, which must stay
 *  where it is, and serves one thread. Of the settings it uses the kernel and the precision. */
onus_gain_search *onus_gain_search_new(onus_pool *pool, const onus_arena *arena,
                                       const onus_settings *settings);

/** Tries small coalitions first, for a bounded amount of work. No member of the coalition, which
 *  lives in `pool`, can leave it with the gain staying certain. */
bool onus_find_gain(onus_pool *pool, onus_gain_search *search, uint32_t actor, onus_gain *gain);

#endif
