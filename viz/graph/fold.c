/* Shows a graph of any size, by folding what is not shown into summaries. */
#include "viz/graph/views.h"

#include "base/sort.h"

enum {
    MOST_SHARERS = 4, /* Shown vertices in a row that share summaries. More need long arrows. */
    FEW_SHOWN = 12, /* Up to this many, each way to win has a summary that tells where it leads. */
};

/* The summaries for a shown vertex's successors. */
typedef struct outlets {
    uint32_t summaries[ONUS_PROSPECT_UNTOLD + 1]; /* Per prospect; 0 if there is none yet. */
    uint32_t sharers; /* How many vertices before this one have them too. */
} outlets;

typedef struct folding {
    onus_pool *pool;
    const onus_traversal *traversal;
    onus_diagram_graph *graph;
    uint32_t *homes; /* Per vertex: the node that shows or holds it, or ONUS_NONE. */
    onus_indices
        housed; /* The vertices with a home. Shown ones come first, in their nodes' order. */
    uint32_t shown_count;
    size_t home_count; /* Of nodes for shown vertices, and summaries. */
} folding;

static bool house(folding *folding, uint32_t vertex, uint32_t node)
{
    if (node == ONUS_NONE || !ONUS_PUSH(folding->pool, &folding->housed, vertex))
        return false;
    folding->homes[vertex] = node;
    folding->graph->nodes.items[node].count++;
    folding->graph->nodes.items[node].steps += onus_is_on_path(folding->traversal, vertex);
    folding->graph->nodes.items[node].in_loop |= onus_is_in_loop(folding->traversal, vertex);
    return onus_tick(folding->pool->context, folding->housed.count);
}

static int by_place(const void *places, uint32_t left, uint32_t right)
{
    return ((const uint32_t *)places)[left] < ((const uint32_t *)places)[right] ? -1 : 1;
}

static bool show(folding *folding, const uint32_t *vertices, uint32_t count)
{
    ONUS_SCRATCH(scratch, folding->pool->context);
    for (size_t at = 0; at < folding->housed.count; at++)
        folding->homes[folding->housed.items[at]] = ONUS_NONE;
    folding->housed.count = 0;
    folding->shown_count = count;
    uint32_t *sorted = ONUS_NEW(&scratch, uint32_t, count);
    if (sorted == NULL ||
        !onus_sort(scratch.context, memcpy(sorted, vertices, count * sizeof *sorted), count,
                   by_place, folding->traversal->places))
        return false;
    for (uint32_t at = 0; at < count; at++)
        if (!house(folding, sorted[at], onus_add_vertex(folding->graph, sorted[at])))
            return false;
    return true;
}

static uint32_t add_summary(folding *folding)
{
    return onus_add_diagram_node(folding->graph, ONUS_NODE_SUMMARY, ONUS_NONE, ONUS_NONE);
}

/* Folds the way that leads to a shown vertex from the last one that has a home. */
static bool fold_approach(folding *folding, uint32_t vertex)
{
    const onus_traversal *traversal = folding->traversal;
    uint32_t known = traversal->parents[vertex];
    while (folding->homes[known] == ONUS_NONE)
        known = traversal->parents[known];
    const uint32_t summary =
        folding->homes[known] < folding->shown_count ? add_summary(folding) : folding->homes[known];
    for (uint32_t before = traversal->parents[vertex]; before != known;
         before = traversal->parents[before])
        if (!house(folding, before, summary))
            return false;
    onus_arrow *arrow = onus_join(folding->graph, summary, folding->homes[vertex],
                                  onus_is_on_path(traversal, vertex));
    if (arrow != NULL)
        arrow->indirect = true;
    return arrow != NULL;
}

