#include "transforms/cast.h"

onus_actor_kind onus_kind_of_actor(const onus_cast *cast, uint32_t actor)
{
    if (cast->kind != ONUS_MODULE_ACTOR || actor < cast->model->module_count)
        return cast->kind;
    return actor == cast->model->module_count ? ONUS_SCHEDULER_ACTOR : ONUS_ACTION_ACTOR;
}

void onus_write_actor(onus_text *text, const onus_cast *cast, uint32_t actor)
{
    if (onus_cast_is_named(cast)) {
        onus_text_add(text, onus_table_key(&cast->names, actor));
    } else if (cast->kind == ONUS_STATE_ACTOR) {
        onus_write_values(text, cast->model, actor, ",");
    } else {
        onus_write_values(text, cast->model, cast->states.items[actor], ",");
        onus_text_add(text, "/");
        onus_write_action(text, cast->model,
                          onus_choice_origin(cast->model, cast->choices.items[actor]));
    }
}

uint32_t onus_enrol(onus_pool *pool, onus_cast *cast, onus_text *name)
{
    const char *spelled = onus_text_finish(name);
    if (spelled == NULL)
        return ONUS_NONE;
    const uint32_t actor = onus_table_add(pool, &cast->names, spelled, name->bytes.count);
    cast->count = cast->names.count;
    onus_text_clear(name);
    return actor;
}
