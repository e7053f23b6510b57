/* bounds.h: what a term can be in a box of states, where each variable has an interval. */
#ifndef ONUS_FRONTENDS_PRISM_BOUNDS_H
#define ONUS_FRONTENDS_PRISM_BOUNDS_H

#include "frontends/prism/evaluate.h"

/** Separates a variable's values up to `value` from those above. */
typedef struct prism_cut {
    uint32_t variable;
    int64_t value;
} prism_cut;

typedef struct prism_box {
    prism_interval *ranges;  /* Per variable. */
    prism_interval integers; /* As in the machine. */
    /* If this is not NULL, prism_decide() appends the cuts that would help to settle an open
     * condition. It needs room for two per operator. */
    prism_cut *cuts;
    size_t cut_count;
} prism_box;

typedef enum prism_verdict { PRISM_NEVER, PRISM_ALWAYS, PRISM_OPEN } prism_verdict;

/** Whether a condition holds in the whole box or nowhere in it. PRISM_OPEN is the safe answer,
 *  and the only one if evaluating it might give no value. Linear in its size. */
prism_verdict prism_decide(prism_box *box, const prism_term *condition);

#endif
