/* arenas.h: random arenas, and a deliberately naive solver for them. A failure ends the test. */
#ifndef ONUS_TESTS_SUPPORT_ARENAS_H
#define ONUS_TESTS_SUPPORT_ARENAS_H

#include "games/coalition.h"

/** By the seed's remainder of 3, Safe must avoid, reach or see again and again some nodes. Some
 *  nodes are on a path. */
onus_arena random_arena(onus_pool *pool, uint64_t seed, uint32_t node_count, uint32_t actor_count);

/** Likewise with any yes-or-no payoff: up to six priorities, chance, and horizons of every kind. */
onus_arena varied_arena(onus_pool *pool, uint64_t seed, uint32_t node_count, uint32_t actor_count);

enum { MOST_NAIVE_NODES = 512 };

/** Iterates the textbook fixpoints over all nodes, and sets `won` for each. */
void solve_naively(const onus_arena *arena, const onus_bits *coalition, bool *won);

/** Whether the coalition of up to 64 actors wins from the initial node. */
bool wins_naively(const onus_arena *arena, onus_bits coalition);

/** The game borrows a copy of the arena in the pool. */
onus_coalition_game open_arena(onus_pool *pool, onus_arena arena);

#endif
