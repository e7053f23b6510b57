/* The sentences that all forms of a report share. */
#include "host/report/report.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

static bool says(const onus_query_words *question, onus_aspect aspect, const char *word)
{
    return question->words[aspect] != NULL && strcmp(question->words[aspect], word) == 0;
}

bool onus_counts_rewards(const onus_query_words *question)
{
    return says(question, ONUS_ASKED_MEASURE, "reward") ||
           says(question, ONUS_ASKED_MEASURE, "time");
}

/* The relative width above which no one number may stand for a bracket. */
static const double wide = 0.1;

/* "0.5" if that is all there is in the bracket, otherwise "~0.5", or "in [0, 0.8]" if it is wide.
 */
static char *describe_number(onus_pool *pool, const Onus__Bracket *bracket, int digits)
{
    if (isfinite(bracket->high) && bracket->high - bracket->low > wide * bracket->high)
        return onus_format(pool, "in %s", onus_outwards(bracket->low, bracket->high, digits).text);
    const onus_numeral number = onus_within(bracket->low, bracket->high, digits);
    const bool exact = bracket->low == bracket->high &&
                       (isinf(bracket->low) || strtod(number.text, NULL) == bracket->low);
    const bool unbounded = isinf(bracket->high) && !exact;
    return onus_format(pool, "%s%s", exact ? "" : unbounded ? "at least ~" : "~", number.text);
}

char *onus_describe_bracket(onus_pool *pool, const Onus__Bracket *bracket, int digits)
{
    char *number = describe_number(pool, bracket, digits);
    if (number == NULL || strchr(number, '~') == NULL)
        return number;
    return onus_format(pool, "%s, in %s", number,
                       onus_outwards(bracket->low, bracket->high, digits).text);
}

static char *describe_checked(onus_pool *pool, const Onus__Result *result)
{
    static const char *const words[] = {"", "holds", "does not hold", "may or may not hold"};
    if (result->property_value == NULL)
        return onus_format(pool, "%s", words[result->holds]);
    const char *value = onus_describe_bracket(pool, result->property_value, ONUS_DIGITS);
    return value == NULL ? NULL : onus_format(pool, "is %s", value);
}

char *onus_describe_property(onus_pool *pool, const onus_report *report)
{
    const char *name = report->question.words[ONUS_ASKED_NAME];
    const char *formula = report->question.words[ONUS_ASKED_FORMULA];
    char *checked = describe_checked(pool, report->result);
    if (checked == NULL || *checked == '\0')
        return checked;
    /* An automaton on its own has a name in place of a formula. */
    const bool named = says(&report->question, ONUS_ASKED_OBJECTIVE, "automaton") &&
                       report->question.words[ONUS_ASKED_READING] == NULL;
    return onus_format(pool, named ? "%s%s\"%s\" %s" : "%s%s%s %s", name ? name : "",
                       name ? ": " : "", formula ? formula : "The property", checked);
}

static void write_objective(onus_text *text, const onus_query_words *question)
{
    const char *const *words = question->words;
    const char *verb = says(question, ONUS_ASKED_OBJECTIVE, "avoid")   ? "avoiding"
                       : says(question, ONUS_ASKED_OBJECTIVE, "reach") ? "reaching"
                       : says(question, ONUS_ASKED_OBJECTIVE, "recur") ? "revisiting"
                                                                       : "satisfying";
    const bool drawn = says(question, ONUS_ASKED_CHANCE, "probability") ||
                       says(question, ONUS_ASKED_CHANCE, "luck");
    const bool expected = onus_counts_rewards(question);
    /* Where outcomes are drawn, --bad and its like, `A` and `E` share out a probability. */
    const bool shared_out = words[ONUS_ASKED_FORMULA] == NULL ||
                            (words[ONUS_ASKED_REQUIREMENT] && !words[ONUS_ASKED_MEASURE]);
    const char *manner = !drawn ? "" : shared_out ? "the probability of " : "almost surely ";
    const char *measure = words[ONUS_ASKED_MEASURE] ? words[ONUS_ASKED_MEASURE] : "probability";
    if (words[ONUS_ASKED_AIM] != NULL)
        onus_text_format(text, "a %s %s%s", words[ONUS_ASKED_AIM], expected ? "expected " : "",
                         measure);
    else if (!says(question, ONUS_ASKED_OBJECTIVE, "property"))
        onus_text_format(text, "%s%s %s", manner, verb, words[ONUS_ASKED_TARGET]);
    else if (says(question, ONUS_ASKED_REQUIREMENT, "no path"))
        onus_text_format(text, "%savoiding such a path", manner);
    else if (says(question, ONUS_ASKED_REQUIREMENT, "every path"))
        onus_text_format(text, "%smeeting the formula%s", manner, drawn ? "" : " on every path");
    else if (words[ONUS_ASKED_REQUIREMENT] != NULL && drawn)
        onus_text_format(text, "%s %s of %s", expected ? "an expected" : "a", measure,
                         words[ONUS_ASKED_REQUIREMENT]);
    else
        onus_text_add(text, "meeting the property");
}

