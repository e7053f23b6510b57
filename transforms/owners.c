/* The schemes whose actors own choices: modules, turns, actions and transitions. */
#include "transforms/transformation.h"

static uint32_t origin_count(const onus_model *model)
{
    return model->choice_origins == NULL ? 1 : model->origin_count;
}

static const onus_origin *origin_at(const onus_model *model, uint32_t origin)
{
    return model->choice_origins == NULL ? onus_choice_origin(model, 0) : &model->origins[origin];
}

/* Gives each choice the actor of its origin. */
static bool assign_choices(const onus_transformation *work, const uint32_t *origin_actors)
{
    const uint32_t *origins = work->model->choice_origins;
    uint32_t *actors = ONUS_NEW(work->pool, uint32_t, work->model->choice_count);
    for (uint32_t choice = 0; actors != NULL && choice < work->model->choice_count; choice++) {
        actors[choice] = origin_actors[origins == NULL ? 0 : origins[choice]];
        if (!onus_tick(work->pool->context, choice))
            return false;
    }
    work->game->choice_actors = actors;
    return actors != NULL;
}

static uint32_t add_synchronising(const onus_transformation *work, onus_text *name,
                                  const char *action)
{
    onus_text_format(name, "[%s]", action[0] == '\0' ? "(unnamed)" : action);
    return onus_add_actor(work->pool, work->actors, name);
}

/* Also lists the actions that several modules mention but that are never enabled. */
static bool add_shared_actions(const onus_transformation *work, onus_text *name)
{
    const onus_model *model = work->model;
    onus_table actions = {0};
    uint32_t *first_modules = onus_new_unset(name->pool, model->command_count);
    for (uint32_t at = 0; first_modules != NULL && at < model->command_count; at++) {
        const onus_command *command = &model->commands[at];
        const uint32_t action =
            onus_table_add(name->pool, &actions, command->action, strlen(command->action));
        if (action == ONUS_NONE)
            return false;
        if (first_modules[action] == ONUS_NONE)
            first_modules[action] = command->module;
        if (command->action[0] != '\0' && first_modules[action] != command->module &&
            add_synchronising(work, name, command->action) == ONUS_NONE)
            return false;
    }
    return first_modules != NULL;
}

/* Gives each choice to its owner. Modules that are not actors yet come first. */
bool onus_assign_turns(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    ONUS_SCRATCH(scratch, work->pool->context);
    const onus_model *model = work->model;
    onus_text name = onus_text_open(&scratch);
    uint32_t *owners = onus_new_unset(&scratch, origin_count(model));
    if (owners == NULL ||
        !onus_add_actors(work->pool, work->actors, model->modules, model->module_count) ||
        !add_shared_actions(work, &name))
        return false;
    for (uint32_t at = 0; at < origin_count(model); at++) {
        const onus_origin *origin = origin_at(model, at);
        if (origin->command_count == 0)
            continue;
        owners[at] = onus_origin_synchronises(model, origin)
                         ? add_synchronising(work, &name, origin->action)
                         : model->commands[origin->commands[0]].module;
        if (owners[at] == ONUS_NONE || !onus_tick(scratch.context, at))
            return false;
    }
    return assign_choices(work, owners);
}

bool onus_assign_modules(const onus_transformation *work, const onus_bits *absorbing)
{
    const onus_model *model = work->model;
    uint32_t *actors = ONUS_NEW(work->pool, uint32_t, model->state_count);
    if (actors == NULL ||
        !onus_add_actors(work->pool, work->actors, model->modules, model->module_count) ||
        !onus_add_actors(work->pool, work->actors, (char *[]){"(scheduler)"}, 1))
        return false;
    if (work->actors->count == model->module_count)
        return ONUS_REJECT(work->pool->context, "model.modules",
                           "model.modules: no module may be called '(scheduler)'");
    work->actors->scheduler = model->module_count;
    for (uint32_t state = 0; state < model->state_count; state++)
        actors[state] = work->actors->scheduler;
    work->game->state_actors = actors;
    return onus_assign_turns(work, absorbing);
}

static bool is_unnamed(const onus_origin *origin)
{
    return origin->action[0] == '\0' && origin->command_count == 0;
}

/* A deadlock's loop has no name either, but is no action. */
static bool find_unnamed_action(const onus_transformation *work, bool *found)
{
    const onus_model *model = work->model;
    *found = false;
    for (uint32_t state = 0; state < model->state_count && !*found; state++) {
        bool unnamed = false;
        for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1];
             at++)
            unnamed = unnamed || is_unnamed(onus_choice_origin(model, at));
        *found = unnamed && !onus_state_is_sink(model, state);
        if (!onus_tick(work->pool->context, state))
            return false;
    }
    return !*found || onus_note(work->pool, work->notes,
                                "the choices without an action name form one action, (unnamed)");
}

/* Every action is an actor, enabled or not. */
bool onus_assign_actions(const onus_transformation *work, const onus_bits *absorbing)
{
    (void)absorbing;
    ONUS_SCRATCH(scratch, work->pool->context);
    const onus_model *model = work->model;
    onus_text name = onus_text_open(&scratch);
    uint32_t *actions = onus_new_unset(&scratch, origin_count(model));
    bool with_unnamed = false;
    if (actions == NULL || !find_unnamed_action(work, &with_unnamed))
        return false;
    for (uint32_t at = 0; at < model->command_count; at++) {
        onus_write_action(&name, model, &(onus_origin){model->commands[at].action, 1, &at});
        if (onus_add_actor(work->pool, work->actors, &name) == ONUS_NONE)
            return false;
    }
    for (uint32_t at = 0; at < origin_count(model); at++) {
        if (is_unnamed(origin_at(model, at)) && !with_unnamed)
            continue;
        onus_write_action(&name, model, origin_at(model, at));
        actions[at] = onus_add_actor(work->pool, work->actors, &name);
        if (actions[at] == ONUS_NONE || !onus_tick(scratch.context, at))
            return false;
    }
    return assign_choices(work, actions);
}

/* Splits each action into one actor per state. */
bool onus_assign_transitions(const onus_transformation *work, const onus_bits *absorbing)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    const onus_model *model = work->model;
    onus_actor_table *actors = work->actors;
    uint32_t *latest =
        onus_assign_actions(work, absorbing) ? onus_new_unset(&scratch, actors->count) : NULL;
    for (uint32_t state = 0; latest != NULL && state < model->state_count; state++) {
        const uint32_t end = model->choice_offsets[state + 1];
        for (uint32_t choice = model->choice_offsets[state]; choice < end; choice++) {
            const uint32_t action = work->game->choice_actors[choice];
            if (action == ONUS_NONE)
                continue;
            if (latest[action] == ONUS_NONE || actors->states.items[latest[action]] != state) {
                latest[action] = (uint32_t)actors->states.count;
                if (!ONUS_PUSH(work->pool, &actors->states, state) ||
                    !ONUS_PUSH(work->pool, &actors->choices, choice))
                    return false;
            }
            work->game->choice_actors[choice] = latest[action];
        }
        if (!onus_tick(scratch.context, state))
            return false;
    }
    actors->count = (uint32_t)actors->states.count;
    return latest != NULL;
}
