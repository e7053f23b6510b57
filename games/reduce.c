#include "games/reduce.h"

#include "games/components.h"
#include "games/horizon.h"
#include "games/qualitative.h"
#include "games/region.h"
#include "games/simplify.h"

/* In a larger quantitative game a second pass would set the peak of memory, and the solver's
 * bisimulation finds what it would. */
enum { MOST_EDGES_TO_REPEAT = 1 << 19 };

/* Of an arena that starts with the sinks. */
static uint8_t *sink_regions(onus_pool *pool, const onus_arena *arena)
{
    uint8_t *regions = ONUS_NEW(pool, uint8_t, arena->node_count);
    if (regions != NULL) {
        regions[ONUS_BOTTOM_NODE] = arena->payoff.minimise ? ONUS_WON : ONUS_LOST;
        regions[ONUS_TOP_NODE] = arena->payoff.minimise ? ONUS_LOST : ONUS_WON;
    }
    return regions;
}

/* Writes the nodes of `order` behind the sinks. If they ascend, it can write over the old ones. */
static bool copy_nodes(onus_context *context, const onus_arena *old, const uint32_t *order,
                       uint32_t count, uint32_t *places, onus_writer *writer)
{
    places[ONUS_BOTTOM_NODE] = ONUS_BOTTOM_NODE;
    places[ONUS_TOP_NODE] = ONUS_TOP_NODE;
    for (uint32_t at = 0; at < count; at++)
        places[order[at]] = ONUS_FIRST_OPEN_NODE + at;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t node = order[at];
        for (uint32_t edge = old->offsets[node]; edge < old->offsets[node + 1]; edge++) {
            onus_edge copy = onus_edge_at(old, edge);
            copy.successor = places[copy.successor];
            onus_write_edge(writer, copy);
        }
        onus_write_node(writer, old->owners[node], old->flags[node], old->priorities[node]);
        if (!onus_tick(context, at))
            return false;
    }
    writer->arena.initial = places[old->initial];
    return true;
}

bool onus_lay_out(onus_pool *pool, const onus_arena *arena, uint32_t root, onus_reduced *reduced,
                  uint32_t *places)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint8_t *sinks = sink_regions(&scratch, arena);
    onus_components components;
    onus_writer writer;
    if (sinks == NULL || !onus_find_components(&scratch, arena, root, sinks, &components))
        return false;
    const uint32_t count = components.offsets[components.count];
    if (!onus_writer_init(pool, &writer, arena, count, onus_edge_count(arena)) ||
        !copy_nodes(pool->context, arena, components.order, count, places, &writer))
        return false;
    ONUS_LIST(onus_range) cycles = {0};
    for (uint32_t at = 0; at < components.count; at++) {
        const onus_range nodes = {ONUS_FIRST_OPEN_NODE + components.offsets[at],
                                  ONUS_FIRST_OPEN_NODE + components.offsets[at + 1]};
        bool cyclic = false;
        for (uint32_t edge = writer.arena.offsets[nodes.first];
             edge < writer.arena.offsets[nodes.first + 1]; edge++)
            cyclic |= writer.arena.successors[edge] >= nodes.first;
        if (!onus_tick(pool->context, at) || (cyclic && !ONUS_PUSH(pool, &cycles, nodes)))
            return false;
    }
    *reduced =
        (onus_reduced){writer.arena, .cycles = cycles.items, .cycle_count = (uint32_t)cycles.count};
    return true;
}

/* Goes down through the nodes, and leaves its course only for those that a cycle leads back to. */
static bool mark_reachable(onus_context *context, const onus_arena *arena, onus_bits *reached,
                           uint32_t *stack)
{
    onus_bits_add(reached, arena->initial);
    uint64_t steps = 0;
    for (uint32_t top = arena->node_count; top-- > ONUS_FIRST_OPEN_NODE;) {
        stack[0] = top;
        for (uint32_t depth = onus_bits_has(reached, top); depth > 0;) {
            const uint32_t node = stack[--depth];
            for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
                const uint32_t next = arena->successors[edge];
                if (next > top && !onus_bits_has(reached, next))
                    stack[depth++] = next;
                onus_bits_add(reached, next);
            }
            if (!onus_tick(context, steps++))
                return false;
        }
    }
    return true;
}

