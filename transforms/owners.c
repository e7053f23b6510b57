/* The schemes whose actors own choices: modules, actions and transitions. */
#include "transforms/draft.h"

static uint32_t origin_count(const onus_model *model)
{
    return model->choice_origins == NULL ? 1 : model->origin_count;
}

static const onus_origin *origin_at(const onus_model *model, uint32_t origin)
{
    return model->choice_origins == NULL ? onus_choice_origin(model, 0) : &model->origins[origin];
}

static bool allocate_owners(const onus_draft *draft)
{
    draft->game->origin_groups = onus_new_unset(draft->pool, origin_count(draft->model));
    draft->game->choice_actors = ONUS_NEW(draft->pool, uint32_t, draft->model->choice_count);
    return draft->game->origin_groups != NULL && draft->game->choice_actors != NULL;
}

static bool make_groups_the_actors(const onus_draft *draft)
{
    for (uint32_t choice = 0; choice < draft->model->choice_count; choice++) {
        draft->game->choice_actors[choice] = onus_choice_group(draft->game, choice);
        if (!onus_tick(draft->pool->context, choice))
            return false;
    }
    return true;
}

static uint32_t enrol_synchronising(const onus_draft *draft, onus_text *name, const char *action)
{
    onus_text_format(name, "[%s]", action[0] == '\0' ? "(unnamed)" : action);
    return onus_enrol(draft->pool, draft->actors, name);
}

/* Also lists the actions that several modules mention but that are never enabled. */
static bool enrol_modules_and_actions(const onus_draft *draft, onus_text *name)
{
    const onus_model *model = draft->model;
    for (uint32_t actor = 0; actor <= model->module_count; actor++) {
        onus_text_add(name, actor < model->module_count ? model->modules[actor] : "(scheduler)");
        if (onus_enrol(draft->pool, draft->actors, name) != actor)
            return ONUS_REJECT(draft->pool->context, "model.modules",
                               "model.modules: no module may be called '(scheduler)'");
    }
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
            enrol_synchronising(draft, name, command->action) == ONUS_NONE)
            return false;
    }
    return first_modules != NULL;
}

bool onus_cast_modules(const onus_draft *draft)
{
    ONUS_SCRATCH(scratch, draft->pool->context);
    const onus_model *model = draft->model;
    onus_game *game = draft->game;
    onus_text name = onus_text_open(&scratch);
    game->state_actors = ONUS_NEW(draft->pool, uint32_t, model->state_count);
    if (game->state_actors == NULL || !allocate_owners(draft) ||
        !enrol_modules_and_actions(draft, &name))
        return false;
    for (uint32_t at = 0; at < origin_count(model); at++) {
        const onus_origin *origin = origin_at(model, at);
        if (origin->command_count == 0)
            continue;
        game->origin_groups[at] = onus_origin_synchronises(model, origin)
                                      ? enrol_synchronising(draft, &name, origin->action)
                                      : model->commands[origin->commands[0]].module;
        if (game->origin_groups[at] == ONUS_NONE || !onus_tick(scratch.context, at))
            return false;
    }
    for (uint32_t state = 0; state < model->state_count; state++)
        game->state_actors[state] = model->module_count; /* The scheduler. */
    return make_groups_the_actors(draft);
}

static bool is_unnamed(const onus_origin *origin)
{
    return origin->action[0] == '\0' && origin->command_count == 0;
}

/* A deadlock's loop has no name either, but is no action. */
static bool find_unnamed_action(const onus_draft *draft, bool *found)
{
    const onus_model *model = draft->model;
    *found = false;
    for (uint32_t state = 0; state < model->state_count && !*found; state++) {
        bool unnamed = false;
        for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1];
             at++)
            unnamed = unnamed || is_unnamed(onus_choice_origin(model, at));
        *found = unnamed && !onus_state_is_sink(model, state);
        if (!onus_tick(draft->pool->context, state))
            return false;
    }
    return !*found || onus_note(draft->pool, draft->notes,
                                "the choices without an action name form one action, (unnamed)");
}

/* Enrols every action, enabled or not, and groups the origins by them. */
static bool enrol_actions(const onus_draft *draft)
{
    ONUS_SCRATCH(scratch, draft->pool->context);
    const onus_model *model = draft->model;
    onus_text name = onus_text_open(&scratch);
    bool with_unnamed = false;
    if (!allocate_owners(draft) || !find_unnamed_action(draft, &with_unnamed))
        return false;
    for (uint32_t at = 0; at < model->command_count; at++) {
        onus_write_action(&name, model, &(onus_origin){model->commands[at].action, 1, &at});
        if (onus_enrol(draft->pool, draft->actors, &name) == ONUS_NONE)
            return false;
    }
    for (uint32_t at = 0; at < origin_count(model); at++) {
        if (is_unnamed(origin_at(model, at)) && !with_unnamed)
            continue;
        onus_write_action(&name, model, origin_at(model, at));
        draft->game->origin_groups[at] = onus_enrol(draft->pool, draft->actors, &name);
        if (draft->game->origin_groups[at] == ONUS_NONE || !onus_tick(scratch.context, at))
            return false;
    }
    return true;
}

bool onus_cast_actions(const onus_draft *draft)
{
    return enrol_actions(draft) && make_groups_the_actors(draft);
}

bool onus_cast_transitions(const onus_draft *draft)
{
    ONUS_SCRATCH(scratch, draft->pool->context);
    const onus_model *model = draft->model;
    onus_actor_table *actors = draft->actors;
    uint32_t *latest = enrol_actions(draft) ? onus_new_unset(&scratch, actors->count) : NULL;
    if (latest == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++) {
        const uint32_t end = model->choice_offsets[state + 1];
        for (uint32_t choice = model->choice_offsets[state]; choice < end; choice++) {
            const uint32_t action = onus_choice_group(draft->game, choice);
            if (action != ONUS_NONE &&
                (latest[action] == ONUS_NONE || actors->states.items[latest[action]] != state)) {
                latest[action] = (uint32_t)actors->states.count;
                if (!ONUS_PUSH(draft->pool, &actors->states, state) ||
                    !ONUS_PUSH(draft->pool, &actors->choices, choice))
                    return false;
            }
            draft->game->choice_actors[choice] = action == ONUS_NONE ? ONUS_NONE : latest[action];
        }
        if (!onus_tick(scratch.context, state))
            return false;
    }
    actors->count = (uint32_t)actors->states.count;
    return true;
}
