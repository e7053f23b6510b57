/* bounds.h: what a term can be in a box of states, where each variable has an interval. */
#ifndef ONUS_FRONTENDS_TERMS_BOUNDS_H
#define ONUS_FRONTENDS_TERMS_BOUNDS_H

#include "frontends/terms/evaluate.h"

/** Separates a variable's values up to `value` from those above. */
typedef struct term_cut {
    uint32_t variable;
    int64_t value;
} term_cut;

typedef struct term_box {
    term_range *ranges;  /* Per variable. */
    term_range integers; /* As in the machine. */
    /* If this is not NULL, term_decide() appends the cuts that would help to settle an open
     * condition. It needs room for two per operator. */
    term_cut *cuts;
    size_t cut_count;
} term_box;

typedef enum term_verdict { TERM_NEVER, TERM_ALWAYS, TERM_OPEN } term_verdict;

/** Whether a condition holds in the whole box or nowhere in it. TERM_OPEN is the safe answer,
 *  and the only one if evaluating it might give no value. Linear in its size. */
term_verdict term_decide(term_box *box, const onus_term *condition);

#endif
