/* trials.h: random queries of every kind, each on a random model. They live in the pool. */
#ifndef ONUS_TESTS_ANALYSIS_TRIALS_H
#define ONUS_TESTS_ANALYSIS_TRIALS_H

#include "tests/analysis/naive.h"

enum { TRIAL_SCHEMES = 10 };

typedef struct trial {
    uint64_t seed, random;
    onus_model model;
    Onus__Request *request;
    Onus__Query *query;
} trial;

/** A forward query to avoid the bad states, with random actors, index, exact engine and kernel. */
trial start_trial(onus_pool *pool, uint64_t seed, Onus__Scheme scheme, onus_model model);

/** Likewise on a model with rewards, by the seed's remainder of TRIAL_SCHEMES for the scheme. */
trial start_rewarded_trial(onus_pool *pool, uint64_t seed);

uint32_t pick(trial *trial, uint32_t bound);

/** Gives the query a property with that measure, and a random formula that goes with it: an until
 *  with windows, an automaton of safety or co-safety, and with `any_parity` a recurrence or any
 *  automaton; or one of the three about rewards. */
void add_property(onus_pool *pool, trial *trial, Onus__Measure measure, bool any_parity);

#endif
