/* transform.h: turns a model and a question about it into a game. */
#ifndef ONUS_TRANSFORMS_TRANSFORM_H
#define ONUS_TRANSFORMS_TRANSFORM_H

#include "games/counterexample.h"
#include "transforms/actors.h"
#include "transforms/specification.h"

/* These enums have the same numbers as their namesakes in onus.proto. */
typedef enum onus_scheme {
    ONUS_BY_MODULES,
    ONUS_BY_ACTIONS,
    ONUS_BY_VARIABLES,
    ONUS_BY_LABELS,
    ONUS_BY_STATES,
    ONUS_BY_TRANSITIONS,
    ONUS_BY_SIGNATURE,
    ONUS_BY_TURNS,
    ONUS_BY_ANY_LABEL,
    ONUS_BY_PLAYERS,
    ONUS_BY_SIDES, /* Not in onus.proto: the model checker's own game, which has no actors. */
} onus_scheme;

typedef enum onus_direction { ONUS_FORWARD, ONUS_BACKWARD, ONUS_OPTIMISTIC } onus_direction;

typedef enum onus_chance {
    ONUS_CHANCE_UNSPECIFIED, /* ONUS_CHANCE_CHOICE, with a note if it matters. */
    ONUS_CHANCE_CHOICE,
    ONUS_CHANCE_ADVERSARY,
    ONUS_CHANCE_PROBABILITY, /* These two do not go with ONUS_SURE. */
    ONUS_CHANCE_LUCK,
} onus_chance;

/** The entries of a signature that are not actors. */
enum { ONUS_SIGNATURE_HELPERS = -1, ONUS_SIGNATURE_ADVERSARY = -2 };

/** Who moves under ONUS_BY_SIDES. */
typedef struct onus_sides {
    const onus_bits *players; /* One side; the other players oppose it. NULL for all states. */
    bool safe_moves;          /* Whether that side is Safe. */
    bool safe_starts;         /* Whether Safe picks among several initial states. */
} onus_sides;

/** A question that fits its model. All of it is borrowed. */
typedef struct onus_question {
    onus_specification specification;
    onus_scheme scheme;
    uint32_t name_count; /* Of variables or labels that the model has, or of actors. */
    char *const *names;
    const int32_t *signature;
    const onus_bits *helpers; /* These two may be NULL. */
    const onus_bits *adversary;
    onus_sides sides;
    onus_direction direction;
    onus_given_path counterexample;
    onus_chance chance;
    /* Leaves out the added nodes that decide nothing, and the game's `edge_choices`. No value
     * changes, but explanations and diagrams need both. */
    bool compact;
    const char *field; /* That of the query in the request, for refusals; may be NULL. */
} onus_question;

/** Whether the scheme's actors are sets of the model's states. */
bool onus_scheme_groups_states(onus_scheme scheme);

/** The pool owns the game, its actor table and the notes, which borrow from the model. Takes time
 *  linear in the model, or in its product with an automaton or with counters of rewards. A
 *  yes-or-no game without chance nodes gets the measure ONUS_SURE.
 *
 *  Fails with ONUS_INVALID for a wrong counterexample, a backward direction that the measure does
 *  not have, negative rewards, a window over rewards that are not whole, and the probability of a
 *  recurrence or of an automaton that is neither a safety nor a co-safety automaton. */
bool onus_transform(onus_pool *pool, const onus_model *model, const onus_question *question,
                    onus_game *game, onus_actor_table *actors, onus_strings *notes);

#endif
