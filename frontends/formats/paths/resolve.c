/* resolve.c: finds the states that have a trail's valuations. */
#include "base/bits.h"
#include "base/hash.h"
#include "frontends/formats/paths/trail.h"

#include <inttypes.h>

/* A set of hashes spares most states the look-up. It has about this many bits per valuation. */
enum { FILTER_BITS = 32, BATCH = 256 };

typedef struct match {
    uint32_t count; /* Of the states that have the valuation. */
    uint32_t first, second;
} match;

typedef struct search {
    const onus_trail *trail;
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

static void copy_valuation(const onus_trail *trail, uint32_t valuation)
{
    memcpy(trail->key, onus_table_key(&trail->valuations, valuation),
           trail->given.count * sizeof *trail->key);
}

static bool fill_filter(onus_pool *pool, search *job)
{
    const onus_trail *trail = job->trail;
    for (job->filter_size = 4096; job->filter_size / FILTER_BITS < trail->valuations.count;)
        job->filter_size *= 2;
    job->filter = onus_bits_new(pool, job->filter_size);
    if (job->filter == NULL)
        return false;
    for (uint32_t valuation = 0; valuation < trail->valuations.count; valuation++) {
        copy_valuation(trail, valuation);
        uint64_t hash = 0;
        for (size_t at = 0; at < trail->given.count; at++)
            hash = extend(hash, trail->key[at]);
        onus_bits_add(job->filter, filter_bit(job, hash));
        if (!onus_tick(pool->context, valuation))
            return false;
    }
    return true;
}

static void look_up(const search *job, uint32_t state)
{
    const onus_trail *trail = job->trail;
    for (size_t at = 0; at < trail->given.count; at++)
        trail->key[at] = onus_value(&trail->model->variables[trail->given.items[at]], state);
    const uint32_t valuation =
        onus_table_find(&trail->valuations, trail->key, trail->given.count * sizeof *trail->key);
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
    const onus_trail *trail = job->trail;
    uint64_t hashes[BATCH] = {0};
    for (size_t at = 0; at < trail->given.count; at++) {
        const onus_variable *variable = &trail->model->variables[trail->given.items[at]];
        for (uint32_t state = 0; state < count; state++)
            hashes[state] = extend(hashes[state], onus_value(variable, first + state));
    }
    for (uint32_t state = 0; state < count; state++)
        if (onus_bits_has(job->filter, filter_bit(job, hashes[state])))
            look_up(job, first + state);
}

static void write_valuation(onus_text *text, const onus_trail *trail, uint32_t valuation)
{
    copy_valuation(trail, valuation);
    for (size_t at = 0; at < trail->given.count; at++) {
        /* A column of one state, whose value is all offset. */
        uint8_t zero = 0;
        onus_variable variable = trail->model->variables[trail->given.items[at]];
        variable.values = &zero;
        variable.width = 1;
        variable.offset = trail->key[at];
        onus_text_add(text, at == 0 ? "" : ", ");
        onus_write_value(text, &variable, 0);
    }
}

static bool refuse_step(const onus_trail *trail, const onus_trail_step *step, const match *found)
{
    const onus_model *model = trail->model;
    onus_text text = onus_text_open(trail->scratch);
    if (found->count == 0)
        onus_text_add(&text, "the model has no reachable state (");
    else
        onus_text_format(&text, "%" PRIu32 " states of the model match (", found->count);
    write_valuation(&text, trail, step->number);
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
        onus_record_bad_file(trail->lines->text, ONUS_INVALID, step->line, "%s", cause);
    return false;
}

static bool note_ignored_variables(onus_pool *pool, const onus_trail *trail, onus_strings *notes)
{
    for (uint32_t at = trail->model->variable_count; at < trail->names.count; at++)
        if (!onus_note(pool, notes,
                       "%s: the model has no variable '%s'; it never changes on the path, so it "
                       "is ignored",
                       trail->lines->text->name, onus_table_key(&trail->names, at)))
            return false;
    return true;
}

bool onus_trail_resolve(onus_pool *pool, const onus_trail *trail, uint32_t *states,
                        onus_strings *notes)
{
    search job = {.trail = trail,
                  .matches = ONUS_NEW(trail->scratch, match, trail->valuations.count)};
    if (job.matches == NULL || !fill_filter(trail->scratch, &job))
        return false;
    const uint32_t count = trail->valuations.count == 0 ? 0 : trail->model->state_count;
    for (uint32_t first = 0; first < count; first += BATCH) {
        search_batch(&job, first, count - first < BATCH ? count - first : BATCH);
        if (!onus_poll(pool->context))
            return false;
    }
    for (size_t at = 0; at < trail->steps.count; at++) {
        const onus_trail_step *step = &trail->steps.items[at];
        if (!step->numbered && job.matches[step->number].count != 1)
            return refuse_step(trail, step, &job.matches[step->number]);
        states[at] = step->numbered ? step->number : job.matches[step->number].first;
        if (!onus_tick(pool->context, at))
            return false;
    }
    return note_ignored_variables(pool, trail, notes);
}
