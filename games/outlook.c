#include "games/outlook.h"

#include "games/solve.h"

bool onus_find_outlook(onus_pool *pool, const onus_arena *arena,
                       const onus_predecessors *predecessors, const onus_bits *coalition,
                       double precision, onus_outlook *outlook)
{
    if (arena->probabilities == NULL) {
        onus_winners solution;
        if (!onus_solve(pool, arena, predecessors, coalition, true, &solution))
            return false;
        *outlook = (onus_outlook){coalition, solution.won, .moves = solution.moves};
        return true;
    }
    onus_stochastic_solution solution;
    if (!onus_solve_stochastic(pool, arena, coalition, precision, &solution))
        return false;
    *outlook = (onus_outlook){coalition, NULL, solution.values, .moves = solution.strategy};
    for (uint32_t node = 0; node < arena->node_count; node++) {
        if (!onus_tick(pool->context, node))
            return false;
        if (onus_safe_moves(arena, coalition, node))
            continue;
        uint32_t *worst = &outlook->moves[node];
        *worst = arena->successors[arena->offsets[node]];
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
            if (solution.values[arena->successors[edge]].high < solution.values[*worst].high)
                *worst = arena->successors[edge];
    }
    return true;
}
