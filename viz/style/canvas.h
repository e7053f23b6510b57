/* canvas.h: a graph on its way to becoming a figure, and the wording that its painters share. */
#ifndef ONUS_VIZ_STYLE_CANVAS_H
#define ONUS_VIZ_STYLE_CANVAS_H

#include "viz/style/captions.h"
#include "viz/style/layout.h"
#include "viz/style/names.h"
#include "viz/style/scale.h"

typedef struct onus_canvas {
    onus_figure figure;
    const onus_scene *scene;
    const onus_diagram_graph *graph;
    const onus_scale *scale;
    onus_short_names names;
    onus_captions captions;
    onus_diagram_layout layout;
    onus_text tooltip; /* For onus_set_tooltip(). */
} onus_canvas;

/** Adds a node. Nodes come first and in order, so that nodes have their numbers. (nodes.c) */
void onus_paint_node(onus_canvas *canvas, const onus_diagram_node *node);

/** Adds an edge. (arrows.c) */
void onus_paint_arrow(onus_canvas *canvas, const onus_arrow *arrow);

/** Adds the title, the colour scale, the listed actors and the key, as a column of nodes, since
 *  only a node keeps its class in SVG. No edge joins them to the picture. (legend.c) */
void onus_paint_legend(onus_canvas *canvas);

/** Gives the figure's last part the plain text that was written to `tooltip`, which is emptied. */
void onus_set_tooltip(onus_canvas *canvas);

/** Gives it these classes and, unless `rank` is ONUS_NONE, "actor-" with that number. */
void onus_set_classes(onus_canvas *canvas, const char *classes, uint32_t rank);

/** Starts a line of the tooltip. */
onus_text *onus_tooltip_line(onus_canvas *canvas);

/** Adds the line "Rebeca: 2/3" to the tooltip. */
void onus_tell_actor(onus_canvas *canvas, uint32_t rank);

/** A few words and their colour. */
typedef struct onus_tag {
    const char *text, *colour;
} onus_tag;

/** "safe", "doomed" or the targets' name. The text is NULL if nothing is certain. */
onus_tag onus_prospect_tag(const onus_scene *scene, onus_prospect prospect);

/** What a node is tagged with: the prospect of a summary that is no part of the counterexample. */
static inline onus_prospect onus_told_prospect(const onus_diagram_node *node)
{
    return node->on_path ? ONUS_PROSPECT_UNTOLD : node->prospect;
}

#endif
