#include "games/stochastic/plan.h"

#include "games/components.h"
#include "games/stochastic/builder.h"
#include "games/stochastic/ends.h"
#include "games/stochastic/shortcuts.h"

static bool copy_in_order(onus_pool *pool, const onus_arena *old, const onus_components *components,
                          uint32_t *numbers, onus_arena *arena)
{
    const uint32_t count = components->offsets[components->count];
    numbers[ONUS_WON_NODE] = ONUS_WON_NODE;
    for (uint32_t at = 0; at < count; at++)
        numbers[components->order[at]] = ONUS_FIRST_OPEN_NODE + at;
    onus_builder builder;
    if (!onus_builder_init(&builder, pool))
        return false;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t node = components->order[at];
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++)
            if (!onus_builder_add_edge(&builder, numbers[old->successors[edge]],
                                       old->probabilities[edge]))
                return false;
        const uint32_t owner = old->owners[node];
        if (!onus_builder_add_node(&builder, owner == ONUS_HELPERS     ? old->actor_count
                                             : owner == ONUS_ADVERSARY ? old->actor_count + 1
                                                                       : owner))
            return false;
    }
    *arena = *old;
    arena->initial = numbers[old->initial];
    return onus_builder_finish(&builder, arena);
}

static bool list_cycles(onus_pool *pool, const onus_components *components, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &plan->arena;
    uint32_t *depths = ONUS_NEW(&scratch, uint32_t, arena->node_count);
    if (depths == NULL)
        return false;
    for (uint32_t at = 0; at < components->count; at++) {
        const onus_range nodes = {ONUS_FIRST_OPEN_NODE + components->offsets[at],
                                  ONUS_FIRST_OPEN_NODE + components->offsets[at + 1]};
        uint32_t below = 0;
        bool cyclic = false;
        for (uint32_t edge = arena->offsets[nodes.first]; edge < arena->offsets[nodes.end];
             edge++) {
            const uint32_t next = arena->successors[edge];
            cyclic |= next >= nodes.first;
            below = depths[next] > below ? depths[next] : below;
        }
        for (uint32_t node = nodes.first; node < nodes.end; node++)
            depths[node] = below + cyclic;
        if (depths[nodes.first] > plan->depth)
            plan->depth = depths[nodes.first];
        if (!onus_tick(pool->context, at) ||
            (cyclic && !ONUS_PUSH(pool, &plan->cycles, (onus_cycle){.nodes = nodes})))
            return false;
    }
    return true;
}

static bool list_lingering(onus_pool *pool, onus_plan *plan)
{
    if (plan->cycles.count == 0)
        return true;
    ONUS_SCRATCH(scratch, pool->context);
    onus_effort effort = {pool->context, .limit = UINT64_MAX};
    const uint32_t *ends = onus_find_ends(&scratch, &plan->arena, &effort);
    if (ends == NULL)
        return false;
    for (size_t at = 0; at < plan->cycles.count; at++) {
        onus_cycle *cycle = &plan->cycles.items[at];
        cycle->lingering.first = (uint32_t)plan->lingering.count;
        for (uint32_t node = cycle->nodes.first; node < cycle->nodes.end; node++)
            if (ends[node] != ONUS_NONE && !ONUS_PUSH(pool, &plan->lingering, node))
                return false;
        cycle->lingering.end = (uint32_t)plan->lingering.count;
    }
    return true;
}

static bool lay_out(onus_pool *pool, const onus_arena *arena, bool every_node, onus_plan *plan)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_shortened shortened;
    if (!onus_shorten(&scratch, arena, &shortened))
        return false;
    const onus_arena *old = &shortened.arena;
    uint8_t *sinks = ONUS_NEW(&scratch, uint8_t, old->node_count);
    uint32_t *numbers = ONUS_NEW(&scratch, uint32_t, old->node_count);
    if (sinks == NULL || numbers == NULL)
        return false;
    sinks[ONUS_LOST_NODE] = sinks[ONUS_WON_NODE] = true;
    plan->drift = shortened.drift;
    onus_components components;
    if (!onus_find_components(&scratch, old, every_node ? ONUS_NONE : old->initial, sinks,
                              &components) ||
        !copy_in_order(pool, old, &components, numbers, &plan->arena) ||
        (every_node && (plan->places = ONUS_NEW(pool, uint32_t, arena->node_count)) == NULL))
        return false;
    for (uint32_t node = 0; every_node && node < arena->node_count; node++)
        plan->places[node] = numbers[shortened.places[node]];
    return list_cycles(pool, &components, plan);
}

bool onus_make_plan(onus_pool *pool, const onus_arena *arena, bool every_node, onus_plan *plan)
{
    *plan = (onus_plan){
        .seeker = arena->objective == ONUS_REACH ? ONUS_SAFE_PLAYER : ONUS_REACH_PLAYER,
        .depth = 1,
    };
    return lay_out(pool, arena, every_node, plan) && list_lingering(pool, plan);
}
