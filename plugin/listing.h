/* listing.h: the actors that a result lists, with their names and values. The pool that is given
 * owns what is returned. Everything takes about linear time. */
#ifndef ONUS_PLUGIN_LISTING_H
#define ONUS_PLUGIN_LISTING_H

#include "plugin/prepared.h"

typedef struct onus_listing {
    size_t count;
    Onus__Actor **entries;
    uint32_t *actors; /* Per entry: its number in the game. NULL when parts are merged. */
} onus_listing;

/** An actor's name, or NULL. */
char *onus_name_actor(onus_pool *pool, const onus_actor_table *actors, uint32_t actor);

/** The actor that Query.actor names, as a listing would. Fails with ONUS_INVALID if none does. */
bool onus_find_actor(onus_context *context, const onus_prepared *prepared, uint32_t *actor);

/** An entry without a value for each of `listed`, which ascend and are borrowed. */
bool onus_list_actors(onus_pool *pool, const onus_actor_table *actors, onus_indices listed,
                      onus_listing *listing);

/** Lists every actor; or of states and transitions only the deciding ones that have, if `values`
 *  are given, a value above 0. `*places` has per deciding actor its entry, or ONUS_NONE. */
bool onus_list_for_values(onus_pool *pool, const onus_prepared *prepared, const onus_values *values,
                          onus_listing *listing, uint32_t **places);

/** Gives the entries at `places` their values and the others 0, and the result what holds for all
 *  of them. It borrows the values' texts. */
void onus_fill_in_values(const onus_listing *listing, const uint32_t *places,
                         const onus_values *values, bool omit_zero, Onus__Result *result);

/** Sorts by falling value and then by name, drops those with the value 0 if asked to, and makes the
 *  entries the result's actors. */
bool onus_rank_actors(onus_context *context, onus_listing *listing, bool omit_zero,
                      Onus__Result *result);

/** Per actor of the game its entry, or ONUS_NONE; NULL on failure. */
uint32_t *onus_rank_table(onus_pool *pool, const onus_listing *listing, uint32_t actor_count);

/** Whether an entry's value is above 0, even if it is too small for a double. */
bool onus_has_value(const Onus__Actor *actor);

/** The bracket as a message, or NULL. */
Onus__Bracket *onus_bracket_message(onus_pool *pool, onus_bracket bracket);

/** Likewise for a coalition's number as results report it: a probability is that of what the
 *  coalition wants. */
Onus__Bracket *onus_guarantee_message(onus_pool *pool, const onus_prepared *prepared,
                                      onus_bracket number);

#endif
