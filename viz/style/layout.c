#include "viz/style/layout.h"

#include "viz/style/scale.h"

#include <math.h>

enum { MANY_ARROWS = 400, MOST_COLUMNS = 4, MOST_CUT_ARROWS = 3 };

/* In points. */
typedef struct extent {
    double width, height;
} extent;

static const extent paper = {900, 750};
static const extent legend = {250, 240};
static const extent upright_gap = {35, 66};  /* Beside a node, and from one rank to the next. */
static const extent sideways_gap = {45, 52}; /* After a node, and from one in a rank to the next. */

static const double line_height = 16;
static const double bias = 1.2; /* Towards an upright picture with the legend beside it. */

typedef struct layering {
    uint32_t *ranks;    /* Per node: its distance from the start. */
    int32_t *crossings; /* Per rank: how many arrows pass between it and the next. */
    extent cell;        /* For a node and its arrows, upright. */
    uint32_t depth, breadth;
    bool cyclic;         /* An arrow leads back, for which dot may stretch the picture a lot. */
    double mean_breadth; /* With half a node for the arrows that pass by. */
} layering;

/* Breadth first, with each node's arrows in a linked list. */
static bool find_ranks(onus_pool *pool, const onus_diagram_graph *graph, layering *layering)
{
    const onus_arrow *arrows = graph->arrows.items;
    const size_t count = graph->nodes.count;
    uint32_t *ranks = layering->ranks = onus_new_unset(pool, count);
    uint32_t *firsts = onus_new_unset(pool, count);
    uint32_t *nexts = ONUS_NEW(pool, uint32_t, graph->arrows.count);
    uint32_t *queue = ONUS_NEW(pool, uint32_t, count);
    uint32_t *sizes = ONUS_NEW(pool, uint32_t, count);
    if (ranks == NULL || firsts == NULL || nexts == NULL || queue == NULL || sizes == NULL)
        return false;
    for (uint32_t at = 0; at < graph->arrows.count; at++) {
        nexts[at] = firsts[arrows[at].from];
        firsts[arrows[at].from] = at;
    }
    ranks[0] = 0;
    for (size_t done = 0, queued = 1; done < queued; done++) {
        const uint32_t node = queue[done];
        for (uint32_t at = firsts[node]; at != ONUS_NONE; at = nexts[at]) {
            const uint32_t to = arrows[at].to;
            if (ranks[to] != ONUS_NONE)
                continue;
            /* A dead end stays in the column of the node that leads to it. */
            ranks[to] = ranks[node] + (firsts[to] != ONUS_NONE);
            queue[queued++] = to;
            layering->depth = ranks[node] + 1;
            layering->breadth = (uint32_t)fmax(layering->breadth, ++sizes[ranks[node]]);
        }
    }
    layering->mean_breadth = (double)count / layering->depth + 0.5;
    return true;
}

static bool count_crossings(onus_pool *pool, const onus_diagram_graph *graph, layering *layering)
{
    int32_t *crossings = layering->crossings = ONUS_NEW(pool, int32_t, layering->depth + 1);
    if (crossings == NULL)
        return false;
    for (size_t at = 0; at < graph->arrows.count; at++) {
        const uint32_t from = layering->ranks[graph->arrows.items[at].from];
        const uint32_t to = layering->ranks[graph->arrows.items[at].to];
        const onus_diagram_node_kind kind = graph->nodes.items[graph->arrows.items[at].to].kind;
        layering->cyclic |= to < from && (kind == ONUS_NODE_STATE || kind == ONUS_NODE_ACTOR);
        crossings[from < to ? from : to]++;
        crossings[from < to ? to : from]--;
    }
    for (uint32_t rank = 1; rank <= layering->depth; rank++)
        crossings[rank] += crossings[rank - 1];
    return true;
}

/* By how much the picture and the legend, beside or below it, must shrink to fit the paper. */
static double shrinkage(extent picture, bool beside)
{
    const double width = beside ? picture.width + legend.width : fmax(picture.width, legend.width);
    const double height =
        beside ? fmax(picture.height, legend.height) : picture.height + legend.height;
    return fmax(width / paper.width, height / paper.height);
}

static double least_shrinkage(extent picture)
{
    return fmax(1, fmin(shrinkage(picture, true), shrinkage(picture, false)));
}

/* Another shape has to gain something, since the upright one is the easiest to read. */
static bool is_better(extent other, extent upright)
{
    return least_shrinkage(other) * bias < least_shrinkage(upright);
}

/* The rank near `aim` after which the fewest arrows would be cut; ONUS_NONE if that is too many. */
static uint32_t find_cut(const layering *layering, uint32_t aim, uint32_t leeway)
{
    const int32_t *crossings = layering->crossings;
    uint32_t best = aim;
    for (uint32_t off = 1; off <= leeway; off++) {
        best = crossings[aim + off] < crossings[best] ? aim + off : best;
        best = crossings[aim - off] < crossings[best] ? aim - off : best;
    }
    return crossings[best] <= MOST_CUT_ARROWS ? best : ONUS_NONE;
}

/* Finds the last rank of each of `count` columns. The extent is infinite if there are no cuts. */
static extent plan_columns(const layering *layering, uint32_t count, uint32_t *ends)
{
    uint32_t longest = 0;
    for (uint32_t column = 0, begun = 0; column < count; begun = ends[column++]) {
        const uint32_t aim = layering->depth * (column + 1) / count;
        ends[column] =
            column + 1 == count ? aim : find_cut(layering, aim, layering->depth / count / 3);
        if (ends[column] == ONUS_NONE)
            return (extent){INFINITY, INFINITY};
        longest = (uint32_t)fmax(longest, ends[column] - begun);
    }
    return (extent){(count == 1 ? layering->breadth : count * layering->mean_breadth) *
                        layering->cell.width,
                    longest * layering->cell.height};
}

