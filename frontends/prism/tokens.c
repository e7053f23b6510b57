#include "frontends/prism/tokens.h"

#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

/* A symbol comes before those that start it. The language has no "==", "&&" and "||", but they
 * make for a better message as one token. */
static const char *const symbols[] = {
    "(", ")",  "'",  ";",  "[", "]",   "=>", "==", "=", "&&", "&",  "->", "-",
    "+", ":=", ":",  "||", "|", "<=>", "<=", "<<", "<", ">=", ">>", ">",  "!=",
    "!", ",",  "..", "*",  "/", "?",   "^",  "%",  "{", "}",  "↯",  "∅",
};

static const char *const keywords[] = {
    "bool",   "const", "double", "endinit", "endmodule", "endrewards", "false", "formula",
    "global", "init",  "int",    "label",   "module",    "rewards",    "true",  NULL,
};

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static bool is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_';
}

static uint32_t skip_digits(const char *text, uint32_t at)
{
    while (is_digit(text[at]))
        at++;
    return at;
}

static uint32_t skip_blanks(const source_file *source, uint32_t at)
{
    for (const char *text = source->text;; at++) {
        if (text[at] == '/' && text[at + 1] == '/')
            while (at < source->length && text[at] != '\n')
                at++;
        if (text[at] != ' ' && (text[at] < '\t' || text[at] > '\r'))
            return at;
    }
}

static void scan_number(const char *text, prism_token *token)
{
    const uint32_t integer_end = skip_digits(text, token->start);
    uint32_t at = integer_end;
    if (text[at] == '.' && is_digit(text[at + 1]))
        at = skip_digits(text, at + 1);
    if (text[at] == 'e' || text[at] == 'E') {
        const uint32_t digits = at + 1 + (text[at + 1] == '+' || text[at + 1] == '-');
        if (is_digit(text[digits]))
            at = skip_digits(text, digits);
    }
    token->kind = at == integer_end ? PRISM_TOKEN_INTEGER : PRISM_TOKEN_REAL;
    token->end = at;
}

static void scan_other(const source_file *source, prism_token *token)
{
    const char *start = source->text + token->start;
    if (*start == '"') {
        const size_t length = strcspn(start + 1, "\"\n");
        if (start[1 + length] == '"' && onus_utf8_valid(start + 1, length)) {
            token->kind = PRISM_TOKEN_STRING;
            token->end += (uint32_t)length + 2;
            return;
        }
    }
    for (size_t at = 0; at < ONUS_COUNT_OF(symbols); at++) {
        if (*start == symbols[at][0] && strncmp(start, symbols[at], strlen(symbols[at])) == 0) {
            token->kind = PRISM_TOKEN_SYMBOL;
            token->end += (uint32_t)strlen(symbols[at]);
            return;
        }
    }
    const size_t length = onus_utf8_length(start, source->length - token->start);
    token->kind = PRISM_TOKEN_STRAY;
    token->end += length == 0 ? 1 : (uint32_t)length;
}

static prism_token scan(const source_file *source, uint32_t from)
{
    const char *text = source->text;
    const uint32_t start = skip_blanks(source, from);
    prism_token token = {.start = start, .end = start};
    if (start == source->length) {
        /* Messages about the end point behind the last token, not at trailing blank lines. */
        token = (prism_token){.kind = PRISM_TOKEN_END, .start = from, .end = from};
    } else if (is_letter(text[start])) {
        token.kind = PRISM_TOKEN_NAME;
        while (is_letter(text[token.end]) || is_digit(text[token.end]))
            token.end++;
    } else if (is_digit(text[start]) || (text[start] == '.' && is_digit(text[start + 1]))) {
        scan_number(text, &token);
    } else {
        scan_other(source, &token);
    }
    return token;
}

bool prism_reader_open(onus_pool *pool, const source_file *source, prism_reader *reader)
{
    *reader = (prism_reader){.pool = pool, .source = source};
    if (source == NULL)
        return false;
    prism_token token = {0};
    do {
        token = scan(source, token.end);
        if (strncmp(source->text + token.start, "/*", 2) == 0)
            return SOURCE_FAIL(pool->context, ((source_place){source, token.start}),
                               "the PRISM language has no /* */ comments; start each line with //");
        const uint32_t quote = token.kind == PRISM_TOKEN_STRING;
        token.spelling =
            onus_table_add(pool, &reader->spellings, source->text + token.start + quote,
                           token.end - token.start - 2 * quote);
        if (token.spelling == ONUS_NONE || !ONUS_PUSH(pool, &reader->tokens, token) ||
            !onus_tick(pool->context, reader->tokens.count))
            return false;
    } while (token.kind != PRISM_TOKEN_END);
    return true;
}

