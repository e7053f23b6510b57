#include "model/model.h"

#include <inttypes.h>

bool onus_variable_allocate(onus_pool *pool, onus_variable *variable, uint32_t state_count,
                            int64_t low, int64_t high)
{
    const uint64_t span = (uint64_t)high - (uint64_t)low;
    variable->width = span <= UINT8_MAX ? 1 : span <= UINT16_MAX ? 2 : span <= UINT32_MAX ? 4 : 8;
    variable->offset = low;
    variable->values = onus_allocate(pool, state_count, variable->width);
    return variable->values != NULL;
}

const onus_origin *onus_choice_origin(const onus_model *model, uint32_t choice)
{
    static const onus_origin unknown = {.action = ""};
    return model->choice_origins == NULL ? &unknown
                                         : &model->origins[model->choice_origins[choice]];
}

bool onus_origin_synchronises(const onus_model *model, const onus_origin *origin)
{
    for (size_t at = 1; at < origin->command_count; at++)
        if (model->commands[origin->commands[at]].module !=
            model->commands[origin->commands[0]].module)
            return true;
    return false;
}

bool onus_state_is_sink(const onus_model *model, uint32_t state)
{
    const uint32_t end = onus_state_first_transition(model, state + 1);
    for (uint32_t at = onus_state_first_transition(model, state); at < end; at++)
        if (model->targets[at] != state)
            return false;
    return true;
}

uint32_t onus_find_variable(const onus_model *model, const char *name)
{
    for (uint32_t variable = 0; variable < model->variable_count; variable++)
        if (strcmp(model->variables[variable].name, name) == 0)
            return variable;
    return ONUS_NONE;
}

uint32_t onus_find_label(const onus_model *model, const char *name)
{
    for (uint32_t label = 0; label < model->label_count; label++)
        if (strcmp(model->labels[label].name, name) == 0)
            return label;
    return ONUS_NONE;
}

void onus_write_value(onus_text *text, const onus_variable *variable, uint32_t state)
{
    const int64_t value = onus_value(variable, state);
    onus_text_add(text, variable->name);
    onus_text_add(text, "=");
    if (variable->boolean)
        onus_text_add(text, value != 0 ? "true" : "false");
    else if ((uint64_t)value < variable->value_name_count)
        onus_text_add(text, variable->value_names[value]);
    else
        onus_text_format(text, "%" PRId64, value);
}

void onus_write_values(onus_text *text, const onus_model *model, uint32_t state,
                       const char *separator)
{
    if (model->variable_count == 0)
        onus_text_format(text, "#%" PRIu32, state);
    for (uint32_t variable = 0; variable < model->variable_count; variable++) {
        onus_text_add(text, variable == 0 ? "" : separator);
        onus_write_value(text, &model->variables[variable], state);
    }
}

void onus_write_state(onus_text *text, const onus_model *model, uint32_t state)
{
    onus_text_add(text, model->variable_count == 0 ? "" : "(");
    onus_write_values(text, model, state, ", ");
    onus_text_add(text, model->variable_count == 0 ? "" : ")");
}

void onus_write_action(onus_text *text, const onus_model *model, const onus_origin *origin)
{
    if (origin->action[0] != '\0') {
        onus_text_add(text, origin->action);
    } else if (origin->command_count == 0) {
        onus_text_add(text, "(unnamed)");
    } else {
        const onus_command *command = &model->commands[origin->commands[0]];
        onus_text_format(text, "%s#%" PRIu32, model->modules[command->module], command->number);
    }
}
