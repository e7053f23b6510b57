/* text.h: strings that grow in a pool, and lists of notes.
 *
 * Appending reports nothing: after a failed allocation the text ignores the rest, and
 * onus_text_finish() returns NULL. Numbers follow the thread's locale, which the plugin sets to
 * "C" for the call and the program never changes. */
#ifndef ONUS_BASE_TEXT_H
#define ONUS_BASE_TEXT_H

#include "base/pool.h"

typedef struct onus_text {
    onus_pool *pool;
    ONUS_LIST(char) bytes;
    bool failed;
} onus_text;

static inline onus_text onus_text_open(onus_pool *pool)
{
    return (onus_text){.pool = pool};
}

void onus_text_append(onus_text *text, const char *bytes, size_t length);
void onus_text_add(onus_text *text, const char *string);
void onus_text_format(onus_text *text, const char *format, ...) ONUS_PRINTF(2, 3);

/** The terminated string so far, which the pool owns, or NULL. Appending may move it. */
char *onus_text_finish(onus_text *text);

/** Empties the text and keeps its room. */
static inline void onus_text_clear(onus_text *text)
{
    text->bytes.count = 0;
}

/** A new formatted string, or NULL. */
char *onus_format(onus_pool *pool, const char *format, ...) ONUS_PRINTF(2, 3);

typedef ONUS_LIST(char *) onus_strings;

/** Appends a formatted string, such as a note to the user. */
bool onus_note(onus_pool *pool, onus_strings *notes, const char *format, ...) ONUS_PRINTF(3, 4);

/** "" for a count of 1, otherwise "s". */
static inline const char *onus_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
