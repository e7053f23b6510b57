/* plugin.h: loads libonus.so and passes messages to it. */
#ifndef ONUS_HOST_CLI_PLUGIN_H
#define ONUS_HOST_CLI_PLUGIN_H

#include "host/cli/settings.h"
#include "wire/message.h"

#include <onus/plugin.h>

/** Loads the plugin at `path`, or for NULL the one that was built or installed with the program.
 *  It stays loaded until the process ends. NULL on failure. */
const onus_plugin *onus_load_plugin(onus_context *context, const char *path);

/** Appends Request.resources to a request that was packed into this pool: the settings' kernel,
 *  the context's threads, the memory that it has left, and `share` of its time. */
bool onus_add_resources(onus_pool *pool, const onus_settings *settings, double share,
                        ProtobufCBinaryData *request);

/** Runs a packed request of one query, or of parts, with the context's callbacks. The result
 *  lives in the pool. If it is NULL, the context has the plugin's status, message and field.
 *  Lifts the context's deadline, since an estimate that took all the time is still to be shown. */
Onus__Result *onus_call_plugin(onus_pool *pool, const onus_plugin *plugin,
                               ProtobufCBinaryData request);

#endif
