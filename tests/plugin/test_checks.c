/* A bad request gets a status and a message that names the field. */
#include "onus/plugin.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <math.h>

static Onus__Request *sound_request(onus_pool *pool)
{
    const onus_model model = random_model(pool, 7, 9);
    return new_request(pool, &model, ONUS__SCHEME__SCHEME_VARIABLES);
}

static void expect_refusal(const Onus__Response *response, const char *field)
{
    CU_ASSERT_EQUAL(response->status, ONUS__STATUS__STATUS_INVALID);
    CHECK_TEXT(response->field, field);
    CHECK_CONTAINS(response->message, field);
}

/* Spoils a sound request by the statements, in which `model` and `query` are its parts. */
#define REFUSED(field, ...)                                                                        \
    do {                                                                                           \
        Onus__Request *request = sound_request(pool);                                              \
        __attribute__((unused)) Onus__Model *model = request->model;                               \
        __attribute__((unused)) Onus__Query *query = request->queries[0];                          \
        __VA_ARGS__;                                                                               \
        expect_refusal(send_request(pool, &onus_entry, request), field);                           \
    } while (0)

TEST(the_graph_is_checked)
{
    REFUSED("model", request->model = NULL);
    REFUSED("model.choice_offsets", model->n_choice_offsets = 1);
    REFUSED("model.choice_offsets[0]", model->choice_offsets[0] = 1);
    REFUSED("model.choice_offsets[3]", model->choice_offsets[3] = 0);
    REFUSED("model.transition_offsets", model->n_transition_offsets--);
    REFUSED("model.transition_offsets[1]", model->transition_offsets[1] = 0);
    REFUSED("model.targets", model->n_targets--);
    REFUSED("model.targets[2]", model->targets[2] = 9);
    REFUSED("model.initial_states", model->n_initial_states = 0);
    REFUSED("model.initial_states[0]", model->initial_states[0] = UINT32_MAX);
    REFUSED("model.weights", model->n_weights--);
    REFUSED("model.weights[1]", model->weights[1] = NAN);
    REFUSED("model.weights[1]", model->weights[1] = 0);
    REFUSED("model.weights", model->weight_kind = ONUS__WEIGHT_KIND__WEIGHT_KIND_INTERVAL);
    REFUSED("model.kind", model->kind = 9);
}

TEST(names_and_tables_are_checked)
{
    REFUSED("model.variables[1]", model->variables[1]->name = "x");
    REFUSED("model.variables[0].width", model->variables[0]->width = 3);
    REFUSED("model.variables[0].values", model->variables[0]->values.len--);
    REFUSED("model.variables[0].values", model->variables[0]->boolean = true);
    REFUSED("model.labels[2]", model->labels[2]->name = "");
    REFUSED("model.labels[1].name", model->labels[1]->name = "\xff");
    REFUSED("model.labels[0].states[0]", model->labels[0]->states[0] = 100);
    REFUSED("model.commands[4].module", model->commands[4]->module = 3);
    REFUSED("model.origins[2].commands[0]", model->origins[2]->commands = (uint32_t[]){8});
    REFUSED("model.choice_origins", model->n_choice_origins--);
    REFUSED("model.choice_origins[0]", model->choice_origins[0] = 6);
    REFUSED("resources.time_limit", request->resources->time_limit = -1);
    REFUSED("resources.kernel", request->resources->kernel = 4);
    REFUSED("queries", request->n_queries = 0);
}

