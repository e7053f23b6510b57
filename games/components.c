/* Pearce's variant of Tarjan's algorithm, which needs one number per node. */
#include "games/components.h"

#define FINISHED UINT32_MAX

enum { LOOK_BACK = 8, MOST_PREFETCHED = 8 };

typedef struct visit {
    uint32_t node, next_edge, end, number;
} visit;

typedef struct search {
    onus_pool *scratch;
    const onus_arena *arena;
    uint32_t *lowest; /* 0 before the visit, then the least number that the node reaches. */
    uint32_t next_number;
    ONUS_LIST(visit) visits;
    uint32_t *order;
    uint32_t ordered;
    onus_indices waiting; /* Left, but the root of their component is not. */
    uint32_t *offsets;
    uint32_t count;
} search;

static bool enter(search *search, uint32_t node)
{
    const onus_arena *arena = search->arena;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
        __builtin_prefetch(&search->lowest[arena->successors[edge]]);
        __builtin_prefetch(&arena->offsets[arena->successors[edge]]);
    }
    search->lowest[node] = ++search->next_number;
    return ONUS_PUSH(
        search->scratch, &search->visits,
        (visit){node, arena->offsets[node], arena->offsets[node + 1], search->next_number});
}

static bool leave(search *search, visit left)
{
    /* A long way back, what was read on the way down has left the cache. */
    if (search->visits.count > (size_t)2 * LOOK_BACK) {
        const visit *near = &search->visits.items[search->visits.count - LOOK_BACK];
        const onus_arena *arena = search->arena;
        __builtin_prefetch(&arena->successors[near[-LOOK_BACK].next_edge]);
        __builtin_prefetch(&search->lowest[near[-LOOK_BACK].node]);
        for (uint32_t edge = near->next_edge;
             edge < near->end && edge - near->next_edge < MOST_PREFETCHED; edge++)
            __builtin_prefetch(&search->lowest[arena->successors[edge]]);
    }
    if (search->lowest[left.node] != left.number)
        return ONUS_PUSH(search->scratch, &search->waiting, left.node);
    size_t first = search->waiting.count;
    while (first > 0 && search->lowest[search->waiting.items[first - 1]] >= left.number)
        first--;
    for (size_t at = first; at < search->waiting.count; at++) {
        search->lowest[search->waiting.items[at]] = FINISHED;
        search->order[search->ordered++] = search->waiting.items[at];
    }
    search->waiting.count = first;
    search->lowest[left.node] = FINISHED;
    search->order[search->ordered++] = left.node;
    search->offsets[++search->count] = search->ordered;
    return true;
}

static bool explore(search *search, uint32_t root)
{
    const onus_arena *arena = search->arena;
    uint32_t *lowest = search->lowest;
    if (!enter(search, root))
        return false;
    for (uint64_t step = 0; search->visits.count > 0; step++) {
        visit *top = &search->visits.items[search->visits.count - 1];
        const uint32_t end = top->end;
        uint32_t edge = top->next_edge;
        uint32_t least = lowest[top->node];
        /* The edge that we descend by is read again on return, with its target's final number. */
        for (; edge < end && lowest[arena->successors[edge]] != 0; edge++)
            if (lowest[arena->successors[edge]] < least)
                least = lowest[arena->successors[edge]];
        lowest[top->node] = least;
        top->next_edge = edge;
        const bool moved = edge < end ? enter(search, arena->successors[edge])
                                      : leave(search, search->visits.items[--search->visits.count]);
        if (!moved || !onus_tick(search->scratch->context, step))
            return false;
    }
    return true;
}

bool onus_find_components(onus_pool *pool, const onus_arena *arena, uint32_t root,
                          const uint8_t *excluded, onus_components *components)
{
    ONUS_SCRATCH(scratch, pool->context);
    search search = {.scratch = &scratch, .arena = arena};
    search.lowest = ONUS_NEW(&scratch, uint32_t, arena->node_count);
    if (search.lowest == NULL)
        return false;
    uint32_t present = arena->node_count;
    for (uint32_t node = 0; excluded != NULL && node < arena->node_count; node++) {
        search.lowest[node] = excluded[node] != 0 ? FINISHED : 0;
        present -= excluded[node] != 0;
    }
    search.order = ONUS_NEW(pool, uint32_t, present);
    search.offsets = ONUS_NEW(pool, uint32_t, (size_t)present + 1);
    if (search.order == NULL || search.offsets == NULL)
        return false;
    const uint32_t end = root == ONUS_NONE ? arena->node_count : root + 1;
    for (uint32_t node = root == ONUS_NONE ? 0 : root; node < end; node++)
        if (!onus_tick(pool->context, node) ||
            (search.lowest[node] == 0 && !explore(&search, node)))
            return false;
    *components = (onus_components){search.count, search.offsets, search.order};
    return true;
}
