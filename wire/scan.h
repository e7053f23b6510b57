/* scan.h: checks on a packed message what protobuf-c lets through. */
#ifndef ONUS_WIRE_SCAN_H
#define ONUS_WIRE_SCAN_H

#include "wire/fields.h"

/** Rejects broken framing, strings with NUL or bad UTF-8 and unknown enum values, naming the
 *  field. Unknown fields pass. `*regular` is false if the message needs onus_regularise().
 *  Allocates nothing, skips packed arrays, and recurses only as deep as the schema nests. */
bool onus_scan_message(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                       onus_span packed, bool *regular);

#endif
