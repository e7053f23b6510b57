#include "host/nightly/compare.h"

#include "base/sort.h"
#include "base/spelling.h"
#include "host/nightly/names.h"

#include <math.h>

enum { MOST_RANGES = 6, MOST_EXPLAINED = 3 };

static const char *const figure_names[ONUS_FIGURE_COUNT] = {"property_value", "v(empty)", "v(all)"};

/* One actor on both nights. At least one of the standings is there. */
typedef struct pair {
    const onus_standing *before, *after;
    const onus_amount *old, *new;
} pair;

typedef struct comparison {
    onus_pool *pool;
    const onus_nights *nights;
    onus_check_outcome *outcome;
    size_t pair_count;
    pair *pairs; /* By falling size of the change. */
} comparison;

static pair pair_for(const onus_nights *nights, const char *key)
{
    pair pair = {.before = onus_find_standing(nights->before, key),
                 .after = onus_find_standing(nights->after, key)};
    pair.old = pair.before != NULL ? &pair.before->amount : &nights->before->unlisted;
    pair.new = pair.after != NULL ? &pair.after->amount : &nights->after->unlisted;
    return pair;
}

static const char *name_of(const pair *pair)
{
    return pair->after != NULL ? pair->after->actor->name : pair->before->name;
}

static int compare_changes(const void *data, uint32_t left, uint32_t right)
{
    const pair *pairs = data;
    const double one = fabs(pairs[left].new->value - pairs[left].old->value);
    const double other = fabs(pairs[right].new->value - pairs[right].old->value);
    return (one < other) - (one > other);
}

static bool pair_up(onus_pool *scratch, comparison *comparison)
{
    const onus_nights *nights = comparison->nights;
    const onus_table *tonight = &nights->after->keys;
    const onus_table *earlier = &nights->before->keys;
    const uint32_t most = tonight->count + earlier->count;
    pair *pairs = ONUS_NEW(scratch, pair, most);
    comparison->pairs = ONUS_NEW(scratch, pair, most);
    if (pairs == NULL || comparison->pairs == NULL)
        return false;
    size_t count = 0;
    for (uint32_t at = 0; at < tonight->count; at++)
        pairs[count++] = pair_for(nights, onus_table_key(tonight, at));
    for (uint32_t at = 0; at < earlier->count; at++) {
        pairs[count] = pair_for(nights, onus_table_key(earlier, at));
        count += pairs[count].after == NULL;
    }
    const uint32_t *order = onus_sorted_order(scratch, count, compare_changes, pairs);
    for (size_t at = 0; order != NULL && at < count; at++)
        comparison->pairs[at] = pairs[order[at]];
    comparison->pair_count = count;
    return order != NULL;
}

static int compare_lines(const void *data, uint32_t left, uint32_t right)
{
    const onus_place *places = data;
    return (places[left].line > places[right].line) - (places[left].line < places[right].line);
}

/* "window.prism:23-25, 31" for the actor's commands, or "". */
static char *locate(onus_pool *pool, const onus_source *source, const onus_standing *standing)
{
    ONUS_SCRATCH(scratch, pool->context);
    const size_t count = standing != NULL ? standing->actor->n_commands : 0;
    uint32_t *commands = ONUS_NEW(&scratch, uint32_t, count);
    for (size_t at = 0; commands != NULL && at < count; at++)
        commands[at] = standing->actor->commands[at];
    if (commands == NULL ||
        !onus_sort(pool->context, commands, count, compare_lines, source->commands))
        return NULL;
    onus_text text = onus_text_open(pool);
    for (size_t at = 0, ranges = 0; at < count && ranges <= MOST_RANGES;) {
        const uint32_t first = source->commands[commands[at]].line;
        uint32_t last = first;
        for (; at < count && source->commands[commands[at]].line <= last + 1; at++)
            if (source->commands[commands[at]].end_line > last)
                last = source->commands[commands[at]].end_line;
        if (first == 0)
            continue;
        onus_text_format(&text, ranges == 0 ? "%s:" : ", ", source->name);
        onus_text_format(&text,
                         ranges == MOST_RANGES ? "…"
                         : last > first        ? "%u-%u"
                                               : "%u",
                         first, last);
        ranges++;
    }
    return onus_text_finish(&text);
}

