/* check.h: checks of a message's fields. Each fails with ONUS_INVALID and a text that starts with
 * the field's name, and takes linear time. */
#ifndef ONUS_WIRE_CHECK_H
#define ONUS_WIRE_CHECK_H

#include "base/context.h"

/** The name of a field, such as "model.labels[2].states". */
typedef struct onus_field {
    char name[96];
} onus_field;

onus_field onus_field_named(const char *format, ...) ONUS_PRINTF(1, 2);

/** Every index must be below `bound`, the number of `things` ("states"). */
bool onus_check_indices(onus_context *context, onus_field field, const uint32_t *indices,
                        size_t count, size_t bound, const char *things);

/** The field must have `wanted` entries, one per `thing` ("state"). */
bool onus_check_length(onus_context *context, onus_field field, size_t length, size_t wanted,
                       const char *thing);

/** The names must be distinct and not empty. They lie `stride` bytes apart. */
bool onus_check_names(onus_context *context, onus_field field, char *const *first, size_t count,
                      size_t stride);

#endif
