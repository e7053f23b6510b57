/* report.h: a result together with what was asked, and the words in which all outputs speak of it.
 *
 * Writers append to a text and fail as it does; they take time linear in what they write. */
#ifndef ONUS_HOST_REPORT_REPORT_H
#define ONUS_HOST_REPORT_REPORT_H

#include "host/report/json_writer.h"
#include "host/report/number.h"
#include "model/model.h"
#include "proto/onus.pb-c.h"

typedef enum onus_aspect {
    ONUS_ASKED_OBJECTIVE, /* "avoid", "reach", "recur", "property" or "automaton". */
    ONUS_ASKED_TARGET,
    ONUS_ASKED_ACTORS,
    ONUS_ASKED_DIRECTION, /* "forward", "backward" or "optimistic". */
    ONUS_ASKED_CHANCE,
    ONUS_ASKED_INDEX,
    ONUS_ASKED_HELPERS, /* This one and those below may be absent. */
    ONUS_ASKED_ADVERSARY,
    ONUS_ASKED_READING, /* How a property was read. */
    ONUS_ASKED_GOAL,    /* "positive" or "threshold". */
    ONUS_ASKED_ACTOR,
    ONUS_ASKED_THRESHOLD,
    ONUS_ASKED_FORMULA, /* The property as it was written. The first release had none of these. */
    ONUS_ASKED_NAME,    /* Its name in its file, or else its number if the file has several. */
    ONUS_ASKED_MEASURE, /* "probability", "reward" or "time". */
    ONUS_ASKED_AIM,     /* "high" or "low". */
    ONUS_ASKED_REQUIREMENT, /* Of a yes-or-no property: "at most 0.1", "every path", "no path". */
    ONUS_ASPECT_COUNT,
} onus_aspect;

/** What was asked, in the words of the command line. */
typedef struct onus_query_words {
    const char *words[ONUS_ASPECT_COUNT];
} onus_query_words;

/** The aspects' keys in JSON. */
extern const char *const onus_aspect_keys[ONUS_ASPECT_COUNT];

/** The first aspect in which a question differs from a stored one, which may lack the newer ones;
 *  or ONUS_ASPECT_COUNT. */
onus_aspect onus_difference(const onus_query_words *stored, const onus_query_words *question);

/** Whether the question is about rewards or time, so that values can exceed 1. */
bool onus_counts_rewards(const onus_query_words *question);

/** Where a command stands in the source; see Command in onus.proto. */
typedef struct onus_place {
    uint32_t module, line, column, end_line;
    const char *action, *text;
} onus_place;

/** The program that a model was built from. All zero if that is unknown. */
typedef struct onus_source {
    const char *name; /* Of its file. */
    const char *text; /* May be NULL or empty. */
    uint32_t module_count, command_count;
    char **modules;
    onus_place *commands;
} onus_source;

/** Borrows all that it refers to. */
typedef struct onus_report {
    onus_query_words question; /* May be all NULL. */
    onus_source source;
    const Onus__Result *result; /* NULL for one of several properties that has no answer. */
    onus_status status;         /* Then ONUS_INVALID if it is unsupported, or else the limit. */
    const char *refusal;        /* Then why, perhaps in several lines. */
    onus_strings notes;         /* The host's, then the result's. */
    onus_strings follow_ups;    /* Empty, or the shell's commands for FollowUp 1, 2, ... */
    double load_seconds, compute_seconds;
} onus_report;

typedef ONUS_LIST(onus_report) onus_reports;

/** In the order of the words of --format. */
typedef enum onus_format_id { ONUS_TABLE, ONUS_JSON, ONUS_CSV } onus_format_id;

typedef struct onus_style {
    onus_format_id format;
    bool on_terminal;
    bool colour;      /* With a terminal's escape sequences. */
    bool stats;       /* With times. */
    bool explain;     /* With the explanations that the result has. */
    size_t most_rows; /* Of the table; 0 for all. */
} onus_style;

const char *onus_verdict_word(Onus__Verdict verdict);
const char *onus_engine_word(Onus__Engine engine);
const char *onus_accuracy_word(Onus__Accuracy accuracy);
const char *onus_answer_word(Onus__Answer answer);
const char *onus_holds_word(Onus__Answer holds); /* NULL if that is not asked. */
const char *onus_kind_word(Onus__ActorKind kind);

/** Whether the result has values, and whether they come with intervals. */
bool onus_has_values(const Onus__Result *result);
bool onus_has_intervals(const Onus__Result *result);

/** Whether v(empty) and v(all) are known in a property's own terms. */
bool onus_has_numbers(const onus_report *report);

/** Whether a fraction is there, and short enough for people to read. */
bool onus_is_legible(const char *exact);

/** An actor's value in a result that has values. */
typedef struct onus_value_cells {
    onus_numeral value; /* "0.6667", or "~2.676629e-4" if it is not exact. */
    onus_numeral range; /* Then "[2.676629e-4, 2.67663e-4]"; otherwise empty. */
} onus_value_cells;

onus_value_cells onus_spell_value(const Onus__Result *result, const Onus__Actor *actor);

/* What follows gives unescaped texts that live in the pool, or NULL or false on failure. */

/** "~3e-8, in [2.999999e-8, 3.000001e-8]"; only "in [0, 0.8]" if the bracket is wide, and only
 * "0.5" or "infinite" if its ends are equal. */
char *onus_describe_bracket(onus_pool *pool, const Onus__Bracket *bracket, int digits);

/** What the model checker would say: `safe: P>=1 [ F done ] holds`; or "". */
char *onus_describe_property(onus_pool *pool, const onus_report *report);

/** "Backward Shapley responsibility for avoiding broken, by modules". */
char *onus_describe_question(onus_pool *pool, const onus_query_words *question);

/** "Is Ada responsible? yes", or "" if no decision problem was posed. */
char *onus_describe_answer(onus_pool *pool, const onus_report *report);

/** Appends those three that are not empty, the second with its verdict. */
bool onus_describe_heading(onus_pool *pool, const onus_report *report, onus_strings *lines);

/** Appends sentences on how far the values hold, v(empty) and v(all), and the result's remark. */
bool onus_describe_result(onus_pool *pool, const onus_report *report, onus_strings *sentences);

/** The remark, with the option that asks the next question if there is one. */
char *onus_describe_remark(onus_pool *pool, const Onus__Result *result);

/** The command that asks that question, or NULL. It belongs to the report. */
const char *onus_follow_up(const onus_report *report);

/** One line on one of several properties: its value, verdict and first actor, or its refusal. */
char *onus_summarise(onus_pool *pool, const onus_report *report);

/** "answered", "unsupported" or "stopped". */
const char *onus_status_word(const onus_report *report);

void onus_write_query_words(onus_json *json, const onus_query_words *question);
void onus_write_seconds(onus_json *json, const onus_report *report);

/** The member "holds" or "property_value", if the result has one. */
void onus_write_checked(onus_json *json, const Onus__Result *result);

/** Likewise the last cells of a row of CSV, each after a comma. `result` may be NULL. */
#define ONUS_CHECKED_COLUMNS ",holds,property_low,property_high"
void onus_write_checked_cells(onus_text *text, const Onus__Result *result);

/** Writes one report, or those on several properties with a summary, in the style's format. */
void onus_write_reports(onus_text *text, const onus_report *reports, size_t count,
                        onus_style style);

/** The same, by format. */
typedef void onus_report_writer(onus_text *text, const onus_report *reports, size_t count,
                                onus_style style);
onus_report_writer onus_write_table, onus_write_json, onus_write_csv;

#endif
