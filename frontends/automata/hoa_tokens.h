/* hoa_tokens.h: the tokens of a HOA file, one at a time. */
#ifndef ONUS_FRONTENDS_AUTOMATA_HOA_TOKENS_H
#define ONUS_FRONTENDS_AUTOMATA_HOA_TOKENS_H

#include "frontends/automata/hoa.h"

typedef enum hoa_token_kind {
    HOA_END_OF_FILE,
    HOA_NUMBER,
    HOA_STRING,
    HOA_WORD,   /* Also an alias, with its `@`. */
    HOA_HEADER, /* With its colon. */
    HOA_MARKER, /* Such as `--BODY--`. */
    HOA_SYMBOL,
} hoa_token_kind;

typedef struct hoa_tokens {
    onus_pool *pool;
    const char *file_name;
    const char *next, *end;
    hoa_place next_place;
    /* The current token. */
    hoa_token_kind kind;
    const char *text;
    size_t length;
    uint32_t number;
    hoa_place place;
} hoa_tokens;

bool hoa_advance(hoa_tokens *tokens);

/** Whether the current token is spelled so. */
bool hoa_is(const hoa_tokens *tokens, const char *text);

/** Fails at the current token. */
bool hoa_fail(const hoa_tokens *tokens, onus_status status, const char *format, ...)
    ONUS_PRINTF(3, 4);

/** Fails with "expected ..., but found ...". */
bool hoa_expected(const hoa_tokens *tokens, const char *what);

/** These take the current token if it is of that sort, and fail otherwise. */
bool hoa_take(hoa_tokens *tokens, const char *text);
bool hoa_take_number(hoa_tokens *tokens, const char *what, uint32_t *number);
bool hoa_take_string(hoa_tokens *tokens, const char *what, char **string);

#endif
