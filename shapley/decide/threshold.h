/* threshold.h: decides exactly whether an actor's value is at least some number.
 *
 * It splits the coalitions by one actor after another, heaviest part first, until those known to
 * be switching pairs, or known not to be, weigh enough. If that does not end quickly it computes
 * the exact values, and if those are out of reach it splits on. The problem is NP-hard. */
#ifndef ONUS_SHAPLEY_DECIDE_THRESHOLD_H
#define ONUS_SHAPLEY_DECIDE_THRESHOLD_H

#include "games/reduce.h"
#include "shapley/values.h"

enum { ONUS_MAX_THRESHOLD_PARTS = 50000000 }; /* Of 28 bytes each. */

typedef struct onus_threshold_answer {
    bool reached;
    onus_values values; /* In the pool, if they had to be computed; otherwise all 0. */
} onus_threshold_answer;

/** `threshold` passes onus_is_fraction(), and the settings' engine is not ONUS_SAMPLE. */
bool onus_decide_threshold(onus_pool *pool, const onus_reduced *reduced,
                           const onus_settings *settings, uint32_t actor, const char *threshold,
                           onus_threshold_answer *answer);

#endif
