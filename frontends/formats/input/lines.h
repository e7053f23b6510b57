/* lines.h: the lines of a text that are not blank, without their leading and trailing blanks. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_LINES_H
#define ONUS_FRONTENDS_FORMATS_INPUT_LINES_H

#include "frontends/formats/input/input.h"

enum { ONUS_MAX_LINE_BYTES = 16 << 20 };

/** Start with `{.text = stream}`, for a stream from onus_decode_text(). */
typedef struct onus_lines {
    onus_stream *text;
    uint64_t number;  /* Of the current line, from 1. */
    const char *line; /* Terminated; valid until the next is read. */
    size_t indent;    /* The blanks that it started with. */
    bool again;       /* Set this to get the current line once more. */
} onus_lines;

/** Refuses the current line, with a message that starts with "file:line: ", and yields false. */
#define ONUS_BAD_LINE(lines, ...)                                                                  \
    (onus_record_bad_file((lines)->text, ONUS_INVALID, (lines)->number, __VA_ARGS__), false)

/** Opens a text file through `input`, which owns all that the lines need. */
bool onus_lines_open(onus_lines *lines, onus_input *input, const char *path, const char *name);

/** The next line. NULL at the end and on failure, which onus_lines_ok() tells apart. */
const char *onus_next_line(onus_lines *lines);

static inline bool onus_lines_ok(const onus_lines *lines)
{
    return lines->text->pool->context->status == ONUS_OK;
}

#endif
