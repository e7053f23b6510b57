/* transformation.h: the stages of onus_transform(), and the game in the making. */
#ifndef ONUS_TRANSFORMS_TRANSFORMATION_H
#define ONUS_TRANSFORMS_TRANSFORMATION_H

#include "transforms/transform.h"

typedef struct onus_transformation {
    onus_pool *pool;
    const onus_model *model;
    const onus_question *question;
    onus_game *game;
    onus_actor_table *actors;
    onus_strings *notes;
} onus_transformation;

/** Fills in the actor table, and the game's `state_actors` and `choice_actors` as far as the scheme
 *  has them. */
typedef bool onus_actor_assignment(const onus_transformation *work);

onus_actor_assignment onus_assign_modules, onus_assign_actions,
    onus_assign_transitions; /* owners.c */
onus_actor_assignment onus_assign_variables, onus_assign_labels, onus_assign_states,
    onus_assign_signature; /* groups.c */

/** Builds the arena of a game with its actors, in which states that offer a decision have the role
 * `entry`. */
bool onus_unfold(const onus_transformation *work, onus_role entry);

/** Settles on a counterexample and ties the unfolded arena to it. */
bool onus_follow_counterexample(const onus_transformation *work);

#endif
