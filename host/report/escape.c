#include "host/report/escape.h"

#include "base/utf8.h"

#include <locale.h>
#include <stdarg.h>
#include <string.h>
#include <wchar.h>

typedef struct character {
    uint32_t code; /* The first byte, if it is ill-formed. */
    size_t length;
    bool well_formed;
} character;

static character next_character(const char *bytes, size_t size)
{
    const uint32_t lead = (uint8_t)bytes[0];
    const size_t length = lead < 0x80 ? 1 : onus_utf8_length(bytes, size);
    if (length <= 1)
        return (character){lead, 1, length == 1};
    uint32_t code = lead & (0x7fU >> length);
    for (size_t at = 1; at < length; at++)
        code = code << 6 | ((uint8_t)bytes[at] & 0x3f);
    return (character){code, length, true};
}

/* Besides the controls proper: what reverses the direction of writing, and what XML forbids. */
static bool is_control(character next)
{
    const uint32_t code = next.code;
    return !next.well_formed || code < 0x20 || (code >= 0x7f && code < 0xa0) ||
           (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
           code == 0xfffe || code == 0xffff;
}

static bool is_one_of(uint32_t code, const char *set)
{
    return code != 0 && code < 0x80 && strchr(set, (int)code) != NULL;
}

static void spell_out(onus_text *text, onus_medium medium, character next)
{
    if (medium == ONUS_AS_JSON)
        onus_text_format(text, "\\u%04x", next.well_formed ? next.code : 0xfffd);
    else
        onus_text_format(text, next.code < 0x100 ? "\\x%02x" : "\\u%04x", next.code);
}

static const char *entity(uint32_t code)
{
    switch (code) {
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '&':
        return "&amp;";
    case '"':
        return "&quot;";
    default:
        return "&#39;";
    }
}

static void escape_character(onus_text *text, onus_medium medium, const char *bytes, character next)
{
    static const char *const special[] = {
        [ONUS_AS_LINE] = "",         [ONUS_AS_LINES] = "",
        [ONUS_AS_MARKUP] = "<>&\"'", [ONUS_AS_MARKDOWN] = "\\`*_[]<>|&#~$!@",
        [ONUS_AS_JSON] = "\"\\",     [ONUS_AS_CSV] = "\"",
    };
    const bool keeps_layout = medium == ONUS_AS_LINES || medium == ONUS_AS_MARKUP;
    if (is_control(next) && !(keeps_layout && is_one_of(next.code, "\n\t"))) {
        spell_out(text, medium, next);
    } else if (!is_one_of(next.code, special[medium])) {
        onus_text_append(text, bytes, next.length);
    } else if (medium == ONUS_AS_MARKUP) {
        onus_text_add(text, entity(next.code));
    } else {
        onus_text_add(text, medium == ONUS_AS_CSV ? "\"" : "\\");
        onus_text_append(text, bytes, 1);
    }
}

void onus_escape_bytes(onus_text *text, onus_medium medium, const char *bytes, size_t length)
{
    for (size_t at = 0; at < length;) {
        const character next = next_character(bytes + at, length - at);
        escape_character(text, medium, bytes + at, next);
        at += next.length;
    }
}

void onus_escape(onus_text *text, onus_medium medium, const char *string)
{
    onus_escape_bytes(text, medium, string, strlen(string));
}

void onus_fill(onus_text *text, onus_medium medium, const char *pattern, ...)
{
    va_list strings;
    va_start(strings, pattern);
    for (const char *gap; (gap = strchr(pattern, '$')) != NULL; pattern = gap + 1) {
        onus_text_append(text, pattern, (size_t)(gap - pattern));
        onus_escape(text, medium, va_arg(strings, const char *));
    }
    va_end(strings);
    onus_text_add(text, pattern);
}

void onus_write_cell(onus_text *text, const char *string)
{
    const bool formula = is_one_of((uint8_t)string[strspn(string, " ")], "=+-@");
    const char *quote = formula || strpbrk(string, ",\";") != NULL ? "\"" : "";
    onus_fill(text, ONUS_AS_CSV, *quote ? "\"$$\"" : "$$", formula ? "'" : "", string);
}

/* The program never sets a locale, so wcwidth() gets one for the moment. */
static size_t wide_columns(uint32_t code)
{
    static _Atomic(locale_t) unicode;
    locale_t none = (locale_t)0;
    if (unicode == none) {
        const locale_t made = newlocale(LC_CTYPE_MASK, "C.UTF-8", none);
        if (made != none && !atomic_compare_exchange_strong(&unicode, &none, made))
            freelocale(made); /* Another thread was faster. */
    }
    const locale_t before = uselocale(unicode);
    const int width = wcwidth((wchar_t)code);
    uselocale(before);
    return width < 0 ? 1 : (size_t)width;
}

size_t onus_columns(const char *string)
{
    const size_t length = strlen(string);
    size_t columns = 0;
    for (size_t at = 0; at < length;) {
        const character next = next_character(string + at, length - at);
        if (is_control(next))
            columns += next.code < 0x100 ? strlen("\\x00") : strlen("\\u0000");
        else
            columns += next.length == 1 ? 1 : wide_columns(next.code);
        at += next.length;
    }
    return columns;
}
