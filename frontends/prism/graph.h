/* graph.h: collects the choices of state after state into the arrays of a model.
 *
 * Branches wait in a batch while the memory for their targets' look-up is fetched. */
#ifndef ONUS_FRONTENDS_PRISM_GRAPH_H
#define ONUS_FRONTENDS_PRISM_GRAPH_H

#include "frontends/prism/states.h"

/** A branch is a run of words: these two, and then its packed target. */
enum { PRISM_BRANCH_HASH, PRISM_BRANCH_WEIGHT, PRISM_BRANCH_TARGET };

typedef ONUS_LIST(uint64_t) prism_branches;

static inline double prism_branch_weight(const uint64_t *branch)
{
    double weight;
    memcpy(&weight, &branch[PRISM_BRANCH_WEIGHT], sizeof weight);
    return weight;
}

static inline void prism_set_branch_weight(uint64_t *branch, double weight)
{
    memcpy(&branch[PRISM_BRANCH_WEIGHT], &weight, sizeof weight);
}

typedef struct prism_graph {
    onus_pool *pool; /* Owns the model's arrays. All else is in the pool of `states`. */
    prism_states states;
    size_t branch_words;
    size_t memory_before, memory_limit;

    prism_branches batch;     /* Append a choice's branches here, then end the choice. */
    onus_indices batch_sizes; /* The branches of each choice in the batch. */
    size_t open_choice;       /* Where in the batch the next choice starts. */
    onus_indices merging;     /* A hash table of one choice's transitions, by target. */

    onus_indices choice_offsets, choice_origins, targets;
    onus_indices transition_offsets; /* Empty while each choice has one transition. */
    ONUS_LIST(double) weights;       /* Empty while each is 1. */
} prism_graph;

/** A graph without states, which may get `max_states` of them. */
bool prism_graph_open(onus_pool *pool, onus_pool *scratch, const onus_prism_program *program,
                      uint32_t max_states, prism_graph *graph);

/** Fails once the model takes more memory than its limit on states allows for. */
bool prism_graph_check_size(const prism_graph *graph);

/** Numbers the batch's targets, and adds up the branches of a choice that share one. */
bool prism_graph_flush(prism_graph *graph);

/** Makes one choice of the branches that were appended since the last. There must be some. */
static inline bool prism_graph_end_choice(prism_graph *graph, uint32_t origin)
{
    enum { FULL_BATCH_WORDS = 512 };
    uint32_t size = 0;
    for (; graph->open_choice < graph->batch.count; size++) {
        uint64_t *branch = &graph->batch.items[graph->open_choice];
        branch[PRISM_BRANCH_HASH] =
            prism_states_prepare(&graph->states, &branch[PRISM_BRANCH_TARGET]);
        graph->open_choice += graph->branch_words;
    }
    return ONUS_PUSH(graph->states.pool, &graph->batch_sizes, size) &&
           ONUS_PUSH(graph->pool, &graph->choice_origins, origin) &&
           (graph->batch.count < FULL_BATCH_WORDS || prism_graph_flush(graph));
}

/** Gives the choices that were added since the last state to the next state. */
static inline bool prism_graph_end_state(prism_graph *graph)
{
    return ONUS_PUSH(graph->pool, &graph->choice_offsets, (uint32_t)graph->choice_origins.count);
}

/** Hands the states, choices and transitions to the program's outline. The batch must be empty. */
bool prism_graph_finish(prism_graph *graph, onus_model *model);

#endif
