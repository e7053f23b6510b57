#include "wire/scan.h"

#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

/* A field's place in the outermost message. */
typedef struct place {
    const struct place *parent;
    const ProtobufCFieldDescriptor *field;
    size_t occurrence;
} place;

static size_t write_place(const place *at, char *name, size_t size)
{
    if (at == NULL)
        return 0;
    const size_t used = write_place(at->parent, name, size);
    const char *dot = used == 0 ? "" : ".";
    if (at->field->label == PROTOBUF_C_LABEL_REPEATED)
        (void)snprintf(name + used, size - used, "%s%s[%zu]", dot, at->field->name, at->occurrence);
    else
        (void)snprintf(name + used, size - used, "%s%s", dot, at->field->name);
    return strlen(name);
}

static bool reject(onus_context *context, const place *at, const char *fault)
{
    char name[sizeof context->field] = "";
    write_place(at, name, sizeof name);
    return ONUS_REJECT(context, name, "%s %s", at == NULL ? "the message" : name, fault);
}

static bool scan_fields(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                        const place *parent, onus_span rest, bool *regular);

static bool check_value(onus_context *context, const place *at, const onus_packed_field *field,
                        bool *regular)
{
    const onus_span content = field->content;
    switch (at->field->type) {
    case PROTOBUF_C_TYPE_STRING:
        if (content.size > 0 && memchr(content.bytes, 0, content.size) != NULL)
            return reject(context, at, "contains a NUL byte");
        return onus_utf8_valid((const char *)content.bytes, content.size) ||
               reject(context, at, "is not UTF-8");
    case PROTOBUF_C_TYPE_ENUM:
        return (field->number <= INT32_MAX &&
                protobuf_c_enum_descriptor_get_value(at->field->descriptor, (int)field->number) !=
                    NULL) ||
               reject(context, at, "has a value that this release does not know");
    case PROTOBUF_C_TYPE_MESSAGE:
        *regular = *regular && (at->occurrence == 0 || !onus_is_merged(at->field));
        return scan_fields(context, at->field->descriptor, at, content, regular);
    default:
        return true;
    }
}

static bool scan_fields(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                        const place *parent, onus_span rest, bool *regular)
{
    uint32_t occurrences[descriptor->n_fields];
    memset(occurrences, 0, sizeof occurrences);
    for (uint64_t step = 0; rest.size > 0; step++) {
        onus_packed_field field;
        if (!onus_tick(context, step))
            return false;
        if (!onus_take_field(descriptor, &rest, &field))
            return reject(context, parent, "is cut short or is not protobuf");
        *regular = *regular && field.regular;
        if (field.descriptor == NULL)
            continue;
        const place at = {parent, field.descriptor,
                          occurrences[field.descriptor - descriptor->fields]++};
        if (!check_value(context, &at, &field, regular))
            return false;
    }
    return true;
}

bool onus_scan_message(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                       onus_span packed, bool *regular)
{
    *regular = true;
    return scan_fields(context, descriptor, NULL, packed, regular);
}
