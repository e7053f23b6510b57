/* The words that all forms of a report share. */
#include "host/report/report.h"

#include <stdio.h>

enum { PLACES = 4, LONGEST_LEGIBLE_FRACTION = 25 };

const char *const onus_aspect_keys[ONUS_ASPECT_COUNT] = {
    "objective", "target",    "actors",   "direction", "chance",      "index",
    "helpers",   "adversary", "property", "goal",      "actor",       "threshold",
    "formula",   "name",      "measure",  "aim",       "requirement",
};

onus_aspect onus_difference(const onus_query_words *stored, const onus_query_words *question)
{
    for (onus_aspect aspect = 0; aspect < ONUS_ASPECT_COUNT; aspect++) {
        const char *one = stored->words[aspect];
        const char *other = question->words[aspect];
        if (one == NULL && aspect >= ONUS_ASKED_FORMULA)
            continue;
        if (one == NULL || other == NULL ? one != other : strcmp(one, other) != 0)
            return aspect;
    }
    return ONUS_ASPECT_COUNT;
}

#define WORD_AT(words, value) ((size_t)(value) < ONUS_COUNT_OF(words) ? (words)[value] : "unknown")

const char *onus_verdict_word(Onus__Verdict verdict)
{
    static const char *const words[] = {"unknown", "safe", "avoidable", "unavoidable"};
    return WORD_AT(words, verdict);
}

const char *onus_engine_word(Onus__Engine engine)
{
    static const char *const words[] = {"auto", "enumerate", "symbolic", "sample", "search"};
    return WORD_AT(words, engine);
}

const char *onus_accuracy_word(Onus__Accuracy accuracy)
{
    static const char *const words[] = {"exact", "bracketed", "estimated", "none"};
    return WORD_AT(words, accuracy);
}

const char *onus_answer_word(Onus__Answer answer)
{
    static const char *const words[] = {"", "yes", "no", "unknown"};
    return WORD_AT(words, answer);
}

const char *onus_holds_word(Onus__Answer holds)
{
    static const char *const words[] = {NULL, "true", "false", "unknown"};
    return WORD_AT(words, holds);
}

const char *onus_kind_word(Onus__ActorKind kind)
{
    static const char *const words[] = {"module", "action",     "scheduler", "group",
                                        "state",  "transition", "player"};
    return WORD_AT(words, kind);
}

bool onus_has_values(const Onus__Result *result)
{
    return result->accuracy != ONUS__ACCURACY__ACCURACY_NO_VALUES;
}

bool onus_has_intervals(const Onus__Result *result)
{
    return onus_has_values(result) && result->accuracy != ONUS__ACCURACY__ACCURACY_EXACT;
}

bool onus_has_numbers(const onus_report *report)
{
    return report->result->number_of_none != NULL &&
           (report->question.words[ONUS_ASKED_FORMULA] != NULL ||
            report->result->property_value != NULL);
}

bool onus_is_legible(const char *exact)
{
    return *exact != '\0' && strlen(exact) <= LONGEST_LEGIBLE_FRACTION;
}

const char *onus_status_word(const onus_report *report)
{
    if (report->result != NULL)
        return "answered";
    return report->status == ONUS_INVALID ? "unsupported" : "stopped";
}

onus_value_cells onus_spell_value(const Onus__Result *result, const Onus__Actor *actor)
{
    if (!onus_has_intervals(result))
        return (onus_value_cells){.value = onus_decimal(actor->value, PLACES)};
    onus_value_cells cells = {.range = onus_outwards(actor->low, actor->high, ONUS_DIGITS)};
    const onus_numeral value = onus_estimate(actor->value, actor->low, actor->high);
    (void)snprintf(cells.value.text, sizeof cells.value.text, "~%.32s", value.text);
    return cells;
}

void onus_write_reports(onus_text *text, const onus_report *reports, size_t count, onus_style style)
{
    static onus_report_writer *const writers[] = {onus_write_table, onus_write_json,
                                                  onus_write_csv};
    writers[style.format](text, reports, count, style);
}
