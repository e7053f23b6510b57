/* request.h: what goes to the plugin beside the queries, and the call itself. */
#ifndef ONUS_HOST_QUERY_REQUEST_H
#define ONUS_HOST_QUERY_REQUEST_H

#include "host/query/settings.h"
#include "model/model.h"
#include "wire/message.h"

#include <onus/plugin.h>

/** Gives a request the model, without the weights and rewards that none of its queries counts. The
 *  message refers to the model's arrays. */
bool onus_add_model(onus_pool *pool, const onus_model *model, Onus__Request *request);

/** Appends Request.resources to a request that was packed into this pool: the settings' kernel,
 *  the context's threads, the memory that it has left, and `share` of its time. */
bool onus_add_resources(onus_pool *pool, const onus_host_settings *settings, double share,
                        ProtobufCBinaryData *request);

/** Fails with ONUS_INVALID if the plugin is so old that it would pass over a field of a query. */
bool onus_check_plugin_age(onus_context *context, const onus_plugin *plugin,
                           const Onus__Request *request);

/** Runs a packed request with the context's callbacks. The response lives in the pool; NULL on
 *  failure. Results lift the context's deadline, since an estimate that took all the time is still
 *  to be shown. */
const Onus__Response *onus_call_plugin(onus_pool *pool, const onus_plugin *plugin,
                                       ProtobufCBinaryData request);

/** Likewise, and closes the pool that holds the request as soon as the plugin has read it. */
const Onus__Response *onus_lend_to_plugin(onus_pool *pool, const onus_plugin *plugin,
                                          ProtobufCBinaryData request, onus_pool *lender);

#endif