static bool drop_unreachable(onus_context *context, onus_reduced *reduced)
{
    ONUS_SCRATCH(scratch, context);
    const onus_arena old = reduced->arena;
    onus_bits *reached = onus_bits_new(&scratch, old.node_count);
    uint32_t *order = ONUS_NEW(&scratch, uint32_t, old.node_count);
    uint32_t *places = ONUS_NEW(&scratch, uint32_t, (size_t)old.node_count + 1);
    if (context->status != ONUS_OK || !mark_reachable(context, &old, reached, order))
        return false;
    uint32_t count = 0;
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node <= old.node_count; node++) {
        places[node] = ONUS_FIRST_OPEN_NODE + count;
        if (node < old.node_count && onus_bits_has(reached, node))
            order[count++] = node;
    }
    if (ONUS_FIRST_OPEN_NODE + count == old.node_count)
        return true;
    const uint32_t cycle_count = reduced->cycle_count;
    reduced->cycle_count = 0;
    for (uint32_t at = 0; at < cycle_count; at++) {
        const onus_range left = {places[reduced->cycles[at].first],
                                 places[reduced->cycles[at].end]};
        if (left.first < left.end)
            reduced->cycles[reduced->cycle_count++] = left;
    }
    onus_writer writer = {old, ONUS_FIRST_OPEN_NODE};
    writer.arena.node_count = ONUS_FIRST_OPEN_NODE;
    const bool copied = copy_nodes(context, &old, order, count, places, &writer);
    reduced->arena = writer.arena;
    return copied;
}

/* Replaces the arena, and all else in `kept`, by a simpler one. On a cycle a rule can enable one
 * that was tried before, so it goes on while that pays. */
static bool shrink(onus_pool *kept, const uint8_t *regions, onus_reduced *reduced)
{
    for (bool again = true; again; regions = NULL) {
        ONUS_SCRATCH(fresh, kept->context);
        const onus_arena old = reduced->arena;
        const uint32_t before = onus_edge_count(&old);
        regions = regions != NULL ? regions : sink_regions(kept, &old);
        if (regions == NULL || !onus_simplify(&fresh, &old, regions, reduced))
            return false;
        onus_pool_close(kept);
        onus_pool_adopt(kept, &fresh);
        if (!drop_unreachable(kept->context, reduced))
            return false;
        const uint32_t after = onus_edge_count(&reduced->arena);
        again = reduced->cycle_count > 0 && after < before - before / 8 &&
                (after <= MOST_EDGES_TO_REPEAT || !onus_is_quantitative(&old.payoff));
    }
    return true;
}

/* Leaves no gap and no two neighbours of one parity among a cycle's priorities. */
static void compress_priorities(const onus_arena *arena, onus_range cycle)
{
    bool present[UINT8_MAX + 1] = {0};
    uint8_t compressed[UINT8_MAX + 1];
    uint32_t highest = 0;
    for (uint32_t node = cycle.first; node < cycle.end; node++) {
        present[arena->priorities[node]] = true;
        highest = arena->priorities[node] > highest ? arena->priorities[node] : highest;
    }
    for (uint32_t priority = 0, level = 0; priority <= highest; priority++) {
        level += present[priority] && level % 2 != priority % 2;
        compressed[priority] = (uint8_t)level;
    }
    for (uint32_t node = cycle.first; node < cycle.end; node++)
        arena->priorities[node] = compressed[arena->priorities[node]];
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
    const onus_payoff payoff = arena->payoff;
    const bool quantitative = onus_is_quantitative(&payoff);
    *reduced = (onus_reduced){.arena = *arena};
    if (!shrink(&kept, regions, reduced))
        return false;
    if (!quantitative && payoff.measure != ONUS_SURE &&
        (!onus_remove_chance(&kept, reduced) || !shrink(&kept, NULL, reduced)))
        return false;
    for (uint32_t at = 0; !quantitative && !payoff.has_horizon && at < reduced->cycle_count; at++)
        compress_priorities(&reduced->arena, reduced->cycles[at]);
    if (!quantitative && payoff.has_horizon && !onus_add_latches(&kept, reduced))
        return false;
    onus_pool_adopt(pool, &kept);
    return renumber_actors(pool, reduced) &&
           (reduced->cycle_count == 0 ||
            onus_find_predecessors(pool, &reduced->arena, &reduced->predecessors));
}
