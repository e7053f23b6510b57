/* markup.h: writes users' text so that GraphViz shows it as it is, and numbers for people. */
#ifndef ONUS_VIZ_DOT_MARKUP_H
#define ONUS_VIZ_DOT_MARKUP_H

#include "base/text.h"

/** Even if each of them needs escaping, this many characters fit dot's scanner. */
enum { ONUS_TOOLTIP_CHARACTERS = 2000 };

size_t onus_character_count(const char *string);

/** Appends text for a label, plain or HTML. Past `most` characters it ends in an ellipsis.
 *  Control characters and ill-formed bytes become U+FFFD. */
void onus_write_label(onus_text *text, const char *string, size_t most);

/** Likewise for HTML, in up to `lines` that break at a blank or after a comma. Where there is none,
 *  the line is the last and may be half as long again. */
void onus_write_wrapped(onus_text *text, const char *string, size_t width, int lines);

/** Likewise for a tooltip, which may have several lines. */
void onus_write_tooltip(onus_text *text, const char *string);

/** Appends "1,460,287". */
void onus_write_number(onus_text *text, uint64_t count);

/** Appends "1 state" or "1,460,287 states". */
void onus_write_count(onus_text *text, uint64_t count, const char *thing);

typedef struct onus_spelled_probability {
    char text[32];
} onus_spelled_probability;

/** Three significant digits, or as many more as tell a probability from 1. */
onus_spelled_probability onus_spell_probability(double probability);

#endif
