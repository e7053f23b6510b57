#include "viz/dot/markup.h"

#include "base/utf8.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_CHARACTER = 4 };

/* What differs between labels and tooltips, which dot unescapes twice. */
typedef struct dialect {
    const char *backslash, *newline;
} dialect;

size_t onus_character_count(const char *string)
{
    size_t count = 0;
    for (; *string != '\0'; string++)
        count += ((unsigned char)*string & 0xc0) != 0x80;
    return count;
}

/* Control characters, and the two code points that XML forbids besides. */
static bool is_unprintable(const unsigned char *bytes, size_t length)
{
    return length == 0 || bytes[0] < ' ' || bytes[0] == 0x7f ||
           (bytes[0] == 0xc2 && bytes[1] < 0xa0) ||
           (bytes[0] == 0xef && bytes[1] == 0xbf && bytes[2] >= 0xbe);
}

/* NULL if the character stands for itself. */
static const char *replacement(const char *character, size_t length, dialect dialect)
{
    switch (character[0]) {
    case '\\':
        return dialect.backslash;
    case '\n':
        return dialect.newline;
    case '\t':
    case '\r':
        return " ";
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case ']': /* dot cannot parse an HTML text that ends in one. */
        return "&#93;";
    default:
        return is_unprintable((const unsigned char *)character, length) ? "\uFFFD" : NULL;
    }
}

static void write_escaped(onus_text *text, const char *string, size_t most, dialect dialect)
{
    for (size_t count = 1; *string != '\0'; count++) {
        const size_t length = onus_utf8_length(string, strnlen(string, LONGEST_CHARACTER));
        const char *next = string + (length == 0 ? 1 : length);
        if (count >= most && *next != '\0') {
            onus_text_add(text, "…");
            return;
        }
        const char *replaced = replacement(string, length, dialect);
        if (replaced != NULL)
            onus_text_add(text, replaced);
        else
            onus_text_append(text, string, length);
        string = next;
    }
}

void onus_write_label(onus_text *text, const char *string, size_t most)
{
    write_escaped(text, string, most, (dialect){"\\\\", " "});
}

void onus_write_wrapped(onus_text *text, const char *string, size_t width, int lines)
{
    char line[80];
    assert(width < sizeof line);
    for (; lines > 1 && strnlen(string, width + 1) > width; lines--) {
        size_t length = width;
        while (length > 0 && string[length - 1] != ',' && string[length] != ' ')
            length--;
        if (length == 0)
            break;
        line[length] = '\0';
        onus_write_label(text, memcpy(line, string, length), width);
        onus_text_add(text, "<br/>");
        string += length + (string[length] == ' ');
    }
    onus_write_label(text, string, width + width / 2);
}

void onus_write_tooltip(onus_text *text, const char *string)
{
    write_escaped(text, string, ONUS_TOOLTIP_CHARACTERS, (dialect){"\\\\\\\\", "\\n"});
}

onus_spelled_probability onus_spell_probability(double probability)
{
    int digits = 3;
    const double rest = 1 - probability;
    if (rest > 1e-12 && rest < 0.001)
        digits = (int)ceil(-log10(rest)) + 1;
    onus_spelled_probability spelled;
    snprintf(spelled.text, sizeof spelled.text, "%.*g", digits, probability);
    return spelled;
}

void onus_write_number(onus_text *text, uint64_t count)
{
    uint64_t unit = 1;
    while (count / unit >= 1000)
        unit *= 1000;
    onus_text_format(text, "%" PRIu64, count / unit);
    while ((unit /= 1000) > 0)
        onus_text_format(text, ",%03" PRIu64, count / unit % 1000);
}

void onus_write_count(onus_text *text, uint64_t count, const char *thing)
{
    onus_write_number(text, count);
    onus_text_format(text, " %s%s", thing, onus_plural(count));
}
