/* The decision problems: positivity and threshold. */
#include "base/spelling.h"
#include "plugin/listing.h"
#include "plugin/pairs.h"
#include "shapley/decide/threshold.h"
#include "shapley/engines.h"
#include "shapley/rational.h"
#include "wire/check.h"

enum { NAMES_SUGGESTED_FROM = 2000 };

static bool find_actor(const onus_analysis *analysis, uint32_t *found)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const char *wanted = analysis->query->actor;
    onus_text text = onus_text_open(&scratch);
    for (*found = 0; *found < analysis->actors.count; ++*found) {
        onus_text_clear(&text);
        onus_write_actor(&text, &analysis->actors, *found);
        const char *name = onus_text_finish(&text);
        if (name == NULL || !onus_poll(scratch.context))
            return false;
        if (strcmp(name, wanted) == 0)
            return true;
    }
    onus_spelling spelling = {.typo = wanted};
    for (uint32_t actor = 0; actor < analysis->actors.count && actor < NAMES_SUGGESTED_FROM;
         actor++) {
        const char *name = onus_name_actor(&scratch, &analysis->actors, actor);
        if (name == NULL)
            return false;
        onus_spelling_offer(&spelling, name);
    }
    const onus_field field = onus_field_named("queries[%zu].actor", analysis->number);
    return ONUS_REJECT(scratch.context, field.name, "%s: there is no actor '%s'%s", field.name,
                       wanted, onus_spelling_hint(&spelling));
}

/* A search that a limit ends has the answer "unknown". Any other failure stays one. */
static bool give_up(onus_analysis *analysis)
{
    onus_context *context = analysis->pool->context;
    if (!onus_hit_limit(context))
        return false;
    const onus_field reason = onus_field_named("%.90s", context->message);
    onus_enter_overtime(context);
    return onus_note(analysis->pool, &analysis->notes, "the search did not end: %s", reason.name);
}

static Onus__Answer answer_of(bool yes, bool no)
{
    return yes  ? ONUS__ANSWER__ANSWER_YES
           : no ? ONUS__ANSWER__ANSWER_NO
                : ONUS__ANSWER__ANSWER_UNKNOWN;
}

/* In a stochastic game, only a bracket can prove that an actor without a pair has none. */
static bool rule_out(onus_analysis *analysis, const onus_pairs *pairs, onus_bits *suspects)
{
    const uint32_t count = analysis->reduced.arena.actor_count;
    bool open = false;
    for (uint32_t number = 0; number < count; number++)
        open = open || (onus_bits_has(suspects, number) && pairs->witnesses[number].size == 0);
    onus_values values = {0};
    if (open && onus_is_stochastic(analysis) &&
        !onus_find_values(analysis->pool, &analysis->reduced, &analysis->settings, &analysis->notes,
                          &values))
        return false;
    for (uint32_t number = 0; open && number < count; number++)
        if (!onus_is_stochastic(analysis) ||
            (values.accuracy == ONUS_BRACKETED && values.high[number] == 0))
            onus_bits_remove(suspects, number);
    return true;
}

static Onus__Answer positivity(const onus_analysis *analysis, const onus_pairs *pairs,
                               const onus_bits *suspects, uint32_t actor)
{
    const uint32_t number = analysis->deciding_numbers[actor];
    return answer_of(number != ONUS_NONE && pairs->witnesses[number].size > 0,
                     number == ONUS_NONE || !onus_bits_has(suspects, number));
}

