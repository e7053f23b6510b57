/* The counterexample and the unavoidable play, step by step. */
#include "plugin/explain/explain.h"

#include "games/play.h"
#include "wire/message.h"

/* Where a step's texts start in the text of all steps. */
typedef struct step_texts {
    size_t state, move, actor;
} step_texts;

static size_t start_string(onus_text *text)
{
    onus_text_append(text, "", 1);
    return text->bytes.count;
}

static step_texts write_step(const onus_prepared *prepared, const onus_path *path, uint32_t at,
                             onus_text *text, Onus__Step *step)
{
    const onus_game *game = &prepared->game;
    step->state = path->states[at];
    step_texts starts = {.state = start_string(text)};
    onus_write_state(text, prepared->game.model, step->state);
    starts.move = starts.actor = start_string(text);
    if (at + 1 == path->length)
        return starts;
    const onus_origin *origin = onus_choice_origin(prepared->game.model, path->choices[at]);
    step->choice = path->choices[at];
    step->n_commands = origin->command_count;
    step->commands = origin->commands;
    if (origin->action[0] != '\0')
        onus_text_format(text, "[%s]", origin->action);
    else if (origin->command_count > 0)
        onus_write_action(text, prepared->game.model, origin);
    starts.actor = start_string(text);
    const uint32_t actor = game->choice_actors != NULL ? game->choice_actors[path->choices[at]]
                                                       : game->state_actors[step->state];
    if (onus_is_actor(actor) && game->roles[step->state] != ONUS_ROLE_OUTCOME)
        onus_write_actor(text, &prepared->actors, actor);
    return starts;
}

/* Paths can have a million steps, so their strings share one block. */
static bool describe_path(onus_pool *pool, const onus_prepared *prepared, const onus_path *path, Onus__Step ***steps,
                          size_t *count)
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
        (*steps)[at]->move = strings + starts[at].move;
        (*steps)[at]->actor = strings + starts[at].actor;
    }
    return strings != NULL;
}

bool onus_describe_paths(onus_pool *pool, const onus_prepared *prepared, Onus__Result *result)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_game *game = &prepared->game;
    if (!describe_path(pool, prepared, &game->counterexample, &result->counterexample,
                       &result->n_counterexample))
        return false;
    if (result->verdict != ONUS__VERDICT__VERDICT_UNAVOIDABLE || game->arena.probabilities != NULL)
        return true;
    const onus_bits *all = onus_all_actors(&scratch, &game->arena);
    onus_solution solution;
    onus_path path;
    if (all == NULL || !onus_solve_coalition(&scratch, prepared->coalitions, all, &solution) ||
        !onus_trace_play(&scratch, game, &solution, &path))
        return false;
    return describe_path(pool, prepared, &path, &result->unavoidable_path,
                         &result->n_unavoidable_path);
}
