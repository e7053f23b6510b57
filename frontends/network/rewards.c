/* What a state and its choices earn. A reward without a value is NaN, and is dealt with once the
 * model is complete, since it need not be a fault of the whole build. */
#include "frontends/network/stepper.h"

#include <math.h>

/* Shows at once that most choices earn nothing. Actions may share a flag. */
static uint64_t flag_of(network_reward_kind kind, uint32_t action)
{
    return UINT64_C(1) << (kind == NETWORK_ACTION_REWARD ? 32 + (action + 1) % 32 : kind);
}

static inline double earned(network_stepper *stepper, size_t wanted, network_reward_kind kind,
                            uint32_t action)
{
    const network_earner *earner = &stepper->earners[wanted];
    if (earner->failed || (earner->matches.flags & flag_of(kind, action)) == 0)
        return earner->failed ? NAN : 0;
    const network_reward *items = stepper->graph->wanted.items[wanted]->items.items;
    double total = 0;
    for (uint32_t at = 0; at < earner->matches.count; at++) {
        const network_reward *item = &items[earner->matches.items[at]];
        double value = 0;
        stepper->machine.work++;
        if (item->kind != kind || (kind == NETWORK_ACTION_REWARD && item->action != action))
            continue;
        const bool valued = term_spend(&stepper->machine, item->value->size) &&
                            term_evaluate_as_written(&stepper->machine, item->value, &value);
        total += valued ? value : NAN;
    }
    return total;
}

bool network_index_rewards(network_stepper *stepper)
{
    for (size_t wanted = 0; wanted < stepper->graph->wanted.count; wanted++) {
        const network_rewards *rewards = stepper->graph->wanted.items[wanted];
        const onus_term **guards = ONUS_NEW(stepper->pool, const onus_term *, rewards->items.count);
        uint64_t *flags = ONUS_NEW(stepper->pool, uint64_t, rewards->items.count);
        if (guards == NULL || flags == NULL)
            return false;
        for (size_t at = 0; at < rewards->items.count; at++) {
            guards[at] = rewards->items.items[at].guard;
            flags[at] = flag_of(rewards->items.items[at].kind, rewards->items.items[at].action);
        }
        if (!network_memo_add(&stepper->memo, guards, 0, (uint32_t)rewards->items.count,
                              &stepper->earners[wanted].guards))
            return false;
        stepper->earners[wanted].guards.flags = flags;
    }
    return true;
}

bool network_reward_state(network_stepper *stepper)
{
    network_batch *batch = stepper->batch;
    for (size_t wanted = 0; wanted < stepper->graph->wanted.count; wanted++) {
        network_earner *earner = &stepper->earners[wanted];
        earner->failed =
            !network_find(&stepper->memo, &earner->guards, stepper->source, &earner->matches);
        if (batch->pool.context->status != ONUS_OK ||
            !ONUS_PUSH(&batch->pool, &batch->state_rewards,
                       earned(stepper, wanted, NETWORK_STATE_REWARD, 0)))
            return false;
    }
    return true;
}

void network_reward_branch(network_stepper *stepper, uint64_t *branch)
{
    const size_t first = NETWORK_TARGET + stepper->graph->width;
    for (size_t word = first; word < stepper->graph->branch_words; word++)
        branch[word] = network_word(earned(stepper, word - first, NETWORK_BRANCH_REWARD, 0));
}

/* What all branches from `start` on earn alike, which is taken away from them; otherwise 0. */
static double take_common_reward(network_stepper *stepper, size_t start, size_t word)
{
    const size_t stride = stepper->graph->branch_words;
    network_words *branches = &stepper->batch->branches;
    const uint64_t common = word < stride ? branches->items[start + word] : 0;
    for (size_t at = start + word; common != 0 && at < branches->count; at += stride)
        if (branches->items[at] != common)
            return 0;
    for (size_t at = start + word; common != 0 && at < branches->count; at += stride)
        branches->items[at] = 0;
    return network_real(common);
}

bool network_reward_choice(network_stepper *stepper, size_t start, bool loop, uint32_t action)
{
    network_batch *batch = stepper->batch;
    for (size_t wanted = 0; wanted < stepper->graph->wanted.count; wanted++) {
        const size_t word = NETWORK_TARGET + stepper->graph->width + wanted;
        const double reward = loop ? 0
                                   : earned(stepper, wanted, NETWORK_ACTION_REWARD, action) +
                                         take_common_reward(stepper, start, word);
        if (!ONUS_PUSH(&batch->pool, &batch->choice_rewards, reward))
            return false;
    }
    return true;
}
