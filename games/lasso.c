/* For each odd priority, tries the states of its components as the start of the loop, nearest to an
 * initial state first, each with a breadth-first search that the best lasso so far bounds. */
#include "games/lasso.h"

#include "base/sort.h"
#include "games/components.h"

enum { ABSENT = UINT8_MAX, PASSES = 16, LEAST_EFFORT = 1 << 24 };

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

/* A visit is twice a state, plus 1 once the loop has met the priority `top`. */
typedef struct loop_search {
    onus_context *context;
    const onus_acceptance *acceptance;
    onus_state_order order;
    onus_layers layers;
    uint8_t top;
    /* The model's transitions. Those that no loop may take lead to one more node, which is absent
     * like the absorbing states. */
    onus_arena graph;
    const uint32_t *cycles;
    uint32_t *queue;
    uint32_t *parents; /* Per visit; ONUS_NONE between searches. */
    int64_t effort_left;
} loop_search;

static bool build_graph(onus_pool *pool, loop_search *search)
{
    const onus_model *model = search->acceptance->model;
    onus_arena *graph = &search->graph;
    *graph = (onus_arena){.node_count = model->state_count + 1,
                          .offsets = ONUS_NEW(pool, uint32_t, model->state_count + 2),
                          .successors = ONUS_NEW(pool, uint32_t, model->transition_count),
                          .priorities = ONUS_NEW(pool, uint8_t, model->state_count + 1)};
    if (graph->offsets == NULL || graph->successors == NULL || graph->priorities == NULL)
        return false;
    for (uint32_t state = 0; state < model->state_count; state++) {
        const bool absent = search->layers.depths[state] == ONUS_NONE ||
                            onus_bits_has(search->acceptance->absorbing, state);
        graph->priorities[state] = absent ? ABSENT : search->acceptance->priorities[state];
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
 * them together. Tells whether there were any. */
static bool drop_leaving(loop_search *search, uint32_t state)
{
    const onus_model *model = search->acceptance->model;
    const uint32_t last = model->choice_offsets[state + 1];
    uint32_t *successors = search->graph.successors;
    bool dropped = false;
    for (uint32_t choice = model->choice_offsets[state]; choice < last;) {
        const uint32_t first = onus_first_transition(model, choice);
        choice = model->kind == ONUS_MDP ? choice + 1 : last;
        const uint32_t end = onus_first_transition(model, choice);
        uint32_t inside = 0;
        for (uint32_t at = first; at < end; at++)
            inside += search->cycles[successors[at]] == search->cycles[state];
        for (uint32_t at = first; inside < end - first && at < end; at++)
            successors[at] = model->state_count;
        dropped = dropped || (inside > 0 && inside < end - first);
    }
    return dropped;
}

/* Under `almost_surely`, this is the usual refinement into end components (de Alfaro 1997). */
static bool find_components(onus_pool *pool, loop_search *search)
{
    for (;;) {
        uint32_t *cycles = onus_find_cycles(pool, &search->graph, search->top);
        search->cycles = cycles;
        if (cycles == NULL || !search->acceptance->almost_surely)
            return cycles != NULL;
        bool dropped = false;
        for (uint32_t state = 0; state + 1 < search->graph.node_count; state++) {
            dropped |= cycles[state] != ONUS_NONE && drop_leaving(search, state);
            if (!onus_tick(pool->context, state))
                return false;
        }
        if (!dropped)
            return true;
        onus_release(pool, cycles);
        if (!onus_poll(pool->context))
            return false;
    }
}

static int compare_visits(const void *order, uint32_t left, uint32_t right)
{
    return onus_compare_states(order, left / 2, right / 2);
}

/* Queues what follows a visit. No state of a loop is nearer to an initial one than its start. */
static void expand(loop_search *search, uint32_t start, uint32_t visit, uint32_t *count)
{
    const onus_arena *graph = &search->graph;
    for (uint32_t at = graph->offsets[visit / 2]; at < graph->offsets[visit / 2 + 1]; at++) {
        const uint32_t state = graph->successors[at];
        const uint32_t next =
            2 * state + (visit % 2 == 1 || graph->priorities[state] == search->top);
        search->effort_left--;
        if (search->cycles[state] != search->cycles[start] || search->parents[next] != ONUS_NONE ||
            search->layers.depths[state] < search->layers.depths[start])
            continue;
        search->parents[next] = visit;
        search->queue[(*count)++] = next;
    }
}

/* The steps of a shortest loop from `start`, or ONUS_NONE if it has more than `most` or on failure.
 * If `states` is given, the least such loop is written there, from its second state on. */
static uint32_t find_loop(loop_search *search, uint32_t start, uint32_t most, uint32_t *states)
{
    const uint32_t goal = 2 * start + 1;
    uint32_t count = 1;
    uint32_t steps = 0;
    bool failed = false;
    search->queue[0] = 2 * start;
    search->parents[search->queue[0]] = search->queue[0];
    for (uint32_t at = 0, layer_end = 0; at < count && search->parents[goal] == ONUS_NONE; at++) {
        if (at == layer_end && steps++ == most)
            break;
        layer_end = at == layer_end ? count : layer_end;
        const uint32_t known = count;
        expand(search, start, search->queue[at], &count);
        failed = !onus_tick(search->context, at) ||
                 (states != NULL && !onus_sort(search->context, search->queue + known,
                                               count - known, compare_visits, &search->order));
        if (failed)
            break;
    }
    steps = failed || search->parents[goal] == ONUS_NONE ? ONUS_NONE : steps;
    for (uint32_t at = steps, visit = goal; states != NULL && steps != ONUS_NONE && at-- > 0;) {
        states[at] = visit / 2;
        visit = search->parents[visit];
    }
    for (uint32_t at = 0; at < count; at++)
        search->parents[search->queue[at]] = ONUS_NONE;
    return steps;
}

/* Lowers `*limit` to the steps of the best lassos, and lists the starts of their loops. */
static bool find_starts(onus_pool *pool, loop_search *search, uint32_t *limit, onus_indices *starts,
                        bool *shortest)
{
    const onus_layers *layers = &search->layers;
    for (uint32_t at = 0; at < layers->count; at++) {
        const uint32_t state = layers->states[at];
        const uint32_t depth = layers->depths[state];
        const bool may_tie = starts->count > 0 && depth == layers->depths[starts->items[0]];
        if (search->cycles[state] == ONUS_NONE || depth + 1 >= *limit + may_tie)
            continue;
        if (search->effort_left < 0 && *limit != ONUS_NONE) {
            *shortest = *shortest && depth + 1 >= *limit;
            break;
        }
        const uint32_t steps = find_loop(search, state, *limit + may_tie - depth - 1, NULL);
        if (steps != ONUS_NONE) {
            starts->count = depth + steps < *limit ? 0 : starts->count;
            *limit = depth + steps;
        }
        if ((steps != ONUS_NONE && !ONUS_PUSH(pool, starts, state)) || !onus_poll(pool->context))
            return false;
    }
    return true;
}

/* Replaces the lasso if one whose highest priority is `top` has fewer steps than `*limit`. */
static bool improve(onus_pool *pool, loop_search *search, uint32_t *limit, onus_path *lasso,
                    bool *shortest)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = search->acceptance->model;
    onus_indices starts = {0};
    if (!build_graph(&scratch, search) || !find_components(&scratch, search) ||
        !find_starts(&scratch, search, limit, &starts, shortest))
        return false;
    if (starts.count == 0)
        return true;
    onus_bits *ends = onus_bits_new(&scratch, model->state_count);
    for (size_t at = 0; ends != NULL && at < starts.count; at++)
        onus_bits_add(ends, starts.items[at]);
    onus_path stem;
    *lasso = (onus_path){.length = *limit + 1, .states = ONUS_NEW(pool, uint32_t, *limit + 1)};
    if (ends == NULL || lasso->states == NULL ||
        !onus_find_path(&scratch, model, search->acceptance->absorbing, ends, &stem))
        return false;
    memcpy(lasso->states, stem.states, stem.length * sizeof *stem.states);
    lasso->loop_length = find_loop(search, stem.states[stem.length - 1],
                                   lasso->length - stem.length, lasso->states + stem.length);
    return lasso->loop_length != ONUS_NONE;
}

bool onus_find_lasso(onus_pool *pool, const onus_acceptance *acceptance, uint32_t limit,
                     onus_path *lasso, bool *shortest)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = acceptance->model;
    onus_bits rejecting[4] = {0};
    for (uint32_t state = 0; state < model->state_count; state++)
        if (acceptance->priorities[state] % 2 == 1 && !onus_bits_has(acceptance->absorbing, state))
            onus_bits_add(rejecting, acceptance->priorities[state]);
    *lasso = (onus_path){0};
    if (onus_bits_count(rejecting, ABSENT) == 0)
        return true;
    loop_search search = {
        .context = pool->context,
        .acceptance = acceptance,
        .queue = ONUS_NEW(&scratch, uint32_t, 2 * (size_t)model->state_count),
        .parents = onus_new_unset(&scratch, 2 * (size_t)model->state_count),
    };
    if (search.queue == NULL || search.parents == NULL ||
        !onus_order_states(&scratch, model, &search.order) ||
        !onus_find_layers(&scratch, model, acceptance->absorbing, &search.layers))
        return false;
    for (search.top = 1; search.top < ABSENT; search.top += 2) {
        search.effort_left = LEAST_EFFORT + PASSES * (int64_t)model->transition_count;
        if (onus_bits_has(rejecting, search.top) &&
            !improve(pool, &search, &limit, lasso, shortest))
            return false;
    }
    return true;
}
