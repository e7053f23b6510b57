/* message.h: packs and unpacks protobuf messages in a pool. Both take linear time. */
#ifndef ONUS_WIRE_MESSAGE_H
#define ONUS_WIRE_MESSAGE_H

#include "base/pool.h"
#include "proto/onus.pb-c.h"

/** Protobuf's limit on a message. */
#define ONUS_MAX_MESSAGE_BYTES ((size_t)INT32_MAX)

/** The decoded message, which lives in the pool and does not refer to `bytes`; or NULL.
 *  Its strings are UTF-8 without NUL and its enums are known, or else the failure (ONUS_INVALID)
 *  names the field. */
void *onus_unpack(onus_pool *pool, const ProtobufCMessageDescriptor *descriptor,
                  const uint8_t *bytes, size_t size);

/** The size of the packed message; ONUS_TOO_LARGE past protobuf's limit. */
bool onus_packed_size(onus_context *context, const ProtobufCMessage *message, size_t *size);

/** Packs the message into as many bytes. Fails only if the context does. */
bool onus_pack_into(onus_context *context, const ProtobufCMessage *message, uint8_t *bytes);

/** Packs the message into the pool. */
bool onus_pack(onus_pool *pool, const ProtobufCMessage *message, ProtobufCBinaryData *packed);

/** A message with default values, or NULL. */
void *onus_new_message(onus_pool *pool, const ProtobufCMessageDescriptor *descriptor);

/** For a repeated field: an array of pointers to `count` such messages, or NULL. */
void *onus_new_messages(onus_pool *pool, const ProtobufCMessageDescriptor *descriptor,
                        size_t count);

#endif
