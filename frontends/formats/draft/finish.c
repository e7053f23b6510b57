/* finish.c: turns a draft into a model. */
#include "frontends/formats/draft/draft.h"

#include <inttypes.h>
#include <math.h>

/* Hand-written files round to a few digits. */
static const double sum_tolerance = 1e-3;

static bool trim(onus_pool *pool, onus_indices *list, uint32_t **items)
{
    *items = onus_resize(pool, list->items, list->count, sizeof **items);
    return *items != NULL;
}

static bool finish_graph(onus_draft *draft, onus_model *model)
{
    onus_pool *pool = draft->pool;
    if (!ONUS_PUSH(pool, &draft->choice_offsets, model->choice_count) ||
        !trim(pool, &draft->choice_offsets, &model->choice_offsets) ||
        !trim(pool, &draft->targets, &model->targets))
        return false;
    if (draft->transition_offsets.count > 0 &&
        (!ONUS_PUSH(pool, &draft->transition_offsets, model->transition_count) ||
         !trim(pool, &draft->transition_offsets, &model->transition_offsets)))
        return false;
    if (draft->weights.count == 0 || draft->weight_kind != ONUS_WEIGHTS_NUMERIC) {
        onus_release(pool, draft->weights.items);
        return true;
    }
    model->weights = onus_resize(pool, draft->weights.items, draft->weights.count, sizeof(double));
    return model->weights != NULL;
}

static bool finish_actions(onus_draft *draft, onus_model *model)
{
    if (draft->choice_actions.count == 0)
        return true;
    char **names = onus_copy_keys(draft->pool, &draft->actions);
    model->origins = ONUS_NEW(draft->pool, onus_origin, draft->actions.count);
    if (names == NULL || model->origins == NULL)
        return false;
    for (; model->origin_count < draft->actions.count; model->origin_count++)
        model->origins[model->origin_count].action = names[model->origin_count];
    return trim(draft->pool, &draft->choice_actions, &model->choice_origins);
}

/* A file that marks no deadlocks may leave such states without choices. */
static bool mark_deadlocks(onus_draft *draft, const onus_model *model)
{
    if (draft->labels.items[ONUS_DEADLOCK_LABEL].count > 0)
        return true;
    for (uint32_t state = 0; state < model->state_count; state++)
        if ((model->choice_offsets[state] == model->choice_offsets[state + 1] &&
             !onus_draft_add_to_label(draft, ONUS_DEADLOCK_LABEL, state)) ||
            !onus_tick(draft->pool->context, state))
            return false;
    return true;
}

static bool finish_labels(onus_draft *draft, onus_model *model)
{
    char **names = onus_copy_keys(draft->pool, &draft->label_names);
    model->label_count = draft->label_names.count;
    model->labels = ONUS_NEW(draft->pool, onus_label, model->label_count);
    if (names == NULL || model->labels == NULL || !mark_deadlocks(draft, model))
        return false;
    for (uint32_t at = 0; at < model->label_count; at++) {
        onus_label *label = &model->labels[at];
        *label = (onus_label){.name = names[at], .state_count = draft->labels.items[at].count};
        if (!trim(draft->pool, &draft->labels.items[at], &label->states) ||
            !onus_tick(draft->pool->context, at))
            return false;
    }
    model->initial_count = (uint32_t)model->labels[ONUS_INIT_LABEL].state_count;
    model->initial_states = model->labels[ONUS_INIT_LABEL].states;
    return model->initial_count > 0 ||
           ONUS_BAD_FILE(draft->file, "the model has no initial state: none is labelled \"init\"");
}

static bool finish_variables(onus_draft *draft, onus_model *model)
{
    model->variables = ONUS_NEW(draft->pool, onus_variable, draft->variable_names.count);
    if (model->variables == NULL)
        return false;
    for (size_t at = 0; at < draft->variables.count; at++) {
        onus_draft_variable *given = &draft->variables.items[at];
        if (given->name == NULL)
            continue;
        if (!onus_column_finish(draft->pool, &given->column))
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

static bool note_odd_sums(onus_draft *draft, const onus_model *model)
{
    if (model->kind == ONUS_CTMC || model->weight_kind != ONUS_WEIGHTS_NUMERIC ||
        (model->kind == ONUS_MDP && model->weights == NULL && model->transition_offsets == NULL))
        return true;
    uint32_t count = 0;
    uint32_t first = 0;
    for (uint32_t state = 0; state < model->state_count; state++) {
        if (odd_sum(model, state) != 1 && count++ == 0)
            first = state;
        if (!onus_tick(draft->pool->context, state))
            return false;
    }
    return count == 0 ||
           onus_note(draft->pool, draft->notes,
                     "%s: probabilities do not sum to 1 in %" PRIu32
                     " state%s (%g in state %" PRIu32 "); they are scaled to do so",
                     draft->file->name, count, onus_plural(count), odd_sum(model, first), first);
}

bool onus_draft_finish(onus_draft *draft, onus_model *model)
{
    if (!onus_draft_end_state(draft))
        return false;
    if (onus_draft_state_count(draft) == 0)
        return ONUS_BAD_FILE(draft->file, "the model has no states");
    *model = (onus_model){
        .kind = draft->kind,
        .weight_kind = draft->weight_kind,
        .state_count = (uint32_t)onus_draft_state_count(draft),
        .choice_count = (uint32_t)draft->choice_count,
        .transition_count = (uint32_t)draft->targets.count,
    };
    return finish_graph(draft, model) && finish_actions(draft, model) &&
           finish_labels(draft, model) && finish_variables(draft, model) &&
           note_odd_sums(draft, model);
}
