/* graph.c: a builder's states, choices and transitions. */
#include "base/sort.h"
#include "frontends/formats/builder/builder.h"

#include <inttypes.h>

bool onus_builder_check_size(const onus_model_builder *builder, uint64_t states,
                             uint64_t transitions)
{
    if (states > builder->max_states)
        return ONUS_OVERSIZED_FILE(builder->file,
                                   "the model has more states than the limit of %" PRIu32,
                                   builder->max_states);
    return transitions <= ONUS_MAX_TRANSITIONS ||
           ONUS_OVERSIZED_FILE(builder->file, "the model has more transitions than the limit of %d",
                               ONUS_MAX_TRANSITIONS);
}

static bool check_choice(const onus_model_builder *builder)
{
    return !builder->choice_is_empty ||
           ONUS_BAD_FILE(builder->file,
                         "a choice of state %zu has no transition with a probability above 0",
                         onus_builder_state_count(builder) - 1);
}

bool onus_builder_add_state(onus_model_builder *builder)
{
    const size_t state = onus_builder_state_count(builder);
    return onus_builder_end_state(builder) && onus_builder_check_size(builder, state + 1, 0) &&
           onus_tick(builder->pool->context, state) &&
           ONUS_PUSH(builder->pool, &builder->choice_offsets, (uint32_t)builder->choice_count);
}

/* Writes out the first `count` entries of a list that was implicit: entry i is i times `step`. */
static bool spell_out(onus_pool *pool, onus_indices *list, size_t count, uint32_t step)
{
    if (!ONUS_RESERVE(pool, list, count))
        return false;
    for (; list->count < count; list->count++) {
        list->items[list->count] = (uint32_t)list->count * step;
        if (!onus_tick(pool->context, list->count))
            return false;
    }
    return true;
}

bool onus_builder_set_action(onus_model_builder *builder, size_t choice, uint32_t action)
{
    if (builder->choice_actions.count == 0 &&
        !spell_out(builder->pool, &builder->choice_actions, builder->choice_count, 0))
        return false;
    builder->choice_actions.items[choice] = action;
    return true;
}

bool onus_builder_add_choice(onus_model_builder *builder, uint32_t action)
{
    if (!check_choice(builder))
        return false;
    builder->choice_count++;
    builder->choice_is_empty = true;
    if (builder->transition_offsets.count > 0 &&
        !ONUS_PUSH(builder->pool, &builder->transition_offsets, (uint32_t)builder->targets.count))
        return false;
    if (builder->choice_actions.count > 0)
        return ONUS_PUSH(builder->pool, &builder->choice_actions, action);
    return action == ONUS_UNNAMED_ACTION ||
           onus_builder_set_action(builder, builder->choice_count - 1, action);
}

static bool add_weight(onus_model_builder *builder, onus_branch_weight weight)
{
    if (weight.kind != ONUS_WEIGHTS_NUMERIC)
        builder->weight_kind = weight.kind;
    if (builder->weight_kind != ONUS_WEIGHTS_NUMERIC ||
        (weight.value == 1 && builder->weights.count == 0))
        return true;
    while (builder->weights.count < builder->targets.count)
        if (!ONUS_PUSH(builder->pool, &builder->weights, 1) ||
            !onus_tick(builder->pool->context, builder->weights.count))
            return false;
    return ONUS_PUSH(builder->pool, &builder->weights, weight.value);
}

bool onus_builder_add_transition(onus_model_builder *builder, onus_branch branch)
{
    if (branch.weight.value == 0)
        return true;
    if (!builder->choice_is_empty && builder->transition_offsets.count == 0 &&
        !spell_out(builder->pool, &builder->transition_offsets, builder->choice_count, 1))
        return false;
    builder->choice_is_empty = false;
    if (builder->numbers_branches &&
        !ONUS_PUSH(builder->scratch, &builder->branch_numbers, branch.number))
        return false;
    return onus_builder_check_size(builder, 0, builder->targets.count + 1) &&
           add_weight(builder, branch.weight) &&
           ONUS_PUSH(builder->pool, &builder->targets, branch.target);
}

bool onus_builder_add_branch(onus_model_builder *builder, onus_branch branch)
{
    return branch.weight.value == 0 ||
           (onus_builder_check_size(builder, 0,
                                    builder->targets.count + builder->branches.count + 1) &&
            ONUS_PUSH(builder->scratch, &builder->branches, branch));
}

static int compare_actions(const void *data, uint32_t left, uint32_t right)
{
    const onus_branch *branches = data;
    return (int)branches[left].action - (int)branches[right].action;
}

/* Adds the pending branches in the given order, or in their own for NULL. */
static bool add_branches(onus_model_builder *builder, const uint32_t *order)
{
    uint32_t action = ONUS_NONE;
    for (size_t at = 0; at < builder->branches.count; at++) {
        const onus_branch *branch = &builder->branches.items[order == NULL ? at : order[at]];
        if ((branch->action != action && !onus_builder_add_choice(builder, branch->action)) ||
            !onus_builder_add_transition(builder, *branch) ||
            !onus_tick(builder->pool->context, at))
            return false;
        action = branch->action;
    }
    builder->branches.count = 0;
    return true;
}

bool onus_builder_end_state(onus_model_builder *builder)
{
    const size_t count = builder->branches.count;
    if (count == 0)
        return check_choice(builder);
    size_t sorted = 1;
    while (sorted < count &&
           builder->branches.items[sorted - 1].action <= builder->branches.items[sorted].action)
        sorted++;
    if (sorted == count)
        return add_branches(builder, NULL);
    ONUS_SCRATCH(scratch, builder->pool->context);
    onus_indices order = {0};
    return spell_out(&scratch, &order, count, 1) &&
           onus_sort(scratch.context, order.items, count, compare_actions,
                     builder->branches.items) &&
           add_branches(builder, order.items);
}
