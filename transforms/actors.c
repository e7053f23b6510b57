#include "transforms/actors.h"

onus_actor_kind onus_kind_of_actor(const onus_actor_table *actors, uint32_t actor)
{
    if (actors->kind != ONUS_MODULE_ACTOR || actor < actors->model->module_count)
        return actors->kind;
    return actor == actors->scheduler ? ONUS_SCHEDULER_ACTOR : ONUS_ACTION_ACTOR;
}

void onus_write_actor(onus_text *text, const onus_actor_table *actors, uint32_t actor)
{
    if (onus_actors_are_named(actors)) {
        onus_text_add(text, onus_table_key(&actors->names, actor));
    } else if (actors->kind == ONUS_STATE_ACTOR) {
        onus_write_values(text, actors->model, actor, ",");
    } else {
        onus_write_values(text, actors->model, actors->states.items[actor], ",");
        onus_text_add(text, "/");
        onus_write_action(text, actors->model,
                          onus_choice_origin(actors->model, actors->choices.items[actor]));
    }
}

uint32_t onus_add_actor(onus_pool *pool, onus_actor_table *actors, onus_text *name)
{
    const char *spelled = onus_text_finish(name);
    if (spelled == NULL)
        return ONUS_NONE;
    const uint32_t actor = onus_table_add(pool, &actors->names, spelled, name->bytes.count);
    actors->count = actors->names.count;
    onus_text_clear(name);
    return actor;
}

bool onus_add_actors(onus_pool *pool, onus_actor_table *actors, char *const *names, uint32_t count)
{
    for (uint32_t at = 0; at < count; at++)
        if (onus_table_add(pool, &actors->names, names[at], strlen(names[at])) == ONUS_NONE)
            return false;
    actors->count = actors->names.count;
    return true;
}
