/* The rules that a result breaks. */
#include "base/spelling.h"
#include "host/nightly/comparison.h"
#include "host/nightly/names.h"

/* Under these schemes the actors with the value 0 are not listed. The kind of them, or NULL. */
static const char *unlisted_kind(const onus_snapshot *snapshot)
{
    const char *scheme = snapshot->question.words[ONUS_ASKED_ACTORS];
    return strcmp(scheme, "states") == 0        ? "state"
           : strcmp(scheme, "transitions") == 0 ? "transition"
                                                : NULL;
}

static bool check_bound(const onus_night_comparison *comparison, const onus_check_rule *rule)
{
    ONUS_SCRATCH(scratch, comparison->pool->context);
    const onus_snapshot *after = comparison->nights->after;
    const char *kind = unlisted_kind(after);
    const char *name = onus_reorder_actor(&scratch, rule->subject, kind ? kind : "", NULL);
    if (name == NULL)
        return false;
    onus_spelling spelling = {.typo = name};
    const char *key = name;
    for (uint32_t at = 0; at < after->keys.count; at++) {
        onus_spelling_offer(&spelling, after->standings.items[at].name);
        if (strcmp(after->standings.items[at].name, name) == 0)
            key = onus_table_key(&after->keys, at);
    }
    const onus_actor_pair pair = onus_pair_for(comparison->nights, key);
    if (pair.before == NULL && pair.after == NULL && (kind == NULL || strpbrk(name, "=#") == NULL))
        return ONUS_FAIL(scratch.context, ONUS_INVALID, "the rule '%s' names no actor%s",
                         rule->text, onus_spelling_hint(&spelling));
    return onus_may_meet(rule, pair.new) ||
           onus_add_actor_finding(comparison, "rule", rule->subject, &pair, rule);
}

static bool check_no_new_actor(const onus_night_comparison *comparison, const onus_check_rule *rule)
{
    static const onus_amount zero = {.exact = "0"};
    for (size_t at = 0; at < comparison->pair_count; at++) {
        const onus_actor_pair *pair = &comparison->pairs[at];
        if (pair->old->value == 0 && !onus_exceeds(pair->old, &zero, "0") &&
            onus_exceeds(pair->new, pair->old, "0") &&
            !onus_add_actor_finding(comparison, "rule", onus_name_of_pair(pair), pair, rule))
            return false;
    }
    return true;
}

/* What a rule can need of a property. */
typedef enum need { A_NUMBER, YES_OR_NO, REWARDS } need;

/* Whether any of the check's properties has it, or might have if a limit had not stopped it. */
static bool is_offered(const onus_nights *nights, need need)
{
    for (size_t at = 0; at < nights->reports.count; at++) {
        const onus_report *report = &nights->reports.items[at];
        const Onus__Result *result = report->result;
        if (result == NULL && report->status == ONUS_INVALID)
            continue;
        if (result == NULL || (need == A_NUMBER && result->property_value != NULL) ||
            (need == YES_OR_NO && result->holds != ONUS__ANSWER__ANSWER_UNSPECIFIED) ||
            (need == REWARDS && onus_counts_rewards(&report->question)))
            return true;
    }
    return false;
}

/* A rule passes over the properties that lack what it needs, but must apply to one. */
static bool check_need(const onus_night_comparison *comparison, const onus_check_rule *rule,
                       need need)
{
    static const char *const words[] = {"a property that asks for a number", "a yes-or-no property",
                                        "a bound from 0 to 1, as no rewards are counted"};
    return is_offered(comparison->nights, need) ||
           ONUS_FAIL(comparison->pool->context, ONUS_INVALID, "the rule '%s' needs %s", rule->text,
                     words[need]);
}

static bool check_property_value(const onus_night_comparison *comparison,
                                 const onus_check_rule *rule)
{
    const onus_snapshot *before = comparison->nights->before;
    const onus_snapshot *after = comparison->nights->after;
    if (!after->has_figure[ONUS_PROPERTY_VALUE])
        return check_need(comparison, rule, A_NUMBER);
    const onus_actor_pair pair = {.old = &(before->has_figure[ONUS_PROPERTY_VALUE] ? before : after)
                                              ->figures[ONUS_PROPERTY_VALUE],
                                  .new = &after->figures[ONUS_PROPERTY_VALUE]};
    return onus_may_meet(rule, pair.new) ||
           onus_add_actor_finding(comparison, "rule", rule->subject, &pair, rule);
}

/* What is unknown rules nothing out. */
static bool check_word(const onus_night_comparison *comparison, const onus_check_rule *rule,
                       const char *word)
{
    if (word == NULL)
        return check_need(comparison, rule, YES_OR_NO);
    const bool same = strcmp(word, rule->subject) == 0;
    if (rule->allowed == ONUS_EQUAL ? same : !same && strcmp(word, "unknown") != 0)
        return true;
    const char *text =
        onus_format(comparison->pool, "The rule '%s' is broken: %s is %s", rule->text,
                    rule->kind == ONUS_RULE_HOLDS ? "the property" : "it", word);
    return onus_add_finding(comparison, (onus_finding){"rule", "", "", word, text, ""});
}

/* Without rewards that can only be a mistake, such as a percentage, and would let all pass. */
static bool is_above_one(const onus_amount *amount)
{
    return onus_exceeds(amount, &(onus_amount){.exact = "1"}, "0");
}

static bool check_rule(const onus_night_comparison *comparison, const onus_check_rule *rule)
{
    switch (rule->kind) {
    case ONUS_RULE_BOUND:
        if (is_above_one(&rule->bound) && !check_need(comparison, rule, REWARDS))
            return false;
        if (strcmp(rule->subject, "property_value") == 0)
            return check_property_value(comparison, rule);
        return check_bound(comparison, rule);
    case ONUS_RULE_HOLDS:
        return check_word(comparison, rule, comparison->nights->after->holds);
    case ONUS_RULE_VERDICT:
        return check_word(comparison, rule, comparison->nights->after->verdict);
    default:
        return check_no_new_actor(comparison, rule);
    }
}

bool onus_enforce_rules(const onus_night_comparison *comparison)
{
    const onus_check *check = comparison->nights->check;
    if (is_above_one(&check->tolerance) && !is_offered(comparison->nights, REWARDS))
        return ONUS_FAIL(comparison->pool->context, ONUS_INVALID,
                         "the tolerance must be from 0 to 1, as no rewards are counted");
    for (size_t at = 0; at < check->rules.count; at++)
        if (!check_rule(comparison, &check->rules.items[at]))
            return false;
    return true;
}
