/* models.h: models for tests. They live in the pool; a failure ends the test. */
#ifndef ONUS_TESTS_SUPPORT_MODELS_H
#define ONUS_TESTS_SUPPORT_MODELS_H

#include "model/model.h"

/** A small model with all that a model can have: three modules, local and synchronising actions,
 *  deadlocks, probabilities, the variables x (unique) and g, and the labels bad, A and B. */
onus_model random_model(onus_pool *pool, uint64_t seed, uint32_t most_states);

/** Likewise, but more often cyclic and a Markov chain, with the players P, Q and R if it is an MDP,
 * and with two reward structures: "cost", and "tokens", which is whole-numbered and has no state
 * rewards. */
onus_model random_rewarded_model(onus_pool *pool, uint64_t seed, uint32_t most_states);

/** The same model with its states, and the choices of each, in reverse order. */
onus_model reversed_model(onus_pool *pool, const onus_model *model);

/** A model from a text with one row per state: "1 2; 0; !" has the choices 0 -> 1, 0 -> 2 and
 *  1 -> 0, and the state 2 is labelled bad. The variable x is the state's number. */
onus_model listed_model(onus_pool *pool, const char *rows);

/** States 0 to `length` in a row, each of which can also give up and go to a sink. The last is
 *  labelled bad, and the variable g is the state's number modulo `groups`. */
onus_model chain_model(onus_pool *pool, uint32_t length, uint32_t groups);

/** Each state has four random successors, and every 50th is labelled bad; x and g as above. */
onus_model tangled_model(onus_pool *pool, uint32_t state_count, uint32_t groups);

#endif
