/* conflicts.h: the rules on a query that need no model. Hosts leave them to the plugin. */
#ifndef ONUS_PLUGIN_CONFLICTS_H
#define ONUS_PLUGIN_CONFLICTS_H

#include "base/context.h"
#include "proto/onus.pb-c.h"

/** Fails with ONUS_INVALID, naming "queries[number].name". */
bool onus_reject_query(onus_context *context, size_t number, const char *name, const char *why);

/** Rejects likewise a value out of range, or fields that do not go together. */
bool onus_check_conflicts(onus_context *context, const Onus__Query *query, size_t number);

#endif
