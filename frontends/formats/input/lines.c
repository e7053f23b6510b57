#include "frontends/formats/input/lines.h"

#include "frontends/formats/input/decode.h"
#include "frontends/formats/input/words.h"

#include <string.h>

bool onus_lines_open(onus_lines *lines, onus_input *input, const char *path, const char *name)
{
    if (!onus_input_open(input, path, name))
        return false;
    *lines = (onus_lines){.text = onus_decode_text(input->content)};
    return lines->text != NULL;
}

/* Reads on until a whole line is at hand. Its end, or NULL if there is none. */
static char *find_line_end(const onus_lines *lines)
{
    onus_stream *text = lines->text;
    for (size_t searched = 0;;) {
        const size_t size = onus_stream_size(text);
        char *end =
            size == 0 ? NULL : memchr(onus_stream_bytes(text) + searched, '\n', size - searched);
        if (end != NULL)
            return end;
        if (text->ended)
            return size == 0 ? NULL : onus_stream_bytes(text) + size;
        if (size > ONUS_MAX_LINE_BYTES) {
            onus_record_bad_file(text, ONUS_TOO_LARGE, lines->number + 1,
                                 "the line is longer than the limit of %d MiB",
                                 ONUS_MAX_LINE_BYTES >> 20);
            return NULL;
        }
        if (!onus_stream_fill(text, size + 1))
            return NULL;
        searched = size;
    }
}

const char *onus_next_line(onus_lines *lines)
{
    if (lines->again) {
        lines->again = false;
        return lines->line;
    }
    for (char *end = NULL; (end = find_line_end(lines)) != NULL;) {
        const char *start = onus_stream_bytes(lines->text);
        lines->text->start += (size_t)(end - start) + (*end == '\n');
        lines->number++;
        while (end > start && onus_is_blank(end[-1]))
            end--;
        if (end > start) {
            *end = '\0';
            lines->line = onus_skip_blanks(start);
            lines->indent = (size_t)(lines->line - start);
            return lines->line;
        }
    }
    return lines->line = NULL;
}
