#include "wire/message.h"
#include "wire/model_message.h"

static void write_graph(const onus_model *model, bool with_weights, Onus__Model *message)
{
    message->kind = (Onus__ModelKind)model->kind;
    message->n_choice_offsets = (size_t)model->state_count + 1;
    message->choice_offsets = model->choice_offsets;
    message->n_transition_offsets = model->transition_offsets ? (size_t)model->choice_count + 1 : 0;
    message->transition_offsets = model->transition_offsets;
    message->n_targets = model->transition_count;
    message->targets = model->targets;
    message->n_initial_states = model->initial_count;
    message->initial_states = model->initial_states;
    message->n_choice_origins = model->choice_origins ? model->choice_count : 0;
    message->choice_origins = model->choice_origins;
    message->weight_kind = (Onus__WeightKind)model->weight_kind;
    if (model->weights != NULL && with_weights) {
        message->n_weights = model->transition_count;
        message->weights = model->weights;
    } else if (model->weights != NULL) {
        message->weight_kind = ONUS__WEIGHT_KIND__WEIGHT_KIND_UNKNOWN;
    }
}

static bool write_named_values(onus_pool *pool, const onus_variable *variable,
                               Onus__Variable *written)
{
    written->n_named_values = variable->named_value_count;
    written->named_values =
        onus_new_messages(pool, &onus__named_value__descriptor, variable->named_value_count);
    for (size_t at = 0; written->named_values != NULL && at < variable->named_value_count; at++) {
        written->named_values[at]->name = variable->named_values[at].name;
        written->named_values[at]->value = variable->named_values[at].value;
    }
    return written->named_values != NULL;
}

static bool write_states(onus_pool *pool, const onus_model *model, Onus__Model *message)
{
    message->n_players = model->player_count;
    message->players = model->players;
    message->n_state_players = model->state_players ? model->state_count : 0;
    message->state_players = model->state_players;
    message->n_variables = model->variable_count;
    for (uint32_t at = 0; at < model->variable_count; at++) {
        const onus_variable *variable = &model->variables[at];
        Onus__Variable *written = message->variables[at];
        written->name = variable->name;
        written->boolean = variable->boolean;
        written->width = variable->width;
        written->values.len = (size_t)model->state_count * variable->width;
        written->values.data = variable->values;
        written->offset = variable->offset;
        written->n_value_names = variable->value_name_count;
        written->value_names = variable->value_names;
        if (!write_named_values(pool, variable, written))
            return false;
    }
    message->n_labels = model->label_count;
    for (uint32_t at = 0; at < model->label_count; at++) {
        message->labels[at]->name = model->labels[at].name;
        message->labels[at]->n_states = model->labels[at].state_count;
        message->labels[at]->states = model->labels[at].states;
    }
    return true;
}

static void write_rewards(const onus_model *model, Onus__Model *message)
{
    message->n_rewards = model->reward_count;
    for (uint32_t at = 0; at < model->reward_count; at++) {
        const onus_rewards *rewards = &model->rewards[at];
        Onus__Rewards *written = message->rewards[at];
        written->name = rewards->name;
        written->n_state_rewards = rewards->state_rewards ? model->state_count : 0;
        written->state_rewards = rewards->state_rewards;
        written->n_choice_rewards = rewards->choice_rewards ? model->choice_count : 0;
        written->choice_rewards = rewards->choice_rewards;
        written->n_transition_rewards = rewards->transition_rewards ? model->transition_count : 0;
        written->transition_rewards = rewards->transition_rewards;
    }
}

static void write_program(const onus_model *model, Onus__Model *message)
{
    message->n_modules = model->module_count;
    message->modules = model->modules;
    message->n_commands = model->command_count;
    for (uint32_t at = 0; at < model->command_count; at++) {
        const onus_command *command = &model->commands[at];
        Onus__Command *written = message->commands[at];
        written->module = command->module;
        written->number = command->number;
        written->action = command->action;
        written->line = command->line;
        written->column = command->column;
        written->end_line = command->end_line;
        written->text = command->text;
    }
    message->n_origins = model->origin_count;
    for (uint32_t at = 0; at < model->origin_count; at++) {
        message->origins[at]->action = model->origins[at].action;
        message->origins[at]->n_commands = model->origins[at].command_count;
        message->origins[at]->commands = model->origins[at].commands;
    }
}

Onus__Model *onus_model_to_message(onus_pool *pool, const onus_model *model, bool with_weights)
{
    Onus__Model *message = onus_new_message(pool, &onus__model__descriptor);
    if (message == NULL)
        return NULL;
    message->variables =
        onus_new_messages(pool, &onus__variable__descriptor, model->variable_count);
    message->labels = onus_new_messages(pool, &onus__label__descriptor, model->label_count);
    message->commands = onus_new_messages(pool, &onus__command__descriptor, model->command_count);
    message->origins = onus_new_messages(pool, &onus__origin__descriptor, model->origin_count);
    message->rewards = onus_new_messages(pool, &onus__rewards__descriptor, model->reward_count);
    if (message->variables == NULL || message->labels == NULL || message->commands == NULL ||
        message->origins == NULL || message->rewards == NULL || !write_states(pool, model, message))
        return NULL;
    write_graph(model, with_weights, message);
    write_rewards(model, message);
    write_program(model, message);
    return message;
}
