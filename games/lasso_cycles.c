#include "games/lasso_cycles.h"

#include "games/components.h"

enum { ABSENT = UINT8_MAX };

static bool is_cycle_through(const onus_arena *graph, const uint32_t *nodes, uint32_t count,
                             uint8_t top)
{
    bool cycle = count > 1;
    for (uint32_t edge = graph->offsets[nodes[0]]; !cycle && edge < graph->offsets[nodes[0] + 1];
         edge++)
        cycle = graph->successors[edge] == nodes[0];
    for (uint32_t at = 0; cycle && at < count; at++)
        if (graph->priorities[nodes[at]] == top)
            return true;
    return false;
}

uint32_t *onus_find_cycles(onus_pool *pool, const onus_arena *graph, uint8_t top)
{
    ONUS_SCRATCH(scratch, pool->context);
    uint8_t *excluded = ONUS_NEW(&scratch, uint8_t, graph->node_count);
    uint32_t *cycles = onus_new_unset(pool, graph->node_count);
    for (uint32_t node = 0; excluded != NULL && node < graph->node_count; node++)
        excluded[node] = graph->priorities[node] > top;
    onus_components components;
    if (excluded == NULL || cycles == NULL ||
        !onus_find_components(&scratch, graph, ONUS_NONE, excluded, &components))
        return NULL;
    for (uint32_t component = 0; component < components.count; component++) {
        const uint32_t *nodes = components.order + components.offsets[component];
        const uint32_t count = components.offsets[component + 1] - components.offsets[component];
        const bool wanted = is_cycle_through(graph, nodes, count, top);
        for (uint32_t at = 0; wanted && at < count; at++)
            cycles[nodes[at]] = component;
        if (!onus_tick(pool->context, component))
            return NULL;
    }
    return cycles;
}

/* The model's transitions. Those that are dropped lead to one more node, which is absent like the
 * absorbing states. */
static bool build_graph(onus_pool *pool, const onus_acceptance *acceptance, onus_arena *graph)
{
    const onus_model *model = acceptance->model;
    *graph = (onus_arena){.node_count = model->state_count + 1,
                          .offsets = ONUS_NEW(pool, uint32_t, model->state_count + 2),
                          .successors = ONUS_NEW(pool, uint32_t, model->transition_count),
                          .priorities = ONUS_NEW(pool, uint8_t, model->state_count + 1)};
    if (graph->offsets == NULL || graph->successors == NULL || graph->priorities == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++) {
        graph->priorities[state] =
            onus_bits_has(acceptance->absorbing, state) ? ABSENT : acceptance->priorities[state];
        graph->offsets[state + 1] = onus_state_first_transition(model, state + 1);
        for (uint32_t at = graph->offsets[state]; at < graph->offsets[state + 1]; at++)
            graph->successors[at] = model->targets[at];
        if (!onus_tick(pool->context, state))
            return false;
    }
    graph->priorities[model->state_count] = ABSENT;
    graph->offsets[model->state_count + 1] = model->transition_count;
    return true;
}

/* Drops the choices of a state by which chance can leave its component; in a Markov chain, all of
 * them together. Tells whether that took an edge from the component. */
static bool drop_leaving(const onus_model *model, onus_arena *graph, const uint32_t *cycles,
                         uint32_t state)
{
    const uint32_t last = model->choice_offsets[state + 1];
    bool dropped = false;
    for (uint32_t choice = model->choice_offsets[state]; choice < last;) {
        const uint32_t first = onus_first_transition(model, choice);
        choice = model->kind == ONUS_MDP ? choice + 1 : last;
        const uint32_t end = onus_first_transition(model, choice);
        uint32_t inside = 0;
        for (uint32_t at = first; at < end; at++)
            inside += cycles[graph->successors[at]] == cycles[state];
        for (uint32_t at = first; inside < end - first && at < end; at++)
            graph->successors[at] = model->state_count;
        dropped = dropped || (inside > 0 && inside < end - first);
    }
    return dropped;
}

/* Under `almost_surely`, this is the usual refinement into end components (de Alfaro 1997). */
static bool add_cycles(onus_context *context, const onus_acceptance *acceptance, uint8_t top,
                       onus_bits *transitions)
{
    ONUS_SCRATCH(scratch, context);
    const onus_model *model = acceptance->model;
    onus_arena graph;
    uint32_t *cycles = NULL;
    if (!build_graph(&scratch, acceptance, &graph))
        return false;
    for (bool dropped = true; dropped;) {
        onus_release(&scratch, cycles);
        cycles = onus_find_cycles(&scratch, &graph, top);
        if (cycles == NULL || !onus_poll(context))
            return false;
        dropped = false;
        for (uint32_t state = 0; acceptance->almost_surely && state < model->state_count; state++) {
            dropped |= cycles[state] != ONUS_NONE && drop_leaving(model, &graph, cycles, state);
            if (!onus_tick(context, state))
                return false;
        }
    }
    for (uint32_t state = 0; state < model->state_count; state++) {
        for (uint32_t at = graph.offsets[state]; at < graph.offsets[state + 1]; at++)
            if (cycles[state] != ONUS_NONE && cycles[graph.successors[at]] == cycles[state])
                onus_bits_add(transitions, at);
        if (!onus_tick(context, state))
            return false;
    }
    return true;
}

bool onus_find_rejected_cycles(onus_context *context, const onus_acceptance *acceptance,
                               onus_bits *transitions)
{
    onus_bits present[4] = {0};
    for (uint32_t state = 0; state < acceptance->model->state_count; state++)
        if (!onus_bits_has(acceptance->absorbing, state))
            onus_bits_add(present, acceptance->priorities[state]);
    for (int top = 1; top < ABSENT; top += 2)
        if (onus_bits_has(present, top) &&
            !add_cycles(context, acceptance, (uint8_t)top, transitions))
            return false;
    return true;
}
