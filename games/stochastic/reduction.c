#include "games/stochastic/reduction.h"

#include "base/sort.h"
#include "base/table.h"
#include "games/components.h"
#include "games/stochastic/builder.h"
#include "games/stochastic/regions.h"

/* Without padding, since rows are compared as bytes. */
typedef struct link {
    uint64_t node;
    double probability; /* 0 unless it leaves a chance node. */
} link;

/* Nodes keep their numbers until the end, and the two sinks come after them. */
typedef struct reducer {
    onus_pool *scratch;
    const onus_arena *arena;
    uint32_t lost, won;
    uint32_t *aliases; /* Per node: one with the same values, or itself. */
    onus_indices edges;
    ONUS_LIST(link) row; /* The owner, then the successors in ascending order. */
} reducer;

static uint32_t resolve(const reducer *reducer, uint32_t node)
{
    uint32_t *aliases = reducer->aliases;
    while (aliases[node] != node)
        node = aliases[node] = aliases[aliases[node]];
    return node;
}

static int compare_edges(const void *data, uint32_t left, uint32_t right)
{
    const reducer *reducer = data;
    const uint32_t first = resolve(reducer, reducer->arena->successors[left]);
    const uint32_t second = resolve(reducer, reducer->arena->successors[right]);
    return (first > second) - (first < second);
}

/* Drops the moves that the player, or both players of an actor's node, can do without. */
static void prune_moves(reducer *reducer, uint32_t owner)
{
    link *moves = reducer->row.items + 1;
    const size_t count = reducer->row.count - 1;
    const bool can_win = moves[count - 1].node == reducer->won;
    const bool can_lose = moves[count - 1].node == reducer->lost ||
                          (count > 1 && moves[count - 2].node == reducer->lost);
    if (count == 1)
        return;
    if (can_win && can_lose && onus_is_actor(owner)) {
        moves[0].node = reducer->lost;
        moves[1].node = reducer->won;
        reducer->row.count = 3;
    } else if (owner == ONUS_ADVERSARY ? can_win : owner == ONUS_HELPERS && can_lose) {
        reducer->row.count--;
    }
}

/* Chance keeps its repeated successors, as adding their probabilities would round. */
static bool read_row(reducer *reducer, uint32_t node)
{
    const onus_arena *arena = reducer->arena;
    const uint32_t owner = arena->owners[node];
    const size_t degree = arena->offsets[node + 1] - arena->offsets[node];
    reducer->row.count = 0;
    if (!ONUS_RESERVE(reducer->scratch, &reducer->edges, degree) ||
        !ONUS_RESERVE(reducer->scratch, &reducer->row, degree + 1))
        return false;
    uint32_t *edges = reducer->edges.items;
    for (uint32_t at = 0; at < degree; at++)
        edges[at] = arena->offsets[node] + at;
    if (degree > 1 && !onus_sort(reducer->scratch->context, edges, degree, compare_edges, reducer))
        return false;
    link *row = reducer->row.items;
    row[reducer->row.count++] = (link){.node = owner};
    for (uint32_t at = 0; at < degree; at++) {
        const uint32_t next = resolve(reducer, arena->successors[edges[at]]);
        if (owner == ONUS_CHANCE)
            row[reducer->row.count++] = (link){next, arena->probabilities[edges[at]]};
        else if (at == 0 || next != row[reducer->row.count - 1].node)
            row[reducer->row.count++] = (link){.node = next};
    }
    if (owner != ONUS_CHANCE)
        prune_moves(reducer, owner);
    return true;
}

/* The one node that the row leads to, if need be after chance has looped; else ONUS_NONE. */
static uint32_t only_successor(const reducer *reducer, uint32_t node)
{
    const link *row = reducer->row.items;
    uint32_t only = ONUS_NONE;
    for (size_t at = 1; at < reducer->row.count; at++) {
        if (row[at].node == node && row[0].node == ONUS_CHANCE)
            continue;
        if (only != ONUS_NONE && only != row[at].node)
            return ONUS_NONE;
        only = (uint32_t)row[at].node;
    }
    return only;
}

