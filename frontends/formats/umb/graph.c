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
    onus_umb_array choices, branches, targets, weights;
    onus_weight_kind weight_kind;
    bool rational;
    uint64_t number_words; /* Of a weight, or of one end of an interval. */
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
    if (declared == NULL || json_is_null(declared))
        return true;
    onus_umb_type type;
    if (!onus_umb_read_type(umb, declared, &type))
        return false;
    const bool interval = strchr(type.name, '-') != NULL;
    const uint64_t bits = interval ? type.bits / 2 : type.bits;
    model->weight_kind = interval ? ONUS_WEIGHTS_INTERVAL : ONUS_WEIGHTS_NUMERIC;
    model->rational = onus_starts_with(type.name, "rational");
    model->number_words = bits / 64;
    if (model->rational ? bits == 0 || bits % 128 != 0
                        : bits != 64 || !onus_starts_with(type.name, "double"))
        return ONUS_BAD_UMB(umb,
                            "index.json: a probability cannot be of type %s with %" PRIu64 " bits",
                            type.name, type.bits);
    model->weights = onus_umb_member(umb, "branch-to-probability.bin");
    return onus_umb_require(umb, model->weights) &&
           onus_umb_check_size(umb, model->weights, umb->branch_count, type.bits / 8);
}

/* An unsigned number of `count` words from word `first` on, as a double times 2^`*exponent`. */
static double read_magnitude(onus_umb_array words, uint64_t first, uint64_t count, double *exponent)
{
    while (count > 1 && onus_umb_item(words, first + count - 1, WORD) == 0)
        count--;
    *exponent = 64 * (double)(count - 1);
    const double top = (double)onus_umb_item(words, first + count - 1, WORD);
    return count == 1 ? top
                      : top + ldexp((double)onus_umb_item(words, first + count - 2, WORD), -64);
}

/* NAN for a rational that is negative or divides by 0. */
static double read_number(const graph *model, uint64_t at)
{
    const uint64_t first = at * model->number_words;
    if (!model->rational) {
        const uint64_t bits = onus_umb_item(model->weights, first, WORD);
        double number = 0;
        return *(double *)memcpy(&number, &bits, sizeof number);
    }
    const uint64_t half = model->number_words / 2;
    double above = 0;
    double below = 0;
    const double numerator = read_magnitude(model->weights, first, half, &above);
    const double denominator = read_magnitude(model->weights, first + half, half, &below);
    const bool negative = onus_umb_item(model->weights, first + half - 1, WORD) >> 63;
    return negative || denominator == 0
               ? NAN
               : onus_scaled_weight(numerator / denominator, 2, above - below);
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
    branch->weight = (onus_branch_weight){model->weight_kind, 1};
    if (model->weights.bytes != NULL)
        branch->weight.value =
            read_number(model, model->weight_kind == ONUS_WEIGHTS_INTERVAL ? 2 * at + 1 : at);
    return (isfinite(branch->weight.value) && branch->weight.value >= 0) ||
           ONUS_BAD_UMB(umb, "%s: entry %" PRIu64 " is no probability", model->weights.name, at);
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
                  : !onus_builder_add_transition(builder, branch.target, branch.weight))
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
    for (uint64_t state = 0, choice = 0; state < umb->state_count; state++) {
        if (!onus_builder_add_state(umb->builder))
            return false;
        for (; choice < onus_umb_offset(model.choices, state + 1); choice++)
            if (!read_choice(&model, choice))
                return false;
    }
    return true;
}
