/* scan.h: checks on a packed message what protobuf-c lets through. */
#ifndef ONUS_WIRE_SCAN_H
#define ONUS_WIRE_SCAN_H

#include "base/context.h"

#include <protobuf-c/protobuf-c.h>

/** Rejects broken framing, strings with NUL or bad UTF-8, unknown enum values and a sub-message
 *  that is given twice, naming the field. Unknown fields pass. Allocates nothing, skips packed
 *  arrays, and recurses only as deep as the schema nests. */
bool onus_scan_message(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                       const uint8_t *bytes, size_t size);

/** The bytes of one sub-message of a packed message, without decoding the rest. Empty if it is
 *  absent or the framing before it is broken. */
ProtobufCBinaryData onus_find_field(const ProtobufCMessageDescriptor *descriptor, const char *name,
                                    const uint8_t *bytes, size_t size);

#endif