/* Any NULL in the finding is a failure. */
static bool add_finding(const comparison *comparison, onus_finding finding)
{
    return finding.actor != NULL && finding.before != NULL && finding.after != NULL &&
           finding.text != NULL && finding.where != NULL &&
           ONUS_PUSH(comparison->pool, &comparison->outcome->findings, finding);
}

/* Says how the value has moved, or with a rule, that it breaks that. */
static bool add_actor_finding(const comparison *comparison, const char *kind, const char *name,
                              const pair *pair, const onus_check_rule *rule)
{
    onus_pool *pool = comparison->pool;
    onus_finding finding = {
        .kind = kind,
        .actor = onus_format(pool, "%s", name),
        .before = onus_describe_amount(pool, pair->old),
        .after = onus_describe_amount(pool, pair->new),
        .where = locate(pool, comparison->nights->source, pair->after),
    };
    if (finding.before == NULL || finding.after == NULL)
        return false;
    finding.text = rule != NULL ? onus_format(pool, "The rule '%s' is broken: %s has %s",
                                              rule->text, name, finding.after)
                                : onus_format(pool, "%s %s: %s → %s", name, kind, finding.before,
                                              finding.after);
    return add_finding(comparison, finding);
}

static bool compare_value(const comparison *comparison, const char *name, const pair *pair,
                          const char *up, const char *down)
{
    const char *tolerance = comparison->nights->check->tolerance.exact;
    if (onus_exceeds(pair->new, pair->old, tolerance))
        return add_actor_finding(comparison, up, name, pair, NULL);
    return !onus_exceeds(pair->old, pair->new, tolerance) ||
           add_actor_finding(comparison, down, name, pair, NULL);
}

static bool compare_values(const comparison *comparison)
{
    for (size_t at = 0; at < comparison->pair_count; at++) {
        const pair *pair = &comparison->pairs[at];
        if (!onus_poll(comparison->pool->context) ||
            !compare_value(comparison, name_of(pair), pair, pair->before ? "rose" : "appeared",
                           pair->after ? "fell" : "vanished"))
            return false;
    }
    return true;
}

static bool compare_figure(const comparison *comparison, onus_snapshot_figure figure)
{
    const onus_nights *nights = comparison->nights;
    const pair pair = {.old = &nights->before->figures[figure],
                       .new = &nights->after->figures[figure]};
    return nights->check->ignores[ONUS_VALUES] || !nights->before->has_figure[figure] ||
           !nights->after->has_figure[figure] ||
           compare_value(comparison, figure_names[figure], &pair, "rose", "fell");
}

static bool add_change(const comparison *comparison, const char *kind, const char *place,
                       const char *before, const char *after)
{
    onus_pool *pool = comparison->pool;
    return place != NULL &&
           add_finding(comparison, (onus_finding){kind, "", onus_format(pool, "%s", before),
                                                  onus_format(pool, "%s", after),
                                                  onus_format(pool, "The %s changed%s: %s → %s",
                                                              kind, place, before, after),
                                                  ""});
}

static bool compare_holds(const comparison *comparison)
{
    const char *before = comparison->nights->before->holds;
    const char *after = comparison->nights->after->holds;
    if (before == NULL || after == NULL || strcmp(before, after) == 0)
        return true;
    onus_pool *pool = comparison->pool;
    const char *text =
        onus_format(pool, "Whether the property holds changed: %s → %s", before, after);
    return add_finding(comparison, (onus_finding){"holds", "", before, after, text, ""});
}

static bool compare_verdicts(const comparison *comparison)
{
    const char *before = comparison->nights->before->verdict;
    const char *after = comparison->nights->after->verdict;
    return strcmp(before, after) == 0 || add_change(comparison, "verdict", "", before, after);
}

static bool compare_paths(const comparison *comparison)
{
    const onus_strings *before = &comparison->nights->before->path;
    const onus_strings *after = &comparison->nights->after->path;
    size_t step = 0;
    while (step < before->count && step < after->count &&
           strcmp(before->items[step], after->items[step]) == 0)
        step++;
    const size_t old_loop = comparison->nights->before->loop_length;
    const size_t new_loop = comparison->nights->after->loop_length;
    if (step == before->count && step == after->count)
        return old_loop == new_loop ||
               add_change(comparison, "counterexample", " in the length of its loop",
                          onus_grouped(old_loop).text, onus_grouped(new_loop).text);
    const char *nothing = step == 0 ? "none" : "its end";
    return add_change(comparison, "counterexample",
                      step == 0 ? "" : onus_format(comparison->pool, " at step %zu", step),
                      step < before->count ? before->items[step] : nothing,
                      step < after->count ? after->items[step] : nothing);
}

