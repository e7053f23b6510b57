/* model_message.h: the explicit model to and from its protobuf message.
 *
 * Neither direction copies the large arrays: the result refers to those of its source. */
#ifndef ONUS_WIRE_MODEL_MESSAGE_H
#define ONUS_WIRE_MODEL_MESSAGE_H

#include "model/model.h"
#include "proto/onus.pb-c.h"

/** Checks every count, offset, index and name of a message from onus_unpack(), in linear time.
 *  Fails with ONUS_INVALID or ONUS_TOO_LARGE, naming the field as "model.targets[3]". */
bool onus_model_from_message(onus_pool *pool, const Onus__Model *message, onus_model *model);

/** The message, or NULL. Without `with_weights` they are left out, as only queries with
 *  probabilities need them. */
Onus__Model *onus_model_to_message(onus_pool *pool, const onus_model *model, bool with_weights);

#endif
