#include "frontends/terms/source.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Characters of a long line that are shown on either side of the place. */
enum { SHOWN_AROUND = 60, LONGEST_CHARACTER = 4 };

const source_file *source_new(onus_pool *pool, const char *name, const char *text, size_t length)
{
    if (length > SOURCE_MAX_TEXT_BYTES) {
        onus_record_failure(pool->context, ONUS_TOO_LARGE, "",
                            "%s: a model's text is limited to %d MiB", name,
                            SOURCE_MAX_TEXT_BYTES >> 20);
        return NULL;
    }
    source_file *source = ONUS_NEW(pool, source_file, 1);
    if (source == NULL)
        return NULL;
    source->name = onus_copy_string(pool, name, strlen(name));
    source->text = onus_copy_string(pool, text, length);
    source->length = (uint32_t)length;
    return source->name == NULL || source->text == NULL ? NULL : source;
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

void source_advance(const source_file *source, source_position *position, uint32_t offset)
{
    for (; position->offset < offset; position->offset++) {
        const char byte = source->text[position->offset];
        if (byte == '\n') {
            position->line++;
            position->column = 1;
        } else if (!continues_character(byte)) {
            position->column++;
        }
    }
}

static source_position position_of(source_place place)
{
    source_position position = SOURCE_FIRST_POSITION;
    source_advance(place.source, &position, place.offset);
    return position;
}

uint32_t source_line(source_place place)
{
    return position_of(place).line;
}

typedef struct excerpt {
    char text[2 * (SHOWN_AROUND + LONGEST_CHARACTER) + 1];
    bool cut_before, cut_after;
    int caret; /* Characters before the place. */
} excerpt;

static excerpt excerpt_around(source_place place)
{
    const char *text = place.source->text;
    uint32_t start = place.offset;
    uint32_t end = place.offset;
    while (start > 0 && text[start - 1] != '\n' && place.offset - start < SHOWN_AROUND)
        start--;
    while (start < place.offset && continues_character(text[start]))
        start++;
    while (end < place.source->length && text[end] != '\n' && end - place.offset < SHOWN_AROUND)
        end++;
    while (end > place.offset && continues_character(text[end]))
        end--;

    excerpt shown = {.cut_before = start > 0 && text[start - 1] != '\n',
                     .cut_after = end < place.source->length && text[end] != '\n'};
    for (uint32_t at = start; at < end; at++) {
        /* One blank for a tab or another control character keeps the caret in its place. */
        shown.text[at - start] = (char)((unsigned char)text[at] < ' ' ? ' ' : text[at]);
        shown.caret += at < place.offset && !continues_character(text[at]);
    }
    return shown;
}

void source_report(onus_context *context, onus_status status, source_place place,
                   const char *format, ...)
{
    char message[sizeof context->message / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    const source_position position = position_of(place);
    char numbers[32] = "";
    if (!place.source->unnumbered)
        (void)snprintf(numbers, sizeof numbers, ":%u:%u", position.line, position.column);
    const excerpt shown = excerpt_around(place);
    const char *before = shown.cut_before ? "..." : "";
    const int first_line = (int)strcspn(message, "\n");
    onus_record_failure(context, status, "", "%s%s: %.*s\n  %s%s%s\n  %*s^%s", place.source->name,
                        numbers, first_line, message, before, shown.text,
                        shown.cut_after ? "..." : "", shown.caret + (int)strlen(before), "",
                        message + first_line);
}

const char *source_take_fault(onus_pool *pool)
{
    onus_context *context = pool->context;
    if (context->status != ONUS_INVALID && context->status != ONUS_TOO_LARGE)
        return NULL;
    char message[sizeof context->message];
    memcpy(message, context->message, sizeof message);
    onus_recover(context);
    return onus_copy_string(pool, message, strlen(message));
}

bool source_check_nesting(onus_context *context, source_place place, size_t depth)
{
    return depth <= SOURCE_MAX_NESTING ||
           SOURCE_REFUSE(context, place, "this is nested more than %d levels deep",
                         SOURCE_MAX_NESTING);
}
