/* names.h: the names of states, free of the order in which a model declares its variables.
 *
 * Results live in the pool, and are NULL on failure. */
#ifndef ONUS_HOST_NIGHTLY_NAMES_H
#define ONUS_HOST_NIGHTLY_NAMES_H

#include "base/sort.h"
#include "model/model.h"

/** The numbers below `count`, sorted stably. */
uint32_t *onus_sorted_order(onus_pool *pool, size_t count, onus_comparison *compare,
                            const void *data);

/** Rewrites an actor such as "s=2,k=0" or "s=2,k=0/send" with its variables in the order of the
 *  model, or for NULL by their names. Actors of other kinds than "state" and "transition" stay. */
char *onus_reorder_actor(onus_pool *pool, const char *name, const char *kind,
                         const onus_model *model);

/** Rewrites a state such as "(s=2, k=0)" with its variables by their names. A state that has only
 *  a number becomes "#". */
char *onus_canonical_state(onus_pool *pool, const char *text);

/** What follows the number in "#17" or "#17/send"; NULL if the actor is not known by a number. */
const char *onus_after_number(const char *name, const char *kind);

#endif
