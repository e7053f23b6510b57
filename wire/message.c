#include "wire/message.h"

#include "wire/scan.h"

#include <string.h>

static void *allocate(void *pool, size_t size)
{
    /* The decoder has no other place where it could be stopped. */
    return onus_poll(((onus_pool *)pool)->context) ? onus_allocate(pool, size, 1) : NULL;
}

static void release(void *pool, void *memory)
{
    onus_release(pool, memory);
}

static bool check_size(onus_context *context, const ProtobufCMessageDescriptor *descriptor,
                       size_t size)
{
    return size <= ONUS_MAX_MESSAGE_BYTES ||
           ONUS_FAIL(context, ONUS_TOO_LARGE, "the %s takes %zu bytes; protobuf's limit is 2 GiB",
                     descriptor->short_name, size);
}

void *onus_unpack(onus_pool *pool, const ProtobufCMessageDescriptor *descriptor,
                  const uint8_t *bytes, size_t size)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_span packed = {bytes, size};
    bool regular = true;
    if (!check_size(pool->context, descriptor, size) ||
        !onus_scan_message(pool->context, descriptor, packed, &regular))
        return NULL;
    if (!regular && !onus_regularise(&scratch, descriptor, packed, &packed))
        return NULL;
    ProtobufCAllocator allocator = {.alloc = allocate, .free = release, .allocator_data = pool};
    ProtobufCMessage *message =
        protobuf_c_message_unpack(descriptor, &allocator, packed.size, packed.bytes);
    if (message == NULL)
        (void)ONUS_FAIL(pool->context, ONUS_INVALID, "not a well-formed %s message",
                        descriptor->name);
    return message;
}

/* Packs a message as protobuf-c does, but takes long lists of sub-messages one by one, to poll in
 * between. */
typedef struct packer {
    onus_context *context;
    uint8_t *bytes; /* NULL to count only. */
    size_t size;
    uint64_t steps;
} packer;

static void put_number(packer *packer, uint64_t number)
{
    do {
        if (packer->bytes != NULL)
            packer->bytes[packer->size] = (uint8_t)(number >= 0x80 ? number | 0x80 : number);
        packer->size++;
        number >>= 7;
    } while (number > 0);
}

/* Leaves the fields from `first` up to `end` to protobuf-c, by a descriptor that has no others. */
static void put_fields(packer *packer, const ProtobufCMessage *message, unsigned first,
                       unsigned end)
{
    ProtobufCMessageDescriptor descriptor = *message->descriptor;
    max_align_t room[descriptor.sizeof_message / sizeof(max_align_t) + 1];
    ProtobufCMessage *part = memcpy(room, message, descriptor.sizeof_message);
    part->descriptor = &descriptor;
    part->n_unknown_fields = end == descriptor.n_fields ? message->n_unknown_fields : 0;
    descriptor.fields += first;
    descriptor.n_fields = end - first;
    packer->size += packer->bytes == NULL
                        ? protobuf_c_message_get_packed_size(part)
                        : protobuf_c_message_pack(part, packer->bytes + packer->size);
}

static bool put_message(packer *packer, const ProtobufCMessage *message);

static bool put_list(packer *packer, const ProtobufCMessage *message,
                     const ProtobufCFieldDescriptor *field)
{
    const size_t count = *(const size_t *)((const char *)message + field->quantifier_offset);
    ProtobufCMessage *const *items =
        *(ProtobufCMessage *const *const *)((const char *)message + field->offset);
    for (size_t at = 0; at < count; at++) {
        struct packer counter = {.context = packer->context};
        if (!onus_tick(packer->context, packer->steps++) || !put_message(&counter, items[at]))
            return false;
        put_number(packer, field->id << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED);
        put_number(packer, counter.size);
        if (packer->bytes == NULL)
            packer->size += counter.size;
        else if (!put_message(packer, items[at]))
            return false;
    }
    return true;
}

static bool put_message(packer *packer, const ProtobufCMessage *message)
{
    const ProtobufCMessageDescriptor *descriptor = message->descriptor;
    unsigned first = 0;
    for (unsigned at = 0; at < descriptor->n_fields; at++) {
        const ProtobufCFieldDescriptor *field = &descriptor->fields[at];
        if (field->type != PROTOBUF_C_TYPE_MESSAGE || field->label != PROTOBUF_C_LABEL_REPEATED)
            continue;
        put_fields(packer, message, first, at);
        if (!put_list(packer, message, field))
            return false;
        first = at + 1;
    }
    put_fields(packer, message, first, descriptor->n_fields);
    return true;
}

bool onus_packed_size(onus_context *context, const ProtobufCMessage *message, size_t *size)
{
    packer counter = {.context = context};
    const bool counted = put_message(&counter, message);
    *size = counter.size;
    return counted && check_size(context, message->descriptor, *size);
}

bool onus_pack_into(onus_context *context, const ProtobufCMessage *message, uint8_t *bytes)
{
    return put_message(&(packer){.context = context, .bytes = bytes}, message);
}

bool onus_pack(onus_pool *pool, const ProtobufCMessage *message, ProtobufCBinaryData *packed)
{
    if (!onus_packed_size(pool->context, message, &packed->len))
        return false;
    packed->data = ONUS_NEW(pool, uint8_t, packed->len);
    return packed->data != NULL && onus_pack_into(pool->context, message, packed->data);
}

void *onus_new_message(onus_pool *pool, const ProtobufCMessageDescriptor *descriptor)
{
    void *message = onus_allocate(pool, 1, descriptor->sizeof_message);
    if (message != NULL)
        protobuf_c_message_init(descriptor, message);
    return message;
}

void *onus_new_messages(onus_pool *pool, const ProtobufCMessageDescriptor *descriptor, size_t count)
{
    void **pointers = ONUS_NEW(pool, void *, count);
    char *messages = onus_allocate(pool, count, descriptor->sizeof_message);
    if (pointers == NULL || messages == NULL)
        return NULL;
    for (size_t at = 0; at < count; at++) {
        pointers[at] = messages + at * descriptor->sizeof_message;
        protobuf_c_message_init(descriptor, pointers[at]);
        if (!onus_tick(pool->context, at))
            return NULL;
    }
    return (void *)pointers;
}
