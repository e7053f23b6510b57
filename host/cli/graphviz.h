/* graphviz.h: lays out a diagram by running Graphviz's dot from the PATH.
 *
 * A process of its own can be stopped at once, cannot crash the program, and costs nothing at
 * start-up. Its memory is outside the context's budget. */
#ifndef ONUS_HOST_CLI_GRAPHVIZ_H
#define ONUS_HOST_CLI_GRAPHVIZ_H

#include "base/pool.h"

/** The SVG document, which lives in the pool; or NULL. If dot is missing or fails, that is
 *  ONUS_INVALID. */
char *onus_render_svg(onus_pool *pool, const char *dot);

#endif
