#include "games/stochastic/solution.h"

#include "games/stochastic/solver.h"

bool onus_solve_stochastic(onus_pool *pool, const onus_arena *arena, const onus_bits *coalition,
                           double precision, onus_stochastic_solution *solution)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_plan plan;
    onus_solver solver;
    if (!onus_make_plan(&scratch, arena, true, &plan) ||
        !onus_solver_init(&scratch, &solver, &plan, 1, ONUS_PORTABLE, precision))
        return false;
    for (uint32_t actor = 0; actor < arena->actor_count; actor++)
        solver.members[actor] = onus_bits_has(coalition, actor);
    solution->values = ONUS_NEW(pool, onus_bracket, arena->node_count);
    solution->strategy = ONUS_NEW(pool, uint32_t, arena->node_count);
    if (solution->values == NULL || solution->strategy == NULL || !onus_solver_run(&solver))
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const uint32_t place = plan.places[node];
        const uint32_t move = plan.arena.owners[place] == ONUS_CHANCE
                                  ? 0
                                  : solver.board.moves[place] - plan.arena.offsets[place];
        solution->values[node] = onus_solver_bracket(&solver, place, 0);
        solution->strategy[node] = arena->successors[arena->offsets[node] + move];
        if (!onus_tick(pool->context, node))
            return false;
    }
    return true;
}
