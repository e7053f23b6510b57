#include "host/report/lines.h"

#include "host/report/escape.h"
#include "host/report/grid.h"

#include <string.h>

enum { HANG = 4 };

void onus_pad_line(onus_line *line, size_t column, size_t least)
{
    const size_t blanks = column > line->column + least ? column - line->column : least;
    onus_text_format(line->text, "%*s", (int)blanks, "");
    line->column += blanks;
}

void onus_end_line(onus_line *line)
{
    onus_text_add(line->text, "\n");
    line->column = 0;
}

/* Appends what may not be broken. With an `ending`, it goes on a new line if it does not fit. */
static void add_piece(onus_line *line, const char *start, size_t length, const char *ending)
{
    onus_text *text = line->text;
    char *copy = onus_copy_string(text->pool, start, length);
    text->failed |= copy == NULL;
    const char *piece = copy != NULL ? copy : "";
    if (line->column > line->hang && ending != NULL &&
        line->column + onus_columns(piece) + strlen(ending) > ONUS_LINE_COLUMNS) {
        onus_text_add(text, ending);
        onus_end_line(line);
        onus_pad_line(line, line->hang, 0);
        piece += strspn(piece, " ");
    }
    onus_escape(text, ONUS_AS_LINE, piece);
    line->column += onus_columns(piece);
    onus_release(text->pool, copy);
}

static void set_ink(const onus_line *line, const char *ink, bool on)
{
    if (line->colour && *ink != '\0')
        onus_text_format(line->text, "\x1b[%sm", on ? ink : "0");
}

void onus_add_words(onus_line *line, const char *ink, const char *words)
{
    line->text->failed |= words == NULL;
    set_ink(line, ink, true);
    while (words != NULL && *words != '\0') {
        const char *word = words + strspn(words, " ");
        const char *end = word + strcspn(word, " ");
        /* The name of a state can be longer than a line, and is then broken after commas. */
        const char *stops = line->hang + (size_t)(end - word) > ONUS_LINE_COLUMNS ? ", " : " ";
        for (const char *ending = word > words ? "" : NULL; words < end; ending = "") {
            word += strcspn(word, stops);
            word += *word == ',';
            add_piece(line, words, (size_t)(word - words), ending);
            words = word;
        }
    }
    set_ink(line, ink, false);
}

void onus_write_line(onus_text *text, bool colour, size_t indent, const char *ink,
                     const char *words)
{
    if (words != NULL && *words == '\0')
        return;
    onus_line line = {text, colour, .hang = indent == 0 ? 0 : indent + HANG};
    onus_pad_line(&line, indent, 0);
    onus_add_words(&line, ink, words);
    onus_end_line(&line);
}

void onus_write_command(onus_text *text, bool colour, size_t indent, const char *command)
{
    onus_line line = {text, colour, .hang = indent + HANG};
    onus_pad_line(&line, indent, 0);
    set_ink(&line, ONUS_BOLD, true);
    bool quoted = false;
    for (const char *end = command; *command != '\0'; end++) {
        if (*end == '\0' || (!quoted && end > command && strncmp(end, " --", 3) == 0)) {
            add_piece(&line, command, (size_t)(end - command), " \\");
            command = end;
        }
        quoted ^= *end == '\'';
        end += !quoted && *end == '\\' && end[1] != '\0';
    }
    set_ink(&line, ONUS_BOLD, false);
    onus_end_line(&line);
}
