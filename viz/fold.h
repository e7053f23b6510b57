/* fold.h: sketches a graph of any size, by folding what is not shown into summaries. */
#ifndef ONUS_VIZ_FOLD_H
#define ONUS_VIZ_FOLD_H

#include "viz/sketch.h"

/** Sketches the scene's states or arena, within its limit on nodes, into an empty sketch. Takes
 *  linear time, and that of the shown vertices' edges for each of a few trials. Fails with
 *  ONUS_TOO_LARGE if a full view is past the stated limits. */
bool onus_sketch_graph(onus_sketch *sketch);

#endif
