#include "transforms/product.h"

typedef struct product_builder {
    onus_pool *pool, *scratch;
    const onus_model *original;
    const onus_memory_rule *rule;
    /* Most states have few copies, so the first of each is found without hashing. */
    uint32_t *first_copies;
    onus_table later_keys;
    onus_indices later_copies;
    onus_indices states, memories, choice_offsets; /* Per state. */
    onus_indices choices, transition_offsets;      /* Per choice. */
    onus_indices targets;                          /* Per transition. */
    ONUS_LIST(double) weights;
} product_builder;

/* The state that a step enters, new or not, or ONUS_NONE on failure. */
static uint32_t enter(product_builder *builder, uint32_t memory, onus_model_step step)
{
    const uint32_t key[] = {step.target, builder->rule->update(builder->rule->data, memory, step)};
    const uint32_t fresh = (uint32_t)builder->states.count;
    uint32_t *first = &builder->first_copies[step.target];
    if (key[1] == ONUS_NONE)
        return ONUS_NONE;
    if (*first == ONUS_NONE) {
        *first = fresh;
    } else if (builder->memories.items[*first] == key[1]) {
        return *first;
    } else {
        const uint32_t later =
            onus_table_add(builder->scratch, &builder->later_keys, key, sizeof key);
        if (later < builder->later_copies.count)
            return builder->later_copies.items[later];
        if (later == ONUS_NONE || !ONUS_PUSH(builder->scratch, &builder->later_copies, fresh))
            return ONUS_NONE;
    }
    const bool added = ONUS_PUSH(builder->pool, &builder->states, key[0]) &&
                       ONUS_PUSH(builder->pool, &builder->memories, key[1]);
    return added ? fresh : ONUS_NONE;
}

static bool add_transition(product_builder *builder, uint32_t memory, onus_model_step step)
{
    const double *weights = builder->original->weights;
    const uint32_t target = enter(builder, memory, step);
    return target != ONUS_NONE && ONUS_PUSH(builder->pool, &builder->targets, target) &&
           (weights == NULL || ONUS_PUSH(builder->pool, &builder->weights,
                                         step.choice == ONUS_NONE ? 1 : weights[step.transition]));
}

static bool add_choice(product_builder *builder, uint32_t state, uint32_t memory, uint32_t choice)
{
    const onus_model *original = builder->original;
    if (!ONUS_PUSH(builder->pool, &builder->choices, choice) ||
        !ONUS_PUSH(builder->pool, &builder->transition_offsets, (uint32_t)builder->targets.count))
        return false;
    if (choice == ONUS_NONE)
        return add_transition(builder, memory, (onus_model_step){state, choice, ONUS_NONE, state});
    const uint32_t end = onus_first_transition(original, choice + 1);
    for (uint32_t at = onus_first_transition(original, choice); at < end; at++)
        if (!add_transition(builder, memory,
                            (onus_model_step){state, choice, at, original->targets[at]}))
            return false;
    return true;
}

static bool expand(product_builder *builder, uint32_t state, uint32_t memory)
{
    const uint32_t *offsets = builder->original->choice_offsets;
    if (!ONUS_PUSH(builder->pool, &builder->choice_offsets, (uint32_t)builder->choices.count))
        return false;
    if (builder->rule->judge(builder->rule->data, state, memory).absorbing)
        return true;
    for (uint32_t choice = offsets[state]; choice < offsets[state + 1]; choice++)
        if (!add_choice(builder, state, memory, choice))
            return false;
    return offsets[state] < offsets[state + 1] || add_choice(builder, state, memory, ONUS_NONE);
}

static bool explore(product_builder *builder, uint32_t *initial_states)
{
    onus_context *context = builder->pool->context;
    for (uint32_t at = 0; at < builder->original->initial_count; at++) {
        initial_states[at] = enter(
            builder, ONUS_NONE, (onus_model_step){.target = builder->original->initial_states[at]});
        if (initial_states[at] == ONUS_NONE || !onus_tick(context, at))
            return false;
    }
    for (size_t at = 0; at < builder->states.count; at++) {
        if (!expand(builder, builder->states.items[at], builder->memories.items[at]) ||
            !onus_tick(context, at))
            return false;
        if (builder->states.count > ONUS_MAX_STATES ||
            builder->targets.count > ONUS_MAX_TRANSITIONS)
            return ONUS_FAIL(context, ONUS_TOO_LARGE,
                             "with the memory that the objective needs, the model has more than %d "
                             "states or %d transitions, which are the limits",
                             ONUS_MAX_STATES, ONUS_MAX_TRANSITIONS);
    }
    return ONUS_PUSH(builder->pool, &builder->choice_offsets, (uint32_t)builder->choices.count) &&
           ONUS_PUSH(builder->pool, &builder->transition_offsets, (uint32_t)builder->targets.count);
}

