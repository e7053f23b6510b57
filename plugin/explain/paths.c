/* The counterexample and the unavoidable play, step by step. */
#include "plugin/explain/explain.h"

#include "games/play.h"
#include "viz/notation.h"
#include "wire/message.h"

/* Where a step's texts start in the text of all steps. */
typedef struct step_texts {
    size_t state, changes, move, actor;
} step_texts;

static size_t start_string(onus_text *text)
{
    onus_text_append(text, "", 1);
    return text->bytes.count;
}

static void write_changes(onus_text *text, const onus_model *model, uint32_t before, uint32_t state)
{
    const size_t empty = text->bytes.count;
    for (uint32_t at = 0; at < model->variable_count; at++) {
        const onus_variable *variable = &model->variables[at];
        if (onus_value(variable, before) == onus_value(variable, state))
            continue;
        onus_text_add(text, text->bytes.count > empty ? ", " : "");
        onus_write_named_value(text, variable, state);
    }
}

static step_texts write_step(const onus_prepared *prepared, const onus_path *path, uint32_t at,
                             onus_text *text, Onus__Step *step)
{
    const onus_game *game = &prepared->game;
    step->state = path->states[at];
    step_texts starts = {.state = start_string(text)};
    onus_write_state(text, game->original, step->state);
    starts.changes = start_string(text);
    if (at > 0 && game->original->variable_count == 0)
        onus_write_state(text, game->original, step->state);
    else if (at > 0)
        write_changes(text, game->original, path->states[at - 1], step->state);
    starts.move = starts.actor = start_string(text);
    if (at + 1 == path->length || path->choices[at] == ONUS_NONE)
        return starts;
    const onus_origin *origin = onus_choice_origin(game->original, path->choices[at]);
    step->choice = path->choices[at];
    step->n_commands = origin->command_count;
    step->commands = origin->commands;
    if (origin->action[0] != '\0')
        onus_text_format(text, "[%s]", origin->action);
    else if (origin->command_count > 0)
        onus_write_action(text, game->original, origin);
    starts.actor = start_string(text);
    const uint32_t actor = onus_deciding_actor(game, step->state, step->choice);
    if (onus_is_actor(actor))
        onus_write_actor(text, &prepared->actors, actor);
    return starts;
}

/* Paths can have a million steps, so their strings share one block. */
static bool describe_path(onus_pool *pool, const onus_prepared *prepared, const onus_path *path,
                          Onus__Step ***steps, size_t *count)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_text text = onus_text_open(pool);
    step_texts *starts = ONUS_NEW(&scratch, step_texts, path->length);
    *steps = onus_new_messages(pool, &onus__step__descriptor, path->length);
    *count = path->length;
    if (starts == NULL || *steps == NULL)
        return false;
    for (uint32_t at = 0; at < path->length; at++) {
        starts[at] = write_step(prepared, path, at, &text, (*steps)[at]);
        if (at % 1024 == 0 && !onus_poll(scratch.context))
            return false;
    }
    char *strings = onus_text_finish(&text);
    for (uint32_t at = 0; strings != NULL && at < path->length; at++) {
        (*steps)[at]->state_text = strings + starts[at].state;
        (*steps)[at]->changes = strings + starts[at].changes;
        (*steps)[at]->move = strings + starts[at].move;
        (*steps)[at]->actor = strings + starts[at].actor;
    }
    return strings != NULL;
}

bool onus_describe_paths(onus_pool *pool, const onus_prepared *prepared, Onus__Result *result)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_game *game = &prepared->game;
    onus_path path = game->original_counterexample;
    result->loop_length = path.loop_length;
    if (!describe_path(pool, prepared, &path, &result->counterexample, &result->n_counterexample))
        return false;
    /* One play shows nothing about chance, and a solution's moves do not count steps. */
    if (result->verdict != ONUS__VERDICT__VERDICT_UNAVOIDABLE ||
        game->arena.payoff.measure != ONUS_SURE || game->arena.payoff.has_horizon)
        return true;
    const onus_bits *all = onus_all_actors(&scratch, &game->arena);
    onus_solution solution;
    if (all == NULL || !onus_solve_coalition(&scratch, prepared->coalitions, all, &solution) ||
        !onus_trace_play(&scratch, game, &solution, &path))
        return false;
    result->unavoidable_loop_length = path.loop_length;
    return describe_path(pool, prepared, &path, &result->unavoidable_path,
                         &result->n_unavoidable_path);
}
