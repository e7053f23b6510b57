/* fields.h: walks the fields of a packed message without decoding them, and packs a message anew
 * in the forms that protobuf-c reads. All of it takes linear time. */
#ifndef ONUS_WIRE_FIELDS_H
#define ONUS_WIRE_FIELDS_H

#include "base/pool.h"

#include <protobuf-c/protobuf-c.h>

typedef struct onus_span {
    const uint8_t *bytes;
    size_t size;
} onus_span;

typedef struct onus_packed_field {
    /* NULL for an unknown field. To protobuf that is also a known one of the wrong wire type. */
    const ProtobufCFieldDescriptor *descriptor;
    bool regular;      /* Whether protobuf-c reads it: it refuses groups and wrong wire types. */
    uint64_t number;   /* Of a varint. */
    onus_span content; /* Of a string, a sub-message or a packed array. */
} onus_packed_field;

/** Takes the next field off `rest`. False, with no failure recorded, if the framing is broken. */
bool onus_take_field(const ProtobufCMessageDescriptor *message, onus_span *rest,
                     onus_packed_field *field);

/** Whether the field is one sub-message, whose occurrences protobuf merges. */
bool onus_is_merged(const ProtobufCFieldDescriptor *field);

/** All occurrences of such a field in a row, in the pool, which protobuf reads as their merger.
 *  It stops where the framing is broken. */
bool onus_gather_field(onus_pool *pool, const ProtobufCMessageDescriptor *message, const char *name,
                       onus_span packed, onus_span *gathered);

/** A message with sound framing again, in the pool: without irregular fields, and with each
 *  sub-message once, since protobuf-c takes quadratic time to merge them. */
bool onus_regularise(onus_pool *pool, const ProtobufCMessageDescriptor *message, onus_span packed,
                     onus_span *regular);

#endif
