#include "games/quantitative/plan.h"

#include "games/bisimulation.h"
#include "games/components.h"
#include "games/quantitative/end_components.h"

#include <math.h>

static uint32_t *copy_successors(onus_pool *pool, const onus_arena *arena, bool absorbing,
                                 uint32_t step_offset)
{
    uint32_t *successors = ONUS_NEW(pool, uint32_t, onus_edge_count(arena));
    for (uint32_t edge = 0; successors != NULL && edge < onus_edge_count(arena); edge++) {
        uint32_t next = arena->successors[edge];
        if (absorbing && next >= ONUS_FIRST_OPEN_NODE && arena->flags[next] & ONUS_TARGET)
            next = onus_sink_for(arena, next);
        successors[edge] = next + (onus_bits_has(arena->steps, edge) ? step_offset : 0);
        if (!onus_tick(pool->context, edge))
            return NULL;
    }
    return successors;
}

static bool order_layer(onus_pool *pool, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_arena layer = plan->game.arena;
    layer.successors = ONUS_NEW(&scratch, uint32_t, onus_edge_count(&layer));
    uint8_t *sinks = ONUS_NEW(&scratch, uint8_t, layer.node_count);
    if (layer.successors == NULL || sinks == NULL)
        return false;
    sinks[ONUS_BOTTOM_NODE] = sinks[ONUS_TOP_NODE] = true;
    for (uint32_t edge = 0; edge < onus_edge_count(&layer); edge++)
        if (!onus_bits_has(layer.steps, edge))
            layer.successors[edge] = plan->game.arena.successors[edge];
    onus_components components;
    if (!onus_find_components(pool, &layer, ONUS_NONE, sinks, &components))
        return false;
    onus_release(pool, components.offsets);
    plan->layer_order = components.order;
    return true;
}

static bool plan_horizon(onus_pool *pool, onus_plan *plan)
{
    const onus_arena *arena = &plan->game.arena;
    const uint32_t first = arena->payoff.first_step;
    const uint32_t last = arena->payoff.last_step;
    if (!order_layer(pool, plan))
        return false;
    if (first > 0) {
        plan->prelude =
            (onus_phase){first, copy_successors(pool, arena, false, arena->node_count), NULL};
        if (plan->prelude.successors == NULL)
            return false;
    }
    plan->window.step_count = last > first ? last - first : 0;
    plan->window.successors =
        copy_successors(pool, arena, true, plan->has_last_step ? arena->node_count : 0);
    return plan->window.successors != NULL;
}

static bool measure_depth(onus_context *context, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, context);
    const onus_arena *arena = &plan->game.arena;
    uint32_t *depths = ONUS_NEW(&scratch, uint32_t, arena->node_count);
    if (depths == NULL)
        return false;
    const onus_range *cycle = plan->game.cycles;
    for (uint32_t node = 0; cycle < plan->game.cycles + plan->game.cycle_count;) {
        const bool cyclic = node == cycle->first;
        const uint32_t end = cyclic ? cycle++->end : node + 1;
        uint32_t depth = 0;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[end]; edge++)
            if (depths[arena->successors[edge]] > depth)
                depth = depths[arena->successors[edge]];
        depth += cyclic;
        plan->depth = depth > plan->depth ? depth : plan->depth;
        for (; node < end; node++) {
            depths[node] = depth;
            if (!onus_tick(context, node))
                return false;
        }
    }
    return true;
}

static bool list_end_nodes(onus_pool *pool, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_reduced *game = &plan->game;
    const uint32_t *ends = onus_find_end_components(&scratch, &game->arena, NULL, ONUS_NONE);
    plan->end_offsets = ONUS_NEW(pool, uint32_t, (size_t)game->cycle_count + 1);
    if (ends == NULL || plan->end_offsets == NULL)
        return false;
    for (uint32_t cycle = 0; cycle < game->cycle_count; cycle++) {
        for (uint32_t node = game->cycles[cycle].first; node < game->cycles[cycle].end; node++)
            if (ends[node] != ONUS_NONE && !ONUS_PUSH(pool, &plan->end_nodes, node))
                return false;
        plan->end_offsets[cycle + 1] = (uint32_t)plan->end_nodes.count;
    }
    return true;
}

/* Deflating needs all bounds, so components with end nodes have no inner ones. */
static bool mark_inner_nodes(onus_pool *pool, onus_plan *plan)
{
    const onus_reduced *game = &plan->game;
    const uint32_t *incoming = game->predecessors.offsets;
    plan->inner = ONUS_NEW(pool, bool, game->arena.node_count);
    for (uint32_t cycle = 0; plan->inner != NULL && cycle < game->cycle_count; cycle++) {
        if (plan->has_horizon || plan->end_offsets[cycle] < plan->end_offsets[cycle + 1])
            continue;
        for (uint32_t node = game->cycles[cycle].first; node + 1 < game->cycles[cycle].end; node++)
            plan->inner[node] = incoming[node + 1] - incoming[node] == 1 &&
                                game->arena.successors[game->arena.offsets[node + 1]] == node &&
                                node != game->arena.initial;
    }
    return plan->inner != NULL;
}

static double endless_value(const onus_plan *plan)
{
    const onus_arena *arena = &plan->game.arena;
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < arena->node_count; node++)
        if (!(arena->flags[node] & ONUS_TARGET))
            return onus_sink_for(arena, node) == ONUS_TOP_NODE ? plan->top : 0;
    return 0;
}

onus_plan *onus_plan_new(onus_pool *pool, const onus_reduced *reduced)
{
    const onus_payoff payoff = reduced->arena.payoff;
    onus_plan *plan = ONUS_NEW(pool, onus_plan, 1);
    if (plan == NULL)
        return NULL;
    const bool timed = payoff.has_horizon;
    *plan = (onus_plan){
        .game = *reduced,
        .top = payoff.measure == ONUS_PROBABILITY ? 1 : INFINITY,
        .depth = 1,
        .has_horizon = timed && (payoff.first_step > 0 || payoff.last_step != ONUS_NONE),
        .has_last_step = timed && payoff.last_step != ONUS_NONE,
    };
    if (!onus_take_quotient(pool, &plan->game, &plan->places))
        return NULL;
    plan->window = (onus_phase){0, plan->game.arena.successors, plan->game.arena.rewards};
    plan->endless = endless_value(plan);
    plan->leaver = plan->endless == 0 ? ONUS_MAXIMISER : ONUS_MINIMISER;
    if (plan->has_horizon && !plan_horizon(pool, plan))
        return NULL;
    if (plan->has_last_step || plan->game.cycle_count == 0)
        return plan;
    if (!measure_depth(pool->context, plan) || !list_end_nodes(pool, plan))
        return NULL;
    return mark_inner_nodes(pool, plan) ? plan : NULL;
}
