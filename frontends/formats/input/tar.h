/* tar.h: the regular files of a tar archive, one after the other. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_TAR_H
#define ONUS_FRONTENDS_FORMATS_INPUT_TAR_H

#include "frontends/formats/input/stream.h"

enum { ONUS_TAR_BLOCK = 512 };

/** All zero is the closed archive. An open one must not be moved. */
typedef struct onus_tar {
    onus_stream *packed;
    struct archive *archive;
    const char *member_name; /* Until the next member; NULL after the last. */
    uint64_t member_size;    /* As its header claims. */
} onus_tar;

/** Whether the bytes at hand, of which there should be a block, start an archive. */
bool onus_is_tar(const onus_stream *stream);

/** Moves to the first member. Close the archive even if this fails. */
bool onus_tar_open(onus_stream *packed, onus_tar *tar);

/** Moves to the next member, or past the last. */
bool onus_tar_next(onus_tar *tar);

/** The source of a stream of the current member. */
bool onus_tar_read(void *tar, char *chunk, size_t *size);

void onus_tar_close(onus_tar *tar);

#endif
