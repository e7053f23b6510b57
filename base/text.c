#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Where `length` more bytes and a terminator can go, or NULL. */
static char *make_room(onus_text *text, size_t length)
{
    text->failed = text->failed || !ONUS_RESERVE(text->pool, &text->bytes, length + 1);
    return text->failed ? NULL : text->bytes.items + text->bytes.count;
}

void onus_text_append(onus_text *text, const char *bytes, size_t length)
{
    char *end = make_room(text, length);
    if (end == NULL || length == 0)
        return;
    memcpy(end, bytes, length);
    text->bytes.count += length;
}

void onus_text_add(onus_text *text, const char *string)
{
    onus_text_append(text, string, strlen(string));
}

ONUS_PRINTF(2, 0) static void append_formatted(onus_text *text, const char *format, va_list values)
{
    char start[256];
    va_list copy;
    va_copy(copy, values);
    const int written = vsnprintf(start, sizeof start, format, copy);
    va_end(copy);
    const size_t length = written < 0 ? 0 : (size_t)written;
    if (length < sizeof start) {
        onus_text_append(text, start, length);
        return;
    }
    char *end = make_room(text, length);
    if (end != NULL)
        text->bytes.count += (size_t)vsnprintf(end, length + 1, format, values);
}

void onus_text_format(onus_text *text, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    append_formatted(text, format, values);
    va_end(values);
}

char *onus_text_finish(onus_text *text)
{
    char *end = make_room(text, 0);
    if (end == NULL)
        return NULL;
    *end = '\0';
    return text->bytes.items;
}

char *onus_format(onus_pool *pool, const char *format, ...)
{
    onus_text text = onus_text_open(pool);
    va_list values;
    va_start(values, format);
    append_formatted(&text, format, values);
    va_end(values);
    return onus_text_finish(&text);
}

bool onus_note(onus_pool *pool, onus_strings *notes, const char *format, ...)
{
    onus_text text = onus_text_open(pool);
    va_list values;
    va_start(values, format);
    append_formatted(&text, format, values);
    va_end(values);
    char *note = onus_text_finish(&text);
    return note != NULL && ONUS_PUSH(pool, notes, note);
}
