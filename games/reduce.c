#include "games/reduce.h"

#include "games/components.h"
#include "games/game.h"

static uint8_t *sink_regions(onus_pool *pool, const onus_arena *arena)
{
    uint8_t *regions = ONUS_NEW(pool, uint8_t, arena->node_count);
    if (regions != NULL) {
        regions[ONUS_LOST_NODE] = ONUS_LOST;
        regions[ONUS_WON_NODE] = ONUS_WON;
    }
    return regions;
}

static bool has_loop(const onus_arena *arena, uint32_t node)
{
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
        if (arena->successors[edge] == node)
            return true;
    return false;
}

static bool list_cycles(onus_pool *pool, const onus_components *components, onus_reduced *reduced)
{
    ONUS_LIST(onus_range) cycles = {0};
    for (uint32_t at = 0; at < components->count; at++) {
        const onus_range range = {components->offsets[at] + ONUS_FIRST_OPEN_NODE,
                                  components->offsets[at + 1] + ONUS_FIRST_OPEN_NODE};
        const bool cyclic = range.end - range.first > 1 || has_loop(&reduced->arena, range.first);
        if (!onus_tick(pool->context, at) || (cyclic && !ONUS_PUSH(pool, &cycles, range)))
            return false;
    }
    reduced->cycles = cycles.items;
    reduced->cycle_count = (uint32_t)cycles.count;
    return true;
}

/* Copies what is reachable in a simplified arena, component by component. */
static bool lay_out(onus_pool *pool, const onus_arena *old, onus_reduced *reduced)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint8_t *sinks = sink_regions(&scratch, old);
    onus_components components;
    if (sinks == NULL || !onus_find_components(&scratch, old, old->initial, sinks, &components))
        return false;
    onus_arena *arena = &reduced->arena;
    *arena = *old;
    arena->node_count = components.offsets[components.count] + ONUS_FIRST_OPEN_NODE;
    arena->offsets = ONUS_NEW(pool, uint32_t, (size_t)arena->node_count + 1);
    arena->successors = ONUS_NEW(pool, uint32_t, onus_edge_count(old));
    arena->owners = ONUS_NEW(pool, uint32_t, arena->node_count);
    arena->flags = ONUS_NEW(pool, uint8_t, arena->node_count);
    uint32_t *numbers = ONUS_NEW(&scratch, uint32_t, old->node_count);
    if (arena->offsets == NULL || arena->successors == NULL || arena->owners == NULL ||
        arena->flags == NULL || numbers == NULL)
        return false;
    numbers[ONUS_WON_NODE] = ONUS_WON_NODE;
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < arena->node_count; node++)
        numbers[components.order[node - ONUS_FIRST_OPEN_NODE]] = node;
    uint32_t edge_count = 0;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const uint32_t source =
            node < ONUS_FIRST_OPEN_NODE ? node : components.order[node - ONUS_FIRST_OPEN_NODE];
        onus_prefetch_rows(old, components.order, node, arena->node_count - ONUS_FIRST_OPEN_NODE,
                           numbers);
        for (uint32_t edge = old->offsets[source]; edge < old->offsets[source + 1]; edge++)
            arena->successors[edge_count++] = numbers[old->successors[edge]];
        arena->offsets[node + 1] = edge_count;
        arena->owners[node] = old->owners[source];
        arena->flags[node] = old->flags[source];
        if (!onus_tick(pool->context, node))
            return false;
    }
    arena->initial = numbers[old->initial];
    return list_cycles(pool, &components, reduced);
}

static bool renumber_actors(onus_pool *pool, onus_reduced *reduced)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_arena *arena = &reduced->arena;
    uint32_t *numbers = onus_new_unset(&scratch, arena->actor_count);
    if (numbers == NULL)
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (onus_is_actor(arena->owners[node]))
            numbers[arena->owners[node]] = 0;
    onus_indices actors = {0};
    for (uint32_t actor = 0; actor < arena->actor_count; actor++) {
        if (numbers[actor] == ONUS_NONE)
            continue;
        numbers[actor] = (uint32_t)actors.count;
        if (!ONUS_PUSH(pool, &actors, actor))
            return false;
    }
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (onus_is_actor(arena->owners[node]))
            arena->owners[node] = numbers[arena->owners[node]];
    arena->actor_count = (uint32_t)actors.count;
    reduced->actors = actors.items;
    return onus_poll(pool->context);
}

bool onus_reduce(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                 onus_reduced *reduced)
{
    ONUS_SCRATCH(kept, pool->context);
    *reduced = (onus_reduced){.arena = *arena};
    /* On a cycle a rule can enable one that was tried before, so go on while that pays. */
    for (bool again = true; again;) {
        ONUS_SCRATCH(scratch, pool->context);
        const uint32_t before = onus_edge_count(&reduced->arena);
        onus_arena simplified;
        if (!onus_simplify(&scratch, &reduced->arena, regions, &simplified))
            return false;
        onus_pool_close(&kept);
        if (!lay_out(&kept, &simplified, reduced))
            return false;
        again = reduced->cycle_count > 0 && onus_edge_count(&reduced->arena) < before - before / 8;
        regions = sink_regions(&kept, &reduced->arena);
        if (regions == NULL)
            return false;
    }
    onus_pool_adopt(pool, &kept);
    return renumber_actors(pool, reduced) &&
           (reduced->cycle_count == 0 ||
            onus_find_predecessors(pool, &reduced->arena, &reduced->predecessors));
}
