/* pictures.h: writes what --dot, --svg and --html ask for. */
#ifndef ONUS_HOST_CLI_PICTURES_H
#define ONUS_HOST_CLI_PICTURES_H

#include "host/query/settings.h"
#include "host/report/report.h"

/** The diagrams of several properties follow each other in the file of --dot. Each gets its own
 *  picture and page, such as "out-2-NAME.svg" for "out.svg", and the page that --html names
 *  links to those. Graphviz is stopped at `deadline`. */
bool onus_write_pictures(onus_pool *pool, const onus_host_settings *settings,
                         const onus_reports *reports, double deadline);

/** Fails if those files would have no name, could not be written or would replace an input. */
bool onus_check_pictures(onus_context *context, const onus_host_settings *settings,
                         const onus_reports *reports);

#endif
