/* solver.h: solves the games of a board's lanes, component by component.
 *
 * Sweeps raise both players' guarantees until they meet. Where they are too slow, strategy
 * iteration gets a growing share of the work. The results depend on the plan, the width and all
 * the lanes' coalitions, and on nothing else. One thread uses a solver at a time. */
#ifndef ONUS_GAMES_STOCHASTIC_SOLVER_H
#define ONUS_GAMES_STOCHASTIC_SOLVER_H

#include "games/stochastic/board.h"
#include "games/stochastic/effort.h"
#include "games/stochastic/solution.h"

#define onus_solver_run onus_stochastic_run

/** After this much work (see effort.h) a run settles for the brackets that it has. */
#define ONUS_STOCHASTIC_WORK_LIMIT (UINT64_C(1) << 35)

typedef struct onus_solver {
    onus_board board;
    uint8_t *members;   /* Per actor, for the caller to set: a bit for each lane that it is in. */
    onus_effort effort; /* Of all runs so far. */
    uint64_t give_up_at;
    double tolerance; /* What one component may add to the gaps of its exits. */
    onus_pair *floors;
    onus_sweep_kernel *sweep;
    onus_lower_kernel *lower;
} onus_solver;

/** A solver that aims at brackets of that `width`. With 1 lane it also keeps Safe's moves. It
 *  borrows the plan, and lives in the pool. */
bool onus_solver_init(onus_pool *pool, onus_solver *solver, const onus_plan *plan, uint32_t lanes,
                      onus_kernel kernel, double width);

/** Changes the width for the next runs. */
void onus_solver_aim(onus_solver *solver, double width);

/** The memory that a solver with all lanes takes, but for that of strategy iteration. */
static inline size_t onus_solver_bytes(const onus_plan *plan)
{
    return (plan->lingering.count + plan->arena.node_count + plan->arena.actor_count) *
           ONUS_BOARD_LANES * sizeof(onus_pair);
}

/** Solves the coalitions in `members`. */
bool onus_solver_run(onus_solver *solver);

/** The value of a node of the plan after a run. */
onus_bracket onus_solver_bracket(const onus_solver *solver, uint32_t node, uint32_t lane);

#endif
