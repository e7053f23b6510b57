/* naive.h: exact values of small quantitative games, from every pair of memoryless strategies, or
 * step by step under a horizon. It shares no code with the solver. Infinity is -1. */
#ifndef ONUS_TESTS_QUANTITATIVE_NAIVE_H
#define ONUS_TESTS_QUANTITATIVE_NAIVE_H

#include "games/arena.h"
#include "shapley/values.h"

#include <gmp.h>

enum { NAIVE_NODES = 16, NAIVE_ACTORS = 5 };

typedef struct naive_game {
    const onus_arena *arena;
    size_t profile_count; /* A profile picks an edge in every node that is not chance's. */
    mpq_t (*outcomes)[NAIVE_NODES]; /* Per profile and node: the number, without a horizon. */
    mpq_t layers[2][NAIVE_NODES];
} naive_game;

void naive_init(onus_pool *pool, naive_game *game, const onus_arena *arena);
void naive_clear(naive_game *game);

/** The value of a node. Under a horizon it lasts until the next call. */
mpq_srcptr naive_value(naive_game *game, onus_bits coalition, uint32_t node);

/** The value without a horizon if that player keeps to `moves`, an edge per node. */
mpq_srcptr naive_guarantee(const naive_game *game, onus_bits coalition, uint32_t node,
                           const uint32_t *moves, onus_player player);

/** For games without infinite values. */
void naive_responsibility(naive_game *game, onus_index index, uint32_t actor, mpq_ptr value);

/** Whether `value` is between the two, exactly. */
bool naive_within(double low, mpq_srcptr value, double high);

/** Says whether the game was more than a trivial case for the property. */
typedef bool naive_property(onus_pool *pool, naive_game *game, uint64_t seed);

/** Fails with the seed of the first game that breaks the property, or if too few are telling. */
void check_on_random_games(onus_pool *pool, naive_property *check, onus_measure measure,
                           bool has_horizon, uint64_t seeds);

#endif
