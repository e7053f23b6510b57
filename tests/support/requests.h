/* requests.h: builds requests and sends them to a plugin. A failure to do so ends the test. */
#ifndef ONUS_TESTS_SUPPORT_REQUESTS_H
#define ONUS_TESTS_SUPPORT_REQUESTS_H

#include "model/model.h"
#include "onus/plugin.h"
#include "wire/message.h"

/** A request with default resources and one query: avoid the label bad, with those actors. Under
 *  the schemes that take names, they are the variable g, or the labels A and B. */
Onus__Request *new_request(onus_pool *pool, const onus_model *model, Onus__Scheme scheme);

/** A request whose many queries use every engine, objective, goal and output on a random_model().
 */
Onus__Request *request_everything(onus_pool *pool);

ProtobufCBinaryData pack_request(onus_pool *pool, const Onus__Request *request);

/** Also checks that the plugin returns the status of its response. */
Onus__Response *send_bytes(onus_pool *pool, const onus_plugin *plugin, ProtobufCBinaryData request,
                           const onus_callbacks *callbacks);

Onus__Response *send_request(onus_pool *pool, const onus_plugin *plugin,
                             const Onus__Request *request);

/** The first result of a request that must succeed. */
Onus__Result *ask(onus_pool *pool, const onus_plugin *plugin, const Onus__Request *request);

/** The actors with a value above 0, as "Rebeca 2/3, Ada 1/6". */
const char *spell_values(onus_pool *pool, const Onus__Result *result);

#endif
