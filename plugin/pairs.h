/* pairs.h: switching pairs for the actors of a result, with or without chance. */
#ifndef ONUS_PLUGIN_PAIRS_H
#define ONUS_PLUGIN_PAIRS_H

#include "games/stochastic/solution.h"
#include "plugin/analysis.h"
#include "shapley/decide/witnesses.h"

/** Per actor of the reduced arena. */
typedef struct onus_pairs {
    onus_witness *witnesses;                  /* The actor itself is among the members. */
    onus_bracket *without_actor, *with_actor; /* Only in a stochastic game. */
} onus_pairs;

/** As onus_find_witnesses(), in the analysis's scratch pool: on failure `pairs` has what was found,
 *  unless its `witnesses` are NULL. In a stochastic game, finding none proves nothing. */
bool onus_find_pairs(onus_analysis *analysis, const onus_bits *suspects, onus_pairs *pairs);

/** explain.c: gives each listed actor that has a pair its Explanation: a mere witness, or with
 *  Query.explain also the decisions and the strategy. Past the limits that it notes, it gives less.
 */
bool onus_attach_pairs(onus_analysis *analysis, const onus_pairs *pairs);

#endif
