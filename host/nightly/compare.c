/* What has changed since the baseline. */
#include "host/nightly/comparison.h"

static bool compare_value(const onus_night_comparison *comparison, const char *name,
                          const onus_actor_pair *pair, const char *up, const char *down)
{
    const char *tolerance = comparison->nights->check->tolerance.exact;
    if (onus_exceeds(pair->new, pair->old, tolerance))
        return onus_add_actor_finding(comparison, up, name, pair, NULL);
    return !onus_exceeds(pair->old, pair->new, tolerance) ||
           onus_add_actor_finding(comparison, down, name, pair, NULL);
}

static bool compare_values(const onus_night_comparison *comparison)
{
    for (size_t at = 0; at < comparison->pair_count; at++) {
        const onus_actor_pair *pair = &comparison->pairs[at];
        if (!onus_poll(comparison->pool->context) ||
            !compare_value(comparison, onus_name_of_pair(pair), pair,
                           pair->before ? "rose" : "appeared", pair->after ? "fell" : "vanished"))
            return false;
    }
    return true;
}

static bool compare_figure(const onus_night_comparison *comparison, onus_snapshot_figure figure)
{
    static const char *const names[] = {"property_value", "v(empty)", "v(all)"};
    const onus_nights *nights = comparison->nights;
    const onus_actor_pair pair = {.old = &nights->before->figures[figure],
                                  .new = &nights->after->figures[figure]};
    return nights->check->ignores[ONUS_VALUES] || !nights->before->has_figure[figure] ||
           !nights->after->has_figure[figure] ||
           compare_value(comparison, names[figure], &pair, "rose", "fell");
}

static bool add_change(const onus_night_comparison *comparison, const char *kind, const char *place,
                       const char *before, const char *after)
{
    onus_pool *pool = comparison->pool;
    return place != NULL &&
           onus_add_finding(
               comparison,
               (onus_finding){
                   kind, "", onus_format(pool, "%s", before), onus_format(pool, "%s", after),
                   onus_format(pool, "The %s changed%s: %s → %s", kind, place, before, after), ""});
}

static bool compare_holds(const onus_night_comparison *comparison)
{
    const char *before = comparison->nights->before->holds;
    const char *after = comparison->nights->after->holds;
    if (before == NULL || after == NULL || strcmp(before, after) == 0)
        return true;
    onus_pool *pool = comparison->pool;
    const char *text =
        onus_format(pool, "Whether the property holds changed: %s → %s", before, after);
    return onus_add_finding(comparison, (onus_finding){"holds", "", before, after, text, ""});
}

static bool compare_verdicts(const onus_night_comparison *comparison)
{
    const char *before = comparison->nights->before->verdict;
    const char *after = comparison->nights->after->verdict;
    return strcmp(before, after) == 0 || add_change(comparison, "verdict", "", before, after);
}

static bool compare_paths(const onus_night_comparison *comparison)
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

bool onus_compare_nights(onus_pool *pool, const onus_nights *nights, onus_check_outcome *outcome)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_check *check = nights->check;
    onus_night_comparison comparison = {.pool = pool, .nights = nights, .outcome = outcome};
    if (!onus_pair_up(&scratch, &comparison) ||
        !(check->ignores[ONUS_VERDICT] || compare_holds(&comparison)) ||
        !compare_figure(&comparison, ONUS_PROPERTY_VALUE) ||
        !(check->ignores[ONUS_VERDICT] || compare_verdicts(&comparison)) ||
        !(check->ignores[ONUS_VALUES] || compare_values(&comparison)) ||
        !compare_figure(&comparison, ONUS_VALUE_OF_NONE) ||
        !compare_figure(&comparison, ONUS_VALUE_OF_ALL) ||
        !(check->ignores[ONUS_PATH] || compare_paths(&comparison)))
        return false;
    return onus_enforce_rules(&comparison) &&
           (outcome->findings.count == 0 || onus_add_hints(&comparison));
}