static uint32_t column_of(const uint32_t *ends, uint32_t rank)
{
    uint32_t column = 0;
    while (rank > ends[column])
        column++;
    return column;
}

static uint32_t add_connector(onus_diagram_graph *graph, uint32_t pair, bool on_path)
{
    const uint32_t node = onus_add_diagram_node(graph, ONUS_NODE_CONNECTOR, ONUS_NONE, ONUS_NONE);
    if (node != ONUS_NONE) {
        graph->nodes.items[node].count = pair;
        graph->nodes.items[node].on_path = on_path;
    }
    return node;
}

static bool cut_arrows(onus_diagram_graph *graph, const uint32_t *ranks, const uint32_t *ends)
{
    const size_t count = graph->arrows.count;
    uint32_t pair = 0;
    for (size_t at = 0; at < count; at++) {
        const onus_arrow arrow = graph->arrows.items[at];
        if (column_of(ends, ranks[arrow.from]) == column_of(ends, ranks[arrow.to]))
            continue;
        const uint32_t way_out = add_connector(graph, pair, arrow.on_path);
        const uint32_t way_in = add_connector(graph, pair++, arrow.on_path);
        onus_arrow *rest = way_out == ONUS_NONE || way_in == ONUS_NONE
                               ? NULL
                               : onus_join(graph, way_in, arrow.to, arrow.on_path);
        if (rest == NULL)
            return false;
        rest->indirect = arrow.indirect;
        graph->nodes.items[way_in].in_loop = graph->nodes.items[arrow.from].in_loop;
        graph->arrows.items[at].to = way_out;
        if (ranks[arrow.to] > ranks[arrow.from] && !onus_tie_to_start(graph, arrow.to))
            return false;
    }
    return true;
}

bool onus_plan_layout(onus_diagram_graph *graph, double node_width, onus_diagram_layout *layout)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_scene *scene = graph->traversal->scene;
    const int extra_lines = (scene->all != NULL) + (scene->game->projection.meanings != NULL);
    layering layering = {
        .cell = {node_width + upright_gap.width, upright_gap.height + line_height * extra_lines}};
    if (!find_ranks(&scratch, graph, &layering) || !count_crossings(&scratch, graph, &layering))
        return false;
    uint32_t ends[MOST_COLUMNS];
    uint32_t column_count = 1;
    const extent upright = plan_columns(&layering, 1, ends);
    const extent turned = {layering.depth * (node_width + sideways_gap.width),
                           layering.breadth * sideways_gap.height};
    layout->sideways = !layering.cyclic && is_better(turned, upright);
    extent picture = layout->sideways ? turned : upright;
    const bool may_cut = !layout->sideways && scene->max_nodes == 0 &&
                         scene->view != ONUS_VIEW_FULL && layering.depth >= 3 * MOST_COLUMNS;
    for (uint32_t count = 2; may_cut && count <= MOST_COLUMNS; count++) {
        const extent cut = plan_columns(&layering, count, ends);
        if (is_better(cut, upright) && least_shrinkage(cut) < least_shrinkage(picture)) {
            picture = cut;
            column_count = count;
        }
    }
    plan_columns(&layering, column_count, ends);
    layout->legend_beside = shrinkage(picture, true) <= bias * fmax(1, shrinkage(picture, false));
    layout->crowded = graph->arrows.count > MANY_ARROWS;
    return cut_arrows(graph, layering.ranks, ends);
}

void onus_start_figure(onus_figure *figure, const onus_diagram_layout *layout)
{
    static const char font[] = "Helvetica,Arial,sans-serif";
    onus_add_element(figure, ONUS_ELEMENT_GRAPH);
    ONUS_SET(figure, "rankdir", layout->sideways ? "LR" : "TB", "ranksep",
             layout->sideways ? "0.16" : "0.1", "nodesep", layout->sideways ? "0.12" : "0.22",
             "pad", "0.15", "tooltip", " ");
    /* The picture and the legend are laid out apart, and then put in a row or a column. */
    ONUS_SET(figure, "pack", "24", "packmode", layout->legend_beside ? "array_it2" : "array_i1");
    if (layout->crowded) {
        ONUS_SET(figure, "nslimit", "1", "mclimit", "0.2", "splines", "line");
    }
    onus_add_element(figure, ONUS_ELEMENT_NODE_DEFAULTS);
    ONUS_SET(figure, "label", "\\N", "shape", "box", "style", "rounded,filled", "color",
             ONUS_QUIET_COLOUR, "fillcolor", "#ffffff", "fontname", font, "fontsize", "11",
             "margin", "0.09,0.05", "width", "0.3", "height", "0.3");
    onus_add_element(figure, ONUS_ELEMENT_EDGE_DEFAULTS);
    ONUS_SET(figure, "color", ONUS_QUIET_COLOUR, "fontcolor", ONUS_TEXT_COLOUR, "fontname", font,
             "fontsize", "10", "arrowsize", "0.6");
    /* In a packed graph dot adds no ranks for labels, and drops those that find none. */
    ONUS_SET(figure, "minlen", "2", "label", " ");
}
