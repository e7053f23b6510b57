/* entry.h: the exported symbol, for code that links the plugin statically. */
#ifndef ONUS_PLUGIN_ENTRY_H
#define ONUS_PLUGIN_ENTRY_H

#include "onus/plugin.h"

__attribute__((visibility("default"))) extern const onus_plugin onus_entry;

#endif