/* Sees to it that arrows lead from the start to every shown vertex, and all along the path. */
static bool fold_approaches(folding *folding)
{
    ONUS_SCRATCH(scratch, folding->pool->context);
    const onus_traversal *traversal = folding->traversal;
    onus_bits *entered = onus_bits_new(&scratch, folding->shown_count);
    for (uint32_t node = 0; entered != NULL && node < folding->shown_count; node++) {
        const uint32_t vertex = folding->housed.items[node];
        const bool joined = folding->homes[traversal->parents[vertex]] < folding->shown_count ||
                            (onus_bits_has(entered, node) && !onus_is_on_path(traversal, vertex));
        if ((!joined && !fold_approach(folding, vertex)) || !onus_poll(scratch.context))
            return false;
        const onus_vertices next = onus_successors(traversal, vertex);
        for (uint32_t at = 0; at < next.count; at++)
            if (folding->homes[next.items[at]] < folding->shown_count)
                onus_bits_add(entered, folding->homes[next.items[at]]);
    }
    return entered != NULL;
}

static onus_prospect prospect_of(const onus_traversal *traversal, uint32_t vertex)
{
    if (onus_is_target(traversal, vertex))
        return ONUS_PROSPECT_TARGET;
    return traversal->places[vertex] < traversal->relevant_end
               ? (onus_prospect)traversal->scene->regions[vertex]
               : ONUS_PROSPECT_UNTOLD;
}

static outlets inherit(const folding *folding, outlets parent)
{
    if (++parent.sharers == MOST_SHARERS)
        return (outlets){0};
    if (folding->shown_count <= FEW_SHOWN)
        parent.summaries[ONUS_PROSPECT_WON] = 0;
    return parent;
}

/* A summary tells what all its entries have in common. */
static void note_entry(onus_diagram_node *summary, bool first, uint32_t vertex,
                       onus_prospect prospect)
{
    summary->vertex = first || summary->vertex == vertex ? vertex : ONUS_NONE;
    summary->prospect = first || summary->prospect == prospect ? prospect : ONUS_PROSPECT_UNTOLD;
}

static bool fold_exit(folding *folding, outlets *outlets, onus_bits *entered, uint32_t vertex)
{
    const onus_prospect prospect = prospect_of(folding->traversal, vertex);
    if (folding->homes[vertex] == ONUS_NONE) {
        if (outlets->summaries[prospect] == 0)
            outlets->summaries[prospect] = add_summary(folding);
        if (!house(folding, vertex, outlets->summaries[prospect]))
            return false;
    }
    const uint32_t home = folding->homes[vertex];
    if (home >= folding->shown_count)
        note_entry(&folding->graph->nodes.items[home], !onus_bits_has(entered, home), vertex,
                   prospect);
    onus_bits_add(entered, home);
    return true;
}

/* Gives a home to every successor of a shown vertex. */
static bool fold_exits(folding *folding)
{
    ONUS_SCRATCH(scratch, folding->pool->context);
    outlets *all = ONUS_NEW(&scratch, outlets, folding->shown_count);
    onus_bits *entered =
        onus_bits_new(&scratch, folding->graph->nodes.count +
                                    folding->shown_count * ONUS_COUNT_OF(all->summaries));
    if (all == NULL || entered == NULL)
        return false;
    for (uint32_t node = 0; node < folding->shown_count; node++) {
        const uint32_t vertex = folding->housed.items[node];
        const uint32_t parent = folding->homes[folding->traversal->parents[vertex]];
        if (parent > 0 && parent < node)
            all[node] = inherit(folding, all[parent]);
        const onus_vertices next = onus_successors(folding->traversal, vertex);
        for (uint32_t at = 0; at < next.count; at++)
            if (!fold_exit(folding, &all[node], entered, next.items[at]))
                return false;
        if (!onus_poll(scratch.context))
            return false;
    }
    return true;
}

