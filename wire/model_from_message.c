#include "wire/check.h"
#include "wire/model_message.h"

#include <math.h>

/* Offsets ascend from 0, by at least `least_step`. */
static bool check_offsets(onus_context *context, const char *field, const uint32_t *offsets,
                          size_t count, uint32_t least_step)
{
    for (size_t at = 0; at < count; at++) {
        if (at == 0 ? offsets[0] != 0 : offsets[at] < (uint64_t)offsets[at - 1] + least_step) {
            const onus_field entry = onus_field_named("%s[%zu]", field, at);
            return ONUS_REJECT(context, entry.name, "%s is %u, but offsets must %s from 0",
                               entry.name, offsets[at], least_step ? "rise strictly" : "ascend");
        }
        if (!onus_tick(context, at))
            return false;
    }
    return true;
}

static bool check_limit(onus_context *context, const char *field, size_t count, int limit,
                        const char *things)
{
    if (count > (size_t)limit)
        onus_record_failure(context, ONUS_TOO_LARGE, field, "%s: %zu %s, but the limit is %d",
                            field, count, things, limit);
    return count <= (size_t)limit;
}

static bool read_graph(onus_context *context, const Onus__Model *message, onus_model *model)
{
    if (message->n_choice_offsets < 2)
        return ONUS_REJECT(context, "model.choice_offsets",
                           "model.choice_offsets needs an entry per state and one more, and the "
                           "model needs a state");
    const size_t states = message->n_choice_offsets - 1;
    const size_t choices = message->choice_offsets[states];
    const bool branching = message->n_transition_offsets > 0;
    if (!check_limit(context, "model.choice_offsets", states, ONUS_MAX_STATES, "states") ||
        !check_limit(context, "model.targets", message->n_targets, ONUS_MAX_TRANSITIONS,
                     "transitions") ||
        !check_offsets(context, "model.choice_offsets", message->choice_offsets, states + 1, 0) ||
        (branching &&
         !onus_check_length(context, onus_field_named("model.transition_offsets"),
                            message->n_transition_offsets, choices + 1, "choice, and one more")) ||
        !check_offsets(context, "model.transition_offsets", message->transition_offsets,
                       message->n_transition_offsets, 1))
        return false;
    const size_t transitions = branching ? message->transition_offsets[choices] : choices;
    if (message->n_initial_states == 0)
        return ONUS_REJECT(context, "model.initial_states", "model.initial_states is empty");
    model->state_count = (uint32_t)states;
    model->choice_count = (uint32_t)choices;
    model->transition_count = (uint32_t)transitions;
    model->choice_offsets = message->choice_offsets;
    model->transition_offsets = branching ? message->transition_offsets : NULL;
    model->targets = message->targets;
    model->initial_count = (uint32_t)message->n_initial_states;
    model->initial_states = message->initial_states;
    return onus_check_length(context, onus_field_named("model.targets"), message->n_targets,
                             transitions, "transition") &&
           onus_check_indices(context, onus_field_named("model.targets"), message->targets,
                              transitions, states, "states") &&
           onus_check_indices(context, onus_field_named("model.initial_states"),
                              message->initial_states, message->n_initial_states, states, "states");
}

static bool read_weights(onus_context *context, const Onus__Model *message, onus_model *model)
{
    if (message->n_weights == 0)
        return true;
    if (model->weight_kind != ONUS_WEIGHTS_NUMERIC)
        return ONUS_REJECT(context, "model.weights",
                           "model.weights is given, but model.weight_kind says they are left out");
    for (size_t at = 0; at < message->n_weights; at++) {
        if (!isfinite(message->weights[at]) || message->weights[at] <= 0) {
            const onus_field entry = onus_field_named("model.weights[%zu]", at);
            return ONUS_REJECT(context, entry.name, "%s is %g, but must be finite and above 0",
                               entry.name, message->weights[at]);
        }
        if (!onus_tick(context, at))
            return false;
    }
    model->weights = message->weights;
    return onus_check_length(context, onus_field_named("model.weights"), message->n_weights,
                             model->transition_count, "transition");
}

