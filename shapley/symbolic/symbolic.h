/* symbolic.h: exact values from a decision diagram of v, for any number of actors. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_SYMBOLIC_H
#define ONUS_SHAPLEY_SYMBOLIC_SYMBOLIC_H

#include "shapley/values.h"

/** Tries the orders of orders.h in turn, each round with more steps, until one gives a diagram.
 *  Steps take 40 to 300 ns each. ONUS_AUTO limits them, and if they do not suffice it returns false
 *  without a failure in the context. */
bool onus_symbolic(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                   onus_values *values);

#endif
