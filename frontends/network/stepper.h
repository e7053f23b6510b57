/* stepper.h: what the parts of a state's expansion share. */
#ifndef ONUS_FRONTENDS_NETWORK_STEPPER_H
#define ONUS_FRONTENDS_NETWORK_STEPPER_H

#include "frontends/network/choices.h"
#include "frontends/terms/index.h"

/** An automaton's edges with one action. The chains end with ONUS_NONE. */
typedef struct network_port {
    uint32_t state, first_enabled;  /* The last state that enabled some, and a chain of those. */
    uint32_t first_lone, first_led; /* The vectors that have only it, and that start with it. */
} network_port;

struct network_stepper {
    onus_pool *pool;
    const onus_network *network;
    const network_graph *graph;
    term_machine machine;
    term_index *labels;
    term_index **guards; /* Per automaton. */

    network_port *ports;
    uint32_t *edge_ports, *participant_ports; /* Silent edges share port 0. */
    uint32_t *next_enabled, *next_vector;     /* The chains. */
    uint32_t *leaders;                        /* Enabled ports that start some vector. */

    network_batch *batch;
    const uint64_t *source; /* The present state, */
    int64_t *values;        /* and its values. */
    uint32_t *origin;       /* Of the present choice: its action's name, and then its edges. */
    network_words changes;  /* One edge's branches. */
    uint64_t *zeros;
    onus_indices merging; /* A hash table of one choice's branches, by target. */
};

/** Appends to the batch the branches of the choice whose edges move together, but none with weight
 *  0 and no target twice. Checks ranges and weights. False on failure, and also with only the
 *  batch's or the machine's fault set. */
bool network_add_branches(network_stepper *stepper, const uint32_t *edges, size_t edge_count);

#endif