/* Each vertex that is left goes to the nearest summary that leads to it. */
static bool fold_rest(folding *folding)
{
    uint64_t work = 0;
    for (size_t at = folding->shown_count; at < folding->housed.count; at++) {
        const uint32_t vertex = folding->housed.items[at];
        const onus_vertices next = onus_successors(folding->traversal, vertex);
        for (uint32_t edge = 0; edge < next.count; edge++)
            if ((folding->homes[next.items[edge]] == ONUS_NONE &&
                 !house(folding, next.items[edge], folding->homes[vertex])) ||
                !onus_tick(folding->pool->context, work++))
                return false;
    }
    folding->graph->folded_count = (uint32_t)folding->housed.count - folding->shown_count;
    return true;
}

/* Builds the graph of just these vertices, of which the start is one. Gives up past `most_arrows`.
 */
static bool build_shown(folding *folding, onus_diagram_graph *graph, onus_vertices shown,
                        uint32_t most_arrows)
{
    folding->graph = graph;
    if (!show(folding, shown.items, shown.count) || !fold_approaches(folding) ||
        !fold_exits(folding))
        return false;
    folding->home_count = graph->nodes.count;
    return onus_add_moves(graph, folding->homes, shown.count, most_arrows);
}

/* `*fits` tells whether showing these vertices stays within the room. */
static bool try_showing(folding *folding, onus_vertices shown, onus_room room, bool *fits)
{
    ONUS_SCRATCH(scratch, folding->pool->context);
    onus_diagram_graph trial = onus_diagram_graph_open(&scratch, folding->traversal);
    const bool done = build_shown(folding, &trial, shown, room.arrows);
    folding->graph = NULL;
    const size_t nodes = shown.count == folding->traversal->count ? shown.count : trial.nodes.count;
    *fits = nodes - 1 <= room.nodes && trial.arrows.count <= room.arrows &&
            trial.arrows.count <= folding->home_count + room.surplus;
    return done;
}

/* As long a prefix of the focus as bisection finds to fit, and at least an initial vertex. Unless
 * more nodes were asked for, it is all that is relevant or else only essentials: a part of the
 * relevant vertices would be a tangle that says no more. */
static bool choose_shown(folding *folding, onus_vertices *shown)
{
    const onus_scene *scene = folding->traversal->scene;
    const onus_room room = onus_folded_room(scene);
    onus_focus focus;
    if (!onus_find_focus(folding->pool, folding->traversal, room.nodes, &focus))
        return false;
    uint32_t fitting = 2;
    uint32_t count = scene->max_nodes == 0 ? focus.relevant_count : (uint32_t)focus.vertices.count;
    uint32_t most = scene->max_nodes == 0 ? focus.essential_count : count;
    do {
        bool fits = false;
        if (!try_showing(folding, (onus_vertices){focus.vertices.items, count}, room, &fits))
            return false;
        if (fits)
            fitting = count;
        else if (count <= most)
            most = count - 1;
        count = (fitting + most + 1) / 2;
    } while (fitting < most);
    *shown = (onus_vertices){focus.vertices.items, fitting};
    return true;
}

bool onus_build_state_view(onus_diagram_graph *graph)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_traversal *traversal = graph->traversal;
    const onus_room room = onus_whole_room(traversal->scene);
    folding folding = {&scratch, traversal,
                       .homes = onus_new_unset(&scratch, traversal->start + 1)};
    onus_vertices shown = {traversal->order, traversal->count};
    bool fits = false;
    if (folding.homes == NULL ||
        (shown.count - 1 <= room.nodes && !try_showing(&folding, shown, room, &fits)))
        return false;
    if (!fits && traversal->scene->view == ONUS_VIEW_FULL)
        return ONUS_FAIL(scratch.context, ONUS_TOO_LARGE,
                         "the full view is limited to %d states and %d arrows, and this one of %u "
                         "states is past that; the model view folds a model of any size",
                         ONUS_MAX_DRAWN_NODES, ONUS_MAX_DRAWN_ARROWS, shown.count - 1);
    return (fits || choose_shown(&folding, &shown)) &&
           build_shown(&folding, graph, shown, UINT32_MAX) && fold_rest(&folding);
}
