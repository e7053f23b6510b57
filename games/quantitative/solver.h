/* solver.h: brackets the numbers that coalitions can guarantee, up to eight at a time.
 *
 * Numbers are in the payoff's own terms, and its bound is ignored. What the graph alone decides
 * (0, a probability of 1, an infinite reward) is exact. A run's results depend on its arguments
 * and the plan, and not on the kernel or on earlier runs. */
#ifndef ONUS_GAMES_QUANTITATIVE_SOLVER_H
#define ONUS_GAMES_QUANTITATIVE_SOLVER_H

#include "games/kernel.h"
#include "games/quantitative/bracket.h"
#include "games/reduce.h"

enum { ONUS_NUMBER_LANES = 8 };

/** What all coalitions' games have in common. Threads may share it. */
typedef struct onus_plan onus_plan;

/** One thread uses a solver at a time. */
typedef struct onus_solver onus_solver;

/** When a coalition's bracket is good enough. */
typedef struct onus_goal {
    double width, relative; /* At most the larger of `width` and `relative` times its high end. */
    onus_bracket clear;     /* Or wholly above or below this; {0, INFINITY} for never. */
} onus_goal;

/** Takes linear time. The plan lives in the pool, and borrows the reduced arena. */
onus_plan *onus_plan_new(onus_pool *pool, const onus_reduced *reduced);

/** The memory of a solver with that many lanes, but for what strategy iteration borrows. */
size_t onus_solver_bytes(const onus_plan *plan, uint32_t lanes);

/** A solver for up to `lanes` coalitions at a time. It lives in the pool, and borrows the plan. */
onus_solver *onus_solver_new(onus_pool *pool, const onus_plan *plan, onus_kernel kernel,
                             uint32_t lanes);

/** Brackets the initial node's value for each of `lane_count` coalitions. `members` has, per actor,
 *  a bit for each lane that it is in. Past `work_limit` (see effort.h) the run settles for wider
 *  brackets, as it does for a goal that rounding rules out. If it fails, `values` hold still. */
bool onus_solver_run(onus_solver *solver, const uint8_t *members, uint32_t lane_count,
                     const onus_goal *goals, uint64_t work_limit, onus_bracket *values);

/** Lets later runs start from what holds for all coalitions: the bounds that the first lanes of two
 *  solvers' last runs have found for the empty coalition and the full one. No run may be going on.
 *  It takes 16 bytes per node from the plan's pool. */
bool onus_plan_learn(onus_pool *pool, onus_plan *plan, const onus_solver *none,
                     const onus_solver *all);

/** The work of all runs so far. */
uint64_t onus_solver_work(const onus_solver *solver);

/** Solves one coalition's game on any arena, reduced or not, for every node and to a relative
 *  `precision`. `moves` has an edge per node, by which whoever moves there secures their end of
 *  every bracket. With a horizon, both are for a play that starts in the node. They live in the
 *  pool. */
bool onus_solve_numbers(onus_pool *pool, const onus_arena *arena, const onus_bits *coalition,
                        double precision, onus_bracket **values, uint32_t **moves);

#endif
