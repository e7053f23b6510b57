/* network.h: a network of automata with synchronisation vectors, which every language lowers to.
 *
 * A state gives each variable a value; an automaton's location is one more variable. An edge
 * without an action moves alone. One with an action moves only in a vector that lists it, together
 * with one enabled edge of each other participant. Such a combination is a choice, and its branches
 * are all combinations of the edges' destinations, with their weights multiplied.
 *
 * A reader starts from all zero, and fills the lists, directly or as below. Everything lives in
 * one pool. The functions here take constant time unless they say otherwise. */
#ifndef ONUS_FRONTENDS_NETWORK_NETWORK_H
#define ONUS_FRONTENDS_NETWORK_NETWORK_H

#include "base/table.h"
#include "frontends/terms/term.h"
#include "model/model.h"

typedef struct network_variable {
    char *name;
    uint32_t automaton; /* ONUS_NONE for a global. */
    bool boolean;
    term_range range;         /* Within 62 bits; TERM_32_BITS for an unbounded integer. */
    term_range initial;       /* The values that it may start with. */
    onus_strings value_names; /* Of a location, whose range starts at 0; otherwise empty. */
    ONUS_LIST(onus_named_value) named_values;
} network_variable;

/** A step runs the assignments of all its edges in ascending order of `index`. Those with the same
 *  index read the values from before it, and two of them must not write one variable. */
typedef struct network_assignment {
    uint32_t variable; /* Past the variables come the transients. */
    int32_t index;
    const onus_term *value;
    source_place place;
} network_assignment;

typedef struct network_destination {
    const onus_term *weight; /* A probability, or in a CTMC a rate; NULL for 1. */
    uint32_t first_assignment, end_assignment;
} network_destination;

typedef struct network_edge {
    uint32_t automaton;
    uint32_t action; /* ONUS_NONE if it is silent. */
    uint32_t first_destination, end_destination;
    size_t cost; /* Of evaluating its destinations, in operators. */
    source_place place;
} network_edge;

typedef struct network_participant {
    uint32_t automaton, action;
} network_participant;

typedef struct network_vector {
    uint32_t action; /* The result, which rewards and players see; ONUS_NONE if it is silent. */
    uint32_t name;   /* The action that users see: the result, or else a participant's. */
    uint32_t first_participant, end_participant;
} network_vector;

typedef enum network_reward_kind {
    NETWORK_STATE_REWARD,  /* Earned in the states where the guard holds. */
    NETWORK_ACTION_REWARD, /* Earned there by the choices with the action. */
    /* Earned there by every branch. Its value reads the state that the branch leaves, and the
     * transients as the branch has assigned them. */
    NETWORK_BRANCH_REWARD,
} network_reward_kind;

typedef struct network_reward {
    network_reward_kind kind;
    uint32_t action; /* ONUS_NONE for silent choices. */
    const onus_term *guard, *value;
} network_reward;

/** A reward structure. Its items add up. */
typedef struct network_rewards {
    char *name; /* May be "". */
    source_place place;
    ONUS_LIST(network_reward) items;
    const char *fault; /* NULL, or the message with which a build that needs it fails. */
} network_rewards;

typedef struct onus_network {
    const source_file *source;
    onus_model_kind kind;
    term_range integers; /* Results outside it overflow. */

    ONUS_LIST(network_variable) variables;
    /* The constant that each transient holds when a step starts. Transient t is no part of the
     * state. It is the variable `variables.count + t` to assignments and to branch rewards. */
    term_list transients;
    const onus_term *initial; /* What initial states satisfy besides; NULL for nothing. */

    onus_strings automata, actions;
    /* These three run in parallel, and ascend by automaton. */
    ONUS_LIST(network_edge) edges;
    term_list guards;
    ONUS_LIST(onus_command) commands;
    ONUS_LIST(network_destination) destinations;
    ONUS_LIST(network_assignment) assignments;
    ONUS_LIST(network_vector) vectors;
    ONUS_LIST(network_participant) participants;

    onus_strings label_names;
    term_list labels;
    ONUS_LIST(network_rewards) rewards;

    /* A game has these. Per automaton the player of its silent choices, and per action that of
     * the choices that result in it; ONUS_NONE where no player lists it. */
    onus_strings players;
    uint32_t *automaton_players, *action_players;

    /* The constants, formulas and variables that properties can refer to. */
    onus_table names;
    term_list meanings; /* In the order of `names`. */
    onus_table action_numbers;
} onus_network;

/** The number of the action with that name, which is added if it is new; ONUS_NONE on failure. */
uint32_t network_action(onus_pool *pool, onus_network *network, const char *name);

/** Makes a destination of the assignments that were appended since the last one, which must
 *  ascend by index. */
bool network_add_destination(onus_pool *pool, onus_network *network, const onus_term *weight);

/** Makes an edge of the destinations that were added since the last one. Of `command` it takes the
 *  module, which is the automaton, the lines and the text. Faults in a step are shown at `place`.
 */
bool network_add_edge(onus_pool *pool, onus_network *network, onus_command command, uint32_t action,
                      const onus_term *guard, source_place place);

/** Makes a vector of the participants that were appended since the last one, which are of
 *  different automata. `action` is its result. */
bool network_add_vector(onus_pool *pool, onus_network *network, uint32_t action);

/** Lets properties use a new name for a term, and finds that term, or NULL. */
bool network_define(onus_pool *pool, onus_network *network, const char *name,
                    const onus_term *meaning);
const onus_term *network_meaning(const onus_network *network, const char *name);

/** "(x=3, done=true)" for one value per variable, or "" on failure. Linear in their number. */
const char *network_describe_state(onus_pool *pool, const onus_network *network,
                                   const int64_t *values);

#endif
