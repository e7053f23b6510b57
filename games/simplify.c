#include "games/simplify.h"

#include "base/hash.h"
#include "base/sort.h"
#include "games/components.h"
#include "games/game.h"

/* Until the pass ends, a successor that has not had its turn yet is written as its old number
 * with this bit set. All others have their new numbers. */
#define PENDING (UINT32_C(1) << 31)

enum { SHORT_ROW = 24 };

typedef struct pass {
    onus_pool *pool;
    const onus_arena *old;
    onus_arena *arena;
    uint32_t *images; /* Per old node: what stands for it; itself, pending, before its turn. */
    uint32_t *first_parents; /* Per new node: the first row in which it is the newest, or 0. */
    uint32_t *slots;         /* A hash table of the other new nodes; 0 is empty. */
    size_t slot_mask;
} pass;

/* A node in the making. Its successors lie just past the new arena's last. */
typedef struct row {
    uint32_t *successors;
    uint32_t count;
    uint32_t owner;
    uint8_t flags;
} row;

static uint32_t image_of(pass *pass, uint32_t old_node)
{
    uint32_t image = pass->images[old_node];
    while (image & PENDING && pass->images[image & ~PENDING] != image)
        image = pass->images[image & ~PENDING];
    while (pass->images[old_node] != image) {
        const uint32_t next = pass->images[old_node] & ~PENDING;
        pass->images[old_node] = image;
        old_node = next;
    }
    return image;
}

static int compare_numbers(const void *unused, uint32_t left, uint32_t right)
{
    (void)unused;
    return (left > right) - (left < right);
}

static bool sort_numbers(onus_context *context, uint32_t *numbers, uint32_t count)
{
    if (count > SHORT_ROW)
        return onus_sort(context, numbers, count, compare_numbers, NULL);
    for (uint32_t next = 1; next < count; next++) {
        const uint32_t number = numbers[next];
        uint32_t at = next;
        for (; at > 0 && numbers[at - 1] > number; at--)
            numbers[at] = numbers[at - 1];
        numbers[at] = number;
    }
    return true;
}

/* Reads a node's successors. Looping for ever is a win or a loss like any other. */
static row read_row(pass *pass, uint32_t node)
{
    const onus_arena *old = pass->old;
    row row = {pass->arena->successors + onus_edge_count(pass->arena), 0, old->owners[node],
               old->flags[node]};
    const uint32_t end =
        row.owner == ONUS_ADVERSARY ? onus_reach_end(old, node) : old->offsets[node + 1];
    const bool loop_wins = old->objective == ONUS_AVOID || row.flags & ONUS_TARGET;
    for (uint32_t edge = old->offsets[node]; edge < end; edge++) {
        const uint32_t image = image_of(pass, old->successors[edge]);
        row.successors[row.count++] = image != (node | PENDING) ? image
                                      : loop_wins               ? ONUS_WON_NODE
                                                                : ONUS_LOST_NODE;
    }
    if (!onus_is_actor(row.owner))
        row.flags &= ~ONUS_ON_PATH;
    return row;
}

/* Keeps those successors that one of the players might pick, once each and in ascending order
 * after that of the path. */
static bool prune_row(onus_context *context, row *row)
{
    const uint32_t first = row->flags & ONUS_ON_PATH ? 1 : 0;
    uint32_t *successors = row->successors;
    if (!sort_numbers(context, successors + first, row->count - first))
        return false;
    bool can_win = false;
    bool can_lose = false;
    for (uint32_t at = 0; at < row->count; at++) {
        can_win |= successors[at] == ONUS_WON_NODE;
        can_lose |= successors[at] == ONUS_LOST_NODE;
    }
    uint32_t kept = first;
    for (uint32_t at = first; at < row->count; at++) {
        const uint32_t next = successors[at];
        const bool for_safe = row->owner != ONUS_ADVERSARY &&
                              (can_win ? next == ONUS_WON_NODE : next != ONUS_LOST_NODE);
        const bool for_reach = row->owner != ONUS_HELPERS && first == 0 &&
                               (can_lose ? next == ONUS_LOST_NODE : next != ONUS_WON_NODE);
        if ((for_safe || for_reach) &&
            (kept == 0 || (next != successors[0] && next != successors[kept - 1])))
            successors[kept++] = next;
    }
    row->count = kept == 0 ? 1 : kept; /* With none worth picking, all are the same sink. */
    return true;
}

static bool equals_row(const pass *pass, uint32_t node, const row *row)
{
    const onus_arena *arena = pass->arena;
    return arena->owners[node] == row->owner && arena->flags[node] == row->flags &&
           arena->offsets[node + 1] - arena->offsets[node] == row->count &&
           memcmp(arena->successors + arena->offsets[node], row->successors,
                  row->count * sizeof(uint32_t)) == 0;
}

static uint32_t append_row(pass *pass, const row *row)
{
    onus_arena *arena = pass->arena;
    const uint32_t node = arena->node_count++;
    arena->offsets[node + 1] = arena->offsets[node] + row->count;
    arena->owners[node] = row->owner;
    arena->flags[node] = row->flags;
    return node;
}

