/* tokens.h: splits a text into tokens, and reads them one by one.
 *
 * Keywords are names to the lexer, so that words which only PRISM or only Storm reserves stay
 * free for users. */
#ifndef ONUS_FRONTENDS_PRISM_TOKENS_H
#define ONUS_FRONTENDS_PRISM_TOKENS_H

#include "base/table.h"
#include "frontends/terms/source.h"

typedef enum prism_token_kind {
    PRISM_TOKEN_END,
    PRISM_TOKEN_NAME,
    PRISM_TOKEN_STRING,
    PRISM_TOKEN_INTEGER,
    PRISM_TOKEN_REAL,
    PRISM_TOKEN_SYMBOL,
    PRISM_TOKEN_STRAY, /* A character that starts no token: an error only once it is read. */
} prism_token_kind;

typedef struct prism_token {
    prism_token_kind kind;
    uint32_t start, end; /* Offsets into the source. */
    uint32_t spelling;   /* Into `spellings`; without the quotes of a string. */
} prism_token;

typedef struct prism_reader {
    onus_pool *pool; /* Owns the tokens and whatever is parsed from them. */
    const source_file *source;
    ONUS_LIST(prism_token) tokens; /* The last is PRISM_TOKEN_END. */
    onus_table spellings;
    size_t next;
    uint32_t depth; /* Of the expression being parsed. */
    /** If set, it is called in place of prism_parse_operand(): properties have more operands. */
    struct prism_expression *(*parse_operand)(struct prism_reader *reader);
} prism_reader;

/** A name or string as it was written. `text` is NULL if there is none. */
typedef struct prism_name {
    const char *text;
    source_place place;
} prism_name;

/** Splits the whole source, in linear time. A NULL source is a failure that is passed on. */
bool prism_reader_open(onus_pool *pool, const source_file *source, prism_reader *reader);

/** The token that comes `ahead` tokens after the next, or the end. */
static inline const prism_token *prism_peek(const prism_reader *reader, size_t ahead)
{
    const size_t at = reader->next + ahead;
    return &reader->tokens.items[at < reader->tokens.count ? at : reader->tokens.count - 1];
}

static inline const char *prism_spelling(const prism_reader *reader, size_t ahead)
{
    return onus_table_key(&reader->spellings, prism_peek(reader, ahead)->spelling);
}

/** Where the next token starts. */
static inline source_place prism_here(const prism_reader *reader)
{
    return (source_place){reader->source, prism_peek(reader, 0)->start};
}

/** Whether that token is this symbol or word. */
bool prism_sees(const prism_reader *reader, size_t ahead, const char *spelling);

/** Whether it is among the symbols or words, which end with NULL. */
bool prism_sees_any(const prism_reader *reader, size_t ahead, const char *const *spellings);

/** Whether the tokens from there on spell this with no blank between them. Such symbols as "<-"
 *  are not tokens, since `x<-1` has two. */
bool prism_sees_joined(const prism_reader *reader, size_t ahead, const char *spelling);

/** Whether it is a name and no keyword. */
bool prism_sees_name(const prism_reader *reader, size_t ahead);

/** Reads the next token if it is this symbol or word. */
bool prism_accept(prism_reader *reader, const char *spelling);
bool prism_accept_joined(prism_reader *reader, const char *spelling);

/** Likewise, but anything else is a failure. */
bool prism_expect(prism_reader *reader, const char *spelling);

/** Read a name that is no keyword, or a string. `wanted` describes it: "a module's name". */
bool prism_expect_name(prism_reader *reader, const char *wanted, prism_name *name);
bool prism_expect_string(prism_reader *reader, const char *wanted, prism_name *name);

/** Reports that the next token is not what is `wanted`; `hint` ends the message. */
void prism_report_unexpected(const prism_reader *reader, const char *wanted, const char *hint);
#define PRISM_UNEXPECTED(reader, wanted, hint)                                                     \
    (prism_report_unexpected((reader), (wanted), (hint)), false)

#endif
