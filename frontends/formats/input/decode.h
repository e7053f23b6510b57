/* decode.h: turns text, however it was saved, into UTF-8 with "\n" for line ends.
 *
 * UTF-16 and UTF-32 are known by their byte-order mark or their zero bytes. In other text, a byte
 * that is no part of a UTF-8 character is read as Windows-1252, which extends Latin-1. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_DECODE_H
#define ONUS_FRONTENDS_FORMATS_INPUT_DECODE_H

#include "frontends/formats/input/code_page.h"
#include "frontends/formats/input/stream.h"

/** The text, in the pool of `raw`, or NULL. It has no byte-order marks; a NUL is a fault. */
onus_stream *onus_decode_text(onus_stream *raw);

/** The bytes that such a text has so far read as Windows-1252. */
onus_guessed_bytes onus_guessed_in(const onus_stream *text);

/** The code of a well-formed UTF-8 character of that length. */
uint32_t onus_character_at(const char *bytes, size_t length);

#endif
