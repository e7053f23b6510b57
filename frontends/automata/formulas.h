/* formulas.h: LTL formulas in negation normal form, numbered so that equal ones have one number,
 * and what is left of them after a letter.
 *
 * Once the context has failed, functions return LTL_FALSE; so callers ask it once, at the end. */
#ifndef ONUS_FRONTENDS_AUTOMATA_FORMULAS_H
#define ONUS_FRONTENDS_AUTOMATA_FORMULAS_H

#include "base/table.h"
#include "base/text.h"
#include "frontends/automata/automata.h"

/** The first two are also the numbers of those formulas. Each kind's dual differs in the last bit.
 *  A sum of terms is a disjunctive normal form: sorted lists, with an item on the left and the rest
 *  on the right, in which no item makes another needless. */
typedef enum ltl_kind {
    LTL_FALSE,
    LTL_TRUE,
    LTL_OR,
    LTL_AND,
    LTL_SUM,
    LTL_TERM,
    LTL_UNTIL,
    LTL_RELEASE,
    LTL_NEGATED_ATOM,
    LTL_ATOM,
    LTL_NEXT,
} ltl_kind;

/** The syntactic classes of the temporal hierarchy (Manna and Pnueli, PODC 1990). */
enum { LTL_SAFETY = 1, LTL_CO_SAFETY = 2, LTL_RECURRENCE = 4, LTL_PERSISTENCE = 8 };

typedef struct ltl_formula {
    uint32_t kind;
    uint32_t left, right; /* An atom has its number on the left. */
    uint32_t least, most; /* The steps of an until or a release; ONUS_NONE for no end. */
    uint32_t classes;
} ltl_formula;

typedef struct ltl_store {
    onus_pool *pool;
    const onus_atoms *atoms;
    onus_table numbers;
    ONUS_LIST(ltl_formula) all;
    uint64_t effort;
} ltl_store;

bool ltl_open_store(onus_pool *pool, const onus_atoms *atoms, ltl_store *store);

static inline ltl_formula ltl_get(const ltl_store *store, uint32_t formula)
{
    return store->all.items[formula];
}

/** Counts a step of work. False, with ONUS_TOO_LARGE, once there has been about a second of it. */
bool ltl_spend(ltl_store *store);

/** With `X` moved inside Boolean operators. */
uint32_t ltl_normalise(ltl_store *store, const onus_ltl *formula);
uint32_t ltl_negate(ltl_store *store, uint32_t formula);

/* These three give a sum of terms, which is LTL_FALSE or LTL_TRUE if it is constant. */

uint32_t ltl_as_sum(ltl_store *store, uint32_t formula);

/** What has to hold from the next letter on, if the formula is to hold at this one. */
uint32_t ltl_after(ltl_store *store, uint32_t formula, uint64_t valuation);

/** Of a recurrence formula, the part that has to be met in finite time. */
uint32_t ltl_obligation(ltl_store *store, uint32_t formula);

/** In Spot's syntax, or with the atoms as in a property. */
void ltl_write(onus_text *text, ltl_store *store, uint32_t formula, bool for_spot);

/** Appends in words what `current` asks for and `first` does not, as a clause for "while"; nothing
 *  if that is nothing. Both are sums of terms, and stand for their negations if `negated`. */
void ltl_write_pending(onus_text *text, ltl_store *store, uint32_t first, uint32_t current,
                       bool negated);

#endif
