/* arenas.h: stochastic arenas for tests. A failure ends the test. */
#ifndef ONUS_TESTS_STOCHASTIC_ARENAS_H
#define ONUS_TESTS_STOCHASTIC_ARENAS_H

#include "games/stochastic/builder.h"
#include "shapley/values.h"

enum { LOST = ONUS_LOST_NODE, WON = ONUS_WON_NODE, FIRST = ONUS_FIRST_OPEN_NODE };

/** Nodes are numbered from FIRST as they are added. */
onus_builder start_arena(onus_pool *pool);
void add_choice(onus_builder *builder, uint32_t owner, uint32_t first, uint32_t second);
void add_toss(onus_builder *builder, double first_probability, uint32_t first, uint32_t second);
onus_arena finish_arena(const onus_builder *builder, onus_objective objective, uint32_t actor_count,
                        uint32_t initial);

/** Up to 14 nodes and 5 actors, with loops, end components, repeated successors, unreachable nodes
 *  and, for some seeds, probabilities down to 1e-30. */
onus_arena random_arena(onus_pool *pool, uint64_t seed);

/** Each actor in turn goes on safely or at that risk of losing, so v(C) = (1 - risk)^(others). */
onus_arena relay_arena(onus_pool *pool, uint32_t actor_count, double risk);

/** The whole of an automatic run, with a precision of 1e-6. */
onus_settings default_settings(void);

/** Reduces, tallies and weighs. Actors that the reduction drops get 0. */
onus_values compute_values(onus_pool *pool, const onus_arena *arena, const onus_settings *settings);

#endif
