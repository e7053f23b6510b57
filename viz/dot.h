/* dot.h: the only door to cgraph, which is not thread safe and crashes when memory runs out. */
#ifndef ONUS_VIZ_DOT_H
#define ONUS_VIZ_DOT_H

#include "viz/figure.h"

/** The most that cgraph allocates for the figure. */
size_t onus_cgraph_bytes(const onus_figure *figure);

/** The figure as DOT, which the pool owns, or NULL. Charges onus_cgraph_bytes() meanwhile, and
 *  waits for other threads to finish with cgraph; the wait can be cancelled. */
char *onus_write_dot(onus_pool *pool, const onus_figure *figure);

#endif