TEST(rewards_and_players_are_checked)
{
    Onus__Rewards rewards = ONUS__REWARDS__INIT;
    Onus__Rewards *list[] = {&rewards};
    rewards.n_state_rewards = 2;
    rewards.state_rewards = (double[]){1, 2};
    REFUSED("model.rewards[0].state_rewards", model->n_rewards = 1, model->rewards = list);
    rewards.state_rewards[1] = INFINITY;
    REFUSED("model.rewards[0].state_rewards[1]", model->n_rewards = 1, model->rewards = list);
    char *players[] = {"Ann"};
    REFUSED("model.players", model->kind = 1, model->n_players = 1, model->players = players);
    REFUSED("model.state_players", model->kind = 0, model->n_players = 1, model->players = players);
    REFUSED("model.state_players[2]", model->kind = 0, model->n_players = 1,
            model->players = players, model->n_state_players = model->n_choice_offsets - 1,
            model->state_players = (uint32_t[9]){0, 0, 1});
}

TEST(the_game_of_a_query_is_checked)
{
    Onus__Counterexample path = ONUS__COUNTEREXAMPLE__INIT;
    path.n_states = 1;
    path.states = (uint32_t[]){50};
    REFUSED("queries[0].target", query->target = NULL);
    REFUSED("queries[0].target.label", query->target->label = "bat");
    REFUSED("queries[0].target.states[0]", query->target->n_states = 1,
            query->target->states = path.states);
    REFUSED("queries[0].scheme", query->scheme = -1);
    REFUSED("queries[0].scheme_names", query->n_scheme_names = 0);
    REFUSED("queries[0].scheme_names", query->scheme = ONUS__SCHEME__SCHEME_STATES);
    REFUSED("queries[0].scheme_names[0]", query->scheme_names = (char *[]){"h"});
    REFUSED("queries[0].signature", query->scheme = ONUS__SCHEME__SCHEME_SIGNATURE);
    REFUSED("queries[0].signature[1]", query->scheme = ONUS__SCHEME__SCHEME_SIGNATURE,
            query->n_signature = model->n_choice_offsets - 1,
            query->signature = (int32_t[9]){0, 1});
    REFUSED("queries[0].adversary", query->helpers = query->adversary = query->target);
    REFUSED("queries[0].helpers", query->helpers = query->target, query->n_scheme_names = 0,
            query->scheme = 0);
    REFUSED("queries[0].counterexample", query->counterexample = &path);
    REFUSED("queries[0].counterexample.states[0]", query->counterexample = &path,
            query->direction = 1);
    REFUSED("queries[0].direction", query->direction = 1, query->chance = 3);
    REFUSED("queries[0].chance", query->objective = 2, query->chance = 3);
    REFUSED("queries[0].chance", query->chance = 3, model->n_weights = 0, model->weight_kind = 3);
}

TEST(the_options_of_a_query_are_checked)
{
    REFUSED("queries[0].engine", query->engine = ONUS__ENGINE__ENGINE_SEARCH);
    REFUSED("queries[0].epsilon", query->epsilon = NAN);
    REFUSED("queries[0].precision", query->precision = 1e-300);
    REFUSED("queries[0].samples", query->samples = UINT64_MAX);
    REFUSED("queries[0].shard_index", query->shard_index = query->shard_count = 2);
    REFUSED("queries[0].shard_count", query->shard_count = 2, query->explain = true);
    REFUSED("queries[0].actor", query->goal = 1, query->actor = "g=9");
    REFUSED("queries[0].threshold", query->goal = 2, query->actor = "g=0",
            query->threshold = "1/0");
    REFUSED("queries[0].engine", query->goal = 1, query->engine = ONUS__ENGINE__ENGINE_SAMPLE);
}

TEST(a_request_that_is_cut_short_or_has_a_nul_is_refused)
{
    const ProtobufCBinaryData whole = pack_request(pool, sound_request(pool));
    for (size_t length = 0; length + 2 < whole.len; length++)
        CU_ASSERT_EQUAL(
            send_bytes(pool, &onus_entry, (ProtobufCBinaryData){length, whole.data}, NULL)->status,
            ONUS__STATUS__STATUS_INVALID);
    uint8_t *name = memmem(whole.data, whole.len, "bad", 3);
    REQUIRE(name != NULL);
    name[1] = 0;
    expect_refusal(send_bytes(pool, &onus_entry, whole, NULL), "model.labels[0].name");
}

