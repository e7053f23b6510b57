#include "frontends/network/graph.h"

#include <assert.h>
#include <math.h>

/* How many branches ahead the memory for a target's look-up is fetched. */
enum { LOOKAHEAD = 16 };

static bool want_rewards(network_graph *graph)
{
    const onus_network *network = graph->network;
    const onus_bits *asked = graph->options.rewards;
    for (size_t at = 0; at < network->rewards.count; at++) {
        const network_rewards *rewards = &network->rewards.items[at];
        if (asked == NULL ? rewards->fault != NULL : !onus_bits_has(asked, at))
            continue;
        if (rewards->fault != NULL)
            return ONUS_FAIL(graph->context, ONUS_INVALID, "%s", rewards->fault);
        if (!ONUS_PUSH(graph->states.pool, &graph->wanted, rewards))
            return false;
        for (size_t item = 0; item < rewards->items.count; item++)
            graph->branches_earn |= rewards->items.items[item].kind == NETWORK_BRANCH_REWARD;
    }
    graph->branch_words =
        NETWORK_TARGET + graph->width + (graph->branches_earn ? (uint32_t)graph->wanted.count : 0);
    graph->earnings = ONUS_NEW(graph->states.pool, network_earnings, graph->wanted.count);
    return graph->earnings != NULL;
}

bool network_graph_open(onus_pool *pool, onus_pool *scratch, const onus_network *network,
                        onus_build_options options, network_graph *graph)
{
    uint32_t limit = options.max_states == 0 ? ONUS_DEFAULT_MAX_STATES : options.max_states;
    limit = limit > ONUS_MAX_STATES ? ONUS_MAX_STATES : limit;
    const size_t allowed = limit > ONUS_DEFAULT_MAX_STATES ? limit : ONUS_DEFAULT_MAX_STATES;
    *graph = (network_graph){
        .network = network,
        .context = pool->context,
        .options = options,
        .memory_before = pool->context->memory_used,
        .memory_limit = allowed * NETWORK_BYTES_PER_STATE,
        .pool = pool,
        .labelled = ONUS_NEW(scratch, onus_indices, network->labels.count + 2),
        .edge_origins = onus_new_unset(scratch, network->edges.count),
    };
    if (!onus_poll(pool->context) || !network_states_open(scratch, network, limit, &graph->states))
        return false;
    graph->fields = graph->states.fields;
    graph->width = graph->states.width;
    return want_rewards(graph) && ONUS_PUSH(pool, &graph->choice_offsets, 0) &&
           ONUS_PUSH(pool, &graph->transition_offsets, 0);
}

static bool check_room(const network_graph *graph, size_t to_come)
{
    return graph->context->memory_used + to_come <= graph->memory_before + graph->memory_limit ||
           ONUS_FAIL(graph->context, ONUS_TOO_LARGE,
                     "%s: the model takes more than %zu MB and is still growing; if it is finite, "
                     "allow it more with --max-states (%d bytes for each)",
                     graph->network->source->name, graph->memory_limit / 1000000,
                     NETWORK_BYTES_PER_STATE);
}

bool network_check_size(const network_graph *graph)
{
    return check_room(graph, 0);
}

/* Writes out the usual numbers until the column has `count`. */
static bool pad(onus_pool *pool, network_column *column, size_t count, double usual)
{
    if (!ONUS_RESERVE(pool, column, count - column->count))
        return false;
    while (column->count < count && onus_tick(pool->context, column->count))
        column->items[column->count++] = usual;
    return column->count == count;
}

static inline bool put(onus_pool *pool, network_column *column, size_t at, double value,
                       double usual)
{
    if (value == usual && column->count == 0)
        return true;
    return (column->count == at || pad(pool, column, at, usual)) && ONUS_PUSH(pool, column, value);
}

