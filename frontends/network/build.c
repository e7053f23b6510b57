/* The breadth-first search through a network's states. */
#include "frontends/network/choices.h"
#include "frontends/network/initial.h"

enum { BATCH_STATES = 256 };

static bool explore(network_graph *graph, onus_pool *scratch, network_batch *batch)
{
    const network_states *states = &graph->states;
    network_stepper *stepper = network_stepper_new(scratch, graph);
    if (stepper == NULL || !ONUS_RESERVE(scratch, &batch->sources, BATCH_STATES * states->width))
        return false;
    for (uint32_t next = 0; next < states->count; next += batch->state_count) {
        onus_progress(graph->context, "building the model", -1);
        batch->first_state = next;
        batch->state_count =
            states->count - next < BATCH_STATES ? states->count - next : BATCH_STATES;
        network_copy(batch->sources.items, network_state(states, next),
                     (size_t)batch->state_count * states->width);
        if (!network_expand(stepper, batch) || !network_graph_add(graph, batch))
            return false;
    }
    return true;
}

bool onus_network_build(onus_pool *pool, const onus_network *network, onus_build_options options,
                        onus_model *model)
{
    /* A build that fails may have taken gigabytes, which the caller should not be left with. */
    ONUS_SCRATCH(results, pool->context);
    ONUS_SCRATCH(scratch, pool->context);
    network_graph graph;
    if (!network_graph_open(&results, &scratch, network, options, &graph) ||
        !network_add_initial_states(&graph))
        return false;
    graph.initial_count = graph.states.count;
    network_batch batch = {.pool = onus_pool_open(pool->context)};
    const bool explored = explore(&graph, &scratch, &batch);
    onus_pool_close(&batch.pool);
    if (!explored || !network_graph_finish(&graph, model))
        return false;
    onus_pool_adopt(pool, &results);
    return true;
}
