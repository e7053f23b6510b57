#include "transforms/rewards.h"

#include <float.h>

bool onus_refuse_reward(const onus_transformation *work, const char *member,
                        const onus_rewards *rewards, double amount, uint32_t state,
                        const char *fault)
{
    onus_text text = onus_text_open(work->scratch);
    onus_text_add(&text, "the reward structure ");
    if (rewards->name[0] != '\0')
        onus_text_format(&text, "\"%s\" ", rewards->name);
    onus_text_format(&text, "gives %.15g in ", amount);
    onus_write_state(&text, work->model, state);
    onus_text_format(&text, ", but %s", fault);
    return onus_refuse(work, member, onus_text_finish(&text));
}

/* The first of the amounts from `first` up to `end` that is out of range, or else `otherwise`. */
static double find_fault(const double *amounts, uint32_t first, uint32_t end, double otherwise)
{
    for (uint32_t at = first; amounts != NULL && at < end; at++)
        if (!(amounts[at] >= 0 && amounts[at] <= DBL_MAX / 4))
            return amounts[at];
    return otherwise;
}

static bool check_amounts(const onus_transformation *work, const onus_rewards *rewards,
                          const char *member)
{
    const onus_model *model = work->model;
    for (uint32_t state = 0; state < model->state_count; state++) {
        double fault =
            find_fault(rewards->transition_rewards, onus_state_first_transition(model, state),
                       onus_state_first_transition(model, state + 1), 0);
        fault = find_fault(rewards->choice_rewards, model->choice_offsets[state],
                           model->choice_offsets[state + 1], fault);
        fault = find_fault(rewards->state_rewards, state, state + 1, fault);
        if (fault != 0)
            return onus_refuse_reward(work, member, rewards, fault, state,
                                      fault < 0 ? "negative rewards are not supported"
                                                : "that is too large to add up");
        if (!onus_tick(work->pool->context, state))
            return false;
    }
    return true;
}

/* A state without choices takes one unit of time per step, like the loop of a deadlock. */
static long double exit_rate(const onus_model *model, uint32_t state)
{
    long double rate = 0;
    const uint32_t end = onus_state_first_transition(model, state + 1);
    for (uint32_t at = onus_state_first_transition(model, state); at < end; at++)
        rate += onus_weight(model, at);
    return rate == 0 ? 1 : rate;
}

bool onus_rewards_per_step(const onus_transformation *work, const onus_rewards *rewards,
                           const char *member, onus_rewards *per_step)
{
    const onus_model *model = work->model;
    const bool continuous = model->kind == ONUS_CTMC;
    *per_step = rewards == NULL ? (onus_rewards){.name = "time"} : *rewards;
    if (rewards == NULL || (continuous && rewards->state_rewards != NULL)) {
        per_step->state_rewards = ONUS_NEW(work->scratch, double, model->state_count);
        if (per_step->state_rewards == NULL)
            return false;
        for (uint32_t state = 0; state < model->state_count; state++) {
            const double amount = rewards == NULL ? 1 : rewards->state_rewards[state];
            per_step->state_rewards[state] =
                continuous && amount > 0 ? (double)(amount / exit_rate(model, state)) : amount;
            if (!onus_tick(work->pool->context, state))
                return false;
        }
    }
    return check_amounts(work, per_step, member);
}
