#include "tests/support/models.h"

#include "base/hash.h"
#include "tests/support/runner.h"

#include <stdlib.h>

enum { MOST_CHOICES = 3, MOST_TARGETS = 2, LABELS = 3 };

static char *modules[] = {"M", "N", "O"};

static onus_command commands[] = {
    {0, 1, "", 10, 1, 10, ""},     {0, 2, "", 11, 1, 11, ""},     {0, 3, "both", 12, 1, 12, ""},
    {1, 1, "", 20, 1, 20, ""},     {1, 2, "both", 21, 1, 21, ""}, {1, 3, "pair", 22, 1, 22, ""},
    {2, 1, "solo", 30, 1, 30, ""}, {2, 2, "pair", 31, 1, 31, ""},
};

static uint32_t members[] = {0, 1, 3, 6, 2, 4, 5, 7};

static onus_origin origins[] = {
    {"", 1, members},         {"", 1, members + 1},     {"", 1, members + 2},
    {"solo", 1, members + 3}, {"both", 2, members + 4}, {"pair", 2, members + 6},
};

/* Room for the states and for that many choices and transitions, with x and g filled in. */
static onus_model blank_model(onus_pool *pool, uint32_t state_count, uint32_t most_transitions,
                              uint32_t groups)
{
    static char *const label_names[LABELS] = {"bad", "A", "B"};
    onus_model model = {
        .state_count = state_count,
        .choice_offsets = ONUS_NEW(pool, uint32_t, state_count + 1),
        .targets = ONUS_NEW(pool, uint32_t, most_transitions),
        .initial_count = 1,
        .initial_states = ONUS_NEW(pool, uint32_t, 2),
        .variable_count = 2,
        .variables = ONUS_NEW(pool, onus_variable, 2),
        .label_count = LABELS,
        .labels = ONUS_NEW(pool, onus_label, LABELS),
    };
    REQUIRE(model.choice_offsets && model.targets && model.initial_states && model.variables &&
            model.labels);
    for (uint32_t at = 0; at < LABELS; at++) {
        model.labels[at] = (onus_label){label_names[at], 0, ONUS_NEW(pool, uint32_t, state_count)};
        REQUIRE(model.labels[at].states != NULL);
    }
    model.variables[0].name = "x";
    model.variables[1].name = "g";
    REQUIRE(onus_variable_allocate(pool, &model.variables[0], state_count, 0, state_count) &&
            onus_variable_allocate(pool, &model.variables[1], state_count, 0, groups));
    for (uint32_t state = 0; state < state_count; state++) {
        onus_set_value(&model.variables[0], state, state);
        onus_set_value(&model.variables[1], state, state % groups);
    }
    return model;
}

static void add_label(onus_model *model, uint32_t label, uint32_t state)
{
    model->labels[label].states[model->labels[label].state_count++] = state;
}

/* Adds a choice with one transition to the latest state. */
static void add_choice(onus_model *model, uint32_t target)
{
    model->targets[model->transition_count++] = target;
    model->choice_count++;
}

static void add_details(onus_pool *pool, onus_model *model)
{
    const size_t most_choices = (size_t)model->state_count * MOST_CHOICES;
    model->transition_offsets = ONUS_NEW(pool, uint32_t, most_choices + 1);
    model->choice_origins = ONUS_NEW(pool, uint32_t, most_choices);
    model->weights = ONUS_NEW(pool, double, most_choices *MOST_TARGETS);
    REQUIRE(model->transition_offsets && model->choice_origins && model->weights);
    model->module_count = ONUS_COUNT_OF(modules);
    model->modules = modules;
    model->command_count = ONUS_COUNT_OF(commands);
    model->commands = commands;
    model->origin_count = ONUS_COUNT_OF(origins);
    model->origins = origins;
}

static void add_random_choice(onus_model *model, uint64_t *random, uint32_t state)
{
    const uint32_t count = 1 + (onus_random_below(random, 4) == 0);
    for (uint32_t at = 0; at < count; at++) {
        /* Mostly forwards, or nearly every game would be decided from the start. */
        const uint32_t least = onus_random_below(random, 4) == 0 ? 0 : state + 1;
        model->weights[model->transition_count] = 1 + onus_random_below(random, 3);
        model->targets[model->transition_count++] =
            least + onus_random_below(random, model->state_count - least);
    }
    model->choice_origins[model->choice_count++] = onus_random_below(random, model->origin_count);
    model->transition_offsets[model->choice_count] = model->transition_count;
}

onus_model random_model(onus_pool *pool, uint64_t seed, uint32_t most_states)
{
    uint64_t random = onus_mix(seed);
    const uint32_t count = most_states - onus_random_below(&random, 3);
    onus_model model = blank_model(pool, count, count * MOST_CHOICES * MOST_TARGETS, 4);
    add_details(pool, &model);
    model.kind = onus_random_below(&random, 12) == 0 ? ONUS_DTMC : ONUS_MDP;
    model.initial_states[1] = 1;
    model.initial_count = 1 + (onus_random_below(&random, 6) == 0);
    for (uint32_t state = 0; state < count; state++) {
        const bool last = state + 1 == count;
        const uint32_t choices = last ? 0 : 1 + onus_random_below(&random, MOST_CHOICES + 1);
        for (uint32_t at = 0; at < choices && at < MOST_CHOICES; at++)
            add_random_choice(&model, &random, state);
        model.choice_offsets[state + 1] = model.choice_count;
        if (state + 2 == count || onus_random_below(&random, 20) == 0)
            add_label(&model, 0, state);
        for (uint32_t label = 1; label < LABELS; label++)
            if (onus_random_below(&random, 2) == 0)
                add_label(&model, label, state);
    }
    return model;
}

