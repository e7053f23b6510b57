#include "frontends/formats/input/decompress.h"

#include <lzma.h>
#include <zlib.h>

enum { LONGEST_MAGIC = 10, GZIP_WINDOW = 16 + MAX_WBITS };

static const char gzip_magic[] = "\x1f\x8b\x08";

typedef struct gzip_source {
    onus_stream *packed;
    z_stream state;
    bool between_members; /* A file may be several gzip files, one after the other. */
} gzip_source;

typedef struct xz_source {
    onus_stream *packed;
    lzma_allocator allocator;
    lzma_stream state;
    bool ended;
} xz_source;

static void *allocate_for_gzip(void *pool, unsigned count, unsigned size)
{
    return onus_allocate(pool, count, size);
}

static void *allocate_for_xz(void *pool, size_t count, size_t size)
{
    return onus_allocate(pool, count, size);
}

static void release(void *pool, void *memory)
{
    onus_release(pool, memory);
}

static bool refuse_data(const onus_stream *packed, const char *format, bool cut_short)
{
    return ONUS_BAD_FILE(packed, "the %s data is %s", format, cut_short ? "cut short" : "damaged");
}

static bool read_gzip(void *source, char *chunk, size_t *size)
{
    gzip_source *gzip = source;
    onus_stream *packed = gzip->packed;
    gzip->state.next_out = (Bytef *)chunk;
    gzip->state.avail_out = ONUS_STREAM_CHUNK;
    while (gzip->state.avail_out == ONUS_STREAM_CHUNK) {
        if (!onus_stream_fill(packed, sizeof gzip_magic))
            return false;
        if (gzip->between_members && !onus_stream_has(packed, 0, gzip_magic))
            break; /* Like gzip itself, pass over the padding that some writers add. */
        gzip->state.next_in = (Bytef *)onus_stream_bytes(packed);
        gzip->state.avail_in = (uInt)onus_stream_size(packed);
        const int outcome = inflate(&gzip->state, Z_NO_FLUSH);
        packed->start = packed->buffer.count - gzip->state.avail_in;
        gzip->between_members = outcome == Z_STREAM_END;
        if (gzip->between_members ? inflateReset(&gzip->state) != Z_OK : outcome != Z_OK)
            return refuse_data(packed, "gzip", outcome == Z_BUF_ERROR);
    }
    *size = ONUS_STREAM_CHUNK - gzip->state.avail_out;
    return true;
}

static bool read_xz(void *source, char *chunk, size_t *size)
{
    xz_source *xz = source;
    onus_stream *packed = xz->packed;
    xz->state.next_out = (uint8_t *)chunk;
    xz->state.avail_out = ONUS_STREAM_CHUNK;
    while (!xz->ended && xz->state.avail_out == ONUS_STREAM_CHUNK) {
        if (!onus_stream_fill(packed, 1))
            return false;
        xz->state.next_in = (uint8_t *)onus_stream_bytes(packed);
        xz->state.avail_in = onus_stream_size(packed);
        const lzma_ret outcome = lzma_code(&xz->state, packed->ended ? LZMA_FINISH : LZMA_RUN);
        packed->start = packed->buffer.count - xz->state.avail_in;
        xz->ended = outcome == LZMA_STREAM_END;
        if (!xz->ended && outcome != LZMA_OK)
            return refuse_data(packed, "xz", outcome == LZMA_BUF_ERROR);
    }
    *size = ONUS_STREAM_CHUNK - xz->state.avail_out;
    return true;
}

static onus_stream *stream_if(bool started, onus_stream *packed, onus_stream_source *read,
                              void *source)
{
    return started || ONUS_BAD_FILE(packed, "the decompressor cannot start")
               ? onus_stream_new(packed->pool, packed->name, read, source)
               : NULL;
}

static onus_stream *open_gzip(onus_stream *packed)
{
    gzip_source *gzip = ONUS_NEW(packed->pool, gzip_source, 1);
    if (gzip == NULL)
        return NULL;
    gzip->packed = packed;
    gzip->state = (z_stream){.zalloc = allocate_for_gzip, .zfree = release, .opaque = packed->pool};
    return stream_if(inflateInit2(&gzip->state, GZIP_WINDOW) == Z_OK, packed, read_gzip, gzip);
}

static onus_stream *open_xz(onus_stream *packed)
{
    xz_source *xz = ONUS_NEW(packed->pool, xz_source, 1);
    if (xz == NULL)
        return NULL;
    xz->packed = packed;
    xz->allocator = (lzma_allocator){allocate_for_xz, release, packed->pool};
    xz->state.allocator = &xz->allocator;
    const lzma_ret outcome = lzma_stream_decoder(&xz->state, UINT64_MAX, LZMA_CONCATENATED);
    return stream_if(outcome == LZMA_OK, packed, read_xz, xz);
}

onus_stream *onus_decompress(onus_stream *packed)
{
    static const struct {
        size_t offset;
        const char *magic, *name;
    } others[] = {
        {0, "PK\x03\x04", "zip"}, {4, "1AY&SY", "bzip2"}, {0, "\x28\xb5\x2f\xfd", "zstd"}};
    if (!onus_stream_fill(packed, LONGEST_MAGIC))
        return NULL;
    if (onus_stream_has(packed, 0, gzip_magic))
        return open_gzip(packed);
    if (onus_stream_has(packed, 0, "\3757zXZ"))
        return open_xz(packed);
    for (size_t at = 0; at < ONUS_COUNT_OF(others); at++) {
        if (onus_stream_has(packed, others[at].offset, others[at].magic)) {
            (void)ONUS_BAD_FILE(packed, "this is a %s file; unpack it, or use gzip or xz",
                                others[at].name);
            return NULL;
        }
    }
    return packed;
}
