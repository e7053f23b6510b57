#include "viz/page.h"

#include <math.h>

/* Past this many arrows, dot is told to trade beauty for time. */
enum { MANY_ARROWS = 400 };

/* In points. */
typedef struct extent {
    double width, height;
} extent;

static const extent page = {900, 800};
static const extent legend = {240, 260};
static const extent upright_cell = {100, 66};  /* For a node and its arrows, from the top down. */
static const extent sideways_cell = {125, 52}; /* Likewise from left to right. */

/* The number of ranks and the most spots in one, if each spot comes after those that lead to it
 * from earlier on. */
static bool count_ranks(onus_context *context, const onus_sketch *sketch, double *depth,
                        double *breadth)
{
    ONUS_SCRATCH(scratch, context);
    uint32_t *ranks = onus_new_unset(&scratch, sketch->spots.count);
    uint32_t *sizes = ONUS_NEW(&scratch, uint32_t, sketch->spots.count);
    if (ranks == NULL || sizes == NULL)
        return false;
    ranks[0] = 0;
    *depth = *breadth = 1;
    for (bool grown = true; grown && onus_poll(context);) {
        grown = false;
        for (size_t at = 0; at < sketch->arrows.count; at++) {
            const onus_arrow *arrow = &sketch->arrows.items[at];
            if (ranks[arrow->from] == ONUS_NONE || ranks[arrow->to] != ONUS_NONE)
                continue;
            const uint32_t rank = ranks[arrow->to] = ranks[arrow->from] + 1;
            *depth = fmax(*depth, rank);
            *breadth = fmax(*breadth, ++sizes[rank]);
            grown = true;
        }
    }
    return onus_poll(context);
}

/* By how much the picture and the legend, beside or below it, must shrink to fit the page. */
static double shrinkage(extent picture, bool beside)
{
    const double width = beside ? picture.width + legend.width : fmax(picture.width, legend.width);
    const double height =
        beside ? fmax(picture.height, legend.height) : picture.height + legend.height;
    return fmax(width / page.width, height / page.height);
}

static void set_defaults(onus_figure *figure)
{
    onus_add_defaults(figure, ONUS_PART_NODE_DEFAULTS);
    onus_set(figure, "shape", "box");
    onus_set(figure, "style", "rounded,filled");
    onus_set(figure, "color", ONUS_QUIET_COLOUR);
    onus_set(figure, "fillcolor", "#ffffff");
    onus_set(figure, "fontname", "Helvetica");
    onus_set(figure, "fontsize", "11");
    onus_set(figure, "margin", "0.09,0.05");
    onus_set(figure, "width", "0.3");
    onus_set(figure, "height", "0.3");
    onus_add_defaults(figure, ONUS_PART_EDGE_DEFAULTS);
    onus_set(figure, "color", ONUS_QUIET_COLOUR);
    onus_set(figure, "fontcolor", "#2b2f36");
    onus_set(figure, "fontname", "Helvetica");
    onus_set(figure, "fontsize", "10");
    onus_set(figure, "arrowsize", "0.6");
    /* This spaces the picture's ranks more widely than the legend's rows. */
    onus_set(figure, "label", " ");
}

bool onus_set_up_page(onus_canvas *canvas, bool *sideways)
{
    onus_figure *figure = &canvas->figure;
    double depth = 0;
    double breadth = 0;
    if (!count_ranks(figure->pool->context, canvas->sketch, &depth, &breadth))
        return false;
    const extent upright = {breadth * upright_cell.width, depth * upright_cell.height};
    const extent turned = {depth * sideways_cell.width, breadth * sideways_cell.height};
    *sideways = fmin(shrinkage(turned, true), shrinkage(turned, false)) <
                0.8 * fmin(shrinkage(upright, true), shrinkage(upright, false));
    const extent picture = *sideways ? turned : upright;
    const bool beside = shrinkage(picture, true) <= shrinkage(picture, false);
    onus_add_defaults(figure, ONUS_PART_GRAPH);
    onus_set(figure, "rankdir", *sideways ? "LR" : "TB");
    onus_set(figure, "ranksep", *sideways ? "0.3" : "0.14");
    onus_set(figure, "nodesep", *sideways ? "0.14" : "0.25");
    onus_set(figure, "pad", "0.15");
    onus_set(figure, "tooltip", " ");
    /* The picture and the legend are laid out apart, and then put side by side or in a column. */
    onus_set(figure, "pack", "24");
    onus_set(figure, "packmode", beside ? "array_it2" : "array_il1");
    if (canvas->sketch->arrows.count > MANY_ARROWS) {
        onus_set(figure, "nslimit", "1");
        onus_set(figure, "mclimit", "0.2");
        onus_set(figure, "splines", "line");
    }
    set_defaults(figure);
    return true;
}
