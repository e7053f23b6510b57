#include "games/quantitative/plan.h"

#include "games/bisimulation.h"
#include "games/components.h"
#include "games/quantitative/end_components.h"
#include "games/quantitative/shortcuts.h"

#include <math.h>
#include <string.h>

enum { FEWEST_REORDERED = 1024, REORDERED_SHARE = 8, FEW_ACTORS = 3 };

/* An outcome is rare if it has less than this share of an even chance. */
static const double rare_share = 0.125;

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

/* A sweep's news travels along the edges to earlier nodes. So the order has as many of them as it
 * can, of those that are no steps if there is a last step, and otherwise of those that are likely.
 */
static bool find_order(onus_pool *pool, const onus_plan *plan, bool layered,
                       onus_components *components)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &plan->game.arena;
    onus_arena rest = *arena;
    rest.successors = ONUS_NEW(&scratch, uint32_t, onus_edge_count(arena));
    uint8_t *sinks = ONUS_NEW(&scratch, uint8_t, arena->node_count);
    if (rest.successors == NULL || sinks == NULL)
        return false;
    sinks[ONUS_BOTTOM_NODE] = sinks[ONUS_TOP_NODE] = true;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const uint32_t degree = arena->offsets[node + 1] - arena->offsets[node];
        const bool drawn = arena->owners[node] == ONUS_CHANCE;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
            if (layered ? !onus_bits_has(arena->steps, edge)
                        : !drawn || arena->probabilities[edge] * degree >= rare_share)
                rest.successors[edge] = arena->successors[edge];
        if (!onus_tick(pool->context, node))
            return false;
    }
    return onus_find_components(pool, &rest, ONUS_NONE, sinks, components);
}

/* Nodes are tried in their own order, so each cycle's come out together. A new order is worth its
 * scattered reads if it leaves most nodes of the large cycles on none. */
static bool order_sweeps(onus_pool *pool, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, pool->context);
    uint32_t largest = 0;
    for (const onus_range *cycle = plan->game.cycles;
         cycle < plan->game.cycles + plan->game.cycle_count; cycle++)
        largest = cycle->end - cycle->first > largest ? cycle->end - cycle->first : largest;
    if (largest < FEWEST_REORDERED || largest < plan->game.arena.node_count / REORDERED_SHARE)
        return true;
    onus_components components;
    if (!find_order(&scratch, plan, false, &components))
        return false;
    for (uint32_t at = 0; at < components.count; at++)
        if (components.offsets[at + 1] - components.offsets[at] > largest / REORDERED_SHARE)
            return true;
    plan->sweep_order = ONUS_NEW(pool, uint32_t, plan->game.arena.node_count);
    if (plan->sweep_order != NULL)
        memcpy(plan->sweep_order + ONUS_FIRST_OPEN_NODE, components.order,
               components.offsets[components.count] * sizeof(uint32_t));
    return plan->sweep_order != NULL;
}

static bool plan_horizon(onus_pool *pool, onus_plan *plan)
{
    const onus_arena *arena = &plan->game.arena;
    const uint32_t first = arena->payoff.first_step;
    const uint32_t last = arena->payoff.last_step;
    onus_components components;
    if (!find_order(pool, plan, true, &components))
        return false;
    plan->layer_order = components.order;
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
    plan->depth = 1;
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

/* `listed` has, per node, the last component that was found to lead there. */
static bool describe_component(onus_pool *pool, onus_plan *plan, uint32_t cycle,
                               const uint32_t *ends, uint32_t *listed)
{
    const onus_arena *arena = &plan->game.arena;
    const onus_range nodes = plan->game.cycles[cycle];
    onus_component *component = &plan->components[cycle];
    *component = (onus_component){nodes, .exits.first = (uint32_t)plan->exit_nodes.count,
                                  .ends.first = (uint32_t)plan->end_nodes.count};
    for (uint32_t node = nodes.first; node < nodes.end; node++)
        if (ends[node] != ONUS_NONE && !ONUS_PUSH(pool, &plan->end_nodes, node))
            return false;
    for (uint32_t edge = arena->offsets[nodes.first]; edge < arena->offsets[nodes.end]; edge++) {
        const uint32_t next = plan->window.successors[edge];
        if (onus_reward_of(arena, edge) > component->largest_reward)
            component->largest_reward = arena->rewards[edge];
        if (next < nodes.first && listed[next] != cycle) {
            listed[next] = cycle;
            if (!ONUS_PUSH(pool, &plan->exit_nodes, next))
                return false;
        }
        if (!onus_tick(pool->context, edge))
            return false;
    }
    component->exits.end = (uint32_t)plan->exit_nodes.count;
    component->ends.end = (uint32_t)plan->end_nodes.count;
    return true;
}

static bool describe_components(onus_pool *pool, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_reduced *game = &plan->game;
    const uint32_t *ends = onus_find_end_components(&scratch, &game->arena, NULL, ONUS_NONE);
    uint32_t *listed = onus_new_unset(&scratch, game->arena.node_count);
    plan->components = ONUS_NEW(pool, onus_component, game->cycle_count);
    if (ends == NULL || listed == NULL || plan->components == NULL)
        return false;
    for (uint32_t cycle = 0; cycle < game->cycle_count; cycle++)
        if (!describe_component(pool, plan, cycle, ends, listed))
            return false;
    return true;
}

/* Deflating needs all bounds, so components with end nodes have no inner ones. */
static bool mark_inner_nodes(onus_pool *pool, onus_plan *plan)
{
    const onus_reduced *game = &plan->game;
    const uint32_t *incoming = game->predecessors.offsets;
    plan->inner = ONUS_NEW(pool, bool, game->arena.node_count);
    for (uint32_t cycle = 0; plan->inner != NULL && cycle < game->cycle_count; cycle++) {
        if (plan->has_horizon ||
            plan->components[cycle].ends.first < plan->components[cycle].ends.end)
            continue;
        for (uint32_t at = game->cycles[cycle].first; at + 1 < game->cycles[cycle].end; at++) {
            const uint32_t node = plan->sweep_order != NULL ? plan->sweep_order[at] : at;
            const uint32_t next = plan->sweep_order != NULL ? plan->sweep_order[at + 1] : at + 1;
            plan->inner[node] = incoming[node + 1] - incoming[node] == 1 &&
                                game->arena.successors[game->arena.offsets[next]] == node &&
                                node != game->arena.initial;
        }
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

onus_plan *onus_make_plan(onus_pool *pool, const onus_reduced *reduced, bool every_node)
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
    /* With few coalitions, strategy iteration gets through slow cycles as soon. */
    if (!every_node && !timed && plan->game.cycle_count > 0 &&
        reduced->arena.actor_count > FEW_ACTORS &&
        !(measure_depth(pool->context, plan) &&
          onus_take_shortcuts(pool, &plan->game, plan->depth, &plan->drift)))
        return NULL;
    plan->window = (onus_phase){0, plan->game.arena.successors, plan->game.arena.rewards};
    plan->endless = endless_value(plan);
    plan->leaver = plan->endless == 0 ? ONUS_MAXIMISER : ONUS_MINIMISER;
    if (plan->has_horizon && !plan_horizon(pool, plan))
        return NULL;
    if (plan->has_last_step || plan->game.cycle_count == 0)
        return plan;
    if (!measure_depth(pool->context, plan) || !describe_components(pool, plan) ||
        !order_sweeps(pool, plan))
        return NULL;
    return mark_inner_nodes(pool, plan) ? plan : NULL;
}

onus_plan *onus_plan_new(onus_pool *pool, const onus_reduced *reduced)
{
    return onus_make_plan(pool, reduced, false);
}
