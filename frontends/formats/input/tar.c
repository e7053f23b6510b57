#include "frontends/formats/input/tar.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

enum { MAGIC_OFFSET = 257 };

bool onus_is_tar(const onus_stream *stream)
{
    /* Text can say "ustar" there too, but has no NUL. */
    return onus_stream_has(stream, MAGIC_OFFSET, "ustar") &&
           memchr(onus_stream_bytes(stream), '\0', MAGIC_OFFSET) != NULL;
}

static la_ssize_t supply(struct archive *archive, void *source, const void **bytes)
{
    (void)archive;
    onus_stream *packed = source;
    if (!onus_stream_fill(packed, 1))
        return ARCHIVE_FATAL;
    const size_t size = onus_stream_size(packed);
    *bytes = onus_stream_bytes(packed);
    packed->start += size;
    return (la_ssize_t)size;
}

static bool refuse_archive(const onus_tar *tar)
{
    const char *cause = archive_error_string(tar->archive);
    return ONUS_BAD_FILE(tar->packed, "the tar archive is damaged or cut short (%s)",
                         cause == NULL ? "no cause given" : cause);
}

bool onus_tar_open(onus_stream *packed, onus_tar *tar)
{
    *tar = (onus_tar){.packed = packed, .archive = archive_read_new()};
    if (tar->archive == NULL)
        return ONUS_OUT_OF_MEMORY(packed->pool->context);
    if (archive_read_support_format_tar(tar->archive) != ARCHIVE_OK ||
        archive_read_open(tar->archive, packed, NULL, supply, NULL) != ARCHIVE_OK)
        return refuse_archive(tar);
    return onus_tar_next(tar);
}

/* The checksum of a compressed archive comes after its padding. */
static bool read_to_end(onus_stream *packed)
{
    while (!packed->ended) {
        packed->start = packed->buffer.count;
        if (!onus_stream_fill(packed, 1))
            return false;
    }
    return true;
}

/* macOS puts a member "._NAME" with Finder's data before each file. */
static bool is_finder_data(const char *name)
{
    const char *slash = strrchr(name, '/');
    return strncmp(slash == NULL ? name : slash + 1, "._", 2) == 0;
}

bool onus_tar_next(onus_tar *tar)
{
    tar->member_name = NULL;
    while (onus_poll(tar->packed->pool->context)) {
        struct archive_entry *entry = NULL;
        const int outcome = archive_read_next_header(tar->archive, &entry);
        if (outcome == ARCHIVE_EOF)
            return read_to_end(tar->packed);
        if (outcome != ARCHIVE_OK && outcome != ARCHIVE_WARN)
            return refuse_archive(tar);
        /* Holes would let a member grow past what the stream's limit has seen. */
        if (archive_entry_sparse_count(entry) > 0)
            return ONUS_BAD_FILE(tar->packed,
                                 "the archive has a sparse member; pack it without --sparse");
        const char *name = archive_entry_pathname(entry);
        if (name != NULL && archive_entry_filetype(entry) == AE_IFREG && !is_finder_data(name)) {
            tar->member_name = strncmp(name, "./", 2) == 0 ? name + 2 : name;
            tar->member_size = (uint64_t)archive_entry_size(entry);
            return true;
        }
    }
    return false;
}

bool onus_tar_read(void *tar, char *chunk, size_t *size)
{
    const la_ssize_t count =
        archive_read_data(((onus_tar *)tar)->archive, chunk, ONUS_STREAM_CHUNK);
    *size = count < 0 ? 0 : (size_t)count;
    return count >= 0 || refuse_archive(tar);
}

void onus_tar_close(onus_tar *tar)
{
    archive_read_free(tar->archive);
    *tar = (onus_tar){0};
}
