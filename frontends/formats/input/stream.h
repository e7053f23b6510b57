/* stream.h: a buffered source of bytes. Files, decompressors, archive members and decoded text
 * are all streams, each reading from the one below. A stream lives in its pool. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_STREAM_H
#define ONUS_FRONTENDS_FORMATS_INPUT_STREAM_H

#include "base/pool.h"

/** The limit on what one stream yields, and so on decompressed bytes. */
#define ONUS_MAX_STREAM_BYTES (UINT64_C(16) << 30)

/** How much a source is asked for at once. */
enum { ONUS_STREAM_CHUNK = 64 << 10 };

/** Puts the next bytes, at most ONUS_STREAM_CHUNK, into `chunk`. A size of 0 marks the end. */
typedef bool onus_stream_source(void *source, char *chunk, size_t *size);

typedef struct onus_stream {
    onus_pool *pool;
    const char *name; /* Of the file, for messages. */
    onus_stream_source *read;
    void *source;
    ONUS_LIST(char) buffer;
    size_t start;   /* Of the bytes at hand, which end with the buffer. Readers advance it. */
    uint64_t total; /* Bytes read from the source. */
    bool ended;     /* The source has no more. */
} onus_stream;

/** Refuses a file, with a message that starts with its name, and yields false. */
#define ONUS_BAD_FILE(stream, ...)                                                                 \
    (onus_record_bad_file((stream), ONUS_INVALID, 0, __VA_ARGS__), false)

/** Likewise for a file that is past a limit. */
#define ONUS_OVERSIZED_FILE(stream, ...)                                                           \
    (onus_record_bad_file((stream), ONUS_TOO_LARGE, 0, __VA_ARGS__), false)

/** Records "file:line: message", or "file: message" for line 0. */
void onus_record_bad_file(const onus_stream *stream, onus_status status, uint64_t line,
                          const char *format, ...) ONUS_PRINTF(4, 5);

/** A stream with nothing at hand yet, or NULL. */
onus_stream *onus_stream_new(onus_pool *pool, const char *name, onus_stream_source *read,
                             void *source);

/** Reads until `wanted` bytes are at hand or the source has ended. May move them. Polls. */
bool onus_stream_fill(onus_stream *stream, size_t wanted);

/** Reads until all is at hand; ONUS_TOO_LARGE if that is more than `limit` bytes. */
bool onus_stream_fill_all(onus_stream *stream, size_t limit);

/** The bytes at hand. After a fill they are followed by a NUL. */
static inline char *onus_stream_bytes(const onus_stream *stream)
{
    return stream->buffer.items + stream->start;
}

static inline size_t onus_stream_size(const onus_stream *stream)
{
    return stream->buffer.count - stream->start;
}

/** Whether the bytes at hand have `magic` at `offset`. */
bool onus_stream_has(const onus_stream *stream, size_t offset, const char *magic);

#endif
