/* options.h: the program's commands and options.
 *
 * Each is one row of a table, from which come parsing, suite keys, --help, the man page and the
 * shell's completion. */
#ifndef ONUS_HOST_CLI_OPTIONS_H
#define ONUS_HOST_CLI_OPTIONS_H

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
    ONUS_OPTION_CONST,
    ONUS_OPTION_MAX_STATES,
    ONUS_OPTION_BAD,
    ONUS_OPTION_REACH,
    ONUS_OPTION_RECUR,
    ONUS_OPTION_PROPERTY,
    ONUS_OPTION_PROPS,
    ONUS_OPTION_ACTORS,
    ONUS_OPTION_HELPERS,
    ONUS_OPTION_ADVERSARY,
    ONUS_OPTION_BACKWARD,
    ONUS_OPTION_COUNTEREXAMPLE,
    ONUS_OPTION_OPTIMISTIC,
    ONUS_OPTION_CHANCE,
    ONUS_OPTION_INDEX,
    ONUS_OPTION_POSITIVE,
    ONUS_OPTION_THRESHOLD,
    ONUS_OPTION_ENGINE,
    ONUS_OPTION_SAMPLES,
    ONUS_OPTION_EPSILON,
    ONUS_OPTION_SEED,
    ONUS_OPTION_PRECISION,
    ONUS_OPTION_SHARD,
    ONUS_OPTION_ONLY,
    ONUS_OPTION_REPORT,
    ONUS_OPTION_JUNIT,
    ONUS_OPTION_MARKDOWN,
    ONUS_OPTION_FORMAT,
    ONUS_OPTION_OUTPUT,
    ONUS_OPTION_TOP,
    ONUS_OPTION_EXPLAIN,
    ONUS_OPTION_STATS,
    ONUS_OPTION_DOT,
    ONUS_OPTION_SVG,
    ONUS_OPTION_HTML,
    ONUS_OPTION_VIEW,
    ONUS_OPTION_MAX_NODES,
    ONUS_OPTION_THREADS,
    ONUS_OPTION_TIME_LIMIT,
    ONUS_OPTION_MEMORY_LIMIT,
    ONUS_OPTION_KERNEL,
    ONUS_OPTION_PLUGIN,
    ONUS_OPTION_HELP,
    ONUS_OPTION_VERSION,
    ONUS_OPTION_COUNT,
} onus_option_id;

/** A set of commands or of options is the union of these. */
#define ONUS_BIT(id) (UINT64_C(1) << (id))

typedef enum onus_option_type {
    ONUS_TAKES_NOTHING,
    ONUS_TAKES_TEXT,
    ONUS_TAKES_OPTIONAL_TEXT,
    ONUS_TAKES_LIST, /* Text; if it is given again, the texts are joined by commas. */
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
    /* Ends with NULL. For ONUS_TAKES_WORD a word's place is its value; a word that ends with ':'
     * goes on with a list of names. Under other types they are only offered for completion. */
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
    onus_example examples[6]; /* Those that are not there are all NULL. */
} onus_verb;

/** The places of the words of --format. */
typedef enum onus_format_id { ONUS_TABLE, ONUS_JSON, ONUS_CSV } onus_format_id;

extern const onus_verb onus_verbs[ONUS_VERB_COUNT];
extern const onus_option onus_options[ONUS_OPTION_COUNT];

static inline bool onus_takes(onus_verb_id verb, size_t option)
{
    return (onus_options[option].verbs & ONUS_BIT(verb)) != 0;
}

#endif
