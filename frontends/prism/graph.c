#include "frontends/prism/graph.h"

#include <inttypes.h>
#include <math.h>

bool prism_graph_open(onus_pool *pool, onus_pool *scratch, const onus_prism_program *program,
                      uint32_t max_states, prism_graph *graph)
{
    const size_t allowed =
        max_states > ONUS_PRISM_DEFAULT_MAX_STATES ? max_states : ONUS_PRISM_DEFAULT_MAX_STATES;
    *graph = (prism_graph){.pool = pool,
                           .memory_before = pool->context->memory_used,
                           .memory_limit = allowed * PRISM_BYTES_PER_STATE};
    if (!prism_states_open(scratch, program, max_states, &graph->states))
        return false;
    graph->branch_words = PRISM_BRANCH_TARGET + graph->states.width;
    return ONUS_PUSH(pool, &graph->choice_offsets, 0);
}

bool prism_graph_check_size(const prism_graph *graph)
{
    onus_context *context = graph->pool->context;
    const onus_prism_program *program = graph->states.program;
    if (graph->targets.count > ONUS_MAX_TRANSITIONS)
        return ONUS_FAIL(context, ONUS_TOO_LARGE, "%s: the model has more than %d transitions",
                         program->source->name, ONUS_MAX_TRANSITIONS);
    const size_t columns = graph->states.count * program->variables.count;
    return context->memory_used + columns <= graph->memory_before + graph->memory_limit ||
           ONUS_FAIL(context, ONUS_TOO_LARGE,
                     "%s: the model takes more than %zu MB and is still growing, at %" PRIu32
                     " states and %zu transitions; if it is finite, allow it more with "
                     "--max-states (%d bytes for each)",
                     program->source->name, graph->memory_limit / 1000000, graph->states.count,
                     graph->targets.count, PRISM_BYTES_PER_STATE);
}

/* Writes out the weights of 1 that have been left out so far. */
static bool start_weights(prism_graph *graph)
{
    if (!ONUS_RESERVE(graph->pool, &graph->weights, graph->targets.count))
        return false;
    while (graph->weights.count < graph->targets.count) {
        if (!onus_tick(graph->pool->context, graph->weights.count))
            return false;
        graph->weights.items[graph->weights.count++] = 1;
    }
    return true;
}

/* Likewise the offsets, up to that of the choice `last`. */
static bool start_transition_offsets(prism_graph *graph, uint32_t last)
{
    if (!ONUS_RESERVE(graph->pool, &graph->transition_offsets, (size_t)last + 1))
        return false;
    for (uint32_t choice = 0; choice <= last; choice++) {
        if (!onus_tick(graph->pool->context, choice))
            return false;
        graph->transition_offsets.items[graph->transition_offsets.count++] = choice;
    }
    return true;
}

static inline bool add_transition(prism_graph *graph, uint32_t target, double weight)
{
    if (weight == 1 && graph->weights.count == 0)
        return ONUS_PUSH(graph->pool, &graph->targets, target);
    if (!isfinite(weight) || weight == 0)
        return ONUS_FAIL(graph->pool->context, ONUS_INVALID,
                         "%s: the probabilities or rates of a choice combine to %g, which is "
                         "beyond the range of a double",
                         graph->states.program->source->name, weight);
    return (graph->weights.count > 0 || start_weights(graph)) &&
           ONUS_PUSH(graph->pool, &graph->weights, weight) &&
           ONUS_PUSH(graph->pool, &graph->targets, target);
}

static inline uint32_t number_target(prism_graph *graph, const uint64_t *branch)
{
    return prism_states_number(&graph->states, &branch[PRISM_BRANCH_TARGET],
                               (uint32_t)branch[PRISM_BRANCH_HASH]);
}

/* Replaces each branch's hash by its target's number, or by ONUS_NONE if an earlier branch has
 * the same target and has taken over its weight. */