static bool check_column(onus_context *context, const onus_variable *variable, size_t index,
                         size_t size, uint32_t state_count)
{
    const uint32_t width = variable->width;
    if (width != 1 && width != 2 && width != 4 && width != 8) {
        const onus_field field = onus_field_named("model.variables[%zu].width", index);
        return ONUS_REJECT(context, field.name, "%s is %u, but must be 1, 2, 4 or 8", field.name,
                           width);
    }
    const onus_field field = onus_field_named("model.variables[%zu].values", index);
    if (size != (size_t)state_count * width)
        return ONUS_REJECT(context, field.name,
                           "%s has %zu bytes, but needs %u for each of %u states", field.name, size,
                           width, state_count);
    const uint64_t bound = variable->boolean ? 2 : variable->value_name_count;
    for (uint32_t state = 0; bound > 0 && state < state_count; state++) {
        if ((uint64_t)onus_value(variable, state) >= bound)
            return ONUS_REJECT(context, field.name, "%s: the value in state %u %s", field.name,
                               state, variable->boolean ? "is not 0 or 1" : "has no name");
        if (!onus_tick(context, state))
            return false;
    }
    return true;
}

static bool read_named_values(onus_pool *pool, const Onus__Variable *given, onus_variable *variable)
{
    variable->named_value_count = given->n_named_values;
    variable->named_values = ONUS_NEW(pool, onus_named_value, given->n_named_values);
    for (size_t at = 0; variable->named_values != NULL && at < given->n_named_values; at++)
        variable->named_values[at] =
            (onus_named_value){given->named_values[at]->name, given->named_values[at]->value};
    return variable->named_values != NULL;
}

static bool read_variables(onus_pool *pool, const Onus__Model *message, onus_model *model)
{
    if (!check_limit(pool->context, "model.variables", message->n_variables, ONUS_MAX_VARIABLES,
                     "variables"))
        return false;
    model->variable_count = (uint32_t)message->n_variables;
    model->variables = ONUS_NEW(pool, onus_variable, model->variable_count);
    if (model->variables == NULL)
        return false;
    for (size_t at = 0; at < model->variable_count; at++) {
        const Onus__Variable *given = message->variables[at];
        model->variables[at] = (onus_variable){
            .name = given->name,
            .boolean = given->boolean,
            .width = given->width,
            .values = given->values.data,
            .offset = given->offset,
            .value_name_count = given->n_value_names,
            .value_names = given->value_names,
        };
        if (!read_named_values(pool, given, &model->variables[at]) ||
            !check_column(pool->context, &model->variables[at], at, given->values.len,
                          model->state_count))
            return false;
    }
    return onus_check_names(pool->context, onus_field_named("model.variables"),
                            &model->variables->name, model->variable_count, sizeof(onus_variable));
}

static bool read_labels(onus_pool *pool, const Onus__Model *message, onus_model *model)
{
    model->label_count = (uint32_t)message->n_labels;
    model->labels = ONUS_NEW(pool, onus_label, model->label_count);
    if (model->labels == NULL)
        return false;
    for (size_t at = 0; at < model->label_count; at++) {
        const Onus__Label *given = message->labels[at];
        model->labels[at] = (onus_label){given->name, given->n_states, given->states};
        if (!onus_tick(pool->context, at) ||
            !onus_check_indices(pool->context, onus_field_named("model.labels[%zu].states", at),
                                given->states, given->n_states, model->state_count, "states"))
            return false;
    }
    return onus_check_names(pool->context, onus_field_named("model.labels"), &model->labels->name,
                            model->label_count, sizeof(onus_label));
}

static bool read_commands(onus_pool *pool, const Onus__Model *message, onus_model *model)
{
    model->module_count = (uint32_t)message->n_modules;
    model->modules = message->modules;
    model->command_count = (uint32_t)message->n_commands;
    model->commands = ONUS_NEW(pool, onus_command, model->command_count);
    if (model->commands == NULL)
        return false;
    for (size_t at = 0; at < model->command_count; at++) {
        const Onus__Command *given = message->commands[at];
        if (given->module >= model->module_count) {
            const onus_field field = onus_field_named("model.commands[%zu].module", at);
            return ONUS_REJECT(pool->context, field.name, "%s is %u, but there are %u modules",
                               field.name, given->module, model->module_count);
        }
        model->commands[at] = (onus_command){
            .module = given->module,
            .number = given->number,
            .action = given->action,
            .line = given->line,
            .column = given->column,
            .end_line = given->end_line,
            .text = given->text,
        };
    }
    return onus_check_names(pool->context, onus_field_named("model.modules"), model->modules,
                            model->module_count, sizeof(char *));
}

