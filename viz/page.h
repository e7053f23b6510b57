/* page.h: the direction of a diagram, the place of its legend and its default looks. */
#ifndef ONUS_VIZ_PAGE_H
#define ONUS_VIZ_PAGE_H

#include "viz/paint.h"

/** Starts an empty figure. `*sideways` tells whether its ranks run from left to right, which is
 *  chosen from an estimate of the layout, as dot does not run here. Takes linear time. */
bool onus_set_up_page(onus_canvas *canvas, bool *sideways);

#endif