/* Gives what nodes it can an alias, and leaves the others in the list. */
static bool merge_nodes(reducer *reducer, uint32_t *nodes, uint32_t *count)
{
    ONUS_SCRATCH(scratch, reducer->scratch->context);
    onus_table rows = {0};
    for (uint32_t at = 0; at < *count; at++) {
        const uint32_t node = nodes[at];
        if (!onus_tick(scratch.context, at) || !read_row(reducer, node))
            return false;
        uint32_t alias = only_successor(reducer, node);
        if (alias == ONUS_NONE) {
            nodes[rows.count] = node;
            const uint32_t twin = onus_table_add(&scratch, &rows, reducer->row.items,
                                                 reducer->row.count * sizeof(link));
            if (twin == ONUS_NONE)
                return false;
            alias = nodes[twin];
        }
        reducer->aliases[node] = alias;
    }
    *count = rows.count;
    return true;
}

static bool find_aliases(reducer *reducer, const uint8_t *regions)
{
    const onus_arena *arena = reducer->arena;
    ONUS_SCRATCH(scratch, reducer->scratch->context);
    onus_components components;
    reducer->aliases = ONUS_NEW(reducer->scratch, uint32_t, (size_t)reducer->won + 1);
    if (reducer->aliases == NULL ||
        !onus_find_components(&scratch, arena, arena->initial, regions, &components))
        return false;
    for (uint32_t node = 0; node <= reducer->won; node++)
        reducer->aliases[node] = node >= reducer->lost || regions[node] == ONUS_OPEN ? node
                                 : regions[node] == ONUS_WON                         ? reducer->won
                                                             : reducer->lost;
    /* On a cycle a merger can enable one that was tried before, so go on while that pays. */
    uint32_t count = components.offsets[components.count];
    const bool cyclic = components.count < count;
    for (bool again = true; again;) {
        const uint32_t before = count;
        if (!merge_nodes(reducer, components.order, &count))
            return false;
        again = cyclic && count < before - before / 16;
    }
    return true;
}

/* Numbers things as they are first met. */
typedef struct numbering {
    uint32_t *numbers;
    onus_indices met;
} numbering;

static bool meet(onus_pool *pool, numbering *numbering, uint32_t item)
{
    if (numbering->numbers[item] != ONUS_NONE)
        return true;
    numbering->numbers[item] = (uint32_t)numbering->met.count;
    return ONUS_PUSH(pool, &numbering->met, item);
}

/* Copies what is reachable, breadth first. */
static bool write_arena(onus_pool *pool, reducer *reducer, onus_stochastic_reduction *reduction)
{
    const onus_arena *old = reducer->arena;
    onus_pool *scratch = reducer->scratch;
    numbering nodes = {.numbers = onus_new_unset(scratch, (size_t)reducer->won + 1)};
    numbering actors = {.numbers = onus_new_unset(scratch, old->actor_count)};
    const uint32_t initial = resolve(reducer, old->initial);
    onus_builder builder;
    if (nodes.numbers == NULL || actors.numbers == NULL || !onus_builder_init(&builder, pool) ||
        !meet(scratch, &nodes, reducer->lost) || !meet(scratch, &nodes, reducer->won) ||
        !meet(scratch, &nodes, initial))
        return false;
    for (size_t at = ONUS_FIRST_OPEN_NODE; at < nodes.met.count; at++) {
        if (!read_row(reducer, nodes.met.items[at]))
            return false;
        const link *row = reducer->row.items;
        for (size_t next = 1; next < reducer->row.count; next++)
            if (!meet(scratch, &nodes, (uint32_t)row[next].node) ||
                !onus_builder_add_edge(&builder, nodes.numbers[row[next].node],
                                       row[next].probability))
                return false;
        uint32_t owner = (uint32_t)row[0].node;
        if (onus_is_actor(owner) && reducer->row.count == 2)
            owner = ONUS_HELPERS;
        if (onus_is_actor(owner) && !meet(pool, &actors, owner))
            return false;
        if (!onus_builder_add_node(&builder, onus_is_actor(owner) ? actors.numbers[owner] : owner))
            return false;
    }
    reduction->actors = actors.met.items;
    reduction->arena = (onus_arena){.objective = old->objective,
                                    .payoff = old->payoff,
                                    .actor_count = (uint32_t)actors.met.count,
                                    .initial = nodes.numbers[initial]};
    return onus_builder_finish(&builder, &reduction->arena);
}

bool onus_reduce_stochastic(onus_pool *pool, const onus_arena *arena,
                            onus_stochastic_reduction *reduction)
{
    ONUS_SCRATCH(scratch, pool->context);
    reducer reducer = {&scratch, arena, .lost = arena->node_count, .won = arena->node_count + 1};
    reduction->regions = onus_find_stochastic_regions(pool, arena);
    return reduction->regions != NULL && find_aliases(&reducer, reduction->regions) &&
           write_arena(pool, &reducer, reduction);
}
