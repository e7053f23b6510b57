/* draft.h: the steps of onus_transform(), and the game in the making that they share. */
#ifndef ONUS_TRANSFORMS_DRAFT_H
#define ONUS_TRANSFORMS_DRAFT_H

#include "transforms/transform.h"

typedef struct onus_draft {
    onus_pool *pool;
    const onus_model *model;
    const onus_question *question;
    onus_game *game;
    onus_actor_table *actors;
    onus_strings *notes;
} onus_draft;

/** A casting fills in the actor table, and the game's `state_actors`, `choice_actors` and
 *  `origin_groups` as far as its scheme has them. */
typedef bool onus_casting(const onus_draft *draft);

onus_casting onus_cast_modules, onus_cast_actions, onus_cast_transitions; /* owners.c */
onus_casting onus_cast_variables, onus_cast_labels, onus_cast_states,
    onus_cast_signature; /* groups.c */

/** Builds the arena of a cast game, in which states that offer a decision have the role `entry`. */
bool onus_unfold(const onus_draft *draft, onus_role entry);

/** Settles on a counterexample and ties the unfolded arena to it. */
bool onus_follow_counterexample(const onus_draft *draft);

#endif
