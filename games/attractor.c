#include "games/attractor.h"

bool onus_attractor_init(onus_pool *pool, onus_attractor *attractor, const onus_arena *arena,
                         const onus_predecessors *predecessors, const onus_bits *coalition)
{
    *attractor = (onus_attractor){
        .context = pool->context,
        .arena = arena,
        .predecessors = predecessors,
        .coalition = coalition,
        .missing = ONUS_NEW(pool, uint32_t, arena->node_count),
        .members = ONUS_NEW(pool, uint32_t, arena->node_count),
    };
    return attractor->missing != NULL && attractor->members != NULL;
}

/* Whether one successor inside draws the node in. */
static inline bool is_willing(const onus_attractor *attractor, uint32_t node)
{
    return attractor->arena->owners[node] == ONUS_CHANCE ||
           onus_safe_moves(attractor->arena, attractor->coalition, node) ==
               (attractor->player == ONUS_SAFE_PLAYER);
}

bool onus_attractor_restart_whole(onus_attractor *attractor, onus_player player,
                                  const uint8_t *regions)
{
    const onus_arena arena = *attractor->arena;
    attractor->player = player;
    attractor->member_count = attractor->spread_count = 0;
    for (uint32_t node = 0; node < arena.node_count; node++) {
        const uint32_t degree =
            onus_edges_end(&arena, attractor->coalition, node) - arena.offsets[node];
        attractor->missing[node] = regions[node] != ONUS_OPEN    ? 0
                                   : is_willing(attractor, node) ? 1
                                                                 : degree;
        if (regions[node] == onus_region_of(player))
            attractor->members[attractor->member_count++] = node;
        if (!onus_tick(attractor->context, node))
            return false;
    }
    return true;
}

bool onus_attractor_restart(onus_attractor *attractor, onus_player player, const uint8_t *regions,
                            const uint32_t *nodes, size_t count)
{
    const onus_arena arena = *attractor->arena;
    const uint8_t goal = onus_region_of(player);
    attractor->player = player;
    attractor->member_count = attractor->spread_count = 0;
    for (size_t at = 0; at < count; at++) {
        const uint32_t node = nodes[at];
        if (!onus_tick(attractor->context, at))
            return false;
        if (regions[node] != ONUS_OPEN)
            continue;
        const uint32_t end = onus_edges_end(&arena, attractor->coalition, node);
        uint32_t inside = 0;
        uint32_t outside = 0;
        for (uint32_t edge = arena.offsets[node]; edge < end; edge++) {
            const uint8_t region = regions[arena.successors[edge]];
            inside += region == goal;
            outside += region != goal && region != ONUS_ASIDE;
        }
        attractor->missing[node] = is_willing(attractor, node) ? inside == 0 : outside;
        if (attractor->missing[node] > 0)
            continue;
        attractor->members[attractor->member_count++] = node;
        for (uint32_t edge = end; attractor->moves != NULL && edge-- > arena.offsets[node];)
            if (regions[arena.successors[edge]] == goal)
                attractor->moves[node] = arena.successors[edge];
    }
    return true;
}

void onus_attractor_gain(onus_attractor *attractor, uint32_t node)
{
    const onus_arena *arena = attractor->arena;
    if (attractor->missing[node] == 0)
        return;
    attractor->missing[node] = 1;
    const uint32_t end = onus_edges_end(arena, attractor->coalition, node);
    for (uint32_t edge = arena->offsets[node]; edge < end; edge++)
        if (attractor->missing[arena->successors[edge]] == 0)
            onus_attractor_seed(attractor, node);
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
