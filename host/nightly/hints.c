/* Where to look for the cause of a regression. */
#include "host/nightly/comparison.h"

enum { MOST_EXPLAINED = 3 };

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
static bool hint_at_modules(const onus_night_comparison *comparison, bool changed)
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

bool onus_add_hints(const onus_night_comparison *comparison)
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
        const onus_actor_pair *pair = &comparison->pairs[at];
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
