/* The product with a deterministic parity automaton. First the automaton is simplified, so that the
 * game depends less on how it was written: plays end in the states that accept everything or
 * nothing, and priorities that no cycle tells apart are merged. If one is left, it is a safety or
 * a co-safety automaton. */
#include "games/components.h"
#include "games/lasso_cycles.h"
#include "transforms/product.h"

enum { CAN_ACCEPT = 1, CAN_REJECT = 2, UNDECIDED = CAN_ACCEPT | CAN_REJECT };

/* The automaton as a graph, with a node for each of its states and then for each transition. */
typedef struct automaton_graph {
    const onus_parity_automaton *automaton;
    onus_arena graph;
    onus_bits *dominant; /* The nodes that have the highest priority of some cycle. */
    uint8_t *fates;      /* Per node: what the runs from it can do. */
    uint8_t least_priority;
    bool two_sided;
    /* Per transition: the next state times ONUS_PRIORITY_LIMIT, plus the simplified priority. */
    uint32_t *memories;
    /* A play ends in a sink of the model too. Per transition: the fate of the run that takes it and
     * then reads the same letter for ever; 0 until that is needed. */
    onus_bits *sinks;
    uint8_t *resting_fates;
} automaton_graph;

static bool build_graph(onus_pool *pool, automaton_graph *view, uint64_t *present)
{
    const onus_parity_automaton *automaton = view->automaton;
    const uint32_t states = automaton->state_count;
    const uint32_t transitions = states * automaton->letter_count;
    onus_arena *graph = &view->graph;
    graph->node_count = states + transitions;
    graph->offsets = ONUS_NEW(pool, uint32_t, graph->node_count + 1);
    graph->successors = ONUS_NEW(pool, uint32_t, 2 * (size_t)transitions);
    graph->priorities = ONUS_NEW(pool, uint8_t, graph->node_count);
    if (graph->offsets == NULL || graph->successors == NULL || graph->priorities == NULL)
        return false;
    for (uint32_t state = 0; state <= states; state++)
        graph->offsets[state] = state * automaton->letter_count;
    for (uint32_t at = 0; at < transitions; at++) {
        graph->successors[at] = states + at;
        graph->successors[transitions + at] = automaton->successors[at];
        graph->offsets[states + at + 1] = transitions + at + 1;
        graph->priorities[states + at] = (uint8_t)automaton->priorities[at];
        *present |= UINT64_C(1) << automaton->priorities[at];
        if (!onus_tick(pool->context, at))
            return false;
    }
    return true;
}

static bool find_dominant(onus_context *context, automaton_graph *view, uint8_t top)
{
    ONUS_SCRATCH(scratch, context);
    const uint32_t *cycles = onus_find_cycles(&scratch, &view->graph, top);
    for (uint32_t node = 0; cycles != NULL && node < view->graph.node_count; node++) {
        if (cycles[node] != ONUS_NONE && view->graph.priorities[node] == top) {
            onus_bits_add(view->dominant, node);
            view->fates[node] = top % 2 == 0 ? CAN_ACCEPT : CAN_REJECT;
        }
    }
    return cycles != NULL;
}

static bool spread_fates(onus_pool *pool, automaton_graph *view)
{
    const onus_arena *graph = &view->graph;
    onus_components components;
    if (!onus_find_components(pool, graph, ONUS_NONE, NULL, &components))
        return false;
    for (uint32_t component = 0; component < components.count; component++) {
        const uint32_t first = components.offsets[component];
        uint8_t fate = 0;
        for (uint32_t at = first; at < components.offsets[component + 1]; at++) {
            const uint32_t node = components.order[at];
            for (uint32_t edge = graph->offsets[node]; edge < graph->offsets[node + 1]; edge++)
                fate |= view->fates[graph->successors[edge]];
        }
        for (uint32_t at = first; at < components.offsets[component + 1]; at++)
            view->fates[components.order[at]] = fate;
        if (!onus_tick(pool->context, component))
            return false;
    }
    return true;
}

/* Gives each priority that matters a rank of the same parity, with no gaps between ranks. */
static void rank_priorities(automaton_graph *view, uint8_t *ranks)
{
    uint64_t needed = 0;
    for (uint32_t node = view->automaton->state_count; node < view->graph.node_count; node++)
        if (view->fates[node] == UNDECIDED && onus_bits_has(view->dominant, node))
            needed |= UINT64_C(1) << view->graph.priorities[node];
    uint8_t rank = view->least_priority = needed == 0 ? 0 : __builtin_ctzll(needed) % 2;
    for (int priority = 0; priority < ONUS_PRIORITY_LIMIT; priority++) {
        rank += (needed >> priority & 1) && priority % 2 != rank % 2;
        ranks[priority] = rank;
    }
    view->two_sided = rank > view->least_priority;
}

/* No more priorities than the others need. */
static uint8_t priority_of_end(const automaton_graph *view, uint8_t fate)
{
    return fate == CAN_REJECT ? 1 : view->two_sided ? 2 * view->least_priority : 0;
}

