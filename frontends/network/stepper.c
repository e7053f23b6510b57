/* A stepper's preparation, and the stages of a state's expansion. */
#include "frontends/network/stepper.h"

static bool index_conditions(network_stepper *stepper)
{
    const onus_network *network = stepper->network;
    network_memo *memo = &stepper->memo;
    if (!network_memo_open(stepper->pool, stepper->graph->fields, network->variables.count,
                           &stepper->machine, memo))
        return false;
    for (uint32_t automaton = 0, end = 0; automaton < network->automata.count; automaton++) {
        const uint32_t first = end;
        while (end < network->edges.count && network->edges.items[end].automaton == automaton)
            end++;
        network_conditions *guards = &stepper->automata[automaton].guards;
        if (!network_memo_add(memo, network->guards.items, first, end, guards))
            return false;
        guards->flags = stepper->edge_flags;
    }
    const onus_term *const *decided = &stepper->graph->options.decided;
    return network_memo_add(memo, network->labels.items, 0, (uint32_t)network->labels.count,
                            &stepper->labels) &&
           network_memo_add(memo, decided, 0, *decided != NULL, &stepper->decided) &&
           network_index_rewards(stepper);
}

network_stepper *network_stepper_new(onus_pool *pool, const network_graph *graph)
{
    const onus_network *network = graph->network;
    network_stepper *stepper = ONUS_NEW(pool, network_stepper, 1);
    const size_t slot_count = network->variables.count + network->transients.count;
    int64_t *values = ONUS_NEW(pool, int64_t, slot_count);
    if (stepper == NULL)
        return NULL;
    *stepper = (network_stepper){
        .pool = pool,
        .network = network,
        .graph = graph,
        .machine = {.context = pool->context, .integers = network->integers, .values = values},
        .automata = ONUS_NEW(pool, network_automaton, network->automata.count),
        .edge_ports = ONUS_NEW(pool, uint32_t, network->edges.count),
        .participant_ports = ONUS_NEW(pool, uint32_t, network->participants.count),
        .next_enabled = ONUS_NEW(pool, uint32_t, network->edges.count),
        .next_vector = ONUS_NEW(pool, uint32_t, network->vectors.count),
        .edge_flags = ONUS_NEW(pool, uint64_t, network->edges.count),
        .ready = ONUS_NEW(pool, uint32_t, network->edges.count),
        .values = values,
        .origin = ONUS_NEW(pool, uint32_t, 1 + network->automata.count),
        .sure_effects = ONUS_NEW(pool, const network_effect *, network->edges.count),
        .zeros = ONUS_NEW(pool, uint64_t, graph->width),
        .earners = ONUS_NEW(pool, network_earner, graph->wanted.count),
        .edge_needs = ONUS_NEW(pool, uint8_t, network->edges.count),
        .parties = ONUS_NEW(pool, network_party, network->automata.count),
        .last_writes = ONUS_NEW(pool, uint32_t, slot_count),
    };
    if (!onus_poll(pool->context))
        return NULL;
    network_classify_edges(stepper);
    if (!network_prepare_ports(stepper) || !network_prepare_effects(stepper) ||
        !index_conditions(stepper))
        return NULL;
    for (size_t at = 0; at < network->transients.count; at++)
        values[network->variables.count + at] = network->transients.items[at]->integer;
    return stepper;
}

static bool mark(network_batch *batch, size_t label, uint32_t state)
{
    return ONUS_PUSH(&batch->pool, &batch->marks, (network_mark){(uint32_t)label, state});
}

/* Takes back the state's choices if the question is decided in it. They were only made to see
 * whether it is a deadlock. Where the condition has no value, whoever asks will report that. */
static bool cut_off(network_stepper *stepper, size_t first_choice, size_t first_word)
{
    network_batch *batch = stepper->batch;
    network_found decided;
    if (!network_find(&stepper->memo, &stepper->decided, stepper->source, &decided) ||
        decided.count == 0)
        return batch->pool.context->status == ONUS_OK;
    batch->choices.count = first_choice;
    batch->choice_rewards.count = first_choice * stepper->graph->wanted.count;
    batch->branches.count = first_word;
    return true;
}

static bool expand_state(network_stepper *stepper, uint32_t state)
{
    const onus_network *network = stepper->network;
    network_batch *batch = stepper->batch;
    const size_t variable_count = network->variables.count;
    const network_field *fields = stepper->graph->fields;
    for (size_t at = 0; at < variable_count; at++)
        stepper->values[at] = network_field_value(&fields[at], stepper->source);
    network_found labels = {0};
    network_memo_prepare(&stepper->memo);
    if ((network->labels.count > 0 &&
         !network_find(&stepper->memo, &stepper->labels, stepper->source, &labels)) ||
        !term_spend(&stepper->machine, variable_count + labels.count))
        return false;
    for (uint32_t at = 0; at < labels.count; at++)
        if (!mark(batch, labels.items[at], state))
            return false;
    if (state < stepper->graph->initial_count && !mark(batch, network->labels.count, state))
        return false;

    const size_t first_choice = batch->choices.count;
    const size_t first_word = batch->branches.count;
    if (stepper->graph->wanted.count > 0 && !network_reward_state(stepper))
        return false;
    if (!network_add_choices(stepper, state))
        return false;
    if (batch->choices.count == first_choice && !mark(batch, network->labels.count + 1, state))
        return false;
    if (stepper->graph->options.decided != NULL && !cut_off(stepper, first_choice, first_word))
        return false;
    if (batch->choices.count == first_choice && !network_add_loop(stepper))
        return false;
    return ONUS_PUSH(&batch->pool, &batch->choice_ends, (uint32_t)batch->choices.count);
}

bool network_expand(network_stepper *stepper, network_batch *batch)
{
    stepper->batch = batch;
    stepper->source = batch->sources.items;
    for (; batch->choice_ends.count < batch->state_count;
         stepper->source += stepper->graph->width) {
        const size_t first_word = batch->branches.count;
        if (expand_state(stepper, batch->first_state + (uint32_t)batch->choice_ends.count))
            continue;
        batch->branches.count = first_word;
        const term_fault fault = stepper->machine.fault;
        if (batch->message == NULL && onus_poll(batch->pool.context))
            (void)NETWORK_FAULT(
                batch, ONUS_INVALID, fault.term->place, "%s in state %s", fault.reason,
                network_describe_state(stepper->pool, stepper->network, stepper->values));
        return onus_poll(batch->pool.context);
    }
    return true;
}
