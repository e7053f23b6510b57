#include "games/stochastic/ends.h"

#include "games/components.h"

enum { WORK_PER_EDGE = 8 };

typedef struct search {
    const onus_arena *arena;
    onus_effort *effort;
    onus_predecessors predecessors;
    uint32_t *ends;     /* The components of the last round. */
    uint8_t *dropped;   /* Whether a node is known to be in no end component. */
    uint32_t *holds;    /* Per node: how many of its edges must be cut to drop it. */
    uint32_t *dropping; /* A stack. */
} search;

static bool label_components(search *search)
{
    ONUS_SCRATCH(scratch, search->effort->context);
    onus_components components;
    if (!onus_find_components(&scratch, search->arena, ONUS_NONE, search->dropped, &components))
        return false;
    for (uint32_t component = 0; component < components.count; component++) {
        const uint32_t first = components.offsets[component];
        for (uint32_t at = first; at < components.offsets[component + 1]; at++)
            search->ends[components.order[at]] = components.order[first];
    }
    return true;
}

static uint32_t count_holds(const search *search, uint32_t node)
{
    const onus_arena *arena = search->arena;
    uint32_t inside = 0;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
        inside += search->ends[arena->successors[edge]] == search->ends[node];
    const bool all_inside = inside == arena->offsets[node + 1] - arena->offsets[node];
    return arena->owners[node] == ONUS_CHANCE ? all_inside : inside;
}

/* Drops the nodes that cannot stay in their component. The others may then fall apart. */
static bool drop_leavers(search *search, bool *changed)
{
    uint32_t count = 0;
    for (uint32_t node = 0; node < search->arena->node_count; node++) {
        if (!search->dropped[node] && (search->holds[node] = count_holds(search, node)) == 0)
            search->dropping[count++] = node;
        if (!onus_tick(search->effort->context, node))
            return false;
    }
    *changed = count > 0;
    const onus_predecessors *back = &search->predecessors;
    for (uint64_t step = 0; count > 0; step++) {
        const uint32_t node = search->dropping[--count];
        for (uint32_t edge = back->offsets[node]; edge < back->offsets[node + 1]; edge++) {
            const uint32_t source = back->nodes[edge];
            if (search->ends[source] == search->ends[node] && search->holds[source] > 0 &&
                --search->holds[source] == 0)
                search->dropping[count++] = source;
        }
        search->dropped[node] = true;
        search->ends[node] = ONUS_NONE;
        if (!onus_tick(search->effort->context, step))
            return false;
    }
    return true;
}

uint32_t *onus_find_ends(onus_pool *pool, const onus_arena *arena, onus_effort *effort)
{
    ONUS_SCRATCH(scratch, pool->context);
    search search = {
        .arena = arena,
        .effort = effort,
        .ends = ONUS_NEW(pool, uint32_t, arena->node_count),
        .dropped = ONUS_NEW(&scratch, uint8_t, arena->node_count),
        .holds = ONUS_NEW(&scratch, uint32_t, arena->node_count),
        .dropping = ONUS_NEW(&scratch, uint32_t, arena->node_count),
    };
    if (search.ends == NULL || search.dropped == NULL || search.holds == NULL ||
        search.dropping == NULL || !onus_find_predecessors(&scratch, arena, &search.predecessors))
        return NULL;
    for (bool changed = true; changed;)
        if (!onus_spend(effort, (uint64_t)WORK_PER_EDGE * onus_edge_count(arena)) ||
            !label_components(&search) || !drop_leavers(&search, &changed))
            return NULL;
    return search.ends;
}
