#include "games/horizon.h"

#include "games/components.h"

#include <assert.h>
#include <string.h>

/* All nodes, each after its successors within a step; or NULL. */
static const uint32_t *order_within_steps(onus_pool *pool, const onus_arena *arena)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_arena within = *arena;
    within.successors = ONUS_NEW(&scratch, uint32_t, onus_edge_count(arena));
    for (uint32_t node = 0; within.successors != NULL && node < arena->node_count; node++) {
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
            within.successors[edge] =
                onus_bits_has(arena->steps, edge) ? node : arena->successors[edge];
        if (!onus_tick(pool->context, node))
            return NULL;
    }
    onus_components components;
    if (within.successors == NULL ||
        !onus_find_components(pool, &within, ONUS_NONE, NULL, &components))
        return NULL;
    assert(components.count == arena->node_count);
    return components.order;
}

/* Numbers the nodes that steps lead to, in `latches`, and returns how many they are. */
static uint32_t number_latches(const onus_arena *arena, uint32_t *latches)
{
    uint32_t count = 0;
    for (uint32_t edge = ONUS_FIRST_OPEN_NODE; edge < onus_edge_count(arena); edge++)
        latches[arena->successors[edge]] |= onus_bits_has(arena->steps, edge);
    for (uint32_t node = 0; node < arena->node_count; node++)
        latches[node] = latches[node] ? ONUS_FIRST_OPEN_NODE + count++ : ONUS_NONE;
    return count;
}

bool onus_add_latches(onus_pool *pool, onus_reduced *reduced)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *old = &reduced->arena;
    const uint32_t *order = order_within_steps(&scratch, old);
    uint32_t *latches = ONUS_NEW(&scratch, uint32_t, old->node_count);
    uint32_t *places = ONUS_NEW(&scratch, uint32_t, old->node_count);
    onus_range *cycle = ONUS_NEW(pool, onus_range, 1);
    if (pool->context->status != ONUS_OK)
        return false;
    const uint32_t count = number_latches(old, latches);
    for (uint32_t at = 0; at < old->node_count; at++)
        places[order[at]] = at < ONUS_FIRST_OPEN_NODE ? at : at + count;
    onus_writer writer;
    if (!onus_writer_init(pool, &writer, old, (size_t)old->node_count + count,
                          (size_t)onus_edge_count(old) + count))
        return false;
    for (uint32_t node = 0; node < old->node_count; node++) {
        if (latches[node] == ONUS_NONE)
            continue;
        const uint8_t final = old->flags[node] & ONUS_TARGET ? ONUS_FINAL_PRIORITY : 0;
        onus_write_edge(&writer, (onus_edge){.successor = places[node], .step = true});
        onus_write_node(&writer, ONUS_HELPERS, 0, final + old->priorities[node]);
    }
    for (uint32_t at = ONUS_FIRST_OPEN_NODE; at < old->node_count; at++) {
        const uint32_t node = order[at];
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++) {
            const uint32_t *numbers = onus_bits_has(old->steps, edge) ? latches : places;
            onus_write_edge(&writer, (onus_edge){.successor = numbers[old->successors[edge]]});
        }
        onus_write_node(&writer, old->owners[node], old->flags[node] & ONUS_ON_PATH,
                        old->priorities[node]);
        if (!onus_tick(pool->context, at))
            return false;
    }
    writer.arena.initial = places[old->initial];
    *cycle = (onus_range){ONUS_FIRST_OPEN_NODE, writer.arena.node_count};
    *reduced = (onus_reduced){writer.arena, .cycles = cycle,
                              .cycle_count = cycle->first < cycle->end, .latch_count = count};
    return true;
}

typedef struct induction {
    onus_parity_game game;
    const uint8_t *later; /* The regions for one more step done. */
    uint8_t *regions;
    uint32_t *moves;
} induction;

static onus_region by_priority(const onus_arena *arena, uint32_t node)
{
    return arena->priorities[node] % 2 == 0 ? ONUS_WON : ONUS_LOST;
}

/* A move stays for as long as it wins, so it is the quickest or the most lasting. */
static onus_region decide(const induction *induction, uint32_t node)
{
    const onus_parity_game *game = &induction->game;
    const onus_arena *arena = game->arena;
    const onus_player mover = arena->owners[node] == ONUS_CHANCE              ? game->lucky
                              : onus_safe_moves(arena, game->coalition, node) ? ONUS_SAFE_PLAYER
                                                                              : ONUS_REACH_PLAYER;
    uint32_t move = ONUS_NONE;
    for (uint32_t edge = arena->offsets[node]; edge < onus_edges_end(arena, game->coalition, node);
         edge++) {
        const uint32_t next = arena->successors[edge];
        const uint8_t *regions =
            onus_bits_has(arena->steps, edge) ? induction->later : induction->regions;
        if (regions[next] == onus_region_of(mover) &&
            (move == ONUS_NONE || next == induction->moves[node]))
            move = next;
    }
    if (move == ONUS_NONE)
        return onus_region_of(onus_other_player(mover));
    induction->moves[node] = move;
    return onus_region_of(mover);
}

bool onus_solve_horizon(onus_context *context, const onus_parity_game *game, uint8_t *regions,
                        uint32_t *moves)
{
    ONUS_SCRATCH(scratch, context);
    const onus_arena *arena = game->arena;
    const onus_payoff *payoff = &arena->payoff;
    const bool endless = payoff->last_step == ONUS_NONE;
    const uint32_t *order = order_within_steps(&scratch, arena);
    uint8_t *later = ONUS_NEW(&scratch, uint8_t, arena->node_count);
    const induction induction = {*game, later, regions, moves};
    if (order == NULL || later == NULL)
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        if (!endless || arena->flags[node] & ONUS_TARGET)
            regions[node] = by_priority(arena, node);
        moves[node] = arena->successors[arena->offsets[node]];
    }
    if (endless && !onus_solve_parity(context, game, regions, moves))
        return false;
    for (uint32_t step = endless ? payoff->first_step : payoff->last_step; step-- > 0;) {
        memcpy(later, regions, arena->node_count);
        for (uint32_t at = 0; at < arena->node_count; at++) {
            const uint32_t node = order[at];
            if (step < payoff->first_step || !(arena->flags[node] & ONUS_TARGET))
                regions[node] = decide(&induction, node);
            if (!onus_tick(context, at))
                return false;
        }
        if (step > 0 && memcmp(later, regions, arena->node_count) == 0)
            step = onus_skip_steps(payoff, step);
        if (!onus_poll(context))
            return false;
    }
    return true;
}