/* The model's number for an origin's key, or ONUS_NONE on failure. */
static uint32_t find_origin(network_graph *graph, const void *key, size_t size)
{
    const uint32_t number = onus_table_add(graph->states.pool, &graph->origin_numbers, key, size);
    if (number != graph->origins.count)
        return number;
    uint32_t *copy = onus_allocate(graph->pool, size, 1);
    if (copy == NULL)
        return ONUS_NONE;
    memcpy(copy, key, size);
    const onus_origin origin = {copy[0] == ONUS_NONE ? "" : graph->network->actions.items[copy[0]],
                                size / sizeof *copy - 1, copy + 1};
    return ONUS_PUSH(graph->pool, &graph->origins, origin) ? number : ONUS_NONE;
}

static uint32_t number_origin(network_graph *graph, network_batch *batch, uint32_t origin)
{
    const onus_network *network = graph->network;
    if (origin < network->edges.count) {
        const uint32_t key[] = {network->edges.items[origin].action, origin};
        if (graph->edge_origins[origin] == ONUS_NONE)
            graph->edge_origins[origin] = find_origin(graph, key, sizeof key);
        return graph->edge_origins[origin];
    }
    origin -= (uint32_t)network->edges.count;
    while (batch->model_origins.count <= origin)
        if (!ONUS_PUSH(&batch->pool, &batch->model_origins, ONUS_NONE))
            return ONUS_NONE;
    if (batch->model_origins.items[origin] == ONUS_NONE) {
        const char *key = onus_table_key(&batch->origins, origin);
        const char *end = batch->origins.keys.items + batch->origins.ends.items[origin];
        batch->model_origins.items[origin] = find_origin(graph, key, (size_t)(end - key));
    }
    return batch->model_origins.items[origin];
}

static bool add_choices(network_graph *graph, network_batch *batch)
{
    const size_t state_count = batch->choice_ends.count;
    const uint32_t count = state_count == 0 ? 0 : batch->choice_ends.items[state_count - 1];
    if (!ONUS_RESERVE(graph->pool, &graph->choice_offsets, state_count) ||
        !ONUS_RESERVE(graph->pool, &graph->choice_origins, count) ||
        !ONUS_RESERVE(graph->pool, &graph->transition_offsets, count))
        return false;
    const uint32_t first = (uint32_t)graph->choice_origins.count;
    uint32_t *offsets = &graph->choice_offsets.items[batch->first_state + 1];
    for (size_t at = 0; at < state_count; at++)
        offsets[at] = first + batch->choice_ends.items[at];
    size_t end = graph->transition_offsets.items[first];
    for (size_t at = 0; at < count; at++) {
        const uint32_t origin = number_origin(graph, batch, batch->choices.items[at].origin);
        if (origin == ONUS_NONE || !onus_tick(graph->context, at))
            return false;
        end += batch->choices.items[at].branch_count;
        graph->choice_origins.items[first + at] = origin;
        graph->transition_offsets.items[first + at + 1] = (uint32_t)end;
    }
    graph->choice_offsets.count += state_count;
    graph->choice_origins.count += count;
    graph->transition_offsets.count += count;
    return end <= ONUS_MAX_TRANSITIONS ||
           ONUS_FAIL(graph->context, ONUS_TOO_LARGE, "%s: the model has more than %d transitions",
                     graph->network->source->name, ONUS_MAX_TRANSITIONS);
}

static bool add_weight(network_graph *graph, size_t transition, double weight)
{
    if (!isfinite(weight) || weight == 0)
        return ONUS_FAIL(graph->context, ONUS_INVALID,
                         "%s: the probabilities or rates of a choice combine to %g, which is "
                         "beyond the range of a double",
                         graph->network->source->name, weight);
    return put(graph->pool, &graph->weights, transition, weight, 1);
}

NETWORK_INLINE void prefetch(const network_graph *graph, const uint64_t *branch)
{
    network_prefetch(&graph->states, &branch[NETWORK_TARGET], (uint32_t)branch[NETWORK_HASH]);
}

