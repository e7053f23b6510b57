#include "host/nightly/snapshot.h"

#include "base/hash.h"
#include "host/nightly/names.h"

#include <ctype.h>
#include <inttypes.h>

static uint64_t hash_command(const char *text)
{
    uint64_t hash = 0;
    while (*text != '\0') {
        if (strncmp(text, "//", 2) == 0) {
            text += strcspn(text, "\n");
        } else if (strncmp(text, "/*", 2) == 0 && strstr(text + 2, "*/") != NULL) {
            text = strstr(text + 2, "*/") + 2;
        } else {
            hash = isspace((unsigned char)*text) ? hash : onus_hash_number(hash, (uint8_t)*text);
            text++;
        }
    }
    return hash;
}

static int compare_names(const void *data, uint32_t left, uint32_t right)
{
    char *const *names = data;
    return strcmp(names[left], names[right]);
}

bool onus_print_modules(onus_pool *pool, const onus_model *model, onus_module_prints *prints)
{
    ONUS_SCRATCH(scratch, pool->context);
    uint64_t *hashes = ONUS_NEW(&scratch, uint64_t, model->module_count);
    const uint32_t *order =
        onus_sorted_order(&scratch, model->module_count, compare_names, model->modules);
    if (hashes == NULL || order == NULL)
        return false;
    for (uint32_t at = 0; at < model->command_count; at++)
        hashes[model->commands[at].module] += hash_command(model->commands[at].text);
    for (uint32_t at = 0; at < model->module_count; at++) {
        if (hashes[order[at]] == 0)
            continue;
        const onus_module_print print = {onus_format(pool, "%s", model->modules[order[at]]),
                                         onus_format(pool, "%016" PRIx64, hashes[order[at]])};
        if (print.name == NULL || print.hash == NULL || !ONUS_PUSH(pool, prints, print))
            return false;
    }
    return true;
}

/* By name; then those that have only a number, by falling value. */
static int compare_standings(const void *data, uint32_t left, uint32_t right)
{
    const onus_standing *one = &((const onus_standing *)data)[left];
    const onus_standing *other = &((const onus_standing *)data)[right];
    const char *one_rest = onus_after_number(one->name, one->kind);
    const char *other_rest = onus_after_number(other->name, other->kind);
    if (one_rest == NULL && other_rest == NULL)
        return strcmp(one->name, other->name);
    if (one_rest == NULL || other_rest == NULL)
        return one_rest == NULL ? -1 : 1;
    const int by_action = strcmp(one_rest, other_rest);
    return by_action != 0 ? by_action
                          : (one->amount.value < other->amount.value) -
                                (one->amount.value > other->amount.value);
}

bool onus_index_snapshot(onus_pool *pool, onus_snapshot *snapshot)
{
    ONUS_SCRATCH(scratch, pool->context);
    const size_t count = snapshot->standings.count;
    const onus_standing *unsorted = snapshot->standings.items;
    const uint32_t *order = onus_sorted_order(&scratch, count, compare_standings, unsorted);
    onus_standing *sorted = ONUS_NEW(pool, onus_standing, count);
    if (order == NULL || sorted == NULL)
        return false;
    const char *previous = NULL;
    for (size_t at = 0, place = 0; at < count; at++) {
        sorted[at] = unsorted[order[at]];
        const char *rest = onus_after_number(sorted[at].name, sorted[at].kind);
        place = rest != NULL && previous != NULL && strcmp(rest, previous) == 0 ? place + 1 : 1;
        previous = rest;
        const char *key =
            rest ? onus_format(&scratch, "place %zu%s", place, rest) : sorted[at].name;
        const uint32_t number =
            key ? onus_table_add(pool, &snapshot->keys, key, strlen(key)) : ONUS_NONE;
        if (number != at)
            return number != ONUS_NONE && ONUS_FAIL(pool->context, ONUS_INVALID,
                                                    "two actors are called '%s'", sorted[at].name);
    }
    snapshot->standings.items = sorted;
    snapshot->standings.capacity = count;
    return true;
}

const onus_standing *onus_find_standing(const onus_snapshot *snapshot, const char *key)
{
    const uint32_t number = onus_table_find(&snapshot->keys, key, strlen(key));
    return number == ONUS_NONE ? NULL : &snapshot->standings.items[number];
}

static onus_amount from_bracket(const Onus__Bracket *bracket)
{
    return (onus_amount){NULL, (bracket->low + bracket->high) / 2, bracket->low, bracket->high};
}

bool onus_take_snapshot(onus_pool *pool, const onus_report *report, onus_snapshot *snapshot)
{
    const Onus__Result *result = report->result;
    const bool exact = !onus_has_intervals(result);
    snapshot->question = report->question;
    snapshot->verdict = onus_verdict_word(result->verdict);
    snapshot->unlisted = (onus_amount){.exact = result->unlisted_high > 0 ? NULL : "0",
                                       .high = result->unlisted_high};
    const Onus__Bracket *const figures[] = {result->property_value, result->value_of_none,
                                            result->value_of_all};
    for (onus_snapshot_figure figure = 0; figure < ONUS_FIGURE_COUNT; figure++) {
        snapshot->has_figure[figure] = figures[figure] != NULL;
        if (figures[figure] != NULL)
            snapshot->figures[figure] = from_bracket(figures[figure]);
    }
    snapshot->holds = onus_holds_word(result->holds);
    snapshot->loop_length = result->loop_length;
    for (size_t at = 0; at < result->n_actors; at++) {
        const Onus__Actor *actor = result->actors[at];
        const char *kind = onus_kind_word(actor->kind);
        const onus_standing standing = {
            onus_reorder_actor(pool, actor->name, kind, NULL),
            kind,
            {exact ? actor->exact : NULL, actor->value, actor->low, actor->high},
            actor};
        if (standing.name == NULL || !onus_poll(pool->context) ||
            !ONUS_PUSH(pool, &snapshot->standings, standing))
            return false;
    }
    for (size_t at = 0; at < result->n_counterexample; at++) {
        char *state = onus_canonical_state(pool, result->counterexample[at]->state_text);
        if (state == NULL || !onus_poll(pool->context) || !ONUS_PUSH(pool, &snapshot->path, state))
            return false;
    }
    return onus_index_snapshot(pool, snapshot);
}
