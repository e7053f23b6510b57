/* outcome.h: how one check of a suite went, and the reports on them. */
#ifndef ONUS_HOST_NIGHTLY_OUTCOME_H
#define ONUS_HOST_NIGHTLY_OUTCOME_H

#include "host/report/report.h"

typedef enum onus_fate {
    ONUS_PASSED,
    ONUS_RECORDED,
    ONUS_SKIPPED, /* One of several properties, which is unsupported. */
    ONUS_REGRESSED,
    ONUS_BROKEN,  /* By bad input. */
    ONUS_STOPPED, /* By a limit. */
    ONUS_FATE_COUNT,
} onus_fate;

/** One change, or one broken rule. Texts that do not apply are empty. */
typedef struct onus_finding {
    /* "rose", "fell", "appeared", "vanished", "holds", "verdict", "counterexample" or "rule". */
    const char *kind;
    const char *actor, *before, *after;
    const char *text;  /* All of the above in a sentence. */
    const char *where; /* The actor's commands: "window.prism:23-25". */
} onus_finding;

typedef struct onus_check_outcome {
    const char *name;
    onus_fate fate;
    const char *error;    /* If it is skipped, broken or stopped. */
    Onus__Result checked; /* Only `holds` and `property_value`. */
    const char *property; /* The same as a sentence; NULL or empty if there is none. */
    const char *file; /* The baseline that was recorded, or the regression's diagram; or NULL. */
    ONUS_LIST(onus_finding) findings;
    onus_strings hints; /* Where to look. */
    double seconds;
} onus_check_outcome;

typedef struct onus_check_outcomes {
    const char *suite_name;
    ONUS_LIST(onus_check_outcome) list;
} onus_check_outcomes;

/** The writers fail as the text does. The first two are for a terminal, and leave errors out. */
void onus_write_outcome(onus_text *text, const onus_check_outcome *outcome, bool colour);
void onus_write_tally(onus_text *text, const onus_check_outcomes *outcomes);
void onus_write_outcomes_json(onus_text *text, const onus_check_outcomes *outcomes);
void onus_write_outcomes_csv(onus_text *text, const onus_check_outcomes *outcomes);
void onus_write_junit(onus_text *text, const onus_check_outcomes *outcomes);
void onus_write_markdown(onus_text *text, const onus_check_outcomes *outcomes);

#endif
