/* comparison.h: what the stages of onus_compare_nights() share. Each fails as that does. */
#ifndef ONUS_HOST_NIGHTLY_COMPARISON_H
#define ONUS_HOST_NIGHTLY_COMPARISON_H

#include "host/nightly/compare.h"

/** One actor on both nights. A standing that is missing has the amount of the unlisted. */
typedef struct onus_actor_pair {
    const onus_standing *before, *after;
    const onus_amount *old, *new;
} onus_actor_pair;

typedef struct onus_night_comparison {
    onus_pool *pool;
    const onus_nights *nights;
    onus_check_outcome *outcome;
    size_t pair_count;
    onus_actor_pair *pairs; /* By falling size of the change. */
} onus_night_comparison;

/** Fills `pairs`, which live in `scratch`, with the actors that either night lists. */
bool onus_pair_up(onus_pool *scratch, onus_night_comparison *comparison);
onus_actor_pair onus_pair_for(const onus_nights *nights, const char *key);
const char *onus_name_of_pair(const onus_actor_pair *pair);

/** Any NULL in the finding is a failure. */
bool onus_add_finding(const onus_night_comparison *comparison, onus_finding finding);

/** Says how the value has moved, or with a rule, that it breaks that. */
bool onus_add_actor_finding(const onus_night_comparison *comparison, const char *kind,
                            const char *name, const onus_actor_pair *pair,
                            const onus_check_rule *rule);

/** Adds a finding for each broken rule. Refuses rules and a tolerance that fit no property. */
bool onus_enforce_rules(const onus_night_comparison *comparison);

/** Says where to look for the cause of the findings, of which there must be one. */
bool onus_add_hints(const onus_night_comparison *comparison);

#endif
