/* arenas.h: quantitative arenas for tests. A failure ends the test. */
#ifndef ONUS_TESTS_QUANTITATIVE_ARENAS_H
#define ONUS_TESTS_QUANTITATIVE_ARENAS_H

#include "games/quantitative/solver.h"

/** Under a total reward, BOTTOM is the target and TOP a trap. */
enum { BOTTOM = ONUS_BOTTOM_NODE, TOP = ONUS_TOP_NODE, FIRST = ONUS_FIRST_OPEN_NODE };

/** Whether an endless play counts for nothing or for everything, as a priority. */
enum { AVOIDING, REACHING };

/** Room for that many nodes with two edges. They are numbered from FIRST as they are added. */
onus_writer start_arena(onus_pool *pool, onus_measure measure, size_t node_count);
uint32_t add_choice(onus_writer *writer, uint32_t owner, uint32_t first, uint32_t second);
/** Under a reward, each toss earns 1. */
uint32_t add_toss(onus_writer *writer, double first_probability, uint32_t first, uint32_t second);
onus_arena finish_arena(const onus_writer *writer, uint8_t priority, uint32_t actor_count,
                        uint32_t initial);

/** Up to 14 nodes and 5 actors, with loops, end components, repeated successors, unreachable and
 *  ONUS_ON_PATH nodes and, for some seeds, probabilities down to 1e-30. The seed picks the rest of
 *  the payoff. */
onus_arena random_arena(onus_pool *pool, onus_measure measure, bool has_horizon, uint64_t seed);

/** Each actor in turn goes on safely or at that risk of losing, so v(C) = (1 - risk)^(others). */
onus_arena relay_arena(onus_pool *pool, uint32_t actor_count, double risk);

/** Reduces the arena, and solves the coalitions from `first` on in one run. */
void solve_lanes(onus_pool *pool, const onus_arena *arena, onus_kernel kernel, onus_bits first,
                 uint32_t count, onus_goal goal, onus_bracket *values);

#endif
