/* lines.h: running text for a terminal, broken to fit its width. Fails as the text does. */
#ifndef ONUS_HOST_REPORT_LINES_H
#define ONUS_HOST_REPORT_LINES_H

#include "base/text.h"

enum { ONUS_LINE_COLUMNS = 100 };

/** Start with `{.text = text}`, and set what else is needed. */
typedef struct onus_line {
    onus_text *text;
    bool colour;
    size_t hang;   /* The indentation after a break. */
    size_t column; /* How far the line has got. */
} onus_line;

/** Appends words, escaped and in an ink of grid.h. Blanks that the line starts with stay. A word
 *  that is longer than a line is broken only after commas. NULL counts as a failure. */
void onus_add_words(onus_line *line, const char *ink, const char *words);

/** Appends blanks up to that column, and `least` of them at any rate. */
void onus_pad_line(onus_line *line, size_t column, size_t least);

void onus_end_line(onus_line *line);

/** A whole line with a hanging indent; nothing if `words` is empty. */
void onus_write_line(onus_text *text, bool colour, size_t indent, const char *ink,
                     const char *words);

/** A command for the shell, continued with a backslash between its options where that is needed. */
void onus_write_command(onus_text *text, bool colour, size_t indent, const char *command);

#endif
