#include "games/arena.h"

onus_bits *onus_all_actors(onus_pool *pool, const onus_arena *arena)
{
    onus_bits *all = onus_bits_new(pool, arena->actor_count);
    for (uint32_t actor = 0; all != NULL && actor < arena->actor_count; actor++)
        onus_bits_add(all, actor);
    return all;
}

bool onus_find_predecessors(onus_pool *pool, const onus_arena *arena,
                            onus_predecessors *predecessors)
{
    const uint32_t edge_count = onus_edge_count(arena);
    uint32_t *offsets = ONUS_NEW(pool, uint32_t, (size_t)arena->node_count + 2);
    uint32_t *nodes = ONUS_NEW(pool, uint32_t, edge_count);
    if (offsets == NULL || nodes == NULL)
        return false;
    /* Counted two places up, so that filling moves each offset to where it belongs. */
    for (uint32_t edge = 0; edge < edge_count; edge++) {
        if (!onus_tick(pool->context, edge))
            return false;
        offsets[arena->successors[edge] + 2]++;
    }
    for (uint32_t node = 0; node < arena->node_count; node++)
        offsets[node + 2] += offsets[node + 1];
    for (uint32_t node = 0; node < arena->node_count; node++) {
        if (!onus_tick(pool->context, node))
            return false;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            if (edge + 64 < edge_count) {
                __builtin_prefetch(&offsets[arena->successors[edge + 64] + 1]);
                __builtin_prefetch(&nodes[offsets[arena->successors[edge + 32] + 1]]);
            }
            nodes[offsets[arena->successors[edge] + 1]++] = node;
        }
    }
    *predecessors = (onus_predecessors){.offsets = offsets, .nodes = nodes};
    return true;
}