static bool read_origins(onus_pool *pool, const Onus__Model *message, onus_model *model)
{
    model->origin_count = (uint32_t)message->n_origins;
    model->origins = ONUS_NEW(pool, onus_origin, model->origin_count);
    if (model->origins == NULL)
        return false;
    for (size_t at = 0; at < model->origin_count; at++) {
        const Onus__Origin *given = message->origins[at];
        model->origins[at] = (onus_origin){given->action, given->n_commands, given->commands};
        if (!onus_tick(pool->context, at) ||
            !onus_check_indices(pool->context, onus_field_named("model.origins[%zu].commands", at),
                                given->commands, given->n_commands, model->command_count,
                                "commands"))
            return false;
    }
    if (message->n_choice_origins == 0)
        return true;
    model->choice_origins = message->choice_origins;
    const onus_field field = onus_field_named("model.choice_origins");
    return onus_check_length(pool->context, field, message->n_choice_origins, model->choice_count,
                             "choice") &&
           onus_check_indices(pool->context, field, model->choice_origins, model->choice_count,
                              model->origin_count, "origins");
}

/* `*read` stays NULL if none are given. */
static bool read_amounts(onus_context *context, size_t structure, const char *thing, double *given,
                         size_t count, size_t wanted, double **read)
{
    const onus_field field = onus_field_named("model.rewards[%zu].%s_rewards", structure, thing);
    for (size_t at = 0; at < count; at++) {
        if (!isfinite(given[at])) {
            const onus_field entry = onus_field_named("%s[%zu]", field.name, at);
            return ONUS_REJECT(context, entry.name, "%s is %g, but must be finite", entry.name,
                               given[at]);
        }
        if (!onus_tick(context, at))
            return false;
    }
    *read = count > 0 ? given : NULL;
    return count == 0 || onus_check_length(context, field, count, wanted, thing);
}

static bool read_rewards(onus_pool *pool, const Onus__Model *message, onus_model *model)
{
    onus_context *context = pool->context;
    model->reward_count = (uint32_t)message->n_rewards;
    model->rewards = ONUS_NEW(pool, onus_rewards, model->reward_count);
    for (size_t at = 0; model->rewards != NULL && at < model->reward_count; at++) {
        const Onus__Rewards *given = message->rewards[at];
        onus_rewards *rewards = &model->rewards[at];
        rewards->name = given->name;
        if (!onus_poll(context) ||
            !read_amounts(context, at, "state", given->state_rewards, given->n_state_rewards,
                          model->state_count, &rewards->state_rewards) ||
            !read_amounts(context, at, "choice", given->choice_rewards, given->n_choice_rewards,
                          model->choice_count, &rewards->choice_rewards) ||
            !read_amounts(context, at, "transition", given->transition_rewards,
                          given->n_transition_rewards, model->transition_count,
                          &rewards->transition_rewards))
            return false;
    }
    return model->rewards != NULL;
}

static bool read_players(onus_context *context, const Onus__Model *message, onus_model *model)
{
    if (message->n_players == 0 && message->n_state_players == 0)
        return true;
    if (model->kind != ONUS_MDP)
        return ONUS_REJECT(context, "model.players", "model.players: a Markov chain has none");
    model->player_count = (uint32_t)message->n_players;
    model->players = message->players;
    model->state_players = message->state_players;
    const onus_field field = onus_field_named("model.state_players");
    return onus_check_names(context, onus_field_named("model.players"), model->players,
                            model->player_count, sizeof(char *)) &&
           onus_check_length(context, field, message->n_state_players, model->state_count,
                             "state") &&
           onus_check_indices(context, field, model->state_players, model->state_count,
                              model->player_count, "players");
}

bool onus_model_from_message(onus_pool *pool, const Onus__Model *message, onus_model *model)
{
    if (message == NULL)
        return ONUS_REJECT(pool->context, "model", "model is missing");
    *model = (onus_model){.kind = (onus_model_kind)message->kind,
                          .weight_kind = (onus_weight_kind)message->weight_kind};
    return read_graph(pool->context, message, model) &&
           read_weights(pool->context, message, model) && read_variables(pool, message, model) &&
           read_labels(pool, message, model) && read_commands(pool, message, model) &&
           read_origins(pool, message, model) && read_rewards(pool, message, model) &&
           read_players(pool->context, message, model);
}
