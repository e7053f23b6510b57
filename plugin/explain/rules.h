/* rules.h: sums up an actor's decisions as a short list of rules, of which the first that applies
 * is meant. They are a conjecture until they have been played. */
#ifndef ONUS_PLUGIN_EXPLAIN_RULES_H
#define ONUS_PLUGIN_EXPLAIN_RULES_H

#include "plugin/explain/patterns.h"

enum { ONUS_MOST_RULES = 8, ONUS_MOST_CONDITIONS = 5 };

/** A feature is a variable's index, or the number of variables for the objective's memory. */
typedef struct onus_condition {
    uint32_t feature;
    int64_t least, most; /* INT64_MIN and INT64_MAX for an open end. */
} onus_condition;

typedef struct onus_rule {
    onus_pattern pattern;
    uint32_t condition_count; /* By rising feature, one for each. */
    onus_condition conditions[ONUS_MOST_CONDITIONS];
    onus_decisions covered; /* At least one. */
} onus_rule;

typedef struct onus_rules {
    uint32_t count;
    onus_rule items[ONUS_MOST_RULES];
    onus_decisions decisions; /* All that come up when the rules are followed. */
    size_t covered_count;
} onus_rules;

/** Finds rules for a strategy whose moves are graded, and prescribes what they say in all of the
 *  actor's nodes. The pool owns the lists. Each rule takes time linear in the game, and in the
 *  actor's nodes times the variables. The rules are found greedily, so fewer may exist. */
bool onus_find_rules(onus_pool *pool, onus_permissive_strategy *strategy, onus_rules *rules);

#endif
