#include "frontends/formats/migrate.h"

#include "frontends/network/network.h"
#include "frontends/terms/exact.h"

#include <math.h>

typedef struct evaluator {
    const onus_network *program;
    const onus_model *model;
    int64_t *values;
    term_machine machine;
} evaluator;

/* A CTMC from UMB, and so from stormpy, was saved with its probabilities alone. */
static bool lost_its_rates(const onus_model *model)
{
    for (uint32_t state = 0; model->kind == ONUS_CTMC && state < model->state_count; state++) {
        const uint32_t end = onus_state_first_transition(model, state + 1);
        double sum = 0;
        for (uint32_t at = onus_state_first_transition(model, state); at < end; at++)
            sum += onus_weight(model, at);
        if (sum > 0 && fabs(sum - 1) > 1e-9)
            return false;
    }
    return model->kind == ONUS_CTMC;
}

/* The loop of a deadlock has no command, and earns nothing. */
static bool is_for_choice(const evaluator *job, const network_reward *item, uint32_t choice)
{
    const onus_origin *origin = onus_choice_origin(job->model, choice);
    const char *action = item->action == ONUS_NONE ? "" : job->program->actions.items[item->action];
    return origin->command_count > 0 && strcmp(origin->action, action) == 0;
}

/* False if the item has no finite value here. */
static bool add_item(evaluator *job, const network_reward *item, uint32_t state,
                     onus_rewards *rewards)
{
    const int64_t holds = term_evaluate(&job->machine, item->guard);
    double value = 0;
    if (holds == TERM_NO_VALUE ||
        (holds && !term_evaluate_as_written(&job->machine, item->value, &value)))
        return false;
    if (item->kind == NETWORK_STATE_REWARD) {
        rewards->state_rewards[state] += value;
        return isfinite(rewards->state_rewards[state]);
    }
    const uint32_t *offsets = job->model->choice_offsets;
    bool finite = true;
    for (uint32_t choice = offsets[state]; value != 0 && choice < offsets[state + 1]; choice++) {
        rewards->choice_rewards[choice] += is_for_choice(job, item, choice) ? value : 0;
        finite &= isfinite(rewards->choice_rewards[choice]) != 0;
    }
    return finite;
}

/* False also, with no failure, for a structure that has no value somewhere. */
static bool evaluate_structure(onus_pool *pool, evaluator *job, const network_rewards *given,
                               onus_rewards *rewards)
{
    const onus_model *model = job->model;
    *rewards = (onus_rewards){.name = given->name};
    for (size_t at = 0; at < given->items.count; at++) {
        const bool of_states = given->items.items[at].kind == NETWORK_STATE_REWARD;
        double **amounts = of_states ? &rewards->state_rewards : &rewards->choice_rewards;
        if (*amounts == NULL)
            *amounts = ONUS_NEW(pool, double, of_states ? model->state_count : model->choice_count);
        if (*amounts == NULL)
            return false;
    }
    for (uint32_t state = 0; state < model->state_count; state++) {
        for (uint32_t at = 0; at < model->variable_count; at++)
            job->values[at] = onus_value(&model->variables[at], state);
        for (size_t at = 0; at < given->items.count; at++) {
            const network_reward *item = &given->items.items[at];
            if (!term_spend(&job->machine, item->guard->size + item->value->size) ||
                !add_item(job, item, state, rewards))
                return false;
        }
    }
    return true;
}

static bool has_the_programs_variables(const onus_model *model, const onus_network *program)
{
    if (model->variable_count != program->variables.count || program->transients.count > 0)
        return false;
    for (uint32_t at = 0; at < model->variable_count; at++)
        if (strcmp(model->variables[at].name, program->variables.items[at].name) != 0)
            return false;
    return true;
}

/* Evaluates them on the states as they are, which may have Storm's numbers. */
static bool add_rewards(onus_pool *pool, const onus_network *program, onus_model *model)
{
    evaluator job = {program, model, ONUS_NEW(pool, int64_t, model->variable_count),
                     .machine = {.context = pool->context, .integers = program->integers}};
    job.machine.values = job.values;
    model->rewards = ONUS_NEW(pool, onus_rewards, program->rewards.count);
    if (job.values == NULL || model->rewards == NULL)
        return false;
    for (size_t at = 0; at < program->rewards.count; at++) {
        const network_rewards *given = &program->rewards.items[at];
        model->reward_count +=
            given->fault == NULL &&
            evaluate_structure(pool, &job, given, &model->rewards[model->reward_count]);
    }
    return onus_poll(pool->context);
}

bool onus_migrate_saved_model(onus_pool *pool, bool wants_rewards, onus_loaded *loaded)
{
    onus_model *model = &loaded->model;
    if (lost_its_rates(model))
        loaded->untimed = "the model may have been saved without its rates; convert it again";
    if (!wants_rewards || loaded->program == NULL || model->reward_count > 0 ||
        model->choice_origins == NULL || !has_the_programs_variables(model, loaded->program))
        return true;
    return add_rewards(pool, loaded->program, model);
}
