#include "frontends/automata/hoa_tokens.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_QUOTE = 40 };

bool hoa_fail(const hoa_tokens *tokens, onus_status status, const char *format, ...)
{
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return ONUS_FAIL(tokens->pool->context, status, "%s:%u:%u: %s", tokens->file_name,
                     tokens->place.line, tokens->place.column, cause);
}

bool hoa_expected(const hoa_tokens *tokens, const char *what)
{
    if (tokens->kind == HOA_END_OF_FILE || tokens->kind == HOA_STRING)
        return hoa_fail(tokens, ONUS_INVALID, "expected %s, but found %s", what,
                        tokens->kind == HOA_STRING ? "a string" : "the end of the file");
    return hoa_fail(tokens, ONUS_INVALID, "expected %s, but found '%.*s'", what,
                    (int)(tokens->length < LONGEST_QUOTE ? tokens->length : LONGEST_QUOTE),
                    tokens->text);
}

static bool comes(const hoa_tokens *tokens, const char *text)
{
    const size_t length = strlen(text);
    return (size_t)(tokens->end - tokens->next) >= length &&
           memcmp(tokens->next, text, length) == 0;
}

static bool comes_one_of(const hoa_tokens *tokens, const char *bytes)
{
    return tokens->next < tokens->end && *tokens->next != '\0' && strchr(bytes, *tokens->next);
}

static void skip(hoa_tokens *tokens, size_t count)
{
    for (; count > 0 && tokens->next < tokens->end; count--, tokens->next++) {
        if (*tokens->next == '\n')
            tokens->next_place = (hoa_place){tokens->next_place.line + 1, 1};
        else
            tokens->next_place.column += ((unsigned char)*tokens->next & 0xc0) != 0x80;
    }
}

/* Comments nest. */
static bool skip_blanks(hoa_tokens *tokens)
{
    for (size_t depth = 0;;) {
        tokens->place = depth == 0 ? tokens->next_place : tokens->place;
        if (comes(tokens, "/*") || (depth > 0 && comes(tokens, "*/"))) {
            depth = *tokens->next == '/' ? depth + 1 : depth - 1;
            skip(tokens, 2);
        } else if (tokens->next < tokens->end && (depth > 0 || comes_one_of(tokens, " \t\r\n"))) {
            skip(tokens, 1);
        } else {
            return depth == 0 || hoa_fail(tokens, ONUS_INVALID, "this comment is never closed");
        }
    }
}

static bool scan_string(hoa_tokens *tokens)
{
    skip(tokens, 1);
    while (tokens->next < tokens->end && *tokens->next != '"')
        skip(tokens, *tokens->next == '\\' ? 2 : 1);
    if (tokens->next == tokens->end)
        return hoa_fail(tokens, ONUS_INVALID, "this string is never closed");
    skip(tokens, 1);
    return true;
}

static bool scan_number(hoa_tokens *tokens)
{
    uint64_t number = 0;
    for (; comes_one_of(tokens, "0123456789"); skip(tokens, 1)) {
        number = 10 * number + (uint64_t)(*tokens->next - '0');
        if (number > INT32_MAX)
            return hoa_fail(tokens, ONUS_INVALID, "this number is not below 2^31");
    }
    tokens->number = (uint32_t)number;
    return true;
}

static bool scan(hoa_tokens *tokens)
{
    static const char word[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    tokens->kind = tokens->next == tokens->end          ? HOA_END_OF_FILE
                   : *tokens->next == '"'               ? HOA_STRING
                   : comes_one_of(tokens, "0123456789") ? HOA_NUMBER
                   : comes(tokens, "--")                ? HOA_MARKER
                   : comes_one_of(tokens, "!&|()[]{}")  ? HOA_SYMBOL
                                                        : HOA_WORD;
    if (tokens->kind == HOA_STRING || tokens->kind == HOA_NUMBER)
        return tokens->kind == HOA_STRING ? scan_string(tokens) : scan_number(tokens);
    if (tokens->kind == HOA_WORD && !comes_one_of(tokens, word) && *tokens->next != '@')
        return hoa_fail(tokens, ONUS_INVALID, "the HOA format has no such character");
    skip(tokens, 1);
    while ((tokens->kind == HOA_WORD || tokens->kind == HOA_MARKER) && comes_one_of(tokens, word))
        skip(tokens, 1);
    if (tokens->kind == HOA_WORD && comes(tokens, ":")) {
        tokens->kind = HOA_HEADER;
        skip(tokens, 1);
    }
    return true;
}

bool hoa_advance(hoa_tokens *tokens)
{
    if (!skip_blanks(tokens))
        return false;
    tokens->text = tokens->next;
    if (!scan(tokens))
        return false;
    tokens->length = (size_t)(tokens->next - tokens->text);
    if (hoa_is(tokens, "--ABORT--"))
        return hoa_fail(tokens, ONUS_INVALID, "the program that wrote this automaton gave up");
    return onus_poll(tokens->pool->context);
}

bool hoa_is(const hoa_tokens *tokens, const char *text)
{
    return tokens->length == strlen(text) && memcmp(tokens->text, text, tokens->length) == 0;
}

bool hoa_take(hoa_tokens *tokens, const char *text)
{
    char quoted[16];
    if (hoa_is(tokens, text))
        return hoa_advance(tokens);
    (void)snprintf(quoted, sizeof quoted, "'%s'", text);
    return hoa_expected(tokens, quoted);
}

bool hoa_take_number(hoa_tokens *tokens, const char *what, uint32_t *number)
{
    *number = tokens->number;
    return tokens->kind == HOA_NUMBER ? hoa_advance(tokens) : hoa_expected(tokens, what);
}

bool hoa_take_string(hoa_tokens *tokens, const char *what, char **string)
{
    if (tokens->kind != HOA_STRING)
        return hoa_expected(tokens, what);
    *string = ONUS_NEW(tokens->pool, char, tokens->length);
    size_t length = 0;
    for (size_t at = 1; *string != NULL && at + 1 < tokens->length; at++) {
        at += tokens->text[at] == '\\';
        (*string)[length++] = tokens->text[at];
    }
    if (*string != NULL && (strlen(*string) < length || !onus_utf8_valid(*string, length)))
        return hoa_fail(tokens, ONUS_INVALID, "this string is not UTF-8 text");
    return *string != NULL && hoa_advance(tokens);
}
