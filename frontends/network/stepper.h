/* stepper.h: what the parts of a state's expansion share. */
#ifndef ONUS_FRONTENDS_NETWORK_STEPPER_H
#define ONUS_FRONTENDS_NETWORK_STEPPER_H

#include "frontends/network/choices.h"
#include "frontends/terms/exact.h"
#include "frontends/terms/index.h"

/** An automaton's edges with one action. The chains end with ONUS_NONE. */
typedef struct network_port {
    uint32_t state, first_enabled;  /* The last state that enabled some, and a chain of those. */
    uint32_t first_lone, first_led; /* The vectors that have only it, and that start with it. */
} network_port;

/** An edge of a choice with ordered assignments. */
typedef struct network_party {
    uint32_t pick, end;       /* In `live`: its present destination, and the end of its own. */
    network_destination rest; /* The assignments that have yet to run. */
} network_party;

typedef struct network_write {
    uint32_t variable, automaton;
    int64_t value;
} network_write;

/** The items of a reward structure whose guards hold in the present state. */
typedef struct network_earner {
    term_index *guards;
    term_matches matches;
    bool failed; /* A guard has no value. */
} network_earner;

struct network_stepper {
    onus_pool *pool;
    const onus_network *network;
    const network_graph *graph;
    term_machine machine;
    term_index *labels, *decided;
    network_earner *earners; /* Per wanted reward structure. */
    term_index **guards;     /* Per automaton. */

    network_port *ports;
    uint32_t *edge_ports, *participant_ports; /* Silent edges share port 0. */
    uint32_t *next_enabled, *next_vector;     /* The chains. */
    uint32_t *leaders;                        /* Enabled ports that start some vector. */

    network_batch *batch;
    const uint64_t *source;        /* The present state, */
    int64_t *values;               /* and its values, followed by those of the transients. */
    uint32_t player;               /* Who lists its choices so far, or ONUS_NONE. */
    const network_edge *last_edge; /* Of its last choice. */
    uint32_t *origin;      /* Of the present choice: its action's name, and then its edges. */
    network_words changes; /* One edge's branches. */
    uint64_t *zeros;
    onus_indices merging; /* A hash table of one choice's branches, by target. */

    uint8_t *edge_needs; /* If they add up to 2 for a choice, its assignments are ordered. */
    onus_indices live;   /* Such a choice's destinations whose weight is not 0. */
    network_party *parties;
    ONUS_LIST(network_write) writes; /* Of one branch. */
    uint32_t *last_writes;           /* Per variable: where in `writes` it is, if it is there. */
};

/** Appends to the batch the branches of the choice whose edges move together, but none with weight
 *  0 and no target twice. Checks ranges and weights. False on failure, and also with only the
 *  batch's or the machine's fault set. */
bool network_add_branches(network_stepper *stepper, const uint32_t *edges, size_t edge_count);

/** Changes a variable in a packed target that has its present value. Fails likewise. */
bool network_assign(network_stepper *stepper, const network_edge *edge,
                    const network_assignment *assignment, uint64_t *target);

/** Finds the edges' needs. */
void network_classify_edges(network_stepper *stepper);

/** Gives the branches from the word `start` on their targets and rewards. Fails likewise. */
bool network_run_ordered(network_stepper *stepper, const uint32_t *edges, size_t edge_count,
                         size_t start);

/** The first prepares the earners. The others put rewards in the batch: those of the present
 *  state, then of a branch, and of the choice whose branches start at the word `start`. */
bool network_index_rewards(network_stepper *stepper, term_indexer *indexer);
bool network_reward_state(network_stepper *stepper);
void network_reward_branch(network_stepper *stepper, uint64_t *branch);
bool network_reward_choice(network_stepper *stepper, size_t start, bool loop, uint32_t action);

#endif
