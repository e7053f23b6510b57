/* follow.h: what given and found counterexamples have in common. */
#ifndef ONUS_TRANSFORMS_FOLLOW_H
#define ONUS_TRANSFORMS_FOLLOW_H

#include "transforms/transformation.h"

/** The steps that several owners could have made. */
typedef struct onus_guesses {
    uint32_t count, first_step;
    const char *first_owner;
} onus_guesses;

/** The choice that makes a step of a path through the original or the played model, or ONUS_NONE.
 *  Of several owners, the one with the least name. */
uint32_t onus_pick_choice(const onus_transformation *work, const onus_model *model,
                          const uint32_t *states, uint32_t step, const char *mover,
                          onus_guesses *guesses);

/** Leaves out the steps that a path waits in a deadlock at its end. */
void onus_trim_waiting(const onus_model *model, onus_path *path);

/** given.c: fills in the game's two counterexamples from the question's. */
bool onus_replay_given(const onus_transformation *work, const onus_acceptance *acceptance,
                       onus_guesses *guesses);

#endif
