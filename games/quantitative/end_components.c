/* Alternates splitting into strongly connected components with dropping the nodes that cannot stay
 * in theirs (de Alfaro 1997). */
#include "games/quantitative/end_components.h"

#include "games/components.h"

enum { SMALL_EDGES = 64 };

typedef struct search {
    const onus_arena *arena;
    onus_predecessors predecessors;
    uint32_t *ends;   /* The components of the last round. */
    uint8_t *dropped; /* Whether a node is known to be in no end component. */
    uint32_t *holds;  /* Per node: how many of its edges must be cut to drop it. */
    onus_pool *scratch;
    onus_indices dropping;
    onus_indices weakened; /* Nodes that have lost an edge, but not their last. */
    uint32_t fresh_label;
} search;

static bool label_components(search *search)
{
    ONUS_SCRATCH(scratch, search->scratch->context);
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

/* Cuts the edges that lead to `node` from the component with that label. */
static bool cut_edges_to(search *search, uint32_t node, uint32_t label)
{
    const onus_predecessors *back = &search->predecessors;
    for (uint32_t edge = back->offsets[node]; edge < back->offsets[node + 1]; edge++) {
        const uint32_t source = back->nodes[edge];
        if (search->ends[source] != label || search->holds[source] == 0)
            continue;
        onus_indices *list = --search->holds[source] == 0 ? &search->dropping : &search->weakened;
        if (!ONUS_PUSH(search->scratch, list, source))
            return false;
    }
    return true;
}

/* Splits off what a node can still reach, if that is little. Otherwise a row of small end
 * components would come off one per round. */
static bool split_off(search *search, uint32_t node)
{
    const onus_arena *arena = search->arena;
    const uint32_t label = search->ends[node];
    if (label == ONUS_NONE || search->fresh_label == ONUS_NONE)
        return true;
    uint32_t found[SMALL_EDGES + 1] = {node};
    uint32_t count = 1;
    uint64_t edges = 0;
    search->ends[node] = search->fresh_label;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t *offsets = &arena->offsets[found[at]];
        edges += offsets[1] - offsets[0];
        for (uint32_t edge = offsets[0]; edges <= SMALL_EDGES && edge < offsets[1]; edge++) {
            if (search->ends[arena->successors[edge]] == label) {
                found[count++] = arena->successors[edge];
                search->ends[arena->successors[edge]] = search->fresh_label;
            }
        }
    }
    search->fresh_label += edges <= SMALL_EDGES;
    for (uint32_t at = 0; at < count; at++) {
        if (edges > SMALL_EDGES)
            search->ends[found[at]] = label;
        else if (!cut_edges_to(search, found[at], label))
            return false;
    }
    return true;
}

/* Drops the nodes that cannot stay in their component. The others may then fall apart. */
static bool drop_leavers(search *search, bool *changed)
{
    for (uint32_t node = 0; node < search->arena->node_count; node++) {
        if (!search->dropped[node] && (search->holds[node] = count_holds(search, node)) == 0 &&
            !ONUS_PUSH(search->scratch, &search->dropping, node))
            return false;
        if (!onus_tick(search->scratch->context, node))
            return false;
    }
    *changed = search->dropping.count > 0;
    search->fresh_label = search->arena->node_count;
    for (uint64_t step = 0; search->dropping.count + search->weakened.count > 0; step++) {
        if (!onus_tick(search->scratch->context, step))
            return false;
        if (search->dropping.count == 0) {
            if (!split_off(search, search->weakened.items[--search->weakened.count]))
                return false;
            continue;
        }
        const uint32_t node = search->dropping.items[--search->dropping.count];
        const uint32_t label = search->ends[node];
        search->dropped[node] = true;
        search->ends[node] = ONUS_NONE;
        if (!cut_edges_to(search, node, label))
            return false;
    }
    return true;
}

/* The edges that do not count lead to a further node, which leads nowhere. */
static bool restrict_edges(onus_pool *pool, const onus_arena *arena, const uint32_t *moves,
                           uint32_t bound_owner, onus_arena *restricted)
{
    const uint32_t count = arena->node_count;
    *restricted = *arena;
    restricted->node_count = count + 1;
    restricted->offsets = ONUS_NEW(pool, uint32_t, (size_t)count + 2);
    restricted->successors = ONUS_NEW(pool, uint32_t, onus_edge_count(arena));
    if (restricted->offsets == NULL || restricted->successors == NULL)
        return false;
    for (uint32_t node = 0; node < count; node++) {
        const bool bound = arena->owners[node] == bound_owner;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const bool earns = arena->rewards != NULL && arena->rewards[edge] > 0;
            restricted->successors[edge] =
                earns || (bound && edge != moves[node]) ? count : arena->successors[edge];
        }
        restricted->offsets[node + 1] = arena->offsets[node + 1];
        if (!onus_tick(pool->context, node))
            return false;
    }
    restricted->offsets[count + 1] = restricted->offsets[count];
    return true;
}

uint32_t *onus_find_end_components(onus_pool *pool, const onus_arena *arena, const uint32_t *moves,
                                   uint32_t bound_owner)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_arena restricted;
    search search = {
        .arena = &restricted,
        .ends = ONUS_NEW(pool, uint32_t, (size_t)arena->node_count + 1),
        .dropped = ONUS_NEW(&scratch, uint8_t, (size_t)arena->node_count + 1),
        .holds = ONUS_NEW(&scratch, uint32_t, (size_t)arena->node_count + 1),
        .scratch = &scratch,
    };
    if (search.ends == NULL || search.dropped == NULL || search.holds == NULL ||
        !restrict_edges(&scratch, arena, moves, bound_owner, &restricted) ||
        !onus_find_predecessors(&scratch, &restricted, &search.predecessors))
        return NULL;
    search.ends[arena->node_count] = ONUS_NONE;
    search.dropped[arena->node_count] = true;
    for (bool changed = true; changed;)
        if (!label_components(&search) || !drop_leavers(&search, &changed))
            return NULL;
    return search.ends;
}