/* Asks about the actors from `first` up to `end`. */
static bool decide_positivity(onus_analysis *analysis, uint32_t first, uint32_t end, bool all)
{
    Onus__Result *result = analysis->result;
    onus_bits *suspects = onus_bits_new(analysis->scratch, analysis->reduced.arena.actor_count);
    if (suspects == NULL)
        return false;
    for (uint32_t actor = first; actor < end; actor++)
        if (analysis->deciding_numbers[actor] != ONUS_NONE)
            onus_bits_add(suspects, analysis->deciding_numbers[actor]);
    onus_pairs pairs;
    if (!(onus_find_pairs(analysis, suspects, &pairs) && rule_out(analysis, &pairs, suspects)) &&
        (pairs.witnesses == NULL || !give_up(analysis)))
        return false;
    bool yes = false;
    bool unknown = false;
    for (uint32_t actor = first; actor < end; actor++) {
        const Onus__Answer answer = positivity(analysis, &pairs, suspects, actor);
        yes = yes || answer == ONUS__ANSWER__ANSWER_YES;
        unknown = unknown || answer == ONUS__ANSWER__ANSWER_UNKNOWN;
        if ((!all || answer != ONUS__ANSWER__ANSWER_NO) &&
            !ONUS_PUSH(analysis->scratch, &analysis->listed, actor))
            return false;
    }
    result->answer = answer_of(yes && !unknown, !unknown);
    if (!onus_list_actors(analysis) ||
        !onus_sort_actors(analysis->pool->context, result, false, &analysis->listed))
        return false;
    for (size_t rank = 0; rank < result->n_actors; rank++)
        result->actors[rank]->positive =
            positivity(analysis, &pairs, suspects, analysis->listed.items[rank]);
    return onus_attach_pairs(analysis, &pairs);
}

static bool compare_brackets(onus_analysis *analysis, const onus_values *values, uint32_t number)
{
    onus_context *context = analysis->pool->context;
    const char *threshold = analysis->query->threshold;
    int low = 0;
    int high = 0;
    if (!onus_compare_to_fraction(context, values->low[number], threshold, &low) ||
        !onus_compare_to_fraction(context, values->high[number], threshold, &high))
        return false;
    const bool sure = values->accuracy == ONUS_BRACKETED;
    analysis->result->answer = answer_of(sure && low >= 0, sure && high < 0);
    return analysis->result->answer != ONUS__ANSWER__ANSWER_UNKNOWN ||
           onus_note(analysis->pool, &analysis->notes,
                     sure ? "the value is too close to the threshold to tell at this precision"
                          : "an estimate cannot settle the question");
}

/* Shows the value that was computed on the way, of the one listed actor. */
static bool show_value(onus_analysis *analysis, const onus_values *values, uint32_t number)
{
    uint32_t *places = onus_new_unset(analysis->scratch, values->actor_count);
    if (places == NULL)
        return false;
    places[number] = 0;
    const bool shown =
        onus_rank_actors(analysis->pool, analysis->result, places, values, false, NULL);
    analysis->result->unlisted_high = 0;
    return shown;
}

static bool decide_threshold(onus_analysis *analysis, uint32_t actor)
{
    Onus__Result *result = analysis->result;
    const uint32_t number = analysis->deciding_numbers[actor];
    int order = 0;
    if (!ONUS_PUSH(analysis->scratch, &analysis->listed, actor) || !onus_list_actors(analysis) ||
        !onus_compare_fractions(analysis->pool->context, "0", analysis->query->threshold, &order))
        return false;
    result->answer = answer_of(order >= 0, number == ONUS_NONE);
    if (result->answer != ONUS__ANSWER__ANSWER_UNKNOWN)
        return true;
    onus_threshold_answer answer = {0};
    if (onus_is_stochastic(analysis)
            ? !onus_find_values(analysis->pool, &analysis->reduced, &analysis->settings,
                                &analysis->notes, &answer.values) ||
                  !compare_brackets(analysis, &answer.values, number)
            : !onus_decide_threshold(analysis->pool, &analysis->reduced, &analysis->settings,
                                     number, analysis->query->threshold, &answer))
        return give_up(analysis);
    if (!onus_is_stochastic(analysis))
        result->answer = answer_of(answer.reached, true);
    return answer.values.value == NULL || show_value(analysis, &answer.values, number);
}

bool onus_decide(onus_analysis *analysis)
{
    analysis->result->engine = ONUS__ENGINE__ENGINE_SEARCH;
    analysis->result->accuracy = ONUS__ACCURACY__ACCURACY_NO_VALUES;
    if (analysis->query->actor[0] == '\0')
        return decide_positivity(analysis, 0, analysis->actors.count, true);
    uint32_t actor = 0;
    if (!find_actor(analysis, &actor))
        return false;
    return analysis->query->goal == ONUS__GOAL__GOAL_POSITIVE
               ? decide_positivity(analysis, actor, actor + 1, false)
               : decide_threshold(analysis, actor);
}
