/* graph.c: the states, choices and branches of a UMB model. */
#include "frontends/formats/umb/parts.h"

#include <inttypes.h>
#include <math.h>

enum { WORD = sizeof(uint64_t) };

/* The actions of choices or of branches. */
typedef struct actions {
    onus_umb_array numbers;
    onus_indices in_builder; /* Per number; empty if the actions have no names. */
} actions;

typedef struct graph {
    const onus_umb *umb;
    onus_umb_array choices, branches, targets;
    onus_umb_numbers weights;
    double factor; /* Of the current state's probabilities: in a CTMC its exit rate. */
    actions of_choices, of_branches;
} graph;

static bool find_actions(const onus_umb *umb, const char *folder, const char *count_key,
                         uint64_t item_count, actions *found)
{
    onus_model_builder *builder = umb->builder;
    const char *name = onus_format(builder->scratch, "%s/values.bin", folder);
    uint64_t count = 0;
    onus_umb_strings strings;
    if (name == NULL || !onus_umb_number(umb, umb->system, count_key, &count) ||
        !onus_umb_find_strings(umb, folder, &strings))
        return false;
    found->numbers = onus_umb_member(umb, name);
    for (uint64_t at = 0; strings.count > 0 && at < count; at++) {
        onus_word string;
        if (!onus_umb_string(umb, &strings, at, &string))
            return false;
        const uint32_t action = onus_builder_action(builder, string);
        if (action == ONUS_NONE || !ONUS_PUSH(builder->scratch, &found->in_builder, action) ||
            !onus_tick(builder->pool->context, at))
            return false;
    }
    return onus_umb_check_size(umb, found->numbers, item_count, sizeof(uint32_t));
}

/* Leaves `*action` alone if there are no such actions. */
static bool read_action(const onus_umb *umb, const actions *given, uint64_t at, uint32_t *action)
{
    if (given->in_builder.count == 0)
        return true;
    const uint64_t number = onus_umb_item(given->numbers, at, sizeof(uint32_t));
    if (number >= given->in_builder.count)
        return ONUS_BAD_UMB(umb, "%s: entry %" PRIu64 " is %" PRIu64 ", but there are %zu actions",
                            given->numbers.name, at, number, given->in_builder.count);
    *action = given->in_builder.items[number];
    return true;
}

static bool find_weights(graph *model)
{
    const onus_umb *umb = model->umb;
    const json_t *declared = json_object_get(umb->system, "branch-probability-type");
    if (!json_is_object(declared))
        return true;
    if (!onus_umb_find_numbers(umb, declared, "branch-to-probability.bin", umb->branch_count,
                               &model->weights))
        return false;
    if (model->weights.letter != 'd' && model->weights.letter != 'r')
        return ONUS_BAD_UMB(umb, "index.json: a probability cannot be of type int with 64 bits");
    return onus_umb_require(umb, model->weights.array);
}

static bool read_branch(const graph *model, uint64_t at, onus_branch *branch)
{
    const onus_umb *umb = model->umb;
    const uint64_t target = onus_umb_item(model->targets, at, WORD);
    if (target >= umb->state_count)
        return ONUS_BAD_UMB(
            umb, "%s: entry %" PRIu64 " is %" PRIu64 ", but there are %" PRIu64 " states",
            model->targets.name, at, target, umb->state_count);
    branch->target = (uint32_t)target;
    branch->number = (uint32_t)at;
    branch->weight = (onus_branch_weight){
        model->weights.interval ? ONUS_WEIGHTS_INTERVAL : ONUS_WEIGHTS_NUMERIC, model->factor};
    if (model->weights.array.bytes != NULL)
        branch->weight.value *= onus_umb_number_at(&model->weights, at);
    return (isfinite(branch->weight.value) && branch->weight.value >= 0) ||
           ONUS_BAD_UMB(umb, "%s: entry %" PRIu64 " is no probability", model->weights.array.name,
                        at);
}

/* A state that a CTMC never leaves may have the exit rate 0, and keeps its loop. */
static bool read_exit_rate(graph *model, uint64_t state)
{
    const onus_umb *umb = model->umb;
    const double rate =
        umb->builder->kind == ONUS_CTMC ? onus_umb_number_at(&umb->exit_rates, state) : 1;
    model->factor = rate == 0 ? 1 : rate;
    return (isfinite(rate) && rate >= 0) ||
           ONUS_BAD_UMB(umb, "%s: entry %" PRIu64 " is no rate", umb->exit_rates.array.name, state);
}

static bool read_choice(const graph *model, uint64_t choice)
{
    const onus_umb *umb = model->umb;
    onus_model_builder *builder = umb->builder;
    const bool chain = builder->kind != ONUS_MDP;
    uint32_t action = ONUS_UNNAMED_ACTION;
    if (!read_action(umb, &model->of_choices, choice, &action) ||
        (!chain && !onus_builder_add_choice(builder, action)))
        return false;
    const uint64_t end = onus_umb_offset(model->branches, choice + 1);
    for (uint64_t at = onus_umb_offset(model->branches, choice); at < end; at++) {
        onus_branch branch = {.action = action};
        if (!read_branch(model, at, &branch) || !onus_tick(builder->pool->context, at))
            return false;
        if (chain ? !read_action(umb, &model->of_branches, at, &branch.action) ||
                        !onus_builder_add_branch(builder, branch)
                  : !onus_builder_add_transition(builder, branch))
            return false;
    }
    return onus_tick(builder->pool->context, choice);
}

bool onus_umb_read_graph(const onus_umb *umb)
{
    graph model = {
        .umb = umb,
        .choices = onus_umb_member(umb, "state-to-choices.bin"),
        .branches = onus_umb_member(umb, "choice-to-branches.bin"),
        .targets = onus_umb_member(umb, "branch-to-target.bin"),
    };
    /* After these checks each count is backed by an array of that length. */
    if (!onus_umb_check_offsets(umb, model.choices, umb->state_count, umb->choice_count) ||
        !onus_umb_check_offsets(umb, model.branches, umb->choice_count, umb->branch_count) ||
        (umb->branch_count > 0 && !onus_umb_require(umb, model.targets)) ||
        !onus_umb_check_size(umb, model.targets, umb->branch_count, WORD) ||
        !find_weights(&model) ||
        !find_actions(umb, "actions/choices", "#choice-actions", umb->choice_count,
                      &model.of_choices) ||
        !find_actions(umb, "actions/branches", "#branch-actions", umb->branch_count,
                      &model.of_branches))
        return false;
    umb->builder->merges = model.of_branches.in_builder.count == 0;
    for (uint64_t state = 0, choice = 0; state < umb->state_count; state++) {
        if (!onus_builder_add_state(umb->builder) || !read_exit_rate(&model, state))
            return false;
        for (; choice < onus_umb_offset(model.choices, state + 1); choice++)
            if (!read_choice(&model, choice))
                return false;
    }
    return true;
}
