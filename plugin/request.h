/* request.h: answers a whole request. */
#ifndef ONUS_PLUGIN_REQUEST_H
#define ONUS_PLUGIN_REQUEST_H

#include "base/pool.h"
#include "onus/plugin.h"
#include "proto/onus.pb-c.h"

/** Sets the context's limits from the request, and fills in `response` from the pool. A query that
 *  fails gets its own status. False if the request as a whole is bad, or the call is cancelled or
 *  out of memory. */
bool onus_answer_request(onus_pool *pool, const onus_loan *loan, Onus__Response *response);

#endif
