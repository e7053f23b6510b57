/* analysis.h: the pipeline for one query. Each stage takes its inputs and returns its result.
 *
 *     read -> transform -> reduce -> check the property -> weigh or decide -> explain -> draw */
#ifndef ONUS_PLUGIN_ANALYSIS_H
#define ONUS_PLUGIN_ANALYSIS_H

#include "games/kernel.h"
#include "model/model.h"
#include "proto/onus.pb-c.h"

/** Fills in the result of the request's `number`th query. The pool owns its contents, or the
 *  request lends them. `model` is the request's. */
bool onus_analyse(onus_pool *pool, const Onus__Request *request, const onus_model *model,
                  size_t number, onus_kernel kernel, Onus__Result *result);

#endif
