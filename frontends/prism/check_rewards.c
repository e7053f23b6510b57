/* Reward structures. A fault in one matters only to a question about it. */
#include "frontends/prism/checker.h"

static bool check_items(prism_checker *checker, const prism_rewards_syntax *written,
                        network_rewards *rewards)
{
    for (size_t at = 0; at < written->items.count; at++) {
        const prism_reward_syntax *item = &written->items.items[at];
        network_reward reward = {.kind = item->on_choices ? NETWORK_ACTION_REWARD
                                                          : NETWORK_STATE_REWARD,
                                 .action = ONUS_NONE};
        if (item->action.text != NULL &&
            !prism_find_listed(checker->pool->context, &checker->network->action_numbers, "action",
                               item->action, &reward.action))
            return false;
        reward.guard = prism_translate(&checker->scope, item->guard, TERM_BOOLEAN, "a guard");
        if (reward.guard == NULL)
            return false;
        reward.value = prism_translate(&checker->scope, item->value, TERM_REAL, "a reward");
        if (reward.value == NULL || !ONUS_PUSH(checker->pool, &rewards->items, reward))
            return false;
    }
    return true;
}

bool prism_check_rewards(prism_checker *checker)
{
    onus_pool *pool = checker->pool;
    onus_table names = {0};
    for (size_t at = 0; at < checker->syntax->rewards.count; at++) {
        const prism_rewards_syntax *written = &checker->syntax->rewards.items[at];
        const prism_name name = written->name;
        network_rewards rewards = {onus_copy_string(pool, name.text, strlen(name.text)),
                                   .place = name.place};
        const uint32_t known = names.count;
        if (onus_table_add(checker->scratch, &names, name.text, strlen(name.text)) < known &&
            name.text[0] != '\0')
            source_report(pool->context, ONUS_INVALID, name.place,
                          "the reward structure \"%s\" is defined twice", name.text);
        if (!onus_poll(pool->context) || !check_items(checker, written, &rewards))
            rewards.fault = source_take_fault(pool);
        if (!onus_poll(pool->context) || !ONUS_PUSH(pool, &checker->network->rewards, rewards))
            return false;
    }
    return true;
}
