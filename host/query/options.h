/* options.h: the program's commands and options.
 *
 * Each is one row of a table, from which come parsing, suite keys, Python's keywords, the fields of
 * the Query, --help, the man page and the shell's completion. What a Query can express is for the
 * plugin to check; a row only says when its option would go unheeded. */
#ifndef ONUS_HOST_QUERY_OPTIONS_H
#define ONUS_HOST_QUERY_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum onus_verb_id {
    ONUS_ANALYZE,
    ONUS_INFO,
    ONUS_CONVERT,
    ONUS_MERGE,
    ONUS_RECORD,
    ONUS_CHECK,
    ONUS_VERB_COUNT,
    ONUS_SUITE_ENTRY = ONUS_VERB_COUNT, /* Not a command, but takes options like one. */
    ONUS_NO_VERB,
} onus_verb_id;

typedef enum onus_option_id {
#define OPTION(id, ...) ONUS_OPTION_##id,
#include "host/query/options.def"
#undef OPTION
    ONUS_OPTION_COUNT,
} onus_option_id;

/** A set of commands or of options is the union of these. */
#define ONUS_BIT(id) (UINT64_C(1) << (id))

typedef enum onus_option_type {
    ONUS_TAKES_NOTHING,
    ONUS_TAKES_TEXT,
    ONUS_TAKES_OPTIONAL_TEXT,
    ONUS_TAKES_STATES, /* A label or an expression. */
    ONUS_TAKES_LIST,   /* Text; if it is given again, the texts are joined by commas. */
    ONUS_TAKES_INPUT,
    ONUS_TAKES_OUTPUT,
    ONUS_TAKES_FOLDER,
    ONUS_TAKES_WORD,
    ONUS_TAKES_COUNT,
    ONUS_TAKES_FRACTION, /* Above 0 and below 1. */
    ONUS_TAKES_SECONDS,
    ONUS_TAKES_SIZE,
} onus_option_type;

typedef struct onus_option {
    const char *name;
    const char *argument; /* What help calls it; NULL if there is none. */
    const char *help;
    const char *section; /* Set on the first option of each. */
    uint64_t verbs;      /* The commands that take it. */
    uint64_t needs;      /* Options without any of which it would do nothing. */
    uint64_t excludes;   /* Options that contradict it. */
    /* The field of Query that takes the argument. If that is a message, the option creates it. */
    const char *field;
    struct {
        const char *field;
        uint32_t value;
    } implies; /* A field that the option sets by being there. */
    struct {
        onus_option_id other;
        const char *words, *reason;
    } ignored; /* It would do nothing if the other option is given one of these words. */
    /* Ends with NULL. For ONUS_TAKES_WORD a word's place is its value, and "" leaves one out; a
     * word that ends with ':' goes on with names. Other types only offer them for completion. */
    const char *const *words;
    uint64_t least, most; /* For ONUS_TAKES_COUNT. */
    onus_option_type type;
    char letter; /* Its short form, or 0. */
} onus_option;

typedef struct onus_example {
    const char *purpose, *command;
} onus_example;

typedef struct onus_verb {
    const char *name;
    const char *operands; /* "MODEL" */
    size_t most_operands; /* At least one is needed. */
    const char *summary;
    const char *details;
    onus_example examples[7];      /* Those that are not there are all NULL. */
    onus_option_id second_operand; /* If it takes two: the option that the second stands for. */
} onus_verb;

extern const onus_verb onus_verbs[ONUS_VERB_COUNT];
extern const onus_option onus_options[ONUS_OPTION_COUNT];

static inline bool onus_takes(onus_verb_id verb, size_t option)
{
    return (onus_options[option].verbs & ONUS_BIT(verb)) != 0;
}

#endif
