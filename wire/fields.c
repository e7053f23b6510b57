#include "wire/fields.h"

#include "base/text.h"

#include <string.h>

enum { START_GROUP = 3, END_GROUP = 4, DEEPEST_GROUP = 100, LENGTH_BYTES = 5 };

static bool take_bytes(onus_span *rest, uint64_t size, onus_span *taken)
{
    if (size > rest->size)
        return false;
    *taken = (onus_span){rest->bytes, size};
    *rest = (onus_span){rest->bytes + size, rest->size - size};
    return true;
}

static bool take_number(onus_span *rest, uint64_t *number)
{
    *number = 0;
    onus_span byte;
    for (unsigned shift = 0; shift < 64 && take_bytes(rest, 1, &byte); shift += 7) {
        *number |= (uint64_t)(byte.bytes[0] & 0x7f) << shift;
        if (byte.bytes[0] < 0x80)
            return true;
    }
    return false;
}

static bool take_tag(onus_span *rest, uint64_t *tag)
{
    return take_number(rest, tag) && *tag <= UINT32_MAX && *tag >> 3 != 0;
}

static bool take_value(onus_span *rest, uint64_t tag, unsigned depth, onus_packed_field *field)
{
    switch (tag & 7) {
    case PROTOBUF_C_WIRE_TYPE_VARINT:
        return take_number(rest, &field->number);
    case PROTOBUF_C_WIRE_TYPE_64BIT:
        return take_bytes(rest, 8, &field->content);
    case PROTOBUF_C_WIRE_TYPE_32BIT:
        return take_bytes(rest, 4, &field->content);
    case PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED:
        return take_number(rest, &field->number) &&
               take_bytes(rest, field->number, &field->content);
    case START_GROUP:
        for (uint64_t inner = 0; depth < DEEPEST_GROUP && take_tag(rest, &inner);) {
            if (inner == tag - START_GROUP + END_GROUP)
                return true;
            if (!take_value(rest, inner, depth + 1, field))
                break;
        }
        return false;
    default:
        return false;
    }
}

static bool fits(const ProtobufCFieldDescriptor *field, unsigned wire_type)
{
    if (field->label == PROTOBUF_C_LABEL_REPEATED &&
        wire_type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED)
        return true;
    switch (field->type) {
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_BYTES:
    case PROTOBUF_C_TYPE_MESSAGE:
        return wire_type == PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED;
    case PROTOBUF_C_TYPE_FIXED32:
    case PROTOBUF_C_TYPE_SFIXED32:
    case PROTOBUF_C_TYPE_FLOAT:
        return wire_type == PROTOBUF_C_WIRE_TYPE_32BIT;
    case PROTOBUF_C_TYPE_FIXED64:
    case PROTOBUF_C_TYPE_SFIXED64:
    case PROTOBUF_C_TYPE_DOUBLE:
        return wire_type == PROTOBUF_C_WIRE_TYPE_64BIT;
    default:
        return wire_type == PROTOBUF_C_WIRE_TYPE_VARINT;
    }
}

bool onus_take_field(const ProtobufCMessageDescriptor *message, onus_span *rest,
                     onus_packed_field *field)
{
    uint64_t tag = 0;
    *field = (onus_packed_field){0};
    if (!take_tag(rest, &tag) || !take_value(rest, tag, 0, field))
        return false;
    const ProtobufCFieldDescriptor *known =
        protobuf_c_message_descriptor_get_field(message, (unsigned)(tag >> 3));
    field->regular = known == NULL ? (tag & 7) != START_GROUP : fits(known, tag & 7);
    field->descriptor = field->regular ? known : NULL;
    return true;
}

bool onus_is_merged(const ProtobufCFieldDescriptor *field)
{
    return field->type == PROTOBUF_C_TYPE_MESSAGE && field->label != PROTOBUF_C_LABEL_REPEATED;
}

static bool finish(onus_text *text, onus_span *span)
{
    span->bytes = (const uint8_t *)onus_text_finish(text);
    span->size = text->bytes.count;
    return span->bytes != NULL;
}

bool onus_gather_field(onus_pool *pool, const ProtobufCMessageDescriptor *message, const char *name,
                       onus_span packed, onus_span *gathered)
{
    const ProtobufCFieldDescriptor *wanted =
        protobuf_c_message_descriptor_get_field_by_name(message, name);
    onus_text text = onus_text_open(pool);
    onus_packed_field field;
    for (uint64_t step = 0; onus_take_field(message, &packed, &field); step++) {
        if (field.descriptor == wanted)
            onus_text_append(&text, (const char *)field.content.bytes, field.content.size);
        if (!onus_tick(pool->context, step))
            return false;
    }
    return finish(&text, gathered);
}

static bool put_fields(onus_text *text, const ProtobufCMessageDescriptor *message, onus_span rest);

/* A varint that is padded to a fixed width, so that a length can be filled in afterwards. */
static void set_number(char *bytes, uint64_t number)
{
    for (unsigned at = 0; at < LENGTH_BYTES; at++, number >>= 7)
        bytes[at] = (char)((number & 0x7f) | (at + 1 < LENGTH_BYTES ? 0x80 : 0));
}

static bool put_message(onus_text *text, const ProtobufCFieldDescriptor *field, onus_span content)
{
    char head[2 * LENGTH_BYTES] = {0};
    set_number(head, field->id << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED);
    onus_text_append(text, head, sizeof head);
    const size_t start = text->bytes.count;
    if (!put_fields(text, field->descriptor, content) || text->failed)
        return false;
    set_number(text->bytes.items + start - LENGTH_BYTES, text->bytes.count - start);
    return true;
}

static bool put_fields(onus_text *text, const ProtobufCMessageDescriptor *message, onus_span rest)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    bool gathered[message->n_fields];
    memset(gathered, 0, sizeof gathered);
    onus_packed_field field;
    for (onus_span from = rest; onus_take_field(message, &rest, &field); from = rest) {
        const ProtobufCFieldDescriptor *known = field.descriptor;
        if (!onus_poll(scratch.context))
            return false;
        if (known == NULL || known->type != PROTOBUF_C_TYPE_MESSAGE) {
            onus_text_append(text, (const char *)from.bytes,
                             field.regular ? from.size - rest.size : 0);
            continue;
        }
        if (gathered[known - message->fields])
            continue;
        gathered[known - message->fields] = onus_is_merged(known);
        if (onus_is_merged(known) &&
            !onus_gather_field(&scratch, message, known->name, from, &field.content))
            return false;
        if (!put_message(text, known, field.content))
            return false;
    }
    return true;
}

bool onus_regularise(onus_pool *pool, const ProtobufCMessageDescriptor *message, onus_span packed,
                     onus_span *regular)
{
    onus_text text = onus_text_open(pool);
    return put_fields(&text, message, packed) && finish(&text, regular);
}