static bool copy_variables(onus_pool *pool, onus_model *product, const uint32_t *states)
{
    const onus_variable *originals = product->variables;
    product->variables = ONUS_NEW(pool, onus_variable, product->variable_count);
    for (uint32_t at = 0; product->variables != NULL && at < product->variable_count; at++) {
        onus_variable copy = originals[at];
        copy.values = onus_allocate(pool, product->state_count, copy.width);
        for (uint32_t state = 0; copy.values != NULL && state < product->state_count; state++) {
            onus_set_value(&copy, state, onus_value(&originals[at], states[state]));
            if (!onus_tick(pool->context, state))
                return false;
        }
        if (copy.values == NULL)
            return false;
        product->variables[at] = copy;
    }
    return product->variables != NULL;
}

/* The added loops get one more origin, which has no action and no command. */
static bool copy_origins(onus_pool *pool, onus_model *product, const uint32_t *choices)
{
    if (product->choice_origins == NULL)
        return true;
    const uint32_t blank = product->origin_count++;
    onus_origin *origins = ONUS_NEW(pool, onus_origin, product->origin_count);
    uint32_t *of_choices = ONUS_NEW(pool, uint32_t, product->choice_count);
    if (origins == NULL || of_choices == NULL)
        return false;
    for (uint32_t at = 0; at <= blank; at++)
        origins[at] = at < blank ? product->origins[at] : (onus_origin){.action = ""};
    for (uint32_t at = 0; at < product->choice_count; at++) {
        of_choices[at] = choices[at] == ONUS_NONE ? blank : product->choice_origins[choices[at]];
        if (!onus_tick(pool->context, at))
            return false;
    }
    product->origins = origins;
    product->choice_origins = of_choices;
    return true;
}

static bool mark_states(const onus_transformation *work, const onus_memory_rule *rule,
                        onus_acceptance *acceptance)
{
    onus_game *game = work->game;
    onus_bits *targets = onus_bits_new(work->pool, game->model->state_count);
    onus_bits *absorbing = onus_bits_new(work->scratch, game->model->state_count);
    if (targets == NULL || absorbing == NULL)
        return false;
    for (uint32_t state = 0; state < game->model->state_count; state++) {
        const onus_state_marks marks = rule->judge(rule->data, onus_original_state(game, state),
                                                   onus_state_memory(game, state));
        if (marks.target)
            onus_bits_add(targets, state);
        if (marks.absorbing)
            onus_bits_add(absorbing, state);
        if (!onus_tick(work->pool->context, state))
            return false;
    }
    game->targets = targets;
    acceptance->model = game->model;
    acceptance->absorbing = absorbing;
    return true;
}

bool onus_build_product(const onus_transformation *work, const onus_memory_rule *rule,
                        onus_acceptance *acceptance)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    product_builder builder = {.pool = work->pool,
                               .scratch = &scratch,
                               .original = work->model,
                               .rule = rule,
                               .first_copies = onus_new_unset(&scratch, work->model->state_count)};
    onus_model *product = ONUS_NEW(work->pool, onus_model, 1);
    uint32_t *initial_states = ONUS_NEW(work->pool, uint32_t, work->model->initial_count);
    if (builder.first_copies == NULL || product == NULL || initial_states == NULL ||
        !ONUS_RESERVE(work->pool, &builder.choices, 1) ||
        !ONUS_RESERVE(work->pool, &builder.targets, 1) || !explore(&builder, initial_states))
        return false;
    *product = *work->model;
    product->label_count = product->reward_count = product->player_count = 0;
    product->state_players = NULL;
    product->state_count = (uint32_t)builder.states.count;
    product->choice_count = (uint32_t)builder.choices.count;
    product->transition_count = (uint32_t)builder.targets.count;
    product->choice_offsets = builder.choice_offsets.items;
    product->transition_offsets = builder.transition_offsets.items;
    product->targets = builder.targets.items;
    product->weights = builder.weights.items;
    product->initial_states = initial_states;
    work->game->model = product;
    work->game->projection = (onus_projection){.states = builder.states.items,
                                               .choices = builder.choices.items,
                                               .memories = builder.memories.items};
    return copy_variables(work->pool, product, builder.states.items) &&
           copy_origins(work->pool, product, builder.choices.items) &&
           mark_states(work, rule, acceptance);
}
