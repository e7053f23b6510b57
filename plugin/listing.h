/* listing.h: puts actors and their values into a result, in the result's pool. */
#ifndef ONUS_PLUGIN_LISTING_H
#define ONUS_PLUGIN_LISTING_H

#include "games/stochastic/solution.h"
#include "plugin/analysis.h"

/** An actor's name, or NULL. */
char *onus_name_actor(onus_pool *pool, const onus_actor_table *actors, uint32_t actor);

/** Gives the result an entry, without a value, for each actor in `listed`. */
bool onus_list_actors(onus_analysis *analysis);

/** Lists every actor; or of states and transitions only those with a decision and, if `values` are
 *  given, a value above 0. `*places` then has for each actor with a decision its entry, or
 *  ONUS_NONE. */
bool onus_list_with_values(onus_analysis *analysis, const onus_values *values, uint32_t **places);

/** Fills in the values of the entries at `places` and 0 for the others, and sorts them. With
 *  `omit_zero` those with the value 0 are dropped. `listed`, which may be NULL, is kept in step.
 *  The result borrows the values' texts. */
bool onus_rank_actors(onus_pool *pool, Onus__Result *result, const uint32_t *places,
                      const onus_values *values, bool omit_zero, onus_indices *listed);

/** Sorts the entries by falling value and then by name, likewise. */
bool onus_sort_actors(onus_context *context, Onus__Result *result, bool omit_zero,
                      onus_indices *listed);

/** Per actor of the game its entry in the result, or ONUS_NONE; NULL on failure. */
uint32_t *onus_rank_table(onus_pool *pool, const onus_analysis *analysis);

/** Whether an entry's value is above 0, even if it is too small for a double. */
bool onus_has_value(const Onus__Actor *actor);

/** The bracket as a message, or NULL. */
Onus__Bracket *onus_bracket_message(onus_pool *pool, onus_bracket bracket);

#endif
