/* threshold.h: decides exactly whether an actor's value in a lattice game is at least some number.
 *
 * It splits the coalitions by one actor after another, heaviest part first, until those known to
 * be switching pairs, or known not to be, weigh enough. If that does not end quickly it computes
 * the exact values, and if those are out of reach it splits on. The problem is NP-hard. */
#ifndef ONUS_SHAPLEY_DECIDE_THRESHOLD_H
#define ONUS_SHAPLEY_DECIDE_THRESHOLD_H

#include "shapley/values.h"

enum { ONUS_MAX_THRESHOLD_PARTS = 50000000 }; /* Of 28 bytes each. */

/** As onus_decide_at_least(). The settings' engine is not ONUS_SAMPLE. */
bool onus_narrow_to_threshold(onus_pool *pool, const onus_coalition_game *game,
                              const onus_settings *settings, uint32_t actor, const char *threshold,
                              onus_answer *answer, onus_values *values);

#endif
