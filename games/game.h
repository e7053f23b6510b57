/* game.h: an arena together with what its nodes mean in the model that it came from.
 *
 * Two projections lead back to the host's model:
 *
 *     node --onus_node_state()--> state of `model` --onus_original_state()--> state of `original`
 *
 * `model` is the one that is played: the original, or its product with the memory that the
 * objective needs. A product is a model like any other, with the original's variables, origins and
 * commands, so only numbers that go back to the host need the second projection. Each of its states
 * has one entry node, and the transforms add the others. The struct owns nothing: its arrays live
 * in a pool. */
#ifndef ONUS_GAMES_GAME_H
#define ONUS_GAMES_GAME_H

#include "games/arena.h"
#include "games/region.h"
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
    /* Has ONUS_ON_PATH. An actor may claim the move: its first successor passes, and the others are
     * the actor's choices. It is ask(s, a) and take(s, a) in one, or one of a state's labels. */
    ONUS_ROLE_CLAIM,
    ONUS_ROLE_LUCK, /* The owner of a choice's luck picks among its targets. */
    /* The first successor of a node with ONUS_ON_PATH, for when Safe does not move there. Chance
     * draws among that node's other successors, or the adversary picks one of the lasso's. */
    ONUS_ROLE_FALLBACK,
    ONUS_ROLE_END, /* A sink: an until has failed in a target, before its window opened. */
} onus_role;

/** A path through the model. */
typedef struct onus_path {
    uint32_t length; /* In states; 0 if there is no path. */
    uint32_t *states;
    uint32_t *choices;    /* The one taken from each state but the last. */
    uint32_t loop_length; /* Of a lasso: its last state repeats the one so many steps before. */
} onus_path;

/** From a product back to the original model. The arrays are NULL if there is no product. */
typedef struct onus_projection {
    uint32_t *states;   /* Per state. */
    uint32_t *choices;  /* Per choice; ONUS_NONE for the loop of a state that has no choices. */
    uint32_t *memories; /* Per state: the automaton's state after reading it, or a counter. */
    uint32_t memory_count;
    char *const *meanings; /* Per memory: "while ..." or "". NULL if none is known. */
} onus_projection;

typedef struct onus_game {
    const onus_model *model, *original;
    onus_projection projection;
    const onus_bits *targets; /* The states that are bad, or to be reached or revisited. */
    onus_arena arena;
    uint8_t *roles; /* Per node. */
    /* Per added node: its state (ONUS_NONE for the start), and the first of the choices that it
     * is about (ONUS_NONE if it is about all). */
    uint32_t *added_states;
    uint32_t *added_choices;
    /* Per edge: the choice that it takes or belongs to, or the first of an owner's; ONUS_NONE if it
     * leaves that open. NULL in a compact game. */
    uint32_t *edge_choices;
    /* Per state: the actor that picks among all its choices (the scheduler under `modules`), or
     * ONUS_HELPERS, ONUS_ADVERSARY or ONUS_CHANCE. Under `any`, its first label. NULL under action
     * separation. */
    uint32_t *state_actors;
    /* Per choice: its owner or action as an actor, or ONUS_NONE. NULL under the schemes that
     * group states. Unlike the arena's owners, both arrays ignore the counterexample. */
    uint32_t *choice_actors;
    const uint32_t *original_state_actors, *original_choice_actors; /* Likewise. */
    bool separate_outcomes; /* Whether a node of its own picks among a choice's targets. */
    bool separate_choices;  /* Whether, in a Markov chain, the actors do not even pick a choice. */
    /* In `model`, as far as the play goes or until it repeats; and as the user is to see it. */
    onus_path counterexample, original_counterexample;
} onus_game;

/** Whether a play enters a state at this node. An edge to it completes a step of the model. */
static inline bool onus_is_entry(const onus_game *game, uint32_t node)
{
    return node < game->model->state_count;
}

static inline uint32_t onus_entry_node(const onus_game *game, uint32_t state)
{
    (void)game;
    return state;
}

/** Both keep ONUS_NONE. */
static inline uint32_t onus_original_state(const onus_game *game, uint32_t state)
{
    const uint32_t *states = game->projection.states;
    return states == NULL || state == ONUS_NONE ? state : states[state];
}

static inline uint32_t onus_original_choice(const onus_game *game, uint32_t choice)
{
    const uint32_t *choices = game->projection.choices;
    return choices == NULL || choice == ONUS_NONE ? choice : choices[choice];
}

/** 0 if there is no product. */
static inline uint32_t onus_state_memory(const onus_game *game, uint32_t state)
{
    return game->projection.memories == NULL ? 0 : game->projection.memories[state];
}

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
    const bool asks = game->roles[node] == ONUS_ROLE_ASK ||
                      (game->roles[node] == ONUS_ROLE_CLAIM && game->choice_actors != NULL);
    return asks ? game->model->choice_offsets[node] : ONUS_NONE;
}

/** Who decides on a step of the original model; not an actor if none does. */
static inline uint32_t onus_deciding_actor(const onus_game *game, uint32_t state, uint32_t choice)
{
    if (game->separate_choices || choice == ONUS_NONE)
        return ONUS_NONE;
    return game->original_choice_actors != NULL ? game->original_choice_actors[choice]
                                                : game->original_state_actors[state];
}

/** Whether a choice of an MDP leads to an outcome node instead of its targets. */
static inline bool onus_has_outcome_node(const onus_game *game, uint32_t choice)
{
    return game->separate_outcomes && onus_first_transition(game->model, choice + 1) -
                                              onus_first_transition(game->model, choice) >
                                          1;
}

#endif
