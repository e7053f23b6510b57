/* transform.h: turns a model and a question about it into a game. */
#ifndef ONUS_TRANSFORMS_TRANSFORM_H
#define ONUS_TRANSFORMS_TRANSFORM_H

#include "games/counterexample.h"
#include "transforms/actors.h"

/* These enums have the same numbers as their namesakes in onus.proto. */
typedef enum onus_scheme {
    ONUS_BY_MODULES,
    ONUS_BY_ACTIONS,
    ONUS_BY_VARIABLES,
    ONUS_BY_LABELS,
    ONUS_BY_STATES,
    ONUS_BY_TRANSITIONS,
    ONUS_BY_SIGNATURE,
} onus_scheme;

typedef enum onus_direction { ONUS_FORWARD, ONUS_BACKWARD, ONUS_OPTIMISTIC } onus_direction;

typedef enum onus_chance {
    ONUS_CHANCE_UNSPECIFIED,
    ONUS_CHANCE_CHOICE,
    ONUS_CHANCE_ADVERSARY,
    ONUS_CHANCE_PROBABILITY,
} onus_chance;

/** The entries of a signature that are not actors. */
enum { ONUS_SIGNATURE_HELPERS = -1, ONUS_SIGNATURE_ADVERSARY = -2 };

/** A question that fits its model. All of it is borrowed. */
typedef struct onus_question {
    onus_objective objective;
    const onus_bits *targets;
    onus_scheme scheme;
    uint32_t name_count; /* Of variables or labels that the model has, or of actors. */
    char *const *names;
    const int32_t *signature;
    const onus_bits *helpers; /* These two may be NULL. */
    const onus_bits *adversary;
    onus_direction direction;
    onus_given_path counterexample;
    onus_chance chance;
} onus_question;

/** Whether the scheme's actors are sets of the model's states. */
bool onus_scheme_groups_states(onus_scheme scheme);

/** The pool owns the game, its actor table and the notes, which borrow from the model. Takes linear
 *  time. Fails with ONUS_INVALID if a given counterexample is wrong. */
bool onus_transform(onus_pool *pool, const onus_model *model, const onus_question *question,
                    onus_game *game, onus_actor_table *actors, onus_strings *notes);

#endif