/* Half of them are 0, so that some cycles earn nothing. */
static double *random_amounts(onus_pool *pool, uint64_t *random, uint32_t count, double unit)
{
    double *amounts = ONUS_NEW(pool, double, count);
    REQUIRE(amounts != NULL);
    for (uint32_t at = 0; at < count; at++)
        amounts[at] =
            onus_random_below(random, 2) * (1 + (onus_random_below(random, 4) == 0)) * unit;
    return amounts;
}

onus_model random_rewarded_model(onus_pool *pool, uint64_t seed, uint32_t most_states)
{
    static char *players[] = {"P", "Q", "R"};
    static const onus_model_kind kinds[] = {ONUS_MDP, ONUS_MDP, ONUS_MDP, ONUS_DTMC, ONUS_CTMC};
    uint64_t random = ~seed;
    onus_model model = random_model(pool, seed, most_states);
    model.kind = kinds[onus_random_below(&random, ONUS_COUNT_OF(kinds))];
    for (uint32_t at = 0; seed / 10 % 2 == 0 && at < model.transition_count; at++)
        if (onus_random_below(&random, 3) == 0)
            model.targets[at] = onus_random_below(&random, model.state_count - 2);
    model.reward_count = 2;
    model.rewards = ONUS_NEW(pool, onus_rewards, model.reward_count);
    REQUIRE(model.rewards != NULL);
    for (uint32_t at = 0; at < model.reward_count; at++) {
        onus_rewards *rewards = &model.rewards[at];
        rewards->name = at == 0 ? "cost" : "tokens";
        rewards->state_rewards =
            at == 0 ? random_amounts(pool, &random, model.state_count, 0.5) : NULL;
        rewards->choice_rewards = random_amounts(pool, &random, model.choice_count, 1);
        rewards->transition_rewards = random_amounts(pool, &random, model.transition_count, 1);
    }
    if (model.kind != ONUS_MDP)
        return model;
    model.player_count = ONUS_COUNT_OF(players);
    model.players = players;
    model.state_players = ONUS_NEW(pool, uint32_t, model.state_count);
    REQUIRE(model.state_players != NULL);
    for (uint32_t state = 0; state < model.state_count; state++)
        model.state_players[state] = onus_random_below(&random, model.player_count);
    return model;
}

onus_model reversed_model(onus_pool *pool, const onus_model *model)
{
    const uint32_t last = model->state_count - 1;
    onus_model copy = blank_model(pool, model->state_count, model->transition_count, 4);
    add_details(pool, &copy);
    copy.kind = model->kind;
    copy.initial_count = model->initial_count;
    for (uint32_t at = 0; at < model->initial_count; at++)
        copy.initial_states[at] = last - model->initial_states[at];
    for (uint32_t label = 0; label < LABELS; label++)
        for (size_t at = 0; at < model->labels[label].state_count; at++)
            add_label(&copy, label, last - model->labels[label].states[at]);
    for (uint32_t state = 0; state <= last; state++) {
        const uint32_t old = last - state;
        for (uint32_t at = 0; at < model->variable_count; at++)
            onus_set_value(&copy.variables[at], state, onus_value(&model->variables[at], old));
        for (uint32_t at = model->choice_offsets[old + 1]; at-- > model->choice_offsets[old];) {
            for (uint32_t edge = model->transition_offsets[at];
                 edge < model->transition_offsets[at + 1]; edge++) {
                copy.weights[copy.transition_count] = model->weights[edge];
                copy.targets[copy.transition_count++] = last - model->targets[edge];
            }
            copy.choice_origins[copy.choice_count++] = model->choice_origins[at];
            copy.transition_offsets[copy.choice_count] = copy.transition_count;
        }
        copy.choice_offsets[state + 1] = copy.choice_count;
    }
    return copy;
}

onus_model listed_model(onus_pool *pool, const char *rows)
{
    uint32_t count = 1;
    for (const char *at = rows; *at != '\0'; at++)
        count += *at == ';';
    onus_model model = blank_model(pool, count, (uint32_t)strlen(rows), 2);
    for (uint32_t state = 0; state < count; state++, rows++) {
        while (*rows != ';' && *rows != '\0') {
            char *end = NULL;
            const unsigned long target = strtoul(rows, &end, 10);
            if (end != rows)
                add_choice(&model, (uint32_t)target);
            else if (*rows == '!')
                add_label(&model, 0, state);
            rows = end != rows ? end : rows + 1;
        }
        model.choice_offsets[state + 1] = model.choice_count;
    }
    return model;
}

onus_model chain_model(onus_pool *pool, uint32_t length, uint32_t groups)
{
    onus_model model = blank_model(pool, length + 2, 2 * length, groups);
    for (uint32_t state = 0; state < model.state_count; state++) {
        if (state < length) {
            add_choice(&model, state + 1);
            add_choice(&model, length + 1);
        }
        model.choice_offsets[state + 1] = model.choice_count;
    }
    add_label(&model, 0, length);
    return model;
}

onus_model tangled_model(onus_pool *pool, uint32_t state_count, uint32_t groups)
{
    onus_model model = blank_model(pool, state_count, 4 * state_count, groups);
    uint64_t random = 1;
    for (uint32_t state = 0; state < state_count; state++) {
        for (uint32_t at = 0; at < 4; at++)
            add_choice(&model, onus_random_below(&random, state_count));
        model.choice_offsets[state + 1] = model.choice_count;
        if (state % 50 == 49)
            add_label(&model, 0, state);
    }
    return model;
}
