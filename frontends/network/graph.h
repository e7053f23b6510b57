/* graph.h: numbers the targets of batch after batch, and collects the arrays of a model. */
#ifndef ONUS_FRONTENDS_NETWORK_GRAPH_H
#define ONUS_FRONTENDS_NETWORK_GRAPH_H

#include "frontends/network/batch.h"
#include "frontends/network/build.h"

/** A number for each of some things; empty while all have the usual one. */
typedef ONUS_LIST(double) network_column;

typedef struct network_earnings {
    network_column states, choices, transitions;
} network_earnings;

typedef struct network_graph {
    /* These do not change while states are explored. */
    const onus_network *network;
    onus_context *context;
    onus_build_options options;
    ONUS_LIST(const network_rewards *) wanted;
    const network_field *fields;
    uint32_t width, branch_words; /* Of a packed state, and of a branch. */
    bool branches_earn;
    uint32_t initial_count;
    size_t memory_before, memory_limit;

    _Alignas(64) onus_pool *pool; /* Owns the model's arrays. All else is in the states' pool. */
    network_states states;
    onus_indices choice_offsets, choice_origins, transition_offsets, targets, players;
    network_column weights;
    network_earnings *earnings; /* Per wanted structure. */
    onus_indices *labelled;     /* The states of each label. */
    ONUS_LIST(onus_origin) origins;
    onus_table origin_numbers; /* By their keys in batches. */
    uint32_t *edge_origins;    /* To spare most choices the table. */
} network_graph;

/** A graph without states. */
bool network_graph_open(onus_pool *pool, onus_pool *scratch, const onus_network *network,
                        onus_build_options options, network_graph *graph);

/** Fails once the build takes more memory than its limit on states allows for. Any thread may
 *  call it. */
bool network_check_size(const network_graph *graph);

/** Numbers the targets that the batch has gained since the last call. Its states must be the next.
 *  This is the first part of network_graph_add(), and finds further states early. */
bool network_graph_number(network_graph *graph, network_batch *batch);

/** Takes in the batch, whose states must be the next, and then reports its fault if it has one. */
bool network_graph_add(network_graph *graph, network_batch *batch);

/** Hands everything over to the model. Every state must have had its batch. */
bool network_graph_finish(network_graph *graph, onus_model *model);

#endif
