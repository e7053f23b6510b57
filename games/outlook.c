#include "games/outlook.h"

#include "games/horizon.h"

bool onus_find_outlook(onus_pool *pool, const onus_arena *arena,
                       const onus_predecessors *predecessors, const onus_bits *coalition,
                       double precision, onus_outlook *outlook)
{
    if (!onus_is_quantitative(&arena->payoff)) {
        uint8_t *won = ONUS_NEW(pool, uint8_t, arena->node_count);
        uint32_t *moves = ONUS_NEW(pool, uint32_t, arena->node_count);
        const onus_parity_game game = onus_yes_or_no_game(arena, predecessors, coalition);
        const bool timed = arena->payoff.has_horizon;
        if (won == NULL || moves == NULL ||
            !(timed ? onus_solve_horizon(pool->context, arena, predecessors, coalition, won, moves)
                    : onus_solve_parity(pool->context, &game, won, moves)))
            return false;
        for (uint32_t node = 0; node < arena->node_count; node++)
            won[node] = won[node] == ONUS_WON;
        *outlook = (onus_outlook){coalition, won, .moves = moves, .timed = timed};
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
