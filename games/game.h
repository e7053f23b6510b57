/* game.h: an arena together with what its nodes mean in the model that it came from.
 *
 * Node s, for each state s of the model, is where a play enters that state. The nodes that a
 * transform adds come after those. The struct owns nothing: its arrays live in a pool. */
#ifndef ONUS_GAMES_GAME_H
#define ONUS_GAMES_GAME_H

#include "games/arena.h"
#include "model/model.h"

typedef enum onus_role {
    ONUS_ROLE_STATE,     /* A state as it is: it picks among all its choices, or is a sink. */
    ONUS_ROLE_SCHEDULER, /* Picks the owner that moves. */
    ONUS_ROLE_OWNER,     /* (s, o): picks among the choices of one owner. */
    ONUS_ROLE_ASK,       /* ask(s, a): its successors are take(s, a) and the next of the chain. */
    ONUS_ROLE_TAKE,      /* take(s, a): the action's outcomes, then the next of the chain. */
    ONUS_ROLE_FORCED,    /* forced(s): picks among all choices. */
    ONUS_ROLE_OUTCOME,   /* Picks among the targets of one choice, or of all in a Markov chain. */
    ONUS_ROLE_START,     /* Picks among several initial states. */
} onus_role;

/** A path through the model. */
typedef struct onus_path {
    uint32_t length; /* In states; 0 if there is no path. */
    uint32_t *states;
    uint32_t *choices; /* The one taken from each state but the last. */
} onus_path;

typedef struct onus_game {
    const onus_model *model;
    onus_arena arena;
    uint8_t *roles; /* Per node. */
    /* Per added node: its state (ONUS_NONE for the start), and the first of the choices that it
     * is about (ONUS_NONE if it is about all). */
    uint32_t *added_states;
    uint32_t *added_choices;
    /* Per origin of the model (one entry if it has none): the owner under `modules`, the action
     * under `actions` and `transitions`; ONUS_NONE for a deadlock's loop. Choices of a state with
     * the same entry share their nodes. NULL under the schemes that group states. */
    uint32_t *origin_groups;
    /* Per state: the actor that picks among all its choices (the scheduler under `modules`), or
     * ONUS_HELPERS, ONUS_ADVERSARY or ONUS_CHANCE. NULL under `actions` and `transitions`. */
    uint32_t *state_actors;
    /* Per choice: its owner or action as an actor, or ONUS_NONE. NULL under the schemes that
     * group states. Unlike the arena's owners, both arrays ignore the counterexample. */
    uint32_t *choice_actors;
    bool separate_outcomes; /* Whether the adversary or chance picks among a choice's targets. */
    onus_path counterexample;
} onus_game;

static inline uint32_t onus_node_state(const onus_game *game, uint32_t node)
{
    const uint32_t state_count = game->model->state_count;
    return node < state_count ? node : game->added_states[node - state_count];
}

/** The first of the choices that a node is about, or ONUS_NONE if it is about all of its state. */
static inline uint32_t onus_node_choice(const onus_game *game, uint32_t node)
{
    const uint32_t state_count = game->model->state_count;
    if (node >= state_count)
        return game->added_choices[node - state_count];
    return game->roles[node] == ONUS_ROLE_ASK ? game->model->choice_offsets[node] : ONUS_NONE;
}

/** Whether a choice of an MDP leads to an outcome node instead of its targets. */
static inline bool onus_has_outcome_node(const onus_game *game, uint32_t choice)
{
    return game->separate_outcomes && onus_first_transition(game->model, choice + 1) -
                                              onus_first_transition(game->model, choice) >
                                          1;
}

/** The entry of `origin_groups` for a choice. */
static inline uint32_t onus_choice_group(const onus_game *game, uint32_t choice)
{
    const uint32_t *origins = game->model->choice_origins;
    return game->origin_groups[origins == NULL ? 0 : origins[choice]];
}

/** What a node's outcome depends on. In a stochastic game, won means a probability of 1 and lost
 *  one of 0. */
typedef enum onus_region {
    ONUS_OPEN, /* On the coalition, or on chance. */
    ONUS_WON,  /* Safe wins with the empty coalition. */
    ONUS_LOST, /* Safe loses with all actors. */
} onus_region;

#endif
