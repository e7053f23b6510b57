#include "plugin/analysis.h"

#include "plugin/checking.h"
#include "plugin/decide.h"
#include "plugin/explain/explain.h"
#include "plugin/parts.h"
#include "plugin/query.h"
#include "plugin/verdict.h"
#include "shapley/shapley.h"

static const double default_precision = 1e-6;

static onus_settings settings_of(const Onus__Query *query)
{
    return (onus_settings){
        .engine = (onus_engine)query->engine,
        .index = (onus_index)query->index,
        .samples = query->samples,
        .epsilon = query->epsilon,
        .seed = query->seed,
        .shard_index = query->shard_index,
        .shard_count = query->shard_count == 0 ? 1 : query->shard_count,
    };
}

/* The game goes into `scratch`, and the notes into the pool. */
static bool prepare(onus_pool *pool, onus_pool *scratch, onus_kernel kernel, onus_strings *notes,
                    onus_prepared *prepared)
{
    const Onus__Query *query = prepared->query;
    onus_strings game_notes = {0};
    onus_progress(pool->context, "preparing the game", -1);
    prepared->settings = settings_of(query);
    prepared->coalitions = ONUS_NEW(scratch, onus_coalition_game, 1);
    if (prepared->coalitions == NULL || !onus_poll(pool->context))
        return false;
    if (!onus_read_query(scratch, prepared->model, query, prepared->number, &prepared->question))
        return false;
    if (!onus_transform(scratch, prepared->model, &prepared->question, &prepared->game,
                        &prepared->actors, &game_notes))
        return false;
    for (size_t at = 0; at < game_notes.count; at++)
        if (!onus_note(pool, notes, "%s", game_notes.items[at]))
            return false;
    const double precision = query->precision == 0 ? default_precision : query->precision;
    onus_arena *arena = &prepared->game.arena;
    return prepared->question.compact
               ? onus_open_game_for_values(scratch, arena, kernel, precision, prepared->coalitions)
               : onus_open_game(scratch, arena, kernel, precision, prepared->coalitions);
}

/* A compact game does not say which choices a play takes, so the rare result that shows an
 * unavoidable one pays for the full game. */
static bool describe_paths(onus_pool *pool, const onus_prepared *prepared, Onus__Result *result)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_prepared full = *prepared;
    onus_coalition_game unreduced = {.pool = &scratch,
                                     .arena = &full.game.arena,
                                     .kernel = prepared->coalitions->kernel,
                                     .precision = prepared->coalitions->precision};
    if (prepared->question.compact && result->verdict == ONUS__VERDICT__VERDICT_UNAVOIDABLE &&
        prepared->game.arena.payoff.measure == ONUS_SURE) {
        full.question.compact = false;
        full.coalitions = &unreduced;
        if (!onus_transform(&scratch, full.model, &full.question, &full.game, &full.actors,
                            &(onus_strings){0}))
            return false;
    }
    return onus_describe_paths(pool, &full, result);
}

/* A sample without an end would use up the time of all that comes after it. */
static void share_time(onus_context *context, const Onus__Query *query, size_t queries_left)
{
    if (query->engine != ONUS__ENGINE__ENGINE_SAMPLE || query->samples > 0 || query->epsilon > 0)
        return;
    const double now = onus_now();
    context->deadline =
        now + (context->deadline - now) / ((double)queries_left * (query->explain ? 2 : 1));
}

static bool show_values(onus_pool *pool, const onus_prepared *prepared, const onus_values *values,
                        onus_strings *notes, onus_listing *listing, Onus__Result *result)
{
    const bool omit_zero = !onus_actors_are_named(&prepared->actors);
    uint32_t *places = NULL;
    if (!onus_list_for_values(pool, prepared, values, listing, &places) ||
        (values->tied && !onus_note_tie(pool, notes)))
        return false;
    onus_fill_in_values(listing, places, values, omit_zero, result);
    return onus_rank_actors(pool->context, listing, omit_zero, result);
}

static bool find_part(onus_pool *pool, const Onus__Request *request, const onus_prepared *prepared,
                      onus_strings *notes, Onus__Result *result)
{
    onus_tally tally;
    onus_values values = {0};
    onus_listing listing;
    if (!onus_compute_part(pool, prepared->coalitions, &prepared->settings, notes, &tally, &values))
        return false;
    const bool complete = values.value != NULL;
    if (complete && !show_values(pool, prepared, &values, notes, &listing, result))
        return false;
    result->n_notes = notes->count;
    result->notes = notes->items;
    return onus_write_part(pool, request->model, prepared, complete ? NULL : &tally, result);
}

static bool find_whole(onus_pool *pool, const onus_prepared *prepared, double deadline,
                       onus_strings *notes, Onus__Result *result)
{
    const Onus__Query *query = prepared->query;
    const bool weighed = query->goal == ONUS__GOAL__GOAL_VALUES;
    onus_values values;
    onus_listing listing;
    if (weighed) {
        if (!onus_compute_values(pool, prepared->coalitions, &prepared->settings, notes, &values) ||
            !show_values(pool, prepared, &values, notes, &listing, result))
            return false;
    } else if (!onus_decide(pool, prepared, notes, &listing, result)) {
        return false;
    }
    const bool cut_short = prepared->coalitions->cut_short || (weighed && values.cut_short);
    if (cut_short && (!weighed || values.samples == 0) &&
        !onus_note(pool, notes, "the time limit was reached; these are the brackets found by then"))
        return false;
    if (!onus_conclude(pool, prepared->coalitions->precision, notes, result))
        return false;
    if (query->explain && query->goal != ONUS__GOAL__GOAL_POSITIVE) {
        pool->context->deadline = deadline;
        if (!onus_explain(pool, prepared, &listing, weighed ? &values : NULL, notes))
            return false;
    }
    if ((query->explain || query->diagram != NULL) &&
        !onus_attribute_commands(pool, prepared, &listing))
        return false;
    if (query->diagram != NULL)
        result->dot = onus_illustrate(pool, prepared, &listing, result, notes);
    result->n_notes = notes->count;
    result->notes = notes->items;
    return result->dot != NULL;
}

bool onus_analyse(onus_pool *pool, const Onus__Request *request, const onus_model *model,
                  size_t number, onus_kernel kernel, Onus__Result *result)
{
    ONUS_SCRATCH(scratch, pool->context);
    const double deadline = pool->context->deadline;
    onus_prepared prepared = {.model = model, .query = request->queries[number], .number = number};
    onus_strings notes = {0};
    if (!prepare(pool, &scratch, kernel, &notes, &prepared))
        return false;
    if (!onus_give_verdict(pool, &prepared, &notes, result))
        return false;
    if (!onus_check_property(pool, &prepared, &notes, result))
        return false;
    if (!describe_paths(pool, &prepared, result))
        return false;
    share_time(pool->context, prepared.query, request->n_queries - number);
    return prepared.query->shard_count > 0 ? find_part(pool, request, &prepared, &notes, result)
                                           : find_whole(pool, &prepared, deadline, &notes, result);
}
