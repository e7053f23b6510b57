/* failure.h: what the program does with a context's failure before a user sees it. */
#ifndef ONUS_HOST_QUERY_FAILURE_H
#define ONUS_HOST_QUERY_FAILURE_H

#include "base/pool.h"

/** Recovers from the failure and returns its message, which lives in the pool. NULL, and still a
 *  failure, if the work was cancelled or the message cannot be kept. */
char *onus_take_failure(onus_pool *pool);

/** Rewrites the message as `place: message; advice`, without the parts that are NULL. Leaves
 *  running out of time or memory and cancelling alone, and yields false. */
bool onus_locate_failure(onus_context *context, const char *place, const char *advice);

/** The number in the failure's field after `prefix`, such as "parts["; or ONUS_NONE. */
uint32_t onus_failed_index(const onus_context *context, const char *prefix);

#endif
