/* Ties an arena to a counterexample: who made each step, and which edges that takes. */
#include "transforms/transformation.h"

/* `mover` is "[action]" or a module's name. A model may know too little to tell. */
static bool is_made_by(const onus_model *model, uint32_t choice, const char *mover)
{
    const onus_origin *origin = onus_choice_origin(model, choice);
    if (mover[0] == '\0' || (origin->command_count == 0 && origin->action[0] == '\0'))
        return true;
    if (mover[0] == '[') {
        const size_t length = strlen(origin->action);
        return strncmp(mover + 1, origin->action, length) == 0 &&
               strcmp(mover + 1 + length, "]") == 0;
    }
    return origin->command_count > 0 && !onus_origin_synchronises(model, origin) &&
           strcmp(model->modules[model->commands[origin->commands[0]].module], mover) == 0;
}

static const char *owner_name(const onus_transformation *work, uint32_t choice)
{
    const uint32_t *actors = work->game->choice_actors;
    return work->question->scheme == ONUS_BY_MODULES && actors[choice] != ONUS_NONE
               ? onus_table_key(&work->actors->names, actors[choice])
               : "";
}

/* The choice that makes a step, or ONUS_NONE. Of several owners, the one with the least name. */
static uint32_t pick_choice(const onus_transformation *work, uint32_t source, uint32_t target,
                            const char *mover, bool *ambiguous)
{
    const onus_model *model = work->model;
    uint32_t picked = ONUS_NONE;
    for (uint32_t at = model->choice_offsets[source]; at < model->choice_offsets[source + 1];
         at++) {
        if (!onus_choice_leads_to(model, at, target) || !is_made_by(model, at, mover))
            continue;
        const int order =
            picked == ONUS_NONE ? 0 : strcmp(owner_name(work, at), owner_name(work, picked));
        *ambiguous = *ambiguous || order != 0;
        if (picked == ONUS_NONE || order < 0)
            picked = at;
    }
    return picked;
}

static bool pick_choices(const onus_transformation *work, const uint32_t *places)
{
    onus_pool *pool = work->pool;
    const onus_given_path *given = &work->question->counterexample;
    onus_path *path = &work->game->counterexample;
    path->choices = ONUS_NEW(pool, uint32_t, path->length);
    if (path->choices == NULL)
        return false;
    uint32_t guesses = 0;
    uint32_t first_guess = 0;
    for (uint32_t at = 0; at + 1 < path->length; at++) {
        const char *mover = places != NULL && given->movers ? given->movers[places[at]] : "";
        bool ambiguous = false;
        path->choices[at] =
            pick_choice(work, path->states[at], path->states[at + 1], mover, &ambiguous);
        if (places != NULL && path->choices[at] == ONUS_NONE) {
            const char *fault = onus_format(pool, "cannot be reached by a move of %s", mover);
            return fault != NULL &&
                   onus_reject_step(pool->context, work->model, given, places[at] + 1, fault);
        }
        if (ambiguous && guesses++ == 0)
            first_guess = at;
        if (!onus_tick(pool->context, at))
            return false;
    }
    return guesses == 0 ||
           onus_note(pool, work->notes,
                     "several owners can make %u step%s of the counterexample; the first by name "
                     "was taken, such as %s for step %u",
                     guesses, onus_plural(guesses), owner_name(work, path->choices[first_guess]),
                     first_guess + 1);
}

/* Whether a step by `choice` runs through that added node. */
static bool lies_on_step(const onus_game *game, uint32_t node, uint32_t choice)
{
    switch (game->roles[node]) {
    case ONUS_ROLE_OWNER:
        return game->arena.owners[node] == game->choice_actors[choice];
    case ONUS_ROLE_OUTCOME:
        return onus_node_choice(game, node) == choice;
    default:
        return game->roles[node] != ONUS_ROLE_TAKE;
    }
}

/* Marks the nodes from `node` on until `target` is entered, and puts the path's edges first. */
static void mark_step(onus_game *game, uint32_t node, uint32_t choice, uint32_t target)
{
    onus_arena *arena = &game->arena;
    do {
        const uint32_t first = arena->offsets[node];
        uint32_t taken = first;
        for (uint32_t edge = first; edge < arena->offsets[node + 1]; edge++) {
            const uint32_t next = arena->successors[edge];
            const bool added = next >= game->model->state_count;
            if (added ? lies_on_step(game, next, choice) : next == target) {
                taken = edge;
                if (added)
                    break;
            }
        }
        arena->flags[node] |= ONUS_ON_PATH;
        node = arena->successors[taken];
        arena->successors[taken] = arena->successors[first];
        arena->successors[first] = node;
    } while (node != target);
}

bool onus_follow_counterexample(const onus_transformation *work)
{
    const onus_question *question = work->question;
    onus_game *game = work->game;
    onus_arena *arena = &game->arena;
    onus_path *path = &game->counterexample;
    uint32_t *places = NULL;
    if (question->counterexample.length == 0
            ? !onus_find_counterexample(work->pool, work->model, question->targets, path)
            : !onus_tidy_counterexample(work->pool, work->model, question->targets,
                                        &question->counterexample, work->notes, path, &places))
        return false;
    if (path->length == 0)
        return onus_note(work->pool, work->notes,
                         "no bad state can be reached, so there is no counterexample");
    if (!pick_choices(work, places))
        return false;
    if (game->roles[arena->initial] == ONUS_ROLE_START)
        mark_step(game, arena->initial, ONUS_NONE, path->states[0]);
    for (uint32_t at = 0; at + 1 < path->length; at++) {
        mark_step(game, path->states[at], path->choices[at], path->states[at + 1]);
        if (!onus_tick(work->pool->context, at))
            return false;
    }
    for (uint32_t node = 0; question->direction == ONUS_OPTIMISTIC && node < arena->node_count;
         node++)
        if (onus_is_actor(arena->owners[node]) && !(arena->flags[node] & ONUS_ON_PATH))
            arena->owners[node] = ONUS_HELPERS;
    return true;
}
