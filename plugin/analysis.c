#include "plugin/analysis.h"

#include "games/solve.h"
#include "games/stochastic/reduction.h"
#include "plugin/listing.h"
#include "plugin/parts.h"
#include "shapley/engines.h"

static bool reduce_game(onus_analysis *analysis)
{
    onus_pool *scratch = analysis->scratch;
    const onus_arena *arena = &analysis->game.arena;
    if (onus_is_stochastic(analysis)) {
        onus_stochastic_reduction reduction;
        if (!onus_reduce_stochastic(scratch, arena, &reduction))
            return false;
        analysis->regions = reduction.regions;
        analysis->reduced = (onus_reduced){.arena = reduction.arena, .actors = reduction.actors};
    } else {
        analysis->regions = onus_find_regions(scratch, arena);
        if (analysis->regions == NULL ||
            !onus_reduce(scratch, arena, analysis->regions, &analysis->reduced))
            return false;
    }
    analysis->deciding_numbers = onus_new_unset(scratch, arena->actor_count);
    if (analysis->deciding_numbers == NULL)
        return false;
    for (uint32_t number = 0; number < analysis->reduced.arena.actor_count; number++)
        analysis->deciding_numbers[analysis->reduced.actors[number]] = number;
    analysis->result->actor_count = arena->actor_count;
    analysis->result->deciding_count = analysis->reduced.arena.actor_count;
    return true;
}

/* A sample without an end would use up the time of all that comes after it. */
static void share_time(const onus_analysis *analysis, size_t queries_left)
{
    const onus_settings *settings = &analysis->settings;
    if (settings->engine != ONUS_SAMPLE || settings->samples > 0 || settings->epsilon > 0)
        return;
    const double now = onus_now();
    const double shares = (double)queries_left * (analysis->query->explain ? 2 : 1);
    analysis->pool->context->deadline = now + (analysis->deadline - now) / shares;
}

static bool show_values(onus_analysis *analysis, const onus_values *values)
{
    uint32_t *places = NULL;
    return onus_list_with_values(analysis, values, &places) &&
           onus_rank_actors(analysis->pool, analysis->result, places, values,
                            !onus_actors_are_named(&analysis->actors), &analysis->listed);
}

static bool find_values(onus_analysis *analysis)
{
    onus_values values;
    return onus_find_values(analysis->pool, &analysis->reduced, &analysis->settings,
                            &analysis->notes, &values) &&
           show_values(analysis, &values);
}

/* Notes come from several pools, and the result must own them. */
static bool attach_notes(onus_analysis *analysis, const onus_strings *earlier)
{
    onus_strings all = {0};
    for (size_t at = 0; at < earlier->count + analysis->notes.count; at++)
        if (!onus_note(analysis->pool, &all, "%s",
                       at < earlier->count ? earlier->items[at]
                                           : analysis->notes.items[at - earlier->count]))
            return false;
    analysis->result->n_notes = all.count;
    analysis->result->notes = all.items;
    return true;
}

/* Merged parts must equal the unsharded result. So if ONUS_AUTO would take it from a decision
 * diagram, which cannot be split, every part carries the whole. */
static bool find_part(onus_analysis *analysis, const onus_strings *game_notes)
{
    onus_pool *pool = analysis->pool;
    const onus_settings *settings = &analysis->settings;
    onus_values values;
    onus_tally tally;
    const bool complete = settings->engine == ONUS_AUTO && !onus_is_stochastic(analysis) &&
                          onus_try_exact_values(pool, &analysis->reduced, settings, &values);
    return onus_poll(pool->context) &&
           (complete
                ? show_values(analysis, &values)
                : onus_find_tally(pool, &analysis->reduced, settings, &analysis->notes, &tally)) &&
           attach_notes(analysis, game_notes) &&
           onus_write_part(analysis, complete ? NULL : &tally);
}

bool onus_analyse(onus_pool *pool, const onus_order *order, Onus__Result *result)
{
    ONUS_SCRATCH(scratch, pool->context);
    const Onus__Query *query = order->query;
    onus_analysis analysis = {.pool = pool,
                              .scratch = &scratch,
                              .model = order->model,
                              .query = query,
                              .number = order->number,
                              .deadline = pool->context->deadline,
                              .settings.kernel = order->kernel,
                              .result = result};
    onus_strings game_notes = {0};
    onus_progress(pool->context, "preparing the game", -1);
    if (!onus_poll(pool->context) || !onus_read_query(&analysis) ||
        !onus_transform(&scratch, order->model, &analysis.question, &analysis.game,
                        &analysis.actors, &game_notes) ||
        !reduce_game(&analysis) || !onus_give_verdict(&analysis))
        return false;
    share_time(&analysis, order->queries_left);
    if (query->shard_count > 0)
        return find_part(&analysis, &game_notes);
    if (query->goal == ONUS__GOAL__GOAL_VALUES ? !find_values(&analysis) : !onus_decide(&analysis))
        return false;
    onus_add_remark(result);
    return (!query->explain || query->goal == ONUS__GOAL__GOAL_POSITIVE ||
            onus_explain(&analysis)) &&
           ((!query->explain && query->diagram == NULL) || onus_attribute_commands(&analysis)) &&
           (query->diagram == NULL || onus_illustrate(&analysis)) &&
           attach_notes(&analysis, &game_notes) &&
           onus_note_wide_brackets(pool, result, analysis.settings.precision);
}
