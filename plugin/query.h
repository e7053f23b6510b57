/* query.h: checks a query against its model, and translates it for the transforms. */
#ifndef ONUS_PLUGIN_QUERY_H
#define ONUS_PLUGIN_QUERY_H

#include "proto/onus.pb-c.h"
#include "transforms/transform.h"

/** The question borrows from the pool, the model and the query, which is the request's `number`th.
 *  Fails with ONUS_INVALID, naming the field. Takes time linear in the model. */
bool onus_read_query(onus_pool *pool, const onus_model *model, const Onus__Query *query,
                     size_t number, onus_question *question);

#endif
