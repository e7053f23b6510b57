/* The words and sentences that all forms of a report share. */
#include "host/report/report.h"

#include <ctype.h>
#include <math.h>

enum { PLACES = 4, BRACKET_PLACES = 7, LONGEST_LEGIBLE_FRACTION = 25 };

const char *const onus_aspect_keys[ONUS_ASPECT_COUNT] = {
    "objective", "target",    "actors",   "direction", "chance", "index",
    "helpers",   "adversary", "property", "goal",      "actor",  "threshold",
};

onus_aspect onus_difference(const onus_query_words *left, const onus_query_words *right)
{
    for (onus_aspect aspect = 0; aspect < ONUS_ASPECT_COUNT; aspect++) {
        const char *one = left->words[aspect];
        const char *other = right->words[aspect];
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

const char *onus_kind_word(Onus__ActorKind kind)
{
    static const char *const words[] = {"module", "action", "scheduler",
                                        "group",  "state",  "transition"};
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

int onus_places(const Onus__Result *result)
{
    if (result->accuracy == ONUS__ACCURACY__ACCURACY_BRACKETED)
        return BRACKET_PLACES;
    double widest = 0;
    for (size_t at = 0; at < result->n_actors; at++)
        widest = fmax(widest, result->actors[at]->high - result->actors[at]->low);
    return widest > 0 && widest < 0.002 ? PLACES + 1 : PLACES;
}

bool onus_is_legible(const char *exact)
{
    return *exact != '\0' && strlen(exact) <= LONGEST_LEGIBLE_FRACTION;
}

char *onus_describe_question(onus_pool *pool, const onus_query_words *question)
{
    const char *const *words = question->words;
    const char *objective = words[ONUS_ASKED_OBJECTIVE];
    const char *aim = strcmp(objective, "avoid") == 0   ? "avoiding"
                      : strcmp(objective, "reach") == 0 ? "reaching"
                                                        : "revisiting";
    char *description = onus_format(
        pool, "%s %s responsibility for %s%s %s, by %s", words[ONUS_ASKED_DIRECTION],
        strcmp(words[ONUS_ASKED_INDEX], "banzhaf") == 0 ? "Banzhaf" : "Shapley",
        strcmp(words[ONUS_ASKED_CHANCE], "probability") == 0 ? "the probability of " : "", aim,
        words[ONUS_ASKED_TARGET], words[ONUS_ASKED_ACTORS]);
    if (description != NULL)
        description[0] = (char)toupper((unsigned char)description[0]);
    return description;
}

static bool describe_accuracy(onus_pool *pool, const Onus__Result *result, onus_strings *sentences)
{
    if (result->accuracy == ONUS__ACCURACY__ACCURACY_BRACKETED)
        return onus_note(pool, sentences, "Not exact: each true value lies in its bracket.");
    return result->accuracy != ONUS__ACCURACY__ACCURACY_ESTIMATED ||
           onus_note(pool, sentences,
                     "Estimated from %s sample%s: with %g%% confidence, all true values lie in "
                     "their intervals.",
                     onus_grouped(result->samples).text, onus_plural(result->samples),
                     100 * result->confidence);
}

static onus_numeral bracket_text(const Onus__Bracket *bracket)
{
    return onus_interval(bracket->low, bracket->high, BRACKET_PLACES);
}

bool onus_describe_result(onus_pool *pool, const onus_report *report, onus_strings *sentences)
{
    const Onus__Result *result = report->result;
    const char *reading = report->question.words[ONUS_ASKED_READING];
    if (reading != NULL && !onus_note(pool, sentences, "Property: %s", reading))
        return false;
    if (!describe_accuracy(pool, result, sentences))
        return false;
    if (result->value_of_none != NULL && result->value_of_all != NULL &&
        (!onus_note(pool, sentences, "v(empty) is in %s: the probability if no actor helps.",
                    bracket_text(result->value_of_none).text) ||
         !onus_note(pool, sentences, "v(all) is in %s: the probability if all do.",
                    bracket_text(result->value_of_all).text)))
        return false;
    return *result->remark == '\0' || onus_note(pool, sentences, "%s", result->remark);
}

void onus_write_report(onus_text *text, const onus_report *report, onus_style style)
{
    static void (*const writers[])(onus_text *, const onus_report *, onus_style) = {
        onus_write_table, onus_write_json, onus_write_csv};
    writers[style.format](text, report, style);
}
