/* page.h: the shape of a diagram: its direction, its columns and the place of its legend.
 *
 * dot does not run here, so these are chosen from an estimate of its layout. */
#ifndef ONUS_VIZ_PAGE_H
#define ONUS_VIZ_PAGE_H

#include "viz/figure.h"
#include "viz/sketch.h"

typedef struct onus_page {
    bool sideways;      /* Ranks run from left to right. */
    bool legend_beside; /* Otherwise it is below the picture. */
    bool crowded;       /* dot is to trade beauty for time. */

} onus_page;

/** Takes linear time. If a picture of the default size is long and narrow, it goes on in further
 *  columns, for which the sketch gets connectors. `node_width` is a guess, in points. */
bool onus_plan_page(onus_sketch *sketch, double node_width, onus_page *page);

/** Starts an empty figure with the page's settings and the default looks. */
void onus_start_figure(onus_figure *figure, const onus_page *page);

#endif
