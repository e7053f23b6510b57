/* naive.h: exact values of small stochastic games, from every pair of memoryless strategies. It
 * shares no code with the solvers. */
#ifndef ONUS_TESTS_STOCHASTIC_NAIVE_H
#define ONUS_TESTS_STOCHASTIC_NAIVE_H

#include "shapley/values.h"

#include <gmp.h>

enum { NAIVE_NODES = 16, NAIVE_ACTORS = 5 };

typedef struct naive_game {
    const onus_arena *arena;
    size_t profile_count; /* A profile picks an edge in every node that is not chance's. */
    mpq_t (*outcomes)[NAIVE_NODES]; /* Per profile and node: the probability that Safe wins. */
} naive_game;

void naive_init(onus_pool *pool, naive_game *game, const onus_arena *arena);
void naive_clear(naive_game *game);

/** The value of a node. With a `strategy` (a successor per node), what that one guarantees. */
mpq_srcptr naive_value(const naive_game *game, onus_bits coalition, uint32_t node,
                       const uint32_t *strategy);

void naive_responsibility(const naive_game *game, onus_index index, uint32_t actor, mpq_ptr value);

/** Whether `value` is between the two, exactly. */
bool naive_within(double low, mpq_srcptr value, double high);

#endif