static uint32_t intern_row(pass *pass, const row *row)
{
    /* Most rows are the first to lead to the newest of their successors, and then need no table. */
    uint32_t last = row->count - 1;
    while (last > 0 && row->successors[last] & PENDING)
        last--;
    uint32_t *first =
        &pass->first_parents[row->successors[last] & PENDING ? 0 : row->successors[last]];
    if (*first == 0)
        return *first = append_row(pass, row);
    if (equals_row(pass, *first, row))
        return *first;
    uint64_t hash = row->owner;
    for (uint32_t at = 0; at < row->count; at++)
        hash = hash * UINT64_C(0x9e3779b97f4a7c15) + row->successors[at];
    for (hash = onus_mix(hash);; hash++) {
        uint32_t *slot = &pass->slots[hash & pass->slot_mask];
        if (*slot == 0)
            *slot = append_row(pass, row);
        else if (!equals_row(pass, *slot, row))
            continue;
        return *slot;
    }
}

static bool simplify_node(pass *pass, uint32_t node)
{
    row row = read_row(pass, node);
    if (!prune_row(pass->pool->context, &row))
        return false;
    if (row.count > 1) {
        pass->images[node] = intern_row(pass, &row);
    } else if (row.flags & ONUS_TARGET && row.successors[0] >= ONUS_FIRST_OPEN_NODE) {
        row.owner = ONUS_HELPERS; /* The visit still counts, but nobody decides. */
        pass->images[node] = intern_row(pass, &row);
    } else {
        pass->images[node] = row.successors[0];
    }
    return true;
}

static bool start_pass(pass *pass, onus_pool *scratch, const uint8_t *regions,
                       const uint32_t *order, uint32_t open_count)
{
    const onus_arena *old = pass->old;
    onus_arena *arena = pass->arena;
    const size_t most_nodes = (size_t)open_count + ONUS_FIRST_OPEN_NODE;
    size_t most_edges = ONUS_FIRST_OPEN_NODE;
    for (uint32_t at = 0; at < open_count; at++) {
        most_edges += old->offsets[order[at] + 1] - old->offsets[order[at]];
        if (!onus_tick(scratch->context, at))
            return false;
    }
    for (pass->slot_mask = 7; pass->slot_mask < most_nodes + most_nodes / 2;)
        pass->slot_mask = 2 * pass->slot_mask + 1;
    *arena = (onus_arena){.objective = old->objective, .actor_count = old->actor_count};
    arena->offsets = ONUS_NEW(pass->pool, uint32_t, most_nodes + 1);
    arena->successors = ONUS_NEW(pass->pool, uint32_t, most_edges);
    arena->owners = ONUS_NEW(pass->pool, uint32_t, most_nodes);
    arena->flags = ONUS_NEW(pass->pool, uint8_t, most_nodes);
    pass->images = ONUS_NEW(scratch, uint32_t, old->node_count);
    pass->first_parents = ONUS_NEW(scratch, uint32_t, most_nodes);
    pass->slots = ONUS_NEW(scratch, uint32_t, pass->slot_mask + 1);
    if (arena->offsets == NULL || arena->owners == NULL || arena->flags == NULL ||
        arena->successors == NULL || pass->images == NULL || pass->first_parents == NULL ||
        pass->slots == NULL)
        return false;
    for (uint32_t node = 0; node < old->node_count; node++)
        pass->images[node] = regions[node] == ONUS_OPEN  ? node | PENDING
                             : regions[node] == ONUS_WON ? ONUS_WON_NODE
                                                         : ONUS_LOST_NODE;
    for (uint32_t sink = 0; sink < ONUS_FIRST_OPEN_NODE; sink++) {
        const bool target = (sink == ONUS_LOST_NODE) == (old->objective == ONUS_AVOID);
        arena->successors[sink] = sink;
        append_row(pass, &(row){.count = 1, .owner = ONUS_HELPERS, .flags = target});
    }
    return true;
}

bool onus_simplify(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                   onus_arena *simplified)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_components components;
    if (!onus_find_components(&scratch, arena, arena->initial, regions, &components))
        return false;
    const uint32_t open_count = components.offsets[components.count];
    onus_release(&scratch, components.offsets);
    pass pass = {.pool = pool, .old = arena, .arena = simplified};
    if (!start_pass(&pass, &scratch, regions, components.order, open_count))
        return false;
    for (uint32_t at = 0; at < open_count; at++) {
        onus_prefetch_rows(arena, components.order, at, open_count, pass.images);
        if (!onus_tick(pool->context, at) || !simplify_node(&pass, components.order[at]))
            return false;
    }
    for (size_t edge = 0; edge < onus_edge_count(simplified); edge++) {
        uint32_t *successor = &simplified->successors[edge];
        if (*successor & PENDING)
            *successor = image_of(&pass, *successor & ~PENDING);
        if (!onus_tick(pool->context, edge))
            return false;
    }
    simplified->initial = image_of(&pass, arena->initial);
    return true;
}
