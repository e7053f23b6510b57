/* resolve.c: finds the states that have a path's valuations. */
#include "base/bits.h"
#include "base/hash.h"
#include "frontends/formats/paths/unresolved.h"

#include <inttypes.h>

/* A set of hashes spares most states the look-up. It has about this many bits per valuation. */
enum { FILTER_BITS = 32, BATCH = 256 };

typedef struct match {
    uint32_t count; /* Of the states that have the valuation. */
    uint32_t first, second;
} match;

typedef struct search {
    const onus_unresolved_path *path;
    onus_bits *filter;
    size_t filter_size; /* A power of two. */
    match *matches;     /* Per valuation. */
} search;

static uint64_t extend(uint64_t hash, int64_t value)
{
    return (hash + (uint64_t)value) * UINT64_C(0x9e3779b97f4a7c15);
}

static size_t filter_bit(const search *job, uint64_t hash)
{
    return onus_mix(hash) & (job->filter_size - 1);
}

static void copy_valuation(const onus_unresolved_path *path, uint32_t valuation)
{
    memcpy(path->key, onus_table_key(&path->valuations, valuation),
           path->given.count * sizeof *path->key);
}

static bool fill_filter(onus_pool *pool, search *job)
{
    const onus_unresolved_path *path = job->path;
    for (job->filter_size = 4096; job->filter_size / FILTER_BITS < path->valuations.count;)
        job->filter_size *= 2;
    job->filter = onus_bits_new(pool, job->filter_size);
    if (job->filter == NULL)
        return false;
    for (uint32_t valuation = 0; valuation < path->valuations.count; valuation++) {
        copy_valuation(path, valuation);
        uint64_t hash = 0;
        for (size_t at = 0; at < path->given.count; at++)
            hash = extend(hash, path->key[at]);
        onus_bits_add(job->filter, filter_bit(job, hash));
        if (!onus_tick(pool->context, valuation))
            return false;
    }
    return true;
}

static void look_up(const search *job, uint32_t state)
{
    const onus_unresolved_path *path = job->path;
    for (size_t at = 0; at < path->given.count; at++)
        path->key[at] = onus_value(&path->model->variables[path->given.items[at]], state);
    const uint32_t valuation =
        onus_table_find(&path->valuations, path->key, path->given.count * sizeof *path->key);
    if (valuation == ONUS_NONE)
        return;
    match *found = &job->matches[valuation];
    if (found->count < 2)
        *(found->count == 0 ? &found->first : &found->second) = state;
    found->count++;
}

/* Hashes a batch of states column by column, as they lie in memory. */
static void search_batch(const search *job, uint32_t first, uint32_t count)
{
    const onus_unresolved_path *path = job->path;
    uint64_t hashes[BATCH] = {0};
    for (size_t at = 0; at < path->given.count; at++) {
        const onus_variable *variable = &path->model->variables[path->given.items[at]];
        for (uint32_t state = 0; state < count; state++)
            hashes[state] = extend(hashes[state], onus_value(variable, first + state));
    }
    for (uint32_t state = 0; state < count; state++)
        if (onus_bits_has(job->filter, filter_bit(job, hashes[state])))
            look_up(job, first + state);
}

static void write_valuation(onus_text *text, const onus_unresolved_path *path, uint32_t valuation)
{
    copy_valuation(path, valuation);
    for (size_t at = 0; at < path->given.count; at++) {
        /* A column of one state, whose value is all offset. */
        uint8_t zero = 0;
        onus_variable variable = path->model->variables[path->given.items[at]];
        variable.values = &zero;
        variable.width = 1;
        variable.offset = path->key[at];
        onus_text_add(text, at == 0 ? "" : ", ");
        onus_write_value(text, &variable, 0);
    }
}

static bool refuse_step(const onus_unresolved_path *path, const onus_unresolved_step *step,
                        const match *found)
{
    const onus_model *model = path->model;
    onus_text text = onus_text_open(path->scratch);
    if (found->count == 0)
        onus_text_add(&text, "the model has no reachable state (");
    else
        onus_text_format(&text, "%" PRIu32 " states of the model match (", found->count);
    write_valuation(&text, path, step->number);
    onus_text_add(&text, ")");
    if (found->count > 0) {
        uint32_t at = 0;
        while (at < model->variable_count && onus_value(&model->variables[at], found->first) ==
                                                 onus_value(&model->variables[at], found->second))
            at++;
        if (at < model->variable_count)
            onus_text_format(&text, "; give the value of %s too", model->variables[at].name);
        else
            onus_text_format(&text, "; name one by its number, such as #%" PRIu32, found->first);
    }
    const char *cause = onus_text_finish(&text);
    if (cause != NULL)
        onus_record_bad_file(path->lines->text, ONUS_INVALID, step->line, "%s", cause);
    return false;
}

static bool note_ignored_variables(onus_pool *pool, const onus_unresolved_path *path,
                                   onus_strings *notes)
{
    for (uint32_t at = path->model->variable_count; at < path->names.count; at++)
        if (!onus_note(pool, notes,
                       "%s: the model has no variable '%s'; it never changes on the path, so it "
                       "is ignored",
                       path->lines->text->name, onus_table_key(&path->names, at)))
            return false;
    return true;
}

bool onus_path_resolve(onus_pool *pool, const onus_unresolved_path *path, uint32_t *states,
                       onus_strings *notes)
{
    search job = {.path = path, .matches = ONUS_NEW(path->scratch, match, path->valuations.count)};
    if (job.matches == NULL || !fill_filter(path->scratch, &job))
        return false;
    const uint32_t count = path->valuations.count == 0 ? 0 : path->model->state_count;
    for (uint32_t first = 0; first < count; first += BATCH) {
        search_batch(&job, first, count - first < BATCH ? count - first : BATCH);
        if (!onus_poll(pool->context))
            return false;
    }
    for (size_t at = 0; at < path->steps.count; at++) {
        const onus_unresolved_step *step = &path->steps.items[at];
        if (!step->numbered && job.matches[step->number].count != 1)
            return refuse_step(path, step, &job.matches[step->number]);
        states[at] = step->numbered ? step->number : job.matches[step->number].first;
        if (!onus_tick(pool->context, at))
            return false;
    }
    return note_ignored_variables(pool, path, notes);
}
