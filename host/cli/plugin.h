/* plugin.h: loads libonus.so. */
#ifndef ONUS_HOST_CLI_PLUGIN_H
#define ONUS_HOST_CLI_PLUGIN_H

#include "base/context.h"

#include <onus/plugin.h>

/** Loads the plugin at `path`, or for NULL the one that was built or installed with the program.
 *  It stays loaded until the process ends. NULL on failure. */
const onus_plugin *onus_load_plugin(onus_context *context, const char *path);

#endif
