/* rewards.c: a builder's reward structures. */
#include "frontends/formats/builder/builder.h"

#include <math.h>

bool onus_builder_add_rewards(onus_model_builder *builder, onus_word name)
{
    if (builder->rewards.count == ONUS_MAX_EXPORTED_REWARDS)
        return ONUS_OVERSIZED_FILE(builder->file,
                                   "the model has more reward structures than the limit of %d",
                                   ONUS_MAX_EXPORTED_REWARDS);
    const onus_collected_rewards rewards = {
        .name = onus_copy_string(builder->pool, name.start, name.length)};
    return rewards.name != NULL && ONUS_PUSH(builder->scratch, &builder->rewards, rewards);
}

static bool pad(onus_pool *pool, onus_collected_amounts *amounts, size_t count)
{
    if (amounts->count >= count)
        return true;
    const size_t missing = count - amounts->count;
    if (!ONUS_RESERVE(pool, amounts, missing))
        return false;
    amounts->count = count;
    double *added = amounts->items + count - missing;
    *added = 0;
    return missing == 1 || onus_set_bytes(pool->context, added, 0, missing * sizeof *added);
}

bool onus_builder_set_reward(onus_model_builder *builder, size_t structure, onus_reward_kind kind,
                             size_t item, double reward)
{
    onus_collected_amounts *amounts = &builder->rewards.items[structure].of[kind];
    builder->odd_reward |= !isfinite(reward);
    if (builder->odd_reward || (reward == 0 && item >= amounts->count))
        return true;
    if (!pad(builder->pool, amounts, item + 1))
        return false;
    amounts->items[item] = reward;
    return true;
}

static bool finish_amounts(onus_pool *pool, onus_collected_amounts *amounts, size_t count,
                           double **items)
{
    if (amounts->count == 0)
        return true;
    if (!pad(pool, amounts, count))
        return false;
    *items = onus_resize(pool, amounts->items, count, sizeof **items);
    return *items != NULL;
}

/* Storm takes `R` without a name for the structure without one. */
static void put_unnamed_first(onus_model_builder *builder)
{
    onus_collected_rewards *rewards = builder->rewards.items;
    for (size_t at = 1; at < builder->rewards.count && rewards[0].name[0] != '\0'; at++) {
        if (rewards[at].name[0] == '\0') {
            const onus_collected_rewards unnamed = rewards[at];
            memmove(rewards + 1, rewards, at * sizeof *rewards);
            rewards[0] = unnamed;
        }
    }
}

bool onus_builder_finish_rewards(onus_model_builder *builder, onus_model *model)
{
    onus_pool *pool = builder->pool;
    /* Leaving out just one would give its number to the next. Without probabilities none counts. */
    if (builder->odd_reward)
        return model->weight_kind != ONUS_WEIGHTS_NUMERIC ||
               onus_note(pool, &builder->loaded->notes,
                         "%s: the rewards are left out, since not all are finite numbers",
                         builder->file->name);
    if (builder->reorders_rewards)
        put_unnamed_first(builder);
    model->rewards = ONUS_NEW(pool, onus_rewards, builder->rewards.count);
    if (model->rewards == NULL)
        return false;
    for (; model->reward_count < builder->rewards.count; model->reward_count++) {
        onus_collected_amounts *of = builder->rewards.items[model->reward_count].of;
        onus_rewards *rewards = &model->rewards[model->reward_count];
        rewards->name = builder->rewards.items[model->reward_count].name;
        if (!finish_amounts(pool, &of[ONUS_STATE_REWARD], model->state_count,
                            &rewards->state_rewards) ||
            !finish_amounts(pool, &of[ONUS_CHOICE_REWARD], model->choice_count,
                            &rewards->choice_rewards) ||
            !finish_amounts(pool, &of[ONUS_TRANSITION_REWARD], model->transition_count,
                            &rewards->transition_rewards))
            return false;
    }
    return true;
}
