/* layout.h: the shape of a diagram: its direction, its columns and the place of its legend.
 *
 * dot does not run here, so these are chosen from an estimate of its layout. */
#ifndef ONUS_VIZ_STYLE_LAYOUT_H
#define ONUS_VIZ_STYLE_LAYOUT_H

#include "viz/dot/figure.h"
#include "viz/graph/graph.h"

typedef struct onus_diagram_layout {
    bool sideways;      /* Ranks run from left to right. */
    bool legend_beside; /* Otherwise it is below the picture. */
    bool crowded;       /* dot is to trade beauty for time. */
} onus_diagram_layout;

/** Takes linear time. If a picture of the default size is long and narrow, it goes on in further
 *  columns, for which the graph gets connectors. `node_width` is a guess, in points. */
bool onus_plan_layout(onus_diagram_graph *graph, double node_width, onus_diagram_layout *layout);

/** Starts an empty figure with the layout's settings and the default looks. */
void onus_start_figure(onus_figure *figure, const onus_diagram_layout *layout);

#endif