char *onus_describe_question(onus_pool *pool, const onus_query_words *question)
{
    const char *direction = question->words[ONUS_ASKED_DIRECTION];
    if (direction == NULL || *direction == '\0')
        return onus_format(pool, "Responsibility");
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "%c%s %s responsibility for ", toupper((unsigned char)*direction),
                     direction + 1,
                     says(question, ONUS_ASKED_INDEX, "banzhaf") ? "Banzhaf" : "Shapley");
    write_objective(&text, question);
    onus_text_format(&text, ", by %s%s", question->words[ONUS_ASKED_ACTORS],
                     says(question, ONUS_ASKED_CHANCE, "luck") ? ", with luck" : "");
    return onus_text_finish(&text);
}

char *onus_describe_answer(onus_pool *pool, const onus_report *report)
{
    const char *actor = report->question.words[ONUS_ASKED_ACTOR];
    const char *threshold = report->question.words[ONUS_ASKED_THRESHOLD];
    const char *answer = onus_answer_word(report->result->answer);
    if (*answer == '\0')
        return onus_copy_string(pool, "", 0);
    if (actor == NULL)
        return onus_format(pool, "Is any actor responsible? %s", answer);
    if (threshold == NULL)
        return onus_format(pool, "Is %s responsible? %s", actor, answer);
    return onus_format(pool, "Is the value of %s at least %s? %s", actor, threshold, answer);
}

/* Passes over an empty sentence, and fails for NULL. */
static bool add_sentence(onus_pool *pool, onus_strings *sentences, char *sentence)
{
    return sentence != NULL && (*sentence == '\0' || ONUS_PUSH(pool, sentences, sentence));
}

bool onus_describe_heading(onus_pool *pool, const onus_report *report, onus_strings *lines)
{
    const char *question = onus_describe_question(pool, &report->question);
    return question != NULL && add_sentence(pool, lines, onus_describe_property(pool, report)) &&
           onus_note(pool, lines, "%s: %s", question, onus_verdict_word(report->result->verdict)) &&
           add_sentence(pool, lines, onus_describe_answer(pool, report));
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

/* Enough to tell the two apart, if their brackets do. */
static int digits_between(const Onus__Bracket *one, const Onus__Bracket *other)
{
    const double gap = fmax(one->low - other->high, other->low - one->high);
    const double digits = ceil(log10(fmax(one->high, other->high) / gap)) + 1;
    return gap > 0 && digits > ONUS_DIGITS ? (int)fmin(digits, DBL_DIG) : ONUS_DIGITS;
}

static bool describe_extremes(onus_pool *pool, const onus_report *report, onus_strings *sentences)
{
    const Onus__Result *result = report->result;
    const bool own_terms = onus_has_numbers(report);
    const Onus__Bracket *none = own_terms ? result->number_of_none : result->value_of_none;
    const Onus__Bracket *all = own_terms ? result->number_of_all : result->value_of_all;
    if (none == NULL || all == NULL)
        return true;
    const char *without = onus_describe_bracket(pool, none, digits_between(none, all));
    const char *with = onus_describe_bracket(pool, all, digits_between(none, all));
    return without != NULL && with != NULL &&
           onus_note(pool, sentences, "v(empty): if no actor helps, the %s is %s.",
                     own_terms ? "property's value" : "probability", without) &&
           onus_note(pool, sentences, "v(all): if all do, it is %s.", with);
}

char *onus_describe_remark(onus_pool *pool, const Onus__Result *result)
{
    static const char *const advice[] = {"", " Ask again with --actors turns.",
                                         " Ask again with --chance luck."};
    return onus_format(pool, "%s%s", result->remark, advice[result->follow_up]);
}

const char *onus_follow_up(const onus_report *report)
{
    const size_t number = report->result->follow_up;
    return number > 0 && number <= report->follow_ups.count ? report->follow_ups.items[number - 1]
                                                            : NULL;
}

bool onus_describe_result(onus_pool *pool, const onus_report *report, onus_strings *sentences)
{
    const char *reading = report->question.words[ONUS_ASKED_READING];
    if (reading != NULL && !onus_note(pool, sentences, "Property: %s", reading))
        return false;
    return describe_accuracy(pool, report->result, sentences) &&
           describe_extremes(pool, report, sentences) &&
           add_sentence(pool, sentences, onus_describe_remark(pool, report->result));
}

char *onus_summarise(onus_pool *pool, const onus_report *report)
{
    const Onus__Result *result = report->result;
    if (result == NULL)
        return onus_format(pool, "%s: %.*s", onus_status_word(report),
                           (int)strcspn(report->refusal, "\n"), report->refusal);
    const char *checked = result->property_value != NULL
                              ? describe_number(pool, result->property_value, ONUS_DIGITS)
                              : describe_checked(pool, result);
    if (checked == NULL)
        return NULL;
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "%s%s%s", checked, *checked ? "; " : "",
                     onus_verdict_word(result->verdict));
    const Onus__Actor *first = result->n_actors > 0 ? result->actors[0] : NULL;
    if (result->answer != ONUS__ANSWER__ANSWER_UNSPECIFIED)
        onus_text_format(&text, "; the answer is %s", onus_answer_word(result->answer));
    else if (first != NULL && first->low > 0)
        onus_text_format(&text, "; first is %s with %s", first->name,
                         onus_is_legible(first->exact)
                             ? first->exact
                             : onus_spell_value(result, first).value.text);
    return onus_text_finish(&text);
}
