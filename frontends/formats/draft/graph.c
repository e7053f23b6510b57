/* graph.c: a draft's states, choices and transitions. */
#include "base/sort.h"
#include "frontends/formats/draft/draft.h"

#include <inttypes.h>

bool onus_draft_check_size(const onus_draft *draft, uint64_t states, uint64_t transitions)
{
    if (states > draft->max_states)
        return ONUS_OVERSIZED_FILE(
            draft->file, "the model has more states than the limit of %" PRIu32, draft->max_states);
    return transitions <= ONUS_MAX_TRANSITIONS ||
           ONUS_OVERSIZED_FILE(draft->file, "the model has more transitions than the limit of %d",
                               ONUS_MAX_TRANSITIONS);
}

static bool check_choice(const onus_draft *draft)
{
    return !draft->choice_is_empty ||
           ONUS_BAD_FILE(draft->file,
                         "a choice of state %zu has no transition with a probability above 0",
                         onus_draft_state_count(draft) - 1);
}

bool onus_draft_add_state(onus_draft *draft)
{
    const size_t state = onus_draft_state_count(draft);
    return onus_draft_end_state(draft) && onus_draft_check_size(draft, state + 1, 0) &&
           onus_tick(draft->pool->context, state) &&
           ONUS_PUSH(draft->pool, &draft->choice_offsets, (uint32_t)draft->choice_count);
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

bool onus_draft_set_action(onus_draft *draft, size_t choice, uint32_t action)
{
    if (draft->choice_actions.count == 0 &&
        !spell_out(draft->pool, &draft->choice_actions, draft->choice_count, 0))
        return false;
    draft->choice_actions.items[choice] = action;
    return true;
}

bool onus_draft_add_choice(onus_draft *draft, uint32_t action)
{
    if (!check_choice(draft))
        return false;
    draft->choice_count++;
    draft->choice_is_empty = true;
    if (draft->transition_offsets.count > 0 &&
        !ONUS_PUSH(draft->pool, &draft->transition_offsets, (uint32_t)draft->targets.count))
        return false;
    if (draft->choice_actions.count > 0)
        return ONUS_PUSH(draft->pool, &draft->choice_actions, action);
    return action == ONUS_UNNAMED_ACTION ||
           onus_draft_set_action(draft, draft->choice_count - 1, action);
}

static bool add_weight(onus_draft *draft, onus_branch_weight weight)
{
    if (weight.kind != ONUS_WEIGHTS_NUMERIC)
        draft->weight_kind = weight.kind;
    if (draft->weight_kind != ONUS_WEIGHTS_NUMERIC ||
        (weight.value == 1 && draft->weights.count == 0))
        return true;
    while (draft->weights.count < draft->targets.count)
        if (!ONUS_PUSH(draft->pool, &draft->weights, 1) ||
            !onus_tick(draft->pool->context, draft->weights.count))
            return false;
    return ONUS_PUSH(draft->pool, &draft->weights, weight.value);
}

bool onus_draft_add_transition(onus_draft *draft, uint32_t target, onus_branch_weight weight)
{
    if (weight.value == 0)
        return true;
    if (!draft->choice_is_empty && draft->transition_offsets.count == 0 &&
        !spell_out(draft->pool, &draft->transition_offsets, draft->choice_count, 1))
        return false;
    draft->choice_is_empty = false;
    return onus_draft_check_size(draft, 0, draft->targets.count + 1) && add_weight(draft, weight) &&
           ONUS_PUSH(draft->pool, &draft->targets, target);
}

bool onus_draft_add_branch(onus_draft *draft, onus_branch branch)
{
    return branch.weight.value == 0 ||
           (onus_draft_check_size(draft, 0, draft->targets.count + draft->branches.count + 1) &&
            ONUS_PUSH(draft->scratch, &draft->branches, branch));
}

static int compare_actions(const void *data, uint32_t left, uint32_t right)
{
    const onus_branch *branches = data;
    return (int)branches[left].action - (int)branches[right].action;
}

/* Adds the pending branches in the given order, or in their own for NULL. */
static bool add_branches(onus_draft *draft, const uint32_t *order)
{
    uint32_t action = ONUS_NONE;
    for (size_t at = 0; at < draft->branches.count; at++) {
        const onus_branch *branch = &draft->branches.items[order == NULL ? at : order[at]];
        if ((branch->action != action && !onus_draft_add_choice(draft, branch->action)) ||
            !onus_draft_add_transition(draft, branch->target, branch->weight) ||
            !onus_tick(draft->pool->context, at))
            return false;
        action = branch->action;
    }
    draft->branches.count = 0;
    return true;
}

bool onus_draft_end_state(onus_draft *draft)
{
    const size_t count = draft->branches.count;
    if (count == 0)
        return check_choice(draft);
    size_t sorted = 1;
    while (sorted < count &&
           draft->branches.items[sorted - 1].action <= draft->branches.items[sorted].action)
        sorted++;
    if (sorted == count)
        return add_branches(draft, NULL);
    ONUS_SCRATCH(scratch, draft->pool->context);
    onus_indices order = {0};
    return spell_out(&scratch, &order, count, 1) &&
           onus_sort(scratch.context, order.items, count, compare_actions, draft->branches.items) &&
           add_branches(draft, order.items);
}
