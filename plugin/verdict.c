/* What a result says besides the values: the verdict, its paths, remarks and warnings. */
#include "plugin/analysis.h"

#include "games/play.h"
#include "games/solve.h"
#include "plugin/listing.h"
#include "wire/message.h"

#include <math.h>

/* Where a step's texts start in the text of all steps. */
typedef struct step_texts {
    size_t state, move, actor;
} step_texts;

static size_t start_string(onus_text *text)
{
    onus_text_append(text, "", 1);
    return text->bytes.count;
}

static step_texts write_step(const onus_analysis *analysis, const onus_path *path, uint32_t at,
                             onus_text *text, Onus__Step *step)
{
    const onus_game *game = &analysis->game;
    step->state = path->states[at];
    step_texts starts = {.state = start_string(text)};
    onus_write_state(text, analysis->model, step->state);
    starts.move = starts.actor = start_string(text);
    if (at + 1 == path->length)
        return starts;
    const onus_origin *origin = onus_choice_origin(analysis->model, path->choices[at]);
    step->choice = path->choices[at];
    step->n_commands = origin->command_count;
    step->commands = origin->commands;
    if (origin->action[0] != '\0')
        onus_text_format(text, "[%s]", origin->action);
    else if (origin->command_count > 0)
        onus_write_action(text, analysis->model, origin);
    starts.actor = start_string(text);
    const uint32_t actor = game->choice_actors != NULL ? game->choice_actors[path->choices[at]]
                                                       : game->state_actors[step->state];
    if (onus_is_actor(actor) && game->roles[step->state] != ONUS_ROLE_OUTCOME)
        onus_write_actor(text, &analysis->actors, actor);
    return starts;
}

/* Paths can have a million steps, so their strings share one block. */
static bool describe_path(const onus_analysis *analysis, const onus_path *path, Onus__Step ***steps,
                          size_t *count)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    onus_text text = onus_text_open(analysis->pool);
    step_texts *starts = ONUS_NEW(&scratch, step_texts, path->length);
    *steps = onus_new_messages(analysis->pool, &onus__step__descriptor, path->length);
    *count = path->length;
    if (starts == NULL || *steps == NULL)
        return false;
    for (uint32_t at = 0; at < path->length; at++) {
        starts[at] = write_step(analysis, path, at, &text, (*steps)[at]);
        if (at % 1024 == 0 && !onus_poll(scratch.context))
            return false;
    }
    char *strings = onus_text_finish(&text);
    for (uint32_t at = 0; strings != NULL && at < path->length; at++) {
        (*steps)[at]->state_text = strings + starts[at].state;
        (*steps)[at]->move = strings + starts[at].move;
        (*steps)[at]->actor = strings + starts[at].actor;
    }
    return strings != NULL;
}

static bool show_unavoidable(const onus_analysis *analysis)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const onus_arena *arena = &analysis->game.arena;
    const onus_bits *all = onus_all_actors(&scratch, arena);
    onus_predecessors predecessors;
    onus_outlook outlook;
    onus_path path;
    return all != NULL && onus_find_predecessors(&scratch, arena, &predecessors) &&
           onus_find_outlook(&scratch, arena, &predecessors, all, 0, &outlook) &&
           onus_trace_play(&scratch, &analysis->game, &outlook, &path) &&
           describe_path(analysis, &path, &analysis->result->unavoidable_path,
                         &analysis->result->n_unavoidable_path);
}

static bool bracket_coalition(const onus_analysis *analysis, bool everybody,
                              Onus__Bracket **bracket)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const onus_arena *arena = &analysis->reduced.arena;
    const onus_bits *coalition =
        everybody ? onus_all_actors(&scratch, arena) : onus_bits_new(&scratch, arena->actor_count);
    onus_stochastic_solution solution;
    if (coalition == NULL ||
        !onus_solve_stochastic(&scratch, arena, coalition, analysis->settings.precision, &solution))
        return false;
    *bracket = onus_bracket_message(analysis->pool, solution.values[arena->initial]);
    return *bracket != NULL;
}

static bool compare_extremes(onus_analysis *analysis)
{
    Onus__Result *result = analysis->result;
    if (!bracket_coalition(analysis, false, &result->value_of_none) ||
        !bracket_coalition(analysis, true, &result->value_of_all))
        return false;
    if (result->verdict != ONUS__VERDICT__VERDICT_AVOIDABLE ||
        result->value_of_all->low > result->value_of_none->high)
        return true;
    result->verdict = ONUS__VERDICT__VERDICT_UNAVOIDABLE;
    return result->deciding_count == 0 ||
           onus_note(analysis->pool, &analysis->notes,
                     "the verdict is as sure as the precision: all actors together might gain up "
                     "to %.1e",
                     result->value_of_all->high - result->value_of_none->low);
}

bool onus_give_verdict(onus_analysis *analysis)
{
    static const Onus__Verdict verdicts[] = {
        [ONUS_OPEN] = ONUS__VERDICT__VERDICT_AVOIDABLE,
        [ONUS_WON] = ONUS__VERDICT__VERDICT_SAFE,
        [ONUS_LOST] = ONUS__VERDICT__VERDICT_UNAVOIDABLE,
    };
    Onus__Result *result = analysis->result;
    result->verdict = verdicts[analysis->regions[analysis->game.arena.initial]];
    if (onus_is_stochastic(analysis))
        return compare_extremes(analysis);
    return describe_path(analysis, &analysis->game.counterexample, &result->counterexample,
                         &result->n_counterexample) &&
           (result->verdict != ONUS__VERDICT__VERDICT_UNAVOIDABLE || show_unavoidable(analysis));
}

void onus_add_remark(Onus__Result *result)
{
    if (result->verdict == ONUS__VERDICT__VERDICT_SAFE)
        result->remark = "The objective is met whatever the actors do, so nobody is responsible.";
    else if (result->verdict == ONUS__VERDICT__VERDICT_UNAVOIDABLE && result->value_of_all != NULL)
        result->remark = "All actors together do no better than none, so nobody is responsible.";
    else if (result->verdict == ONUS__VERDICT__VERDICT_UNAVOIDABLE)
        result->remark = "Even all actors together cannot meet the objective, so nobody is "
                         "responsible: the cause lies in what none of them decides.";
    else if (result->n_actors > 1 &&
             result->actors[0]->kind == ONUS__ACTOR_KIND__ACTOR_KIND_SCHEDULER &&
             result->actors[0]->low > 0 && result->actors[1]->low == 0 &&
             result->actors[1]->high < result->actors[0]->low / 1000)
        result->remark =
            "All responsibility falls on the scheduler: a module has no say in when its "
            "synchronised commands are taken. To see what the modules decide, let each make its "
            "choice in a local command first, and synchronise afterwards.";
}

bool onus_note_wide_brackets(onus_pool *pool, Onus__Result *result, double precision)
{
    if (result->value_of_none == NULL || result->value_of_all == NULL)
        return true;
    double widest = fmax(result->value_of_none->high - result->value_of_none->low,
                         result->value_of_all->high - result->value_of_all->low);
    for (size_t at = 0;
         result->accuracy == ONUS__ACCURACY__ACCURACY_BRACKETED && at < result->n_actors; at++)
        widest = fmax(widest, result->actors[at]->high - result->actors[at]->low);
    onus_strings notes = {result->notes, result->n_notes, result->n_notes};
    if (widest > precision &&
        !onus_note(pool, &notes,
                   "a precision of %g is out of reach; the brackets hold, but are up to %.1e wide",
                   precision, widest))
        return false;
    result->notes = notes.items;
    result->n_notes = notes.count;
    return true;
}
