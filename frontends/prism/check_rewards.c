/* Reward structures. A fault in one matters only to a question about it. */
#include "frontends/prism/checker.h"

#include "base/spelling.h"

static bool find_action(const prism_checker *checker, prism_name name, uint32_t *action)
{
    const onus_network *network = checker->network;
    *action = name.text == NULL
                  ? ONUS_NONE
                  : onus_table_find(&network->action_numbers, name.text, strlen(name.text));
    if (name.text == NULL || *action != ONUS_NONE)
        return true;
    onus_spelling spelling = {.typo = name.text};
    for (size_t at = 0; at < network->actions.count && onus_poll(checker->pool->context); at++)
        onus_spelling_offer(&spelling, network->actions.items[at]);
    return SOURCE_FAIL(checker->pool->context, name.place, "no command has the action '%s'%s",
                       name.text, onus_spelling_hint(&spelling));
}

static bool check_items(prism_checker *checker, const prism_rewards_syntax *written,
                        network_rewards *rewards)
{
    for (size_t at = 0; at < written->items.count; at++) {
        const prism_reward_syntax *item = &written->items.items[at];
        network_reward reward = {.kind = item->on_choices ? NETWORK_ACTION_REWARD
                                                          : NETWORK_STATE_REWARD};
        if (!find_action(checker, item->action, &reward.action))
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
