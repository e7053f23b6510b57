/* follow_up.h: the commands that ask the next question. */
#ifndef ONUS_HOST_CLI_FOLLOW_UP_H
#define ONUS_HOST_CLI_FOLLOW_UP_H

#include "host/query/settings.h"
#include "host/report/report.h"

/** Fills each report's `follow_ups`, quoted for the shell. They leave out where and how the result
 *  is written and what it may use, so they overwrite nothing and do not depend on shards. */
bool onus_add_follow_ups(onus_pool *pool, const onus_host_settings *settings,
                         onus_reports *reports);

#endif
