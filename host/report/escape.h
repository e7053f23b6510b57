/* escape.h: appends users' text so that it stays text in each kind of output.
 *
 * Where a format has no way to carry a control character or a byte that is not UTF-8, it is
 * spelled out as \x1b. Everything here takes linear time and fails as onus_text does. */
#ifndef ONUS_HOST_REPORT_ESCAPE_H
#define ONUS_HOST_REPORT_ESCAPE_H

#include "base/text.h"

typedef enum onus_medium {
    ONUS_AS_LINE,     /* Part of one line on a terminal. */
    ONUS_AS_LINES,    /* Likewise, but line ends and tabs pass. */
    ONUS_AS_MARKUP,   /* HTML or XML: content or a quoted attribute. */
    ONUS_AS_MARKDOWN, /* Running text or a table cell. */
    ONUS_AS_JSON,     /* The inside of a string. */
    ONUS_AS_CSV,      /* The inside of a quoted cell. */
} onus_medium;

void onus_escape_bytes(onus_text *text, onus_medium medium, const char *bytes, size_t length);
void onus_escape(onus_text *text, onus_medium medium, const char *string);

/** Appends `pattern` as it is, but each '$' in it stands for the next string, which is escaped. */
void onus_fill(onus_text *text, onus_medium medium, const char *pattern, ...);

/** For the condition of a loop that writes much: false once the text has failed, which it does if
 *  the work is cancelled. */
static inline bool onus_text_goes_on(onus_text *text, size_t step)
{
    text->failed |= !onus_tick(text->pool->context, step);
    return !text->failed;
}

/** Appends a whole CSV cell. One that a spreadsheet would run gets an apostrophe in front. */
void onus_write_cell(onus_text *text, const char *string);

/** How many columns of a terminal the string takes once it is escaped as a line. */
size_t onus_columns(const char *string);

#endif
