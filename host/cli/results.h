/* results.h: how `onus analyze` and `onus merge` end. */
#ifndef ONUS_HOST_CLI_RESULTS_H
#define ONUS_HOST_CLI_RESULTS_H

#include "host/cli/commands.h"
#include "host/report/report.h"

/** Prints the reports' notes, and writes the reports in the settings' format, to their output. */
bool onus_print_reports(onus_pool *pool, const onus_host_settings *settings,
                        const onus_reports *reports);

/** The highest status that an answer or a limit calls for. Unsupported properties count only if
 *  there are no others. */
onus_exit onus_exit_for(const onus_reports *reports);

#endif