bool network_graph_number(network_graph *graph, network_batch *batch)
{
    const size_t stride = graph->branch_words;
    const uint64_t *words = batch->branches.items;
    const size_t end = batch->branches.count;
    size_t at = batch->numbered_words;
    batch->numbered_words = end;
    if (!ONUS_RESERVE(graph->pool, &graph->targets, (end - at) / (NETWORK_TARGET + 1)))
        return false;
    uint32_t *targets = graph->targets.items;
    size_t transition = graph->targets.count;
    const size_t distance = LOOKAHEAD * stride;
    for (size_t ahead = at + stride; ahead < end && ahead < at + distance; ahead += stride)
        prefetch(graph, &words[ahead]);
    for (; at < end; at += stride, transition++) {
        if (at + distance < end)
            prefetch(graph, &words[at + distance]);
        const uint64_t weight = words[at + NETWORK_WEIGHT];
        if ((graph->weights.count > 0 || weight != network_word(1)) &&
            !add_weight(graph, transition, network_real(weight)))
            return false;
        targets[transition] = network_states_number(&graph->states, &words[at + NETWORK_TARGET],
                                                    (uint32_t)words[at + NETWORK_HASH]);
        if (targets[transition] == ONUS_NONE || !onus_tick(graph->context, transition))
            return false;
    }
    graph->targets.count = transition;
    return true;
}

/* Before the batch's other arrays. */
static bool add_rewards(network_graph *graph, const network_batch *batch, size_t wanted)
{
    network_earnings *earnings = &graph->earnings[wanted];
    const size_t step = graph->wanted.count;
    for (size_t at = 0; at < batch->choice_ends.count; at++)
        if (!put(graph->pool, &earnings->states, batch->first_state + at,
                 batch->state_rewards.items[at * step + wanted], 0))
            return false;
    for (size_t at = 0; at < batch->choices.count; at++)
        if (!put(graph->pool, &earnings->choices, graph->choice_origins.count + at,
                 batch->choice_rewards.items[at * step + wanted], 0))
            return false;
    const size_t word = NETWORK_TARGET + graph->width + wanted;
    size_t transition = graph->transition_offsets.items[graph->choice_origins.count];
    for (size_t at = word; word < graph->branch_words && at < batch->branches.count;
         at += graph->branch_words)
        if (!put(graph->pool, &earnings->transitions, transition++,
                 network_real(batch->branches.items[at]), 0))
            return false;
    return true;
}

bool network_graph_add(network_graph *graph, network_batch *batch)
{
    assert(batch->first_state + 1 == graph->choice_offsets.count);
    for (size_t wanted = 0; batch->message == NULL && wanted < graph->wanted.count; wanted++)
        if (!add_rewards(graph, batch, wanted))
            return false;
    if (!add_choices(graph, batch) || !network_graph_number(graph, batch))
        return false;
    for (size_t at = 0; at < batch->marks.count; at++) {
        const network_mark mark = batch->marks.items[at];
        if (!ONUS_PUSH(graph->pool, &graph->labelled[mark.label], mark.state))
            return false;
    }
    for (size_t at = 0; at < batch->players.count; at++)
        if (!ONUS_PUSH(graph->pool, &graph->players, batch->players.items[at]))
            return false;
    if (batch->message == NULL)
        return check_room(graph, graph->states.count * graph->network->variables.count);
    source_report(graph->context, batch->status, batch->place, "%s", batch->message);
    return false;
}

/* The list's items without its spare room; NULL if it is empty, and on failure. */
#define TRIMMED(pool, list)                                                                        \
    ((list).count == 0 ? NULL                                                                      \
                       : onus_resize((pool), (list).items, (list).count, sizeof *(list).items))

static bool finish_labels(const network_graph *graph, onus_model *model)
{
    const onus_strings *names = &graph->network->label_names;
    model->label_count = (uint32_t)names->count + 2;
    model->labels = ONUS_NEW(graph->pool, onus_label, model->label_count);
    if (model->labels == NULL)
        return false;
    for (size_t at = 0; at < model->label_count; at++) {
        char *built_in = at == names->count ? "init" : "deadlock";
        model->labels[at] = (onus_label){at < names->count ? names->items[at] : built_in,
                                         graph->labelled[at].count, graph->labelled[at].items};
    }
    model->initial_count = graph->initial_count;
    model->initial_states = model->labels[names->count].states;
    return true;
}

