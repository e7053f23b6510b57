/* explain.h: the stages that tell a result in the model's own terms.
 *
 * What they return or fill in lives in the pool, or is borrowed from the model. */
#ifndef ONUS_PLUGIN_EXPLAIN_EXPLAIN_H
#define ONUS_PLUGIN_EXPLAIN_EXPLAIN_H

#include "plugin/listing.h"

/** Gives a result that has its verdict the counterexample and the unavoidable play, where there are
 *  such. The latter costs one solution. (paths.c) */
bool onus_describe_paths(onus_pool *pool, const onus_prepared *prepared, Onus__Result *result);

/** Gives each listed actor that has a witness its Explanation: just the pair, or with Query.explain
 *  also how to play, for a few solutions each. `witnesses` has one per deciding actor. Past the
 *  limits that it notes, it gives less. On failure those given so far hold. (explanations.c) */
bool onus_attach_explanations(onus_pool *pool, const onus_prepared *prepared,
                              const onus_listing *listing, const onus_witness *witnesses,
                              onus_strings *notes);

/** Fills in Actor.commands, in linear time. (commands.c) */
bool onus_attribute_commands(onus_pool *pool, const onus_prepared *prepared,
                             const onus_listing *listing);

/** The text for Result.dot, or NULL. (picture.c) */
char *onus_illustrate(onus_pool *pool, const onus_prepared *prepared, const onus_listing *listing,
                      const Onus__Result *result, onus_strings *notes);

#endif
