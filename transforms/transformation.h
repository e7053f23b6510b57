/* transformation.h: the stages of onus_transform(), and the game in the making.
 *
 *     lower the objective -> assign the actors -> settle on a counterexample -> unfold */
#ifndef ONUS_TRANSFORMS_TRANSFORMATION_H
#define ONUS_TRANSFORMS_TRANSFORMATION_H

#include "transforms/transform.h"

/** The actors that may move in a state besides that of `state_actors`, as linked lists. */
typedef struct onus_claims {
    uint32_t *first; /* Per state, or NULL: an entry of the two lists, or ONUS_NONE. */
    onus_indices actors, next;
} onus_claims;

typedef struct onus_transformation {
    onus_pool *pool, *scratch;
    const onus_model *model; /* The original. */
    const onus_question *question;
    onus_game *game;
    onus_actor_table *actors;
    onus_claims *claims;
    onus_strings *notes;
} onus_transformation;

/** Fails with ONUS_INVALID, blaming that member of the query. */
bool onus_refuse(const onus_transformation *work, const char *member, const char *why);

/** objective.c: fills in the game's `model`, `projection` and `targets`, and its arena's `payoff`.
 */
bool onus_lower_objective(const onus_transformation *work, onus_acceptance *acceptance);

/** Fills in the actor table, and for the original model the game's `state_actors` and
 *  `choice_actors` and the claims, as far as the scheme has them. No play leaves a state of
 *  `absorbing`, which may be NULL. */
typedef bool onus_actor_assignment(const onus_transformation *work, const onus_bits *absorbing);

/* owners.c */
onus_actor_assignment onus_assign_modules, onus_assign_turns, onus_assign_actions,
    onus_assign_transitions;
/* groups.c */
onus_actor_assignment onus_assign_variables, onus_assign_labels, onus_assign_states,
    onus_assign_signature, onus_assign_any_label, onus_assign_players, onus_assign_sides;

/** follow.c: fills in the game's two counterexamples, which stay empty if there is none. */
bool onus_settle_counterexample(const onus_transformation *work, const onus_acceptance *acceptance);

/** unfold.c: builds the arena, in which states that offer a decision have the role `entry`. */
bool onus_unfold(const onus_transformation *work, const onus_acceptance *acceptance,
                 onus_role entry);

#endif