/* Under these schemes the actors with the value 0 are not listed. The kind of them, or NULL. */
static const char *unlisted_kind(const onus_snapshot *snapshot)
{
    const char *scheme = snapshot->question.words[ONUS_ASKED_ACTORS];
    return strcmp(scheme, "states") == 0        ? "state"
           : strcmp(scheme, "transitions") == 0 ? "transition"
                                                : NULL;
}

static bool check_bound(const comparison *comparison, const onus_check_rule *rule)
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
    const pair pair = pair_for(comparison->nights, key);
    if (pair.before == NULL && pair.after == NULL && (kind == NULL || strpbrk(name, "=#") == NULL))
        return ONUS_FAIL(scratch.context, ONUS_INVALID, "the rule '%s' names no actor%s",
                         rule->text, onus_spelling_hint(&spelling));
    return onus_may_meet(rule, pair.new) ||
           add_actor_finding(comparison, "rule", rule->subject, &pair, rule);
}

static bool check_no_new_actor(const comparison *comparison, const onus_check_rule *rule)
{
    static const onus_amount zero = {.exact = "0"};
    for (size_t at = 0; at < comparison->pair_count; at++) {
        const pair *pair = &comparison->pairs[at];
        if (pair->old->value == 0 && !onus_exceeds(pair->old, &zero, "0") &&
            onus_exceeds(pair->new, pair->old, "0") &&
            !add_actor_finding(comparison, "rule", name_of(pair), pair, rule))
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
static bool check_need(const comparison *comparison, const onus_check_rule *rule, need need)
{
    static const char *const words[] = {"a property that asks for a number", "a yes-or-no property",
                                        "a bound from 0 to 1, as no rewards are counted"};
    return is_offered(comparison->nights, need) ||
           ONUS_FAIL(comparison->pool->context, ONUS_INVALID, "the rule '%s' needs %s", rule->text,
                     words[need]);
}

static bool check_property_value(const comparison *comparison, const onus_check_rule *rule)
{
    const onus_snapshot *before = comparison->nights->before;
    const onus_snapshot *after = comparison->nights->after;
    if (!after->has_figure[ONUS_PROPERTY_VALUE])
        return check_need(comparison, rule, A_NUMBER);
    const pair pair = {.old = &(before->has_figure[ONUS_PROPERTY_VALUE] ? before : after)
                                   ->figures[ONUS_PROPERTY_VALUE],
                       .new = &after->figures[ONUS_PROPERTY_VALUE]};
    return onus_may_meet(rule, pair.new) ||
           add_actor_finding(comparison, "rule", rule->subject, &pair, rule);
}

/* What is unknown rules nothing out. */
static bool check_word(const comparison *comparison, const onus_check_rule *rule, const char *word)
{
    if (word == NULL)
        return check_need(comparison, rule, YES_OR_NO);
    const bool same = strcmp(word, rule->subject) == 0;
    if (rule->allowed == ONUS_EQUAL ? same : !same && strcmp(word, "unknown") != 0)
        return true;
    const char *text =
        onus_format(comparison->pool, "The rule '%s' is broken: %s is %s", rule->text,
                    rule->kind == ONUS_RULE_HOLDS ? "the property" : "it", word);
    return add_finding(comparison, (onus_finding){"rule", "", "", word, text, ""});
}

/* Without rewards that can only be a mistake, such as a percentage, and would let all pass. */
static bool is_above_one(const onus_amount *amount)
{
    return onus_exceeds(amount, &(onus_amount){.exact = "1"}, "0");
}

static bool check_rule(const comparison *comparison, const onus_check_rule *rule)
{
    switch (rule->kind) {
    case ONUS_RULE_BOUND:
        if (is_above_one(&rule->bound) && !check_need(comparison, rule, REWARDS))
            return false;
        if (strcmp(rule->subject, figure_names[ONUS_PROPERTY_VALUE]) == 0)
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

static bool has_print(const onus_module_prints *prints, const onus_module_print *print,
                      bool by_hash)
{
    for (size_t at = 0; at < prints->count; at++)
        if (strcmp(prints->items[at].name, print->name) == 0)
            return !by_hash || strcmp(prints->items[at].hash, print->hash) == 0;
    return false;
}

/* Responsibility moves between actors, so the one whose value rose need not be the one that was
 * edited. */
static bool hint_at_modules(const comparison *comparison, bool changed)
{
    onus_pool *pool = comparison->pool;
    const onus_module_prints *before = &comparison->nights->before->modules;
    const onus_module_prints *after = &comparison->nights->after->modules;
    if (before->count == 0 || after->count == 0)
        return true;
    onus_text names = onus_text_open(pool);
    for (size_t at = 0; at < after->count + before->count; at++) {
        const bool tonight = at < after->count;
        const onus_module_print *print =
            tonight ? &after->items[at] : &before->items[at - after->count];
        if (has_print(tonight ? before : after, print, tonight))
            continue;
        const char *state = !tonight                          ? " (removed)"
                            : has_print(before, print, false) ? ""
                                                              : " (new)";
        onus_text_format(&names, "%s%s%s", names.bytes.count > 0 ? ", " : "", print->name, state);
    }
    onus_strings *hints = &comparison->outcome->hints;
    if (onus_text_finish(&names) == NULL)
        return false;
    if (names.bytes.count > 0)
        return onus_note(pool, hints, "Look at the modules whose commands changed: %s",
                         names.bytes.items);
    return !changed ||
           onus_note(pool, hints,
                     "No command changed: look at constants, formulas, labels and variables.");
}

static bool add_hints(const comparison *comparison)
{
    onus_pool *pool = comparison->pool;
    onus_strings *hints = &comparison->outcome->hints;
    const onus_nights *nights = comparison->nights;
    if (nights->before == nights->after)
        return true;
    const onus_aspect aspect = onus_difference(&nights->before->question, &nights->after->question);
    if (aspect != ONUS_ASPECT_COUNT &&
        !onus_note(pool, hints, "The baseline is of another query: its \"%s\" differs.",
                   onus_aspect_keys[aspect]))
        return false;
    for (size_t at = 0; at < comparison->pair_count && at < MOST_EXPLAINED; at++) {
        const pair *pair = &comparison->pairs[at];
        const Onus__Explanation *why = pair->after != NULL ? pair->after->actor->explanation : NULL;
        if (why == NULL || !onus_exceeds(pair->new, pair->old, "0"))
            continue;
        const char *how = why->n_decisions > 0 ? why->decisions[0]->text : "";
        how = why->n_rules > 0 ? why->rules[0]->text : how;
        if (!onus_note(pool, hints, "Now %s%s%s", why->text, *how != '\0' ? ": " : "", how))
            return false;
    }
    /* Rules come last, and can be broken by a result that has not changed. */
    const char *first = comparison->outcome->findings.items[0].kind;
    return hint_at_modules(comparison, aspect == ONUS_ASPECT_COUNT && strcmp(first, "rule") != 0);
}

bool onus_compare_nights(onus_pool *pool, const onus_nights *nights, onus_check_outcome *outcome)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_check *check = nights->check;
    comparison comparison = {.pool = pool, .nights = nights, .outcome = outcome};
    if (is_above_one(&check->tolerance) && !is_offered(nights, REWARDS))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "the tolerance must be from 0 to 1, as no rewards are counted");
    if (!pair_up(&scratch, &comparison) ||
        !(check->ignores[ONUS_VERDICT] || compare_holds(&comparison)) ||
        !compare_figure(&comparison, ONUS_PROPERTY_VALUE) ||
        !(check->ignores[ONUS_VERDICT] || compare_verdicts(&comparison)) ||
        !(check->ignores[ONUS_VALUES] || compare_values(&comparison)) ||
        !compare_figure(&comparison, ONUS_VALUE_OF_NONE) ||
        !compare_figure(&comparison, ONUS_VALUE_OF_ALL) ||
        !(check->ignores[ONUS_PATH] || compare_paths(&comparison)))
        return false;
    for (size_t at = 0; at < check->rules.count; at++)
        if (!check_rule(&comparison, &check->rules.items[at]))
            return false;
    return outcome->findings.count == 0 || add_hints(&comparison);
}
