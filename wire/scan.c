#include "wire/scan.h"

#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

typedef struct span {
    const uint8_t *bytes;
    size_t size;
} span;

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

static bool take_bytes(span *rest, uint64_t size, span *taken)
{
    if (size > rest->size)
        return false;
    *taken = (span){rest->bytes, size};
    *rest = (span){rest->bytes + size, rest->size - size};
    return true;
}

static bool take_number(span *rest, uint64_t *number)
{
    *number = 0;
    span byte;
    for (unsigned shift = 0; shift < 64 && take_bytes(rest, 1, &byte); shift += 7) {
        *number |= (uint64_t)(byte.bytes[0] & 0x7f) << shift;
        if (byte.bytes[0] < 0x80)
            return true;
    }
    return false;
}

static bool take_value(span *rest, unsigned wire_type, uint64_t *number, span *content)
{
    switch (wire_type) {
    case PROTOBUF_C_WIRE_TYPE_VARINT:
        return take_number(rest, number);
    case PROTOBUF_C_WIRE_TYPE_64BIT:
        return take_bytes(rest, 8, content);
    case PROTOBUF_C_WIRE_TYPE_32BIT:
        return take_bytes(rest, 4, content);
    case PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED:
        return take_number(rest, number) && take_bytes(rest, *number, content);
    default:
        return false;
    }
}

static bool scan_fields(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                        const place *parent, span rest);

static bool check_value(onus_context *context, const place *at, uint64_t number, span content)
{
    switch (at->field->type) {
    case PROTOBUF_C_TYPE_STRING:
        if (content.size > 0 && memchr(content.bytes, 0, content.size) != NULL)
            return reject(context, at, "contains a NUL byte");
        return onus_utf8_valid((const char *)content.bytes, content.size) ||
               reject(context, at, "is not UTF-8");
    case PROTOBUF_C_TYPE_ENUM:
        return (number <= INT32_MAX &&
                protobuf_c_enum_descriptor_get_value(at->field->descriptor, (int)number) != NULL) ||
               reject(context, at, "has a value that this release does not know");
    case PROTOBUF_C_TYPE_MESSAGE:
        /* protobuf-c would merge the two, at a cost quadratic in their number. */
        if (at->occurrence > 0 && at->field->label != PROTOBUF_C_LABEL_REPEATED)
            return reject(context, at, "is given twice");
        return scan_fields(context, at->field->descriptor, at, content);
    default:
        return true;
    }
}

static bool scan_fields(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                        const place *parent, span rest)
{
    uint32_t occurrences[descriptor->n_fields];
    memset(occurrences, 0, sizeof occurrences);
    for (uint64_t step = 0; rest.size > 0; step++) {
        uint64_t tag = 0;
        uint64_t number = 0;
        span content = {0};
        if (!onus_tick(context, step))
            return false;
        if (!take_number(&rest, &tag) || tag > UINT32_MAX ||
            !take_value(&rest, tag & 7, &number, &content))
            return reject(context, parent, "is cut short or is not protobuf");
        const ProtobufCFieldDescriptor *field =
            protobuf_c_message_descriptor_get_field(descriptor, (unsigned)(tag >> 3));
        if (field == NULL)
            continue;
        const place at = {parent, field, occurrences[field - descriptor->fields]++};
        if (!check_value(context, &at, number, content))
            return false;
    }
    return true;
}

bool onus_scan_message(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                       const uint8_t *bytes, size_t size)
{
    return scan_fields(context, descriptor, NULL, (span){bytes, size});
}

ProtobufCBinaryData onus_find_field(const ProtobufCMessageDescriptor *descriptor, const char *name,
                                    const uint8_t *bytes, size_t size)
{
    const uint32_t id = protobuf_c_message_descriptor_get_field_by_name(descriptor, name)->id;
    span rest = {bytes, size};
    span content = {0};
    uint64_t tag = 0;
    uint64_t number = 0;
    while (take_number(&rest, &tag) && take_value(&rest, tag & 7, &number, &content))
        if (tag == (id << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED))
            return (ProtobufCBinaryData){content.size, (uint8_t *)content.bytes};
    return (ProtobufCBinaryData){0};
}
