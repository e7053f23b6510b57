#include "host/nightly/comparison.h"

#include "host/nightly/names.h"

#include <math.h>

enum { MOST_RANGES = 6 };

onus_actor_pair onus_pair_for(const onus_nights *nights, const char *key)
{
    onus_actor_pair pair = {.before = onus_find_standing(nights->before, key),
                            .after = onus_find_standing(nights->after, key)};
    pair.old = pair.before != NULL ? &pair.before->amount : &nights->before->unlisted;
    pair.new = pair.after != NULL ? &pair.after->amount : &nights->after->unlisted;
    return pair;
}

const char *onus_name_of_pair(const onus_actor_pair *pair)
{
    return pair->after != NULL ? pair->after->actor->name : pair->before->name;
}

static int compare_changes(const void *data, uint32_t left, uint32_t right)
{
    const onus_actor_pair *pairs = data;
    const double one = fabs(pairs[left].new->value - pairs[left].old->value);
    const double other = fabs(pairs[right].new->value - pairs[right].old->value);
    return (one < other) - (one > other);
}

bool onus_pair_up(onus_pool *scratch, onus_night_comparison *comparison)
{
    const onus_nights *nights = comparison->nights;
    const onus_table *tonight = &nights->after->keys;
    const onus_table *earlier = &nights->before->keys;
    const uint32_t most = tonight->count + earlier->count;
    onus_actor_pair *pairs = ONUS_NEW(scratch, onus_actor_pair, most);
    comparison->pairs = ONUS_NEW(scratch, onus_actor_pair, most);
    if (pairs == NULL || comparison->pairs == NULL)
        return false;
    size_t count = 0;
    for (uint32_t at = 0; at < tonight->count; at++)
        pairs[count++] = onus_pair_for(nights, onus_table_key(tonight, at));
    for (uint32_t at = 0; at < earlier->count; at++) {
        pairs[count] = onus_pair_for(nights, onus_table_key(earlier, at));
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

bool onus_add_finding(const onus_night_comparison *comparison, onus_finding finding)
{
    return finding.actor != NULL && finding.before != NULL && finding.after != NULL &&
           finding.text != NULL && finding.where != NULL &&
           ONUS_PUSH(comparison->pool, &comparison->outcome->findings, finding);
}

bool onus_add_actor_finding(const onus_night_comparison *comparison, const char *kind,
                            const char *name, const onus_actor_pair *pair,
                            const onus_check_rule *rule)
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
    return onus_add_finding(comparison, finding);
}