TEST(one_bad_query_does_not_stop_the_others)
{
    const Onus__Request *request = request_everything(pool);
    request->queries[1]->target->label = "nothing";
    const Onus__Response *response = send_request(pool, &onus_entry, request);
    expect_refusal(response, "queries[1].target.label");
    REQUIRE(response->n_results == request->n_queries);
    for (size_t at = 0; at < response->n_results; at++)
        CU_ASSERT_EQUAL(response->results[at]->status != ONUS__STATUS__STATUS_OK, at == 1);
}

TEST(properties_windows_and_automata_are_checked)
{
    Onus__Property reward = ONUS__PROPERTY__INIT;
    reward.measure = ONUS__MEASURE__MEASURE_REWARD;
    Onus__Property bound = ONUS__PROPERTY__INIT;
    bound.measure = ONUS__MEASURE__MEASURE_PROBABILITY;
    bound.comparison = ONUS__COMPARISON__COMPARISON_AT_MOST;
    bound.bound = 1.5;
    Onus__Window window = ONUS__WINDOW__INIT;
    window.counts_rewards = true;
    window.rewards = 7;
    reward.rewards = 7;
    REFUSED("queries[0].objective", query->property = &reward);
    REFUSED("queries[0].objective", query->objective = ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE);
    REFUSED("queries[0].property.rewards", query->property = &reward, query->objective = 1);
    REFUSED("queries[0].property.bound", query->property = &bound);
    bound.bound = 0.5;
    REFUSED("queries[0].aim", query->property = &bound, query->aim = ONUS__AIM__AIM_LOW);
    REFUSED("queries[0].direction", query->property = &bound, query->direction = 1);
    REFUSED("queries[0].windows[0]", query->n_windows = 1,
            query->windows = (Onus__Window *[]){&window});
    REFUSED("queries[0].through", query->objective = 2, query->through = query->target);
    REFUSED("queries[0].automaton", query->objective = ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON);
    Onus__Automaton automaton = ONUS__AUTOMATON__INIT;
    automaton.letter_count = automaton.n_successors = automaton.n_priorities = 1;
    automaton.successors = (uint32_t[]){1};
    automaton.priorities = (uint32_t[]){64};
    REFUSED("queries[0].automaton.successors[0]", query->objective = 3,
            query->automaton = &automaton);
    automaton.successors[0] = 0;
    REFUSED("queries[0].automaton.priorities[0]", query->objective = 3,
            query->automaton = &automaton);
    automaton.priorities[0] = 0;
    REFUSED("queries[0].automaton.letters", query->objective = 3, query->automaton = &automaton);
}

TEST(conflicts_are_found_without_a_model)
{
    REFUSED("queries[0].engine", request->model = NULL, query->goal = 1, query->engine = 3);
}

TEST(states_with_equal_values_get_distinct_names_that_can_be_asked_about)
{
    onus_model model = listed_model(pool, "1; 2 4; 3 4; !; 4");
    model.variables[1].values = ONUS_NEW(pool, uint8_t, 8 * (size_t)model.state_count);
    model.variables++;
    model.variable_count = 1;
    const Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_STATES);
    CHECK_TEXT(spell_values(pool, ask(pool, &onus_entry, request)), "g=0 #1 1/2, g=0 #2 1/2");
    request->queries[0]->goal = ONUS__GOAL__GOAL_POSITIVE;
    request->queries[0]->actor = "g=0 #2";
    const Onus__Result *result = ask(pool, &onus_entry, request);
    CU_ASSERT_EQUAL(result->answer, ONUS__ANSWER__ANSWER_YES);
    CHECK_TEXT(result->actors[0]->name, "g=0 #2");
    request->queries[0]->actor = "g=0";
    CU_ASSERT_EQUAL(ask(pool, &onus_entry, request)->answer, ONUS__ANSWER__ANSWER_NO);
}
