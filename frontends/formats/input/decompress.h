/* decompress.h: gzip and xz, recognised by their first bytes. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_DECOMPRESS_H
#define ONUS_FRONTENDS_FORMATS_INPUT_DECOMPRESS_H

#include "frontends/formats/input/stream.h"

/** The decompressed bytes, or `packed` itself if it is not compressed, or NULL. All memory is
 *  that of the stream's pool. Checksums are verified once the end is read. */
onus_stream *onus_decompress(onus_stream *packed);

#endif
