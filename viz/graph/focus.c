/* Which vertices to show when there is no room for all. */
#include "viz/graph/views.h"

#include "base/sort.h"

/* A longer way to a vertex is left to a summary. */
enum { LONGEST_APPROACH = 3 };

typedef struct listing {
    onus_context *context;
    const onus_traversal *traversal;
    onus_indices *vertices;
    size_t room;
    onus_bits *listed;
    onus_indices spine; /* From its end back to an initial vertex. */
} listing;

static bool is_full(const listing *listing)
{
    return listing->vertices->count > listing->room;
}

static void list(listing *listing, uint32_t vertex)
{
    if (is_full(listing) || onus_bits_has(listing->listed, vertex))
        return;
    onus_bits_add(listing->listed, vertex);
    listing->vertices->items[listing->vertices->count++] = vertex;
}

static void list_with_approach(listing *listing, uint32_t vertex)
{
    uint32_t approach[LONGEST_APPROACH];
    size_t length = 0;
    uint32_t before = listing->traversal->parents[vertex];
    while (length < LONGEST_APPROACH && !onus_bits_has(listing->listed, before)) {
        approach[length++] = before;
        before = listing->traversal->parents[before];
    }
    while (length > 0 && onus_bits_has(listing->listed, before))
        list(listing, approach[--length]);
    list(listing, vertex);
}

/* The counterexample, or else the way to the nearest target, or else to the farthest vertex. */
static bool find_spine(onus_pool *pool, listing *listing)
{
    const onus_traversal *traversal = listing->traversal;
    uint32_t place = traversal->path_end - 1;
    while (traversal->path_end == 1 && place + 1 < traversal->count &&
           !onus_is_target(traversal, traversal->order[place]))
        if (!onus_tick(listing->context, place++))
            return false;
    for (uint32_t vertex = traversal->order[place]; vertex != traversal->start;
         vertex = traversal->parents[vertex])
        if (!ONUS_PUSH(pool, &listing->spine, vertex) ||
            !onus_tick(listing->context, listing->spine.count))
            return false;
    return true;
}

/* Up to `most` vertices from each end. */
static void list_spine(listing *listing, size_t most)
{
    const onus_indices *spine = &listing->spine;
    for (size_t at = 0; at < most && at < spine->count; at++) {
        list(listing, spine->items[spine->count - 1 - at]);
        list(listing, spine->items[at]);
    }
}

/* With numbers, the greatest losses tell more than the first decisions. */
static void list_explained(listing *listing)
{
    const onus_traversal *traversal = listing->traversal;
    const onus_scene *scene = traversal->scene;
    for (size_t at = 0; scene->all == NULL && at < scene->explained.count && at < listing->room / 4;
         at++) {
        uint32_t place = 1;
        while (place < traversal->count &&
               onus_vertex_state(traversal, traversal->order[place]) != scene->explained.items[at])
            place++;
        if (place < traversal->count && onus_poll(listing->context))
            list_with_approach(listing, traversal->order[place]);
    }
}

static void list_loop_start(listing *listing)
{
    const onus_traversal *traversal = listing->traversal;
    uint32_t place = 1;
    while (place < traversal->path_end && !onus_is_in_loop(traversal, traversal->order[place]))
        place++;
    if (place < traversal->path_end)
        list(listing, traversal->order[place]);
}

static bool list_decisions(listing *listing, bool first)
{
    ONUS_SCRATCH(scratch, listing->context);
    const onus_key_decision *decisions = listing->traversal->decisions.items;
    const size_t count = listing->traversal->decisions.count;
    uint32_t *order = ONUS_NEW(&scratch, uint32_t, count);
    if (order == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++)
        order[at] = at;
    if (!onus_sort(listing->context, order, count, onus_by_score, decisions))
        return false;
    for (size_t at = 0; at < count && !is_full(listing); at++)
        if (decisions[order[at]].first == first)
            list_with_approach(listing, decisions[order[at]].vertex);
    return true;
}

/* Breadth first from what is listed: to every successor, or just to those still in question. */
static bool list_surroundings(listing *listing, bool all)
{
    const onus_traversal *traversal = listing->traversal;
    for (size_t at = 0; at < listing->vertices->count && !is_full(listing); at++) {
        const onus_vertices next = onus_successors(traversal, listing->vertices->items[at]);
        for (uint32_t edge = 0; edge < next.count && !is_full(listing); edge++) {
            const uint32_t vertex = next.items[edge];
            if (all || (traversal->places[vertex] < traversal->relevant_end &&
                        traversal->scene->regions[vertex] == ONUS_OPEN))
                list(listing, vertex);
        }
        if (!onus_poll(listing->context))
            return false;
    }
    return true;
}

bool onus_find_focus(onus_pool *pool, const onus_traversal *traversal, uint32_t room,
                     onus_focus *focus)
{
    ONUS_SCRATCH(scratch, pool->context);
    *focus = (onus_focus){0};
    listing listing = {pool->context, traversal, &focus->vertices, room,
                       .listed = onus_bits_new(&scratch, traversal->start + 1)};
    if (listing.listed == NULL || !ONUS_RESERVE(pool, &focus->vertices, room + 1) ||
        !find_spine(&scratch, &listing))
        return false;
    list(&listing, traversal->start);
    /* All of a long spine would leave no room for the decisions. */
    list_spine(&listing, listing.spine.count <= room / 2 ? room : 1);
    list_loop_start(&listing);
    list_explained(&listing);
    if (!list_decisions(&listing, true))
        return false;
    /* A small part of it says no more than its ends do. */
    list_spine(&listing, listing.spine.count <= 2 * (size_t)room ? room : LONGEST_APPROACH);
    focus->essential_count = (uint32_t)focus->vertices.count;
    if (!list_decisions(&listing, false) || !list_surroundings(&listing, false))
        return false;
    focus->relevant_count =
        is_full(&listing) ? focus->essential_count : (uint32_t)focus->vertices.count;
    return list_surroundings(&listing, true);
}
