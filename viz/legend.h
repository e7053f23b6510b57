/* legend.h: the title, the colour scale, the actors' values and the key to the symbols. */
#ifndef ONUS_VIZ_LEGEND_H
#define ONUS_VIZ_LEGEND_H

#include "viz/paint.h"

/** Adds the legend as a column of nodes, since only a node keeps its class in SVG. No edge joins
 *  it to the picture.  */
void onus_add_legend(onus_canvas *canvas);

#endif
