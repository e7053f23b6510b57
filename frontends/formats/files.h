/* files.h: reads a whole file, however it was packed and saved.
 *
 * The path "-" is standard input. gzip, xz and a tar file of one member are unpacked, whatever
 * the name. A silent pipe does not hold up cancelling. Faults are ONUS_INVALID, or ONUS_TOO_LARGE
 * past a limit, with a message that starts with the file's name. Takes linear time. */
#ifndef ONUS_FRONTENDS_FORMATS_FILES_H
#define ONUS_FRONTENDS_FORMATS_FILES_H

#include "base/text.h"

/** The limit on a file that these functions read. */
enum { ONUS_MAX_WHOLE_FILE_BYTES = 256 << 20 };

typedef struct onus_file {
    const char *name; /* For messages: see onus_file_name(). */
    char *bytes;      /* Terminated. */
    size_t size;
} onus_file;

/** What messages call a path: itself in valid UTF-8, or "<stdin>". NULL on failure. */
char *onus_file_name(onus_pool *pool, const char *path);

/** Reads the bytes as they are. */
bool onus_read_bytes(onus_pool *pool, const char *path, onus_file *file);

/** Reads UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends, and yields UTF-8 with "\n" for line
 *  ends, without byte-order mark and without NUL. */
bool onus_read_text(onus_pool *pool, const char *path, onus_file *file);

/** Likewise, with a note if it is read as Latin-1 and a name in double quotes depends on that. */
bool onus_read_text_with_notes(onus_pool *pool, const char *path, onus_file *file,
                               onus_strings *notes);

#endif
