#include "host/query/source.h"

bool onus_keep_string(onus_pool *pool, const char **string)
{
    if (*string == NULL)
        return true;
    *string = onus_copy_string(pool, *string, strlen(*string));
    return *string != NULL;
}

bool onus_keep_source(onus_pool *pool, const onus_loaded *loaded, onus_source *source)
{
    const onus_model *model = &loaded->model;
    onus_strings modules = {0};
    for (uint32_t at = 0; at < model->module_count; at++)
        if (!onus_note(pool, &modules, "%s", model->modules[at]))
            return false;
    *source = (onus_source){loaded->source_name, loaded->source_text,
                            model->module_count, model->command_count,
                            modules.items,       ONUS_NEW(pool, onus_place, model->command_count)};
    for (uint32_t at = 0; source->commands != NULL && at < model->command_count; at++) {
        const onus_command *command = &model->commands[at];
        onus_place *place = &source->commands[at];
        *place = (onus_place){command->module,   command->line,   command->column,
                              command->end_line, command->action, command->text};
        if (!onus_keep_string(pool, &place->action) || !onus_keep_string(pool, &place->text))
            return false;
    }
    return source->commands != NULL && onus_keep_string(pool, &source->name) &&
           onus_keep_string(pool, &source->text);
}
