#include "games/regions.h"

#include "base/parallel.h"

enum { NODES_PER_THREAD = 20000 }; /* Fewer are solved sooner than a thread starts. */

/* One task per player: where she gets her way even with all actors against her. */
typedef struct search {
    const onus_arena *arena;
    onus_context *context;
    onus_predecessors predecessors;
    const onus_bits *coalitions[2];
    uint8_t *regions[2];
} search;

onus_parity_game onus_yes_or_no_game(const onus_arena *arena, const onus_predecessors *predecessors,
                                     const onus_bits *coalition)
{
    const bool positive = arena->payoff.measure == ONUS_POSITIVE;
    return (onus_parity_game){arena, predecessors, coalition, ONUS_SAFE_PLAYER,
                              positive ? ONUS_SAFE_PLAYER : ONUS_REACH_PLAYER};
}

static bool find_region(void *data, uint32_t worker, uint64_t task)
{
    (void)worker;
    const search *search = data;
    const onus_arena *arena = search->arena;
    const onus_payoff *payoff = &arena->payoff;
    const onus_player player = (onus_player)task;
    const onus_player opponent = onus_other_player(player);
    const onus_player maximiser = payoff->minimise ? ONUS_REACH_PLAYER : ONUS_SAFE_PLAYER;
    uint8_t *regions = search->regions[player];
    onus_parity_game game =
        onus_yes_or_no_game(arena, &search->predecessors, search->coalitions[player]);
    game.accepting = maximiser;
    if (payoff->measure == ONUS_TOTAL_REWARD) {
        /* Any chance of missing the targets makes it infinite, and it is 0 in the targets. */
        game.accepting = onus_other_player(maximiser);
        game.lucky = maximiser;
        for (uint32_t node = 0; player != maximiser && node < arena->node_count; node++)
            regions[node] = onus_region_of(arena->flags[node] & ONUS_TARGET ? player : opponent);
    } else if (payoff->has_horizon) {
        /* A play may end at any time, so it must keep to the player's priorities. */
        game.lucky = opponent;
        for (uint32_t node = 0; node < arena->node_count; node++)
            if ((arena->priorities[node] % 2 == 0) != (player == maximiser))
                regions[node] = onus_region_of(opponent);
        if (payoff->last_step == 0 && regions[arena->initial] == ONUS_OPEN)
            regions[arena->initial] = onus_region_of(player);
    } else if (payoff->measure == ONUS_PROBABILITY) {
        game.lucky = opponent;
    }
    return onus_solve_parity(search->context, &game, regions, NULL);
}

uint8_t *onus_find_regions(onus_pool *pool, const onus_arena *arena)
{
    ONUS_SCRATCH(scratch, pool->context);
    uint8_t *regions = ONUS_NEW(pool, uint8_t, arena->node_count);
    if (arena->payoff.measure == ONUS_CUMULATIVE_REWARD)
        return regions;
    search search = {arena, pool->context,
                     .coalitions = {onus_bits_new(&scratch, arena->actor_count),
                                    onus_all_actors(&scratch, arena)},
                     .regions = {regions, ONUS_NEW(&scratch, uint8_t, arena->node_count)}};
    const uint32_t workers =
        onus_worker_count(pool->context, arena->node_count < NODES_PER_THREAD ? 1 : 2);
    if (pool->context->status != ONUS_OK ||
        !onus_find_predecessors(&scratch, arena, &search.predecessors) ||
        !onus_parallel(pool->context, workers, 2, find_region, &search))
        return NULL;
    for (uint32_t node = 0; node < arena->node_count; node++)
        regions[node] = regions[node] == ONUS_WON                              ? ONUS_WON
                        : search.regions[ONUS_REACH_PLAYER][node] == ONUS_LOST ? ONUS_LOST
                                                                               : ONUS_OPEN;
    return regions;
}
