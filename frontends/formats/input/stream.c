#include "frontends/formats/input/stream.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void onus_record_bad_file(const onus_stream *stream, onus_status status, uint64_t line,
                          const char *format, ...)
{
    onus_context *context = stream->pool->context;
    char cause[sizeof context->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (line == 0)
        onus_record_failure(context, status, "", "%s: %s", stream->name, cause);
    else
        onus_record_failure(context, status, "", "%s:%" PRIu64 ": %s", stream->name, line, cause);
}

onus_stream *onus_stream_new(onus_pool *pool, const char *name, onus_stream_source *read,
                             void *source)
{
    onus_stream *stream = ONUS_NEW(pool, onus_stream, 1);
    if (stream != NULL)
        *stream = (onus_stream){.pool = pool, .name = name, .read = read, .source = source};
    return stream;
}

static bool read_chunk(onus_stream *stream)
{
    if (stream->start > 0) {
        memmove(stream->buffer.items, onus_stream_bytes(stream), onus_stream_size(stream));
        stream->buffer.count -= stream->start;
        stream->start = 0;
    }
    size_t size = 0;
    if (!onus_poll(stream->pool->context) ||
        !ONUS_RESERVE(stream->pool, &stream->buffer, (size_t)ONUS_STREAM_CHUNK + 1) ||
        !stream->read(stream->source, stream->buffer.items + stream->buffer.count, &size))
        return false;
    stream->buffer.count += size;
    stream->buffer.items[stream->buffer.count] = '\0';
    stream->total += size;
    stream->ended = size == 0;
    return stream->total <= ONUS_MAX_STREAM_BYTES ||
           ONUS_OVERSIZED_FILE(stream, "the file unpacks to more than the limit of %d GiB",
                               (int)(ONUS_MAX_STREAM_BYTES >> 30));
}

bool onus_stream_fill(onus_stream *stream, size_t wanted)
{
    while (!stream->ended && onus_stream_size(stream) < wanted)
        if (!read_chunk(stream))
            return false;
    return true;
}

bool onus_stream_fill_all(onus_stream *stream, size_t limit)
{
    return onus_stream_fill(stream, limit + 1) &&
           (onus_stream_size(stream) <= limit ||
            ONUS_OVERSIZED_FILE(stream, "the limit for this kind of file is %zu MiB", limit >> 20));
}

bool onus_stream_has(const onus_stream *stream, size_t offset, const char *magic)
{
    const size_t length = strlen(magic);
    return onus_stream_size(stream) >= offset + length &&
           memcmp(onus_stream_bytes(stream) + offset, magic, length) == 0;
}
