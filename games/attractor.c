#include "games/attractor.h"

bool onus_attractor_init(onus_pool *pool, onus_attractor *attractor, const onus_arena *arena,
                         const onus_predecessors *predecessors)
{
    *attractor = (onus_attractor){
        .context = pool->context,
        .arena = arena,
        .predecessors = predecessors,
        .missing = ONUS_NEW(pool, uint32_t, arena->node_count),
        .members = ONUS_NEW(pool, uint32_t, arena->node_count),
    };
    return attractor->missing != NULL && attractor->members != NULL;
}

bool onus_attractor_restart(onus_attractor *attractor, onus_player player,
                            const onus_bits *coalition)
{
    const onus_arena *arena = attractor->arena;
    attractor->player = player;
    attractor->coalition = coalition;
    attractor->member_count = 0;
    attractor->spread_count = 0;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const bool safe = onus_safe_moves(arena, coalition, node);
        const uint32_t end = safe ? arena->offsets[node + 1] : onus_reach_end(arena, node);
        attractor->missing[node] =
            safe == (player == ONUS_SAFE_PLAYER) ? 1 : end - arena->offsets[node];
        if (!onus_tick(attractor->context, node))
            return false;
    }
    return true;
}

void onus_attractor_gain(onus_attractor *attractor, uint32_t node)
{
    const onus_arena *arena = attractor->arena;
    if (onus_attractor_has(attractor, node))
        return;
    const uint32_t end = attractor->player == ONUS_SAFE_PLAYER ? arena->offsets[node + 1]
                                                               : onus_reach_end(arena, node);
    attractor->missing[node] = 1;
    for (uint32_t edge = arena->offsets[node]; edge < end; edge++) {
        if (onus_attractor_has(attractor, arena->successors[edge])) {
            onus_attractor_seed(attractor, node);
            return;
        }
    }
}

static bool edge_exists(const onus_attractor *attractor, uint32_t source, uint32_t target)
{
    const onus_arena *arena = attractor->arena;
    return !(arena->flags[source] & ONUS_ON_PATH) ||
           arena->successors[arena->offsets[source]] == target ||
           onus_safe_moves(arena, attractor->coalition, source);
}

bool onus_attractor_spread(onus_attractor *attractor)
{
    const onus_predecessors *predecessors = attractor->predecessors;
    uint32_t *missing = attractor->missing;
    uint32_t count = attractor->member_count;
    for (uint32_t next = attractor->spread_count; next < count; next++) {
        const uint32_t node = attractor->members[next];
        if (next + 16 < count) {
            __builtin_prefetch(&predecessors->offsets[attractor->members[next + 16]]);
            __builtin_prefetch(
                &predecessors->nodes[predecessors->offsets[attractor->members[next + 8]]]);
        }
        const uint32_t end = predecessors->offsets[node + 1];
        for (uint32_t edge = predecessors->offsets[node]; edge < end; edge++) {
            const uint32_t source = predecessors->nodes[edge];
            if (missing[source] == 0 || !edge_exists(attractor, source, node) ||
                --missing[source] != 0)
                continue;
            attractor->members[count++] = source;
            if (attractor->moves != NULL)
                attractor->moves[source] = node;
        }
        if (!onus_tick(attractor->context, next))
            return false;
    }
    attractor->member_count = count;
    attractor->spread_count = count;
    return true;
}
