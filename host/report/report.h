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
    ONUS_ASKED_OBJECTIVE, /* "avoid", "reach" or "recur". */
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
    ONUS_ASPECT_COUNT,
} onus_aspect;

/** What was asked, in the words of the command line. */
typedef struct onus_query_words {
    const char *words[ONUS_ASPECT_COUNT];
} onus_query_words;

/** The aspects' keys in JSON. */
extern const char *const onus_aspect_keys[ONUS_ASPECT_COUNT];

/** The first aspect in which two questions differ, or ONUS_ASPECT_COUNT. */
onus_aspect onus_difference(const onus_query_words *left, const onus_query_words *right);

/** Where a command stands in the source; see Command in onus.proto. */
typedef struct onus_place {
    uint32_t module, line, column, end_line;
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
    onus_query_words question;
    onus_source source;
    const Onus__Result *result;
    onus_strings notes; /* The host's, then the result's. */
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
const char *onus_kind_word(Onus__ActorKind kind);

/** Whether the result has values, and whether they come with intervals. */
bool onus_has_values(const Onus__Result *result);
bool onus_has_intervals(const Onus__Result *result);

/** The decimal places that a result's values deserve. */
int onus_places(const Onus__Result *result);

/** Whether a fraction is there, and short enough for people to read. */
bool onus_is_legible(const char *exact);

/** "Backward Shapley responsibility for avoiding broken, by modules", unescaped; or NULL. */
char *onus_describe_question(onus_pool *pool, const onus_query_words *question);

/** Appends sentences on how far the values hold, v(empty) and v(all), and the result's remark. */
bool onus_describe_result(onus_pool *pool, const onus_report *report, onus_strings *sentences);

void onus_write_query_words(onus_json *json, const onus_query_words *question);
void onus_write_seconds(onus_json *json, const onus_report *report);

/** Calls the one of the next three that the style names. */
void onus_write_report(onus_text *text, const onus_report *report, onus_style style);
void onus_write_table(onus_text *text, const onus_report *report, onus_style style);
void onus_write_json(onus_text *text, const onus_report *report, onus_style style);
void onus_write_csv(onus_text *text, const onus_report *report, onus_style style);

#endif
