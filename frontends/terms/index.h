/* index.h: finds which of many conditions hold in a state, mostly without evaluating them.
 *
 * Each set of conditions has a decision tree over the variables. A leaf stands for a box of states
 * and lists the conditions that can hold there. It is split once it has been visited often enough
 * to pay for that, so the tree grows only where the model's states are, and never costs much more
 * than evaluating everything would. Its memory is linear in the conditions. */
#ifndef ONUS_FRONTENDS_TERMS_INDEX_H
#define ONUS_FRONTENDS_TERMS_INDEX_H

#include "frontends/terms/bounds.h"

/** What the indexes over the same variables share. */
typedef struct term_indexer term_indexer;
typedef struct term_index term_index;

typedef struct term_matches {
    const uint32_t *items; /* Ascending. Valid until the index is asked again. */
    uint32_t count;
} term_matches;

/** Borrows the machine, and copies the ranges that hold its variables' values. NULL on failure. */
term_indexer *term_indexer_new(onus_pool *pool, term_machine *machine, const term_range *ranges,
                               size_t variable_count);

/** An index of the borrowed conditions from `first` up to `end`, or NULL. */
term_index *term_index_new(term_indexer *indexer, const onus_term *const *conditions,
                           uint32_t first, uint32_t end);

/** The conditions that hold for the machine's values. False on failure, and also, with only the
 *  machine's fault set, if a condition has no value. */
bool term_index_find(term_index *index, term_matches *matches);

#endif