static bool all_finite(const double *rewards, uint32_t first, uint32_t end)
{
    while (rewards != NULL && first < end && isfinite(rewards[first]))
        first++;
    return rewards == NULL || first == end;
}

static bool check_rewards(const network_graph *graph, const onus_model *model,
                          const onus_rewards *built, source_place place)
{
    for (uint32_t state = 0; state < model->state_count; state++) {
        if (!onus_tick(graph->context, state))
            return false;
        if (all_finite(built->state_rewards, state, state + 1) &&
            all_finite(built->choice_rewards, model->choice_offsets[state],
                       model->choice_offsets[state + 1]) &&
            all_finite(built->transition_rewards, onus_state_first_transition(model, state),
                       onus_state_first_transition(model, state + 1)))
            continue;
        onus_text name = onus_text_open(graph->states.pool);
        onus_write_state(&name, model, state);
        return onus_text_finish(&name) != NULL &&
               SOURCE_FAIL(graph->context, place,
                           "this reward is infinite or undefined in state %s", name.bytes.items);
    }
    return true;
}

/* A structure that was not asked for by name is left out if it has a fault. */
static bool finish_rewards(network_graph *graph, onus_model *model)
{
    const onus_network *network = graph->network;
    onus_context *context = graph->context;
    model->rewards = ONUS_NEW(graph->pool, onus_rewards, network->rewards.count);
    for (size_t at = 0, wanted = 0; model->rewards != NULL && at < network->rewards.count; at++) {
        const network_rewards *rewards = &network->rewards.items[at];
        onus_rewards built = {.name = rewards->name};
        const char *fault = graph->options.rewards == NULL ? rewards->fault : NULL;
        if (wanted < graph->wanted.count && graph->wanted.items[wanted] == rewards) {
            const network_earnings *earnings = &graph->earnings[wanted++];
            built = (onus_rewards){rewards->name, TRIMMED(graph->pool, earnings->states),
                                   TRIMMED(graph->pool, earnings->choices),
                                   TRIMMED(graph->pool, earnings->transitions)};
            if (!check_rewards(graph, model, &built, rewards->place) &&
                graph->options.rewards == NULL)
                fault = source_take_fault(graph->states.pool);
        }
        if (fault == NULL)
            model->rewards[model->reward_count++] = built;
        else if (graph->options.notes != NULL)
            (void)onus_note(graph->pool, graph->options.notes,
                            "reward structure %zu%s%s%s is left out: %.*s", at + 1,
                            *rewards->name ? ", \"" : "", rewards->name,
                            *rewards->name ? "\"," : "", (int)strcspn(fault, "\n"), fault);
    }
    return onus_poll(context);
}

bool network_graph_finish(network_graph *graph, onus_model *model)
{
    assert(graph->choice_offsets.count == graph->states.count + 1);
    if (!onus_network_outline(graph->pool, graph->network, model))
        return false;
    model->state_count = graph->states.count;
    model->choice_count = (uint32_t)graph->choice_origins.count;
    model->transition_count = (uint32_t)graph->targets.count;
    model->choice_offsets = TRIMMED(graph->pool, graph->choice_offsets);
    model->choice_origins = TRIMMED(graph->pool, graph->choice_origins);
    if (model->transition_count == model->choice_count)
        onus_release(graph->pool, graph->transition_offsets.items);
    else
        model->transition_offsets = TRIMMED(graph->pool, graph->transition_offsets);
    model->targets = TRIMMED(graph->pool, graph->targets);
    model->weights = TRIMMED(graph->pool, graph->weights);
    model->state_players = TRIMMED(graph->pool, graph->players);
    model->origin_count = (uint32_t)graph->origins.count;
    model->origins = graph->origins.items;
    return onus_poll(graph->context) && finish_labels(graph, model) &&
           network_states_to_columns(graph->pool, &graph->states, model) &&
           finish_rewards(graph, model);
}
