/* finish.c: makes the model of what a builder has collected. */
#include "frontends/formats/builder/builder.h"

#include <inttypes.h>
#include <math.h>

/* Hand-written files round to a few digits. */
static const double sum_tolerance = 1e-3;

static bool trim(onus_pool *pool, onus_indices *list, uint32_t **items)
{
    *items = onus_resize(pool, list->items, list->count, sizeof **items);
    return *items != NULL;
}

static bool finish_graph(onus_model_builder *builder, onus_model *model)
{
    onus_pool *pool = builder->pool;
    if (!ONUS_PUSH(pool, &builder->choice_offsets, model->choice_count) ||
        !trim(pool, &builder->choice_offsets, &model->choice_offsets) ||
        !trim(pool, &builder->targets, &model->targets))
        return false;
    if (builder->transition_offsets.count > 0 &&
        (!ONUS_PUSH(pool, &builder->transition_offsets, model->transition_count) ||
         !trim(pool, &builder->transition_offsets, &model->transition_offsets)))
        return false;
    if (builder->weights.count == 0 || builder->weight_kind != ONUS_WEIGHTS_NUMERIC) {
        onus_release(pool, builder->weights.items);
        return true;
    }
    model->weights =
        onus_resize(pool, builder->weights.items, builder->weights.count, sizeof(double));
    return model->weights != NULL;
}

static bool finish_actions(onus_model_builder *builder, onus_model *model)
{
    if (builder->choice_actions.count == 0)
        return true;
    char **names = onus_copy_keys(builder->pool, &builder->actions);
    model->origins = ONUS_NEW(builder->pool, onus_origin, builder->actions.count);
    if (names == NULL || model->origins == NULL)
        return false;
    for (; model->origin_count < builder->actions.count; model->origin_count++)
        model->origins[model->origin_count].action = names[model->origin_count];
    return trim(builder->pool, &builder->choice_actions, &model->choice_origins);
}

/* A file that marks no deadlocks may leave such states without choices. */
static bool mark_deadlocks(onus_model_builder *builder, const onus_model *model)
{
    if (builder->labels.items[ONUS_DEADLOCK_LABEL].count > 0)
        return true;
    for (uint32_t state = 0; state < model->state_count; state++)
        if ((model->choice_offsets[state] == model->choice_offsets[state + 1] &&
             !onus_builder_add_to_label(builder, ONUS_DEADLOCK_LABEL, state)) ||
            !onus_tick(builder->pool->context, state))
            return false;
    return true;
}

static bool finish_labels(onus_model_builder *builder, onus_model *model)
{
    char **names = onus_copy_keys(builder->pool, &builder->label_names);
    model->label_count = builder->label_names.count;
    model->labels = ONUS_NEW(builder->pool, onus_label, model->label_count);
    if (names == NULL || model->labels == NULL || !mark_deadlocks(builder, model))
        return false;
    for (uint32_t at = 0; at < model->label_count; at++) {
        onus_label *label = &model->labels[at];
        *label = (onus_label){.name = names[at], .state_count = builder->labels.items[at].count};
        if (!trim(builder->pool, &builder->labels.items[at], &label->states) ||
            !onus_tick(builder->pool->context, at))
            return false;
    }
    model->initial_count = (uint32_t)model->labels[ONUS_INIT_LABEL].state_count;
    model->initial_states = model->labels[ONUS_INIT_LABEL].states;
    return model->initial_count > 0 ||
           ONUS_BAD_FILE(builder->file,
                         "the model has no initial state: none is labelled \"init\"");
}

static bool finish_variables(onus_model_builder *builder, onus_model *model)
{
    model->variables = ONUS_NEW(builder->pool, onus_variable, builder->variable_names.count);
    if (model->variables == NULL)
        return false;
    for (size_t at = 0; at < builder->variables.count; at++) {
        onus_collected_variable *given = &builder->variables.items[at];
        if (given->name == NULL)
            continue;
        if (!onus_column_finish(builder->pool, &given->column))
            return false;
        given->column.variable.name = given->name;
        model->variables[model->variable_count++] = given->column.variable;
    }
    return true;
}

/* The sum of one of the state's distributions that is not 1, or 1 if all are. */
static double odd_sum(const onus_model *model, uint32_t state)
{
    const uint32_t end = model->choice_offsets[state + 1];
    for (uint32_t choice = model->choice_offsets[state]; choice < end;) {
        const uint32_t first = onus_first_transition(model, choice);
        choice = model->kind == ONUS_MDP ? choice + 1 : end;
        double sum = 0;
        for (uint32_t at = first; at < onus_first_transition(model, choice); at++)
            sum += onus_weight(model, at);
        if (fabs(sum - 1) > sum_tolerance)
            return sum;
    }
    return 1;
}

static bool note_odd_sums(onus_model_builder *builder, const onus_model *model)
{
    if (model->kind == ONUS_CTMC || model->weight_kind != ONUS_WEIGHTS_NUMERIC ||
        (model->kind == ONUS_MDP && model->weights == NULL && model->transition_offsets == NULL))
        return true;
    uint32_t count = 0;
    uint32_t first = 0;
    for (uint32_t state = 0; state < model->state_count; state++) {
        if (odd_sum(model, state) != 1 && count++ == 0)
            first = state;
        if (!onus_tick(builder->pool->context, state))
            return false;
    }
    return count == 0 ||
           onus_note(builder->pool, &builder->loaded->notes,
                     "%s: probabilities do not sum to 1 in %" PRIu32
                     " state%s (%g in state %" PRIu32 "); they are scaled to do so",
                     builder->file->name, count, onus_plural(count), odd_sum(model, first), first);
}

/* A command without an action leaves no trace, so any choice with several targets may be merged. */
static bool may_be_merged(const onus_model_builder *builder, const onus_model *model)
{
    return builder->merges && model->kind != ONUS_MDP && model->choice_origins != NULL &&
           model->transition_offsets != NULL;
}

bool onus_builder_finish(onus_model_builder *builder)
{
    onus_model *model = &builder->loaded->model;
    if (!onus_builder_end_state(builder))
        return false;
    if (onus_builder_state_count(builder) == 0)
        return ONUS_BAD_FILE(builder->file, "the model has no states");
    *model = (onus_model){
        .kind = builder->kind,
        .weight_kind = builder->weight_kind,
        .state_count = (uint32_t)onus_builder_state_count(builder),
        .choice_count = (uint32_t)builder->choice_count,
        .transition_count = (uint32_t)builder->targets.count,
        .player_count = (uint32_t)builder->players.count,
        .players = builder->players.items,
        .state_players = builder->state_players,
    };
    if (!finish_graph(builder, model) || !finish_actions(builder, model) ||
        !finish_labels(builder, model) || !finish_variables(builder, model) ||
        !onus_builder_finish_rewards(builder, model))
        return false;
    builder->loaded->merged_commands = may_be_merged(builder, model);
    for (size_t at = 0; at < builder->siblings.count; at++) {
        const onus_guessed_text *text = &builder->siblings.items[at];
        if (!onus_note_guessed_model(builder->pool, text->file_name, text->guessed, model,
                                     &builder->loaded->notes))
            return false;
    }
    return note_odd_sums(builder, model);
}
