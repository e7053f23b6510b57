/* symbolic.h: exact values from a decision diagram of v, for any number of actors. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_SYMBOLIC_H
#define ONUS_SHAPLEY_SYMBOLIC_SYMBOLIC_H

#include "games/reduce.h"
#include "shapley/values.h"

/** Tries the orders of orders.h in turn, each round with more steps, until one gives a diagram.
 *  `effort` bounds the steps in all (40 to 300 ns each; UINT64_MAX for no bound). If they do not
 *  suffice, it returns false without a failure in the context. */
bool onus_symbolic(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                   uint64_t effort, onus_values *values);

#endif
