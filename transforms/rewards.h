/* rewards.h: what one step of a model earns. */
#ifndef ONUS_TRANSFORMS_REWARDS_H
#define ONUS_TRANSFORMS_REWARDS_H

#include "transforms/transformation.h"

/** A step of a model. The loop of a state without choices has ONUS_NONE in the middle two. */
typedef struct onus_model_step {
    uint32_t state, choice, transition, target;
} onus_model_step;

/** Restates a structure of the original model, or NULL for time, with state rewards per step: in a
 *  CTMC they are multiplied by the mean sojourn time. New arrays live in the scratch pool. Refuses
 *  negative rewards, and those too large to add up, blaming that member of the query. */
bool onus_rewards_per_step(const onus_transformation *work, const onus_rewards *rewards,
                           const char *member, onus_rewards *per_step);

static inline double onus_step_reward(const onus_rewards *per_step, onus_model_step step)
{
    double reward = per_step->state_rewards == NULL ? 0 : per_step->state_rewards[step.state];
    if (per_step->choice_rewards != NULL && step.choice != ONUS_NONE)
        reward += per_step->choice_rewards[step.choice];
    if (per_step->transition_rewards != NULL && step.choice != ONUS_NONE)
        reward += per_step->transition_rewards[step.transition];
    return reward;
}

/** Refuses with: the reward structure "name" gives `amount` in `state`, followed by `fault`. */
bool onus_refuse_reward(const onus_transformation *work, const char *member,
                        const onus_rewards *rewards, double amount, uint32_t state,
                        const char *fault);

#endif