static bool merge_branches(prism_graph *graph, uint64_t *branches, uint32_t size)
{
    const size_t slot_count = (size_t)4 << (31 - __builtin_clz(size));
    if (!ONUS_RESERVE(graph->states.pool, &graph->merging, slot_count))
        return false;
    uint32_t *slots = memset(graph->merging.items, 0xff, slot_count * sizeof *slots);
    for (uint32_t at = 0; at < size; at++) {
        uint64_t *branch = branches + at * graph->branch_words;
        size_t slot = branch[PRISM_BRANCH_HASH] & (slot_count - 1);
        const uint32_t target = number_target(graph, branch);
        if (target == ONUS_NONE || !onus_tick(graph->pool->context, at))
            return false;
        while (slots[slot] != ONUS_NONE &&
               branches[slots[slot] * graph->branch_words + PRISM_BRANCH_HASH] != target)
            slot = (slot + 1) & (slot_count - 1);
        if (slots[slot] == ONUS_NONE) {
            slots[slot] = at;
            branch[PRISM_BRANCH_HASH] = target;
        } else {
            uint64_t *earlier = branches + slots[slot] * graph->branch_words;
            prism_set_branch_weight(earlier,
                                    prism_branch_weight(earlier) + prism_branch_weight(branch));
            branch[PRISM_BRANCH_HASH] = ONUS_NONE;
        }
    }
    return true;
}

static bool add_branching_choice(prism_graph *graph, uint64_t *branches, uint32_t size)
{
    const uint32_t first = (uint32_t)graph->targets.count;
    if (!merge_branches(graph, branches, size))
        return false;
    for (uint32_t at = 0; at < size; at++) {
        const uint64_t *branch = branches + at * graph->branch_words;
        const uint32_t target = (uint32_t)branch[PRISM_BRANCH_HASH];
        if (target != ONUS_NONE && !add_transition(graph, target, prism_branch_weight(branch)))
            return false;
    }
    return graph->transition_offsets.count > 0 || graph->targets.count == first + 1 ||
           start_transition_offsets(graph, first);
}

bool prism_graph_flush(prism_graph *graph)
{
    uint64_t *branches = graph->batch.items;
    for (size_t choice = 0; choice < graph->batch_sizes.count; choice++) {
        const uint32_t size = graph->batch_sizes.items[choice];
        if (size == 1) {
            const uint32_t target = number_target(graph, branches);
            if (target == ONUS_NONE ||
                !add_transition(graph, target, prism_branch_weight(branches)))
                return false;
        } else if (!add_branching_choice(graph, branches, size)) {
            return false;
        }
        if (graph->transition_offsets.count > 0 &&
            !ONUS_PUSH(graph->pool, &graph->transition_offsets, (uint32_t)graph->targets.count))
            return false;
        branches += size * graph->branch_words;
    }
    graph->batch.count = graph->batch_sizes.count = graph->open_choice = 0;
    return prism_graph_check_size(graph);
}

/* The list's items without its spare room; NULL if it is empty, and on failure. */
#define TRIMMED(pool, list)                                                                        \
    ((list).count == 0 ? NULL                                                                      \
                       : onus_resize((pool), (list).items, (list).count, sizeof *(list).items))

bool prism_graph_finish(prism_graph *graph, onus_model *model)
{
    model->state_count = graph->states.count;
    model->choice_count = (uint32_t)graph->choice_origins.count;
    model->transition_count = (uint32_t)graph->targets.count;
    model->choice_offsets = TRIMMED(graph->pool, graph->choice_offsets);
    model->choice_origins = TRIMMED(graph->pool, graph->choice_origins);
    model->transition_offsets = TRIMMED(graph->pool, graph->transition_offsets);
    model->targets = TRIMMED(graph->pool, graph->targets);
    model->weights = TRIMMED(graph->pool, graph->weights);
    return onus_poll(graph->pool->context) &&
           prism_states_to_columns(graph->pool, &graph->states, model);
}
