#include "wire/check.h"

#include "base/table.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

onus_field onus_field_named(const char *format, ...)
{
    onus_field field;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(field.name, sizeof field.name, format, arguments);
    va_end(arguments);
    return field;
}

bool onus_check_indices(onus_context *context, onus_field field, const uint32_t *indices,
                        size_t count, size_t bound, const char *things)
{
    for (size_t at = 0; at < count; at++) {
        if (indices[at] >= bound) {
            const onus_field entry = onus_field_named("%s[%zu]", field.name, at);
            return ONUS_REJECT(context, entry.name, "%s is %" PRIu32 ", but there are %zu %s",
                               entry.name, indices[at], bound, things);
        }
        if (!onus_tick(context, at))
            return false;
    }
    return true;
}

bool onus_check_length(onus_context *context, onus_field field, size_t length, size_t wanted,
                       const char *thing)
{
    return length == wanted ||
           ONUS_REJECT(context, field.name, "%s has %zu entries, but needs %zu: one per %s",
                       field.name, length, wanted, thing);
}

bool onus_check_names(onus_context *context, onus_field field, char *const *first, size_t count,
                      size_t stride)
{
    ONUS_SCRATCH(scratch, context);
    onus_table seen = {0};
    for (size_t at = 0; at < count; at++) {
        const char *name = *(char *const *)((const char *)first + at * stride);
        const uint32_t number = onus_table_add(&scratch, &seen, name, strlen(name));
        if (number == ONUS_NONE || !onus_tick(context, at))
            return false;
        if (name[0] != '\0' && number == at)
            continue;
        const onus_field entry = onus_field_named("%s[%zu]", field.name, at);
        if (name[0] == '\0')
            return ONUS_REJECT(context, entry.name, "%s has no name", entry.name);
        return ONUS_REJECT(context, entry.name, "%s repeats the name '%s'", entry.name, name);
    }
    return true;
}
