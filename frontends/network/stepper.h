/* stepper.h: expands states into their labels and choices. Each thread has a stepper of its own. */
#ifndef ONUS_FRONTENDS_NETWORK_STEPPER_H
#define ONUS_FRONTENDS_NETWORK_STEPPER_H

#include "frontends/network/graph.h"
#include "frontends/network/memo.h"
#include "frontends/terms/exact.h"

/** An automaton's edges with one action. The chains end with ONUS_NONE. */
typedef struct network_port {
    uint32_t state, first_enabled;  /* The last state that enabled some, and a chain of those. */
    uint32_t first_lone, first_led; /* The vectors that have only it, and that start with it. */
    uint64_t flags;
} network_port;

/** Most enabled edges wait in vain for others. To drop them cheaply, the vectors with several
 *  participants fall into 63 classes, and an edge has a flag for each class that it moves in. The
 *  last flag is for moving alone. */
typedef struct network_automaton {
    network_conditions guards;
    network_found enabled;
    uint64_t needed; /* The classes all of whose vectors need it. */
} network_automaton;

/** A destination, with what is constant in it worked out. */
typedef struct network_effect {
    double weight;       /* Not a number unless it is constant. */
    uint64_t mask, bits; /* The constants that it assigns within one word. */
    uint32_t word;
    uint32_t first, end; /* In `computed`: its other assignments to the state. */
} network_effect;

/** What an edge needs. If those of a choice add up to NETWORK_ORDERED, its assignments are. */
enum { NETWORK_SHARED = 1, NETWORK_ORDERED = 2 };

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
    network_conditions guards;
    network_found matches;
    bool failed; /* A guard has no value. */
} network_earner;

typedef struct network_stepper {
    onus_pool *pool;
    const onus_network *network;
    const network_graph *graph;
    term_machine machine;
    network_memo memo;
    network_conditions labels, decided;
    network_earner *earners; /* Per wanted reward structure. */
    network_automaton *automata;

    network_port *ports;
    uint32_t *edge_ports, *participant_ports; /* Silent edges share port 0. */
    uint32_t *next_enabled, *next_vector;     /* The chains. */
    uint64_t *edge_flags;
    uint32_t *ready; /* The enabled edges that may be able to move. */

    network_batch *batch;
    const uint64_t *source;        /* The present state, */
    int64_t *values;               /* and its values, followed by those of the transients. */
    uint32_t player;               /* Who lists its choices so far, or ONUS_NONE. */
    const network_edge *last_edge; /* Of its last choice. */
    uint32_t *origin;        /* Of the present choice: its action's name, and then its edges. */
    network_effect *effects; /* Per destination. */
    /* Per edge: its only effect, if that has a valid constant weight and needs no order and no
     * reward; otherwise NULL. Most edges have one, which spares them most work. */
    const network_effect **sure_effects;
    network_assignment *computed;
    network_words changes; /* One edge's branches. */
    uint64_t *zeros;
    onus_indices merging; /* A hash table of one choice's branches, by target. */

    uint8_t *edge_needs;
    onus_indices live; /* An ordered choice's destinations whose weight is not 0. */
    network_party *parties;
    ONUS_LIST(network_write) writes; /* Of one branch. */
    uint32_t *last_writes;           /* Per variable: where in `writes` it is, if it is there. */
} network_stepper;

/** Borrows the graph, and reads only what does not change in it. NULL on failure. */
network_stepper *network_stepper_new(onus_pool *pool, const network_graph *graph);

/** Adds to the batch from its sources, as far as the first fault. A deadlock gets a loop. A state
 *  takes time linear in the variables, enabled edges and branches. */
bool network_expand(network_stepper *stepper, network_batch *batch);

/* The rest are parts of those two. They may also fail with only the batch's or the machine's fault
 * set. */

bool network_prepare_ports(network_stepper *stepper);
void network_classify_edges(network_stepper *stepper);
bool network_prepare_effects(network_stepper *stepper); /* After that. */

/** Append to the batch the present state's choices and player, and a choice that stays there. */
bool network_add_choices(network_stepper *stepper, uint32_t state);
bool network_add_loop(network_stepper *stepper);

/** Appends to the batch the branches of the choice whose edges move together, but none with weight
 *  0 and no target twice. Checks ranges and weights. */
bool network_add_branches(network_stepper *stepper, const uint32_t *edges, size_t edge_count);

/** Notes why the assignment cannot take that value, and yields false. */
bool network_reject_value(network_stepper *stepper, const network_edge *edge,
                          const network_assignment *assignment, int64_t value);

/** These two change a packed target in variables that have their present values. */
static inline bool network_assign(network_stepper *stepper, const network_edge *edge,
                                  const network_assignment *assignment, uint64_t *target)
{
    const int64_t value = term_evaluate(&stepper->machine, assignment->value);
    const network_field *field = &stepper->graph->fields[assignment->variable];
    if (value < field->range.low || value > field->range.high)
        return network_reject_value(stepper, edge, assignment, value);
    network_flip(field, target, stepper->values[assignment->variable], value);
    return true;
}

static inline bool network_apply_effect(network_stepper *stepper, const network_edge *edge,
                                        const network_effect *effect, uint64_t *target)
{
    target[effect->word] ^= (stepper->source[effect->word] & effect->mask) ^ effect->bits;
    for (uint32_t next = effect->first; next < effect->end; next++)
        if (!network_assign(stepper, edge, &stepper->computed[next], target))
            return false;
    return true;
}

/** Gives the branches from the word `start` on their targets and rewards. */
bool network_run_ordered(network_stepper *stepper, const uint32_t *edges, size_t edge_count,
                         size_t start);

/** The first prepares the earners. The others put rewards in the batch: those of the present
 *  state, then of a branch, and of the choice whose branches start at the word `start`. */
bool network_index_rewards(network_stepper *stepper);
bool network_reward_state(network_stepper *stepper);
void network_reward_branch(network_stepper *stepper, uint64_t *branch);
bool network_reward_choice(network_stepper *stepper, size_t start, bool loop, uint32_t action);

#endif
