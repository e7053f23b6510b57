#include "wire/message.h"

#include "wire/scan.h"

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
    if (!check_size(pool->context, descriptor, size) ||
        !onus_scan_message(pool->context, descriptor, bytes, size))
        return NULL;
    ProtobufCAllocator allocator = {.alloc = allocate, .free = release, .allocator_data = pool};
    ProtobufCMessage *message = protobuf_c_message_unpack(descriptor, &allocator, size, bytes);
    if (message == NULL)
        (void)ONUS_FAIL(pool->context, ONUS_INVALID, "not a well-formed %s message",
                        descriptor->name);
    return message;
}

bool onus_packed_size(onus_context *context, const ProtobufCMessage *message, size_t *size)
{
    *size = protobuf_c_message_get_packed_size(message);
    return check_size(context, message->descriptor, *size);
}

bool onus_pack(onus_pool *pool, const ProtobufCMessage *message, ProtobufCBinaryData *packed)
{
    if (!onus_packed_size(pool->context, message, &packed->len))
        return false;
    packed->data = ONUS_NEW(pool, uint8_t, packed->len);
    if (packed->data == NULL)
        return false;
    protobuf_c_message_pack(message, packed->data);
    return true;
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
    }
    return (void *)pointers;
}
