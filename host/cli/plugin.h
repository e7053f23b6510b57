/* plugin.h: loads libonus.so and passes messages to it. */
#ifndef ONUS_HOST_CLI_PLUGIN_H
#define ONUS_HOST_CLI_PLUGIN_H

#include "wire/message.h"

#include <onus/plugin.h>

/** Loads the plugin at `path`, or for NULL the one that was built or installed with the program.
 *  It stays loaded until the process ends. NULL on failure. */
const onus_plugin *onus_load_plugin(onus_context *context, const char *path);

/** Runs a packed request with the context's callbacks. The response lives in the pool; NULL on
 *  failure. Results lift the context's deadline, since an estimate that took all the time is still
 *  to be shown. */
const Onus__Response *onus_call_plugin(onus_pool *pool, const onus_plugin *plugin,
                                       ProtobufCBinaryData request);

#endif
