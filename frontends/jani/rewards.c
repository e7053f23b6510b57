/* Reward structures. JANI has none: a property accumulates an expression over transients. */
#include "frontends/jani/reader.h"

/* How states earn. In discrete time that is on leaving them, and in a CTMC for the time in them. */
static unsigned by_state(const jani_reader *reader)
{
    return reader->network->kind == ONUS_CTMC ? JANI_TIME : JANI_EXIT;
}

/* The ways in which a transient is other than 0. */
static unsigned ways_of(const jani_reader *reader, uint32_t number)
{
    const jani_transient *transient = &reader->transients.items[number];
    if (reader->network->transients.items[number]->integer != 0)
        return JANI_STEPS | JANI_EXIT | JANI_TIME;
    return (transient->assigned ? JANI_STEPS : 0) |
           (transient->values.count > 0 ? JANI_EXIT | JANI_TIME : 0);
}

static bool add_item(jani_reader *reader, network_rewards *rewards,
                     const prism_expression *expression, unsigned way)
{
    reader->in_step = way == JANI_STEPS;
    const network_reward item = {
        .kind = way == by_state(reader) ? NETWORK_STATE_REWARD : NETWORK_BRANCH_REWARD,
        .action = ONUS_NONE,
        .guard = jani_constant(reader, TERM_BOOLEAN, true, expression->place),
        .value = prism_translate(&reader->scope, expression, TERM_REAL, "a reward"),
    };
    reader->in_step = false;
    return item.guard != NULL && item.value != NULL &&
           ONUS_PUSH(reader->pool, &rewards->items, item);
}

const char *jani_find_rewards(jani_reader *reader, const prism_expression *expression,
                              unsigned accumulate)
{
    onus_network *network = reader->network;
    const char *text = expression->place.source->text;
    const uint32_t transient = expression->operation != TERM_NAME
                                   ? ONUS_NONE
                                   : onus_table_find(&reader->transient_names, text, strlen(text));
    if (transient != ONUS_NONE)
        accumulate &= ways_of(reader, transient);
    if (network->kind != ONUS_CTMC)
        accumulate &= ~(unsigned)JANI_TIME;
    const char *key = onus_format(reader->scratch, "%u %s", accumulate, text);
    if (key == NULL)
        return NULL;
    const uint32_t known = onus_table_find(&reader->reward_keys, key, strlen(key));
    if (known != ONUS_NONE)
        return network->rewards.items[known].name;
    network_rewards rewards = {.place = expression->place};
    for (unsigned way = JANI_STEPS; way <= JANI_TIME; way *= 2)
        if ((accumulate & way) != 0 && !add_item(reader, &rewards, expression, way))
            return NULL;
    rewards.name = jani_unique_name(reader, &reader->reward_names, text);
    if (rewards.name == NULL || !ONUS_PUSH(reader->pool, &network->rewards, rewards) ||
        onus_table_add(reader->scratch, &reader->reward_keys, key, strlen(key)) == ONUS_NONE)
        return NULL;
    return rewards.name;
}

bool jani_add_rewards(jani_reader *reader)
{
    for (uint32_t at = 0; at < reader->transients.count; at++) {
        if (reader->transients.items[at].type == TERM_BOOLEAN)
            continue;
        char *name = onus_format(reader->pool, "%s", onus_table_key(&reader->transient_names, at));
        const source_place place = {jani_source(reader, &reader->root, name), 0};
        const prism_expression variable = {TERM_NAME, .place = place, .name = name};
        if (place.source == NULL)
            return false;
        /* One that needs an undefined constant fails again in the property that asks for it. */
        if (jani_find_rewards(reader, &variable, JANI_STEPS | by_state(reader)) == NULL &&
            source_take_fault(reader->scratch) == NULL)
            return false;
    }
    return true;
}
