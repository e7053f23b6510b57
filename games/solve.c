#include "games/solve.h"

#include "games/attractor.h"
#include "games/game.h"

/* Attracts to the targets, never through a node that is already known to be lost. */
static bool attract_targets(onus_attractor *attractor, onus_player player,
                            const onus_bits *coalition, const uint8_t *won)
{
    const onus_arena *arena = attractor->arena;
    if (!onus_attractor_restart(attractor, player, coalition))
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        if (!won[node])
            onus_attractor_bar(attractor, node);
        else if (arena->flags[node] & ONUS_TARGET)
            onus_attractor_seed(attractor, node);
    }
    return onus_attractor_spread(attractor);
}

/* Lets `node` move to a successor on the given side of the attractor, if its player has one. */
static void move_to_side(const onus_attractor *attractor, uint32_t node, bool inside)
{
    const onus_arena *arena = attractor->arena;
    const uint32_t end = onus_safe_moves(arena, attractor->coalition, node)
                             ? arena->offsets[node + 1]
                             : onus_reach_end(arena, node);
    uint32_t edge = arena->offsets[node];
    while (edge + 1 < end && onus_attractor_has(attractor, arena->successors[edge]) != inside)
        edge++;
    attractor->moves[node] = arena->successors[edge];
}

/* Gives the opponent its moves outside the attractor, and the player those from its seeds. */
static bool complete_moves(const onus_attractor *attractor, const uint8_t *won)
{
    for (uint32_t node = 0; attractor->moves != NULL && node < attractor->arena->node_count;
         node++) {
        const bool inside = onus_attractor_has(attractor, node);
        if (won[node] && (!inside || attractor->arena->flags[node] & ONUS_TARGET))
            move_to_side(attractor, node, inside);
        if (!onus_tick(attractor->context, node))
            return false;
    }
    return true;
}

/* Takes from `won` the nodes on one side of the attractor, and returns how many they were. */
static uint32_t lose_side(const onus_attractor *attractor, bool inside, uint8_t *won)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < attractor->arena->node_count; node++) {
        const bool lost = onus_attractor_has(attractor, node) == inside;
        count += won[node] && lost;
        won[node] = won[node] && !lost;
    }
    return count;
}

/* Also takes away the nodes from which Reach can force the play to those lost so far. */
static bool lose_attracted(onus_attractor *attractor, const onus_bits *coalition, uint8_t *won)
{
    if (!onus_attractor_restart(attractor, ONUS_REACH_PLAYER, coalition))
        return false;
    for (uint32_t node = 0; node < attractor->arena->node_count; node++)
        if (!won[node])
            onus_attractor_seed(attractor, node);
    if (!onus_attractor_spread(attractor))
        return false;
    lose_side(attractor, true, won);
    return true;
}

bool onus_solve(onus_pool *pool, const onus_arena *arena, const onus_predecessors *predecessors,
                const onus_bits *coalition, bool with_moves, onus_winners *solution)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_attractor attractor;
    solution->won = ONUS_NEW(pool, uint8_t, arena->node_count);
    solution->moves = with_moves ? ONUS_NEW(pool, uint32_t, arena->node_count) : NULL;
    if (solution->won == NULL || (with_moves && solution->moves == NULL) ||
        !onus_attractor_init(&scratch, &attractor, arena, predecessors))
        return false;
    attractor.moves = solution->moves;
    memset(solution->won, true, arena->node_count);
    const bool avoid = arena->objective == ONUS_AVOID;
    for (;;) {
        if (!attract_targets(&attractor, avoid ? ONUS_REACH_PLAYER : ONUS_SAFE_PLAYER, coalition,
                             solution->won) ||
            !complete_moves(&attractor, solution->won))
            return false;
        if (lose_side(&attractor, avoid, solution->won) == 0 || arena->objective != ONUS_RECUR)
            return true;
        if (!onus_poll(pool->context) || !lose_attracted(&attractor, coalition, solution->won))
            return false;
    }
}

onus_bits *onus_all_actors(onus_pool *pool, const onus_arena *arena)
{
    onus_bits *all = onus_bits_new(pool, arena->actor_count);
    for (uint32_t actor = 0; all != NULL && actor < arena->actor_count; actor++)
        onus_bits_add(all, actor);
    return all;
}

uint8_t *onus_find_regions(onus_pool *pool, const onus_arena *arena)
{
    ONUS_SCRATCH(scratch, pool->context);
    uint8_t *regions = ONUS_NEW(pool, uint8_t, arena->node_count);
    const onus_bits *nobody = onus_bits_new(&scratch, arena->actor_count);
    const onus_bits *all = onus_all_actors(&scratch, arena);
    onus_predecessors predecessors;
    onus_winners worst;
    onus_winners best;
    if (regions == NULL || nobody == NULL || all == NULL ||
        !onus_find_predecessors(&scratch, arena, &predecessors) ||
        !onus_solve(&scratch, arena, &predecessors, nobody, false, &worst) ||
        !onus_solve(&scratch, arena, &predecessors, all, false, &best))
        return NULL;
    for (uint32_t node = 0; node < arena->node_count; node++)
        regions[node] = worst.won[node] ? ONUS_WON : best.won[node] ? ONUS_OPEN : ONUS_LOST;
    return regions;
}