static bool simplify(onus_pool *pool, automaton_graph *view)
{
    const uint32_t states = view->automaton->state_count;
    uint64_t present = 0;
    if (!build_graph(pool, view, &present))
        return false;
    view->dominant = onus_bits_new(pool, view->graph.node_count);
    view->fates = ONUS_NEW(pool, uint8_t, view->graph.node_count);
    view->memories = ONUS_NEW(pool, uint32_t, view->graph.node_count - states);
    if (view->dominant == NULL || view->fates == NULL || view->memories == NULL)
        return false;
    for (int top = 0; top < ONUS_PRIORITY_LIMIT; top++)
        if ((present >> top & 1) && !find_dominant(pool->context, view, (uint8_t)top))
            return false;
    if (!spread_fates(pool, view))
        return false;
    uint8_t ranks[ONUS_PRIORITY_LIMIT];
    rank_priorities(view, ranks);
    for (uint32_t node = states; node < view->graph.node_count; node++) {
        uint8_t priority = priority_of_end(view, view->fates[node]);
        if (view->fates[node] == UNDECIDED)
            priority = onus_bits_has(view->dominant, node) ? ranks[view->graph.priorities[node]]
                                                           : view->least_priority;
        view->memories[node - states] =
            view->automaton->successors[node - states] * ONUS_PRIORITY_LIMIT + priority;
    }
    return true;
}

static uint32_t repeat_letter(const onus_parity_automaton *automaton, uint32_t transition)
{
    return automaton->successors[transition] * automaton->letter_count +
           transition % automaton->letter_count;
}

/* Takes constant time per transition of the automaton, over all calls. */
static uint8_t resting_fate(const automaton_graph *view, uint32_t transition)
{
    const onus_parity_automaton *automaton = view->automaton;
    uint8_t *fates = view->resting_fates;
    uint32_t at = transition;
    for (; fates[at] == 0; at = repeat_letter(automaton, at))
        fates[at] = UNDECIDED;
    uint8_t fate = fates[at];
    if (fate == UNDECIDED) {
        uint32_t highest = automaton->priorities[at];
        for (uint32_t next = repeat_letter(automaton, at); next != at;
             next = repeat_letter(automaton, next))
            highest = automaton->priorities[next] > highest ? automaton->priorities[next] : highest;
        fate = highest % 2 == 0 ? CAN_ACCEPT : CAN_REJECT;
    }
    for (at = transition; fates[at] == UNDECIDED; at = repeat_letter(automaton, at))
        fates[at] = fate;
    return fate;
}

static uint32_t read_letter(const void *data, uint32_t memory, onus_model_step step)
{
    const automaton_graph *view = data;
    const uint32_t state = memory == ONUS_NONE ? 0 : memory / ONUS_PRIORITY_LIMIT;
    const uint32_t transition =
        state * view->automaton->letter_count + view->automaton->letters[step.target];
    if (!onus_bits_has(view->sinks, step.target))
        return view->memories[transition];
    return view->automaton->successors[transition] * ONUS_PRIORITY_LIMIT +
           priority_of_end(view, resting_fate(view, transition));
}

/* The targets are where a co-safety automaton accepts, and where any other rejects. */
static onus_state_marks judge_state(const void *data, uint32_t state, uint32_t memory)
{
    const automaton_graph *view = data;
    const bool ends =
        view->fates[memory / ONUS_PRIORITY_LIMIT] != UNDECIDED || onus_bits_has(view->sinks, state);
    const bool co_safety = !view->two_sided && view->least_priority == 1;
    return (onus_state_marks){ends && (memory % 2 == 0) == co_safety, ends};
}

static bool find_sinks(onus_pool *pool, const onus_model *model, automaton_graph *view)
{
    view->sinks = onus_bits_new(pool, model->state_count);
    view->resting_fates = ONUS_NEW(pool, uint8_t, view->graph.node_count);
    for (uint32_t state = 0; view->sinks != NULL && state < model->state_count; state++) {
        if (onus_state_is_sink(model, state))
            onus_bits_add(view->sinks, state);
        if (!onus_tick(pool->context, state))
            return false;
    }
    return view->sinks != NULL && view->resting_fates != NULL;
}

bool onus_lower_automaton(const onus_transformation *work, onus_acceptance *acceptance,
                          bool *two_sided)
{
    ONUS_SCRATCH(scratch, work->pool->context);
    automaton_graph view = {.automaton = &work->question->specification.automaton};
    const onus_memory_rule rule = {&view, read_letter, judge_state};
    if (view.automaton->state_count >= ONUS_NONE / ONUS_PRIORITY_LIMIT)
        return onus_refuse(work, "automaton", "it has too many states");
    if (!simplify(&scratch, &view) || !find_sinks(&scratch, work->model, &view) ||
        !onus_build_product(work, &rule, acceptance))
        return false;
    onus_projection *projection = &work->game->projection;
    acceptance->priorities = ONUS_NEW(work->scratch, uint8_t, acceptance->model->state_count);
    if (acceptance->priorities == NULL)
        return false;
    for (uint32_t state = 0; state < acceptance->model->state_count; state++) {
        acceptance->priorities[state] = projection->memories[state] % ONUS_PRIORITY_LIMIT;
        projection->memories[state] /= ONUS_PRIORITY_LIMIT;
    }
    projection->memory_count = view.automaton->state_count;
    projection->meanings = view.automaton->meanings;
    acceptance->original = work->model;
    acceptance->originals = projection->states;
    acceptance->least_priority = view.least_priority;
    *two_sided = view.two_sided;
    return true;
}