bool prism_sees(const prism_reader *reader, size_t ahead, const char *spelling)
{
    const prism_token *token = prism_peek(reader, ahead);
    /* The first byte settles most cases, and sets strings apart. */
    return reader->source->text[token->start] == spelling[0] &&
           strcmp(prism_spelling(reader, ahead), spelling) == 0;
}

bool prism_sees_any(const prism_reader *reader, size_t ahead, const char *const *spellings)
{
    while (*spellings != NULL && !prism_sees(reader, ahead, *spellings))
        spellings++;
    return *spellings != NULL;
}

/* How many tokens spell it, or 0. */
static size_t count_joined(const prism_reader *reader, size_t ahead, const char *spelling)
{
    const uint32_t start = prism_peek(reader, ahead)->start;
    const size_t length = strlen(spelling);
    if (strncmp(reader->source->text + start, spelling, length) != 0)
        return 0;
    for (size_t count = 1; count <= length; count++)
        if (prism_peek(reader, ahead + count - 1)->end == start + length)
            return count;
    return 0;
}

bool prism_sees_joined(const prism_reader *reader, size_t ahead, const char *spelling)
{
    return count_joined(reader, ahead, spelling) > 0;
}

bool prism_accept_joined(prism_reader *reader, const char *spelling)
{
    const size_t count = count_joined(reader, 0, spelling);
    reader->next += count;
    return count > 0;
}

bool prism_sees_name(const prism_reader *reader, size_t ahead)
{
    return prism_peek(reader, ahead)->kind == PRISM_TOKEN_NAME &&
           !prism_sees_any(reader, ahead, keywords);
}

bool prism_accept(prism_reader *reader, const char *spelling)
{
    const bool seen = prism_sees(reader, 0, spelling);
    reader->next += seen;
    return seen;
}

void prism_report_unexpected(const prism_reader *reader, const char *wanted, const char *hint)
{
    onus_context *context = reader->pool->context;
    const prism_token *token = prism_peek(reader, 0);
    const source_place place = prism_here(reader);
    const char *found = prism_spelling(reader, 0);
    const unsigned char first = (unsigned char)found[0];
    if (token->kind == PRISM_TOKEN_END)
        source_report(context, ONUS_INVALID, place, "expected %s, but the text ends", wanted);
    else if (token->kind == PRISM_TOKEN_STRING)
        source_report(context, ONUS_INVALID, place, "expected %s, not \"%.80s\"%s", wanted, found,
                      hint);
    else if (first == '"')
        source_report(context, ONUS_INVALID, place, "this quotation mark is never closed");
    else if (first < ' ')
        source_report(context, ONUS_INVALID, place, "expected %s, not the byte 0x%02x", wanted,
                      first);
    else if (prism_sees_any(reader, 0, (const char *const[]){"==", "&&", "||", NULL}))
        source_report(context, ONUS_INVALID, place, "write '%c' in place of '%s'", first, found);
    else
        source_report(context, ONUS_INVALID, place, "expected %s, not '%.80s'%s", wanted, found,
                      token->kind == PRISM_TOKEN_STRAY && first > 0x7f ? ", which is not ASCII"
                                                                       : hint);
}

bool prism_expect(prism_reader *reader, const char *spelling)
{
    if (prism_accept(reader, spelling))
        return true;
    if (reader->next > 0) {
        /* What is missing at the end of a line is reported there, not on the next line. */
        const uint32_t end = reader->tokens.items[reader->next - 1].end;
        const source_place place = {reader->source, end};
        if (memchr(reader->source->text + end, '\n', prism_here(reader).offset - end) != NULL)
            return SOURCE_FAIL(reader->pool->context, place, "expected '%s'", spelling);
    }
    char wanted[32];
    (void)snprintf(wanted, sizeof wanted, "'%s'", spelling);
    return PRISM_UNEXPECTED(reader, wanted, "");
}

static bool read_name(prism_reader *reader, prism_name *name)
{
    *name = (prism_name){prism_spelling(reader, 0), prism_here(reader)};
    reader->next++;
    return true;
}

bool prism_expect_name(prism_reader *reader, const char *wanted, prism_name *name)
{
    if (prism_sees_name(reader, 0))
        return read_name(reader, name);
    return PRISM_UNEXPECTED(reader, wanted,
                            prism_sees_any(reader, 0, keywords) ? ", which is a keyword" : "");
}

bool prism_expect_string(prism_reader *reader, const char *wanted, prism_name *name)
{
    if (prism_peek(reader, 0)->kind == PRISM_TOKEN_STRING)
        return read_name(reader, name);
    return PRISM_UNEXPECTED(reader, wanted, "");
}
