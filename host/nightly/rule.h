/* rule.h: a condition that a check's result must meet. */
#ifndef ONUS_HOST_NIGHTLY_RULE_H
#define ONUS_HOST_NIGHTLY_RULE_H

#include "host/nightly/amount.h"

typedef enum onus_check_rule_kind {
    ONUS_RULE_BOUND,        /* Rebeca <= 1/2, or property_value < 0.001 */
    ONUS_RULE_HOLDS,        /* the property holds */
    ONUS_RULE_VERDICT,      /* the verdict is safe */
    ONUS_RULE_NO_NEW_ACTOR, /* no new responsible actor */
} onus_check_rule_kind;

/** How a value may stand to a bound, or a verdict to the one that is named. */
enum { ONUS_BELOW = 1, ONUS_EQUAL = 2, ONUS_ABOVE = 4 };

typedef struct onus_check_rule {
    onus_check_rule_kind kind;
    const char *text;    /* As it was written. */
    const char *subject; /* The actor, the verdict, or "true" or "false". */
    unsigned allowed;
    onus_amount bound;
} onus_check_rule;

/** The rule borrows the text, and otherwise lives in the pool. Faults are ONUS_INVALID. */
bool onus_read_rule(onus_pool *pool, const char *text, onus_check_rule *rule);

/** Whether some value in the amount's interval meets a rule with a bound. */
bool onus_may_meet(const onus_check_rule *rule, const onus_amount *amount);

#endif
