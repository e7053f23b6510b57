/* Each order lists the nodes roughly as a play meets them, and an actor takes the place of its
 * first node. A level of the diagram must remember what can happen at the nodes that are entered
 * but not yet listed, so good orders keep those few. */
#include "shapley/symbolic/orders.h"

#include "base/sort.h"

#include <string.h>

enum { WINDOW = 32 }; /* How far the greedy order looks. */

/* Rearranges the open nodes, which come in reverse post-order. */
typedef bool arrangement(onus_pool *scratch, const onus_arena *arena, uint32_t *nodes,
                         uint32_t count);

static int compare_keys(const void *data, uint32_t left, uint32_t right)
{
    const uint32_t *keys = data;
    return (keys[left] > keys[right]) - (keys[left] < keys[right]);
}

/* By the longest way from the start: suits games that advance in step on parallel tracks. */
static bool by_depth(onus_pool *scratch, const onus_arena *arena, uint32_t *nodes, uint32_t count)
{
    uint32_t *depths = ONUS_NEW(scratch, uint32_t, arena->node_count);
    for (uint32_t at = 0; depths != NULL && at < count; at++) {
        const uint32_t node = nodes[at];
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            if (next < node && depths[next] <= depths[node])
                depths[next] = depths[node] + 1;
        }
        if (!onus_tick(scratch->context, at))
            return false;
    }
    return depths != NULL && onus_sort(scratch->context, nodes, count, compare_keys, depths);
}

/* By the shortest way from the start: suits games with many cycles. */
static bool by_distance(onus_pool *scratch, const onus_arena *arena, uint32_t *nodes,
                        uint32_t count)
{
    onus_bits *seen = onus_bits_new(scratch, arena->node_count);
    if (seen == NULL)
        return false;
    nodes[0] = arena->initial;
    onus_bits_add(seen, arena->initial);
    for (uint32_t at = 0, listed = 1; listed < count; at++) {
        const uint32_t node = nodes[at];
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            if (next >= ONUS_FIRST_OPEN_NODE && !onus_bits_has(seen, next))
                nodes[listed++] = next;
            onus_bits_add(seen, next);
        }
        if (!onus_tick(scratch->context, at))
            return false;
    }
    return true;
}

typedef struct frontier {
    const onus_arena *arena;
    uint32_t
        *waiting; /* Per node: its predecessors that are not listed, but for those on cycles. */
    onus_bits *entered;
} frontier;

static uint32_t count_new_successors(const frontier *frontier, uint32_t node)
{
    const onus_arena *arena = frontier->arena;
    uint32_t count = 0;
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1] && count < WINDOW;
         edge++)
        count += !onus_bits_has(frontier->entered, arena->successors[edge]);
    return count;
}

/* Greedily: of the nodes whose predecessors are listed, the one that enters the fewest new ones. */
static bool by_frontier(onus_pool *scratch, const onus_arena *arena, uint32_t *nodes,
                        uint32_t count)
{
    const frontier frontier = {arena, ONUS_NEW(scratch, uint32_t, arena->node_count),
                               onus_bits_new(scratch, arena->node_count)};
    if (frontier.waiting == NULL || frontier.entered == NULL)
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
            frontier.waiting[arena->successors[edge]] += arena->successors[edge] < node;
        if (!onus_tick(scratch->context, node))
            return false;
    }
    frontier.entered[0] = 1 << ONUS_BOTTOM_NODE | 1 << ONUS_TOP_NODE;
    uint32_t ready = 0;
    for (uint32_t node = arena->node_count; node-- > ONUS_FIRST_OPEN_NODE;)
        if (frontier.waiting[node] == 0)
            nodes[ready++] = node;
    for (uint32_t at = 0; at < count; at++) {
        uint32_t best = at;
        uint32_t fewest = UINT32_MAX;
        for (uint32_t place = at; place < ready && place < at + WINDOW && fewest > 0; place++) {
            const uint32_t entering = count_new_successors(&frontier, nodes[place]);
            best = entering < fewest ? place : best;
            fewest = entering < fewest ? entering : fewest;
        }
        const uint32_t node = nodes[best];
        memmove(nodes + at + 1, nodes + at, (best - at) * sizeof *nodes);
        nodes[at] = node;
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            onus_bits_add(frontier.entered, next);
            if (next < node && --frontier.waiting[next] == 0 && next >= ONUS_FIRST_OPEN_NODE)
                nodes[ready++] = next;
        }
        if (!onus_tick(scratch->context, at))
            return false;
    }
    return true;
}

/* Reverse post-order as it is finishes one branch before the next: it suits trees. */
static arrangement *const arrangements[ONUS_ORDER_COUNT] = {by_frontier, by_depth, NULL,
                                                            by_distance};

uint32_t *onus_order_actors(onus_pool *pool, const onus_reduced *reduced, uint32_t order)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &reduced->arena;
    const uint32_t count = arena->node_count - ONUS_FIRST_OPEN_NODE;
    uint32_t *nodes = ONUS_NEW(&scratch, uint32_t, count);
    uint32_t *levels = onus_new_unset(pool, arena->actor_count);
    if (nodes == NULL || levels == NULL)
        return NULL;
    for (uint32_t at = 0; at < count; at++)
        nodes[at] = arena->node_count - 1 - at;
    if (count > 0 && arrangements[order] != NULL &&
        !arrangements[order](&scratch, arena, nodes, count))
        return NULL;
    for (uint32_t at = 0, level = 0; level < arena->actor_count; at++) {
        const uint32_t owner = arena->owners[nodes[at]];
        if (onus_is_actor(owner) && levels[owner] == ONUS_NONE)
            levels[owner] = level++;
    }
    return levels;
}
