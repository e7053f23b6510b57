/* decide.h: the decision problems, positivity and threshold, and the search for witnesses.
 * Both are NP-hard; a limit that ends them is no failure, but leaves a note. */
#ifndef ONUS_PLUGIN_DECIDE_H
#define ONUS_PLUGIN_DECIDE_H

#include "plugin/listing.h"

/** Answers the query's goal, and lists the actors concerned. The pool owns it all. */
bool onus_decide(onus_pool *pool, const onus_prepared *prepared, onus_strings *notes,
                 onus_listing *listing, Onus__Result *result);

/** Explains the listed actors that are responsible. `values` are NULL if they are not known. */
bool onus_explain(onus_pool *pool, const onus_prepared *prepared, const onus_listing *listing,
                  const onus_values *values, onus_strings *notes);

#endif
