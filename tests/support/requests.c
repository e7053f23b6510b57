#include "tests/support/requests.h"

#include "tests/support/models.h"
#include "tests/support/runner.h"
#include "wire/model_message.h"

static void start_query(onus_pool *pool, Onus__Query *query, Onus__Scheme scheme)
{
    static char *variables[] = {"g"};
    static char *labels[] = {"A", "B"};
    query->target = onus_new_message(pool, &onus__state_set__descriptor);
    REQUIRE(query->target != NULL);
    query->target->label = "bad";
    query->scheme = scheme;
    const bool labelled =
        scheme == ONUS__SCHEME__SCHEME_LABELS || scheme == ONUS__SCHEME__SCHEME_ANY_LABEL;
    query->scheme_names = labelled ? labels : variables;
    query->n_scheme_names = labelled ? 2 : scheme == ONUS__SCHEME__SCHEME_VARIABLES;
}

Onus__Request *new_request(onus_pool *pool, const onus_model *model, Onus__Scheme scheme)
{
    Onus__Request *request = onus_new_message(pool, &onus__request__descriptor);
    REQUIRE(request != NULL);
    request->model = onus_model_to_message(pool, model, true);
    request->resources = onus_new_message(pool, &onus__resources__descriptor);
    request->queries = onus_new_messages(pool, &onus__query__descriptor, 1);
    request->n_queries = 1;
    REQUIRE(request->model != NULL && request->resources != NULL && request->queries != NULL);
    start_query(pool, request->queries[0], scheme);
    return request;
}

/* Strides that share no factor make neighbouring queries differ in every option. */
static void vary_query(onus_pool *pool, Onus__Query *query, uint32_t number)
{
    start_query(pool, query, (Onus__Scheme)(number % 6));
    query->engine = (Onus__Engine)(number / 2 % 4);
    query->samples = 40;
    query->index = (Onus__Index)(number % 5 == 0);
    query->chance = (Onus__Chance)(number % 7 % 3);
    if (number % 5 == 1)
        query->direction = (Onus__Direction)(1 + number % 2);
    else if (number % 5 == 2 && query->engine != ONUS__ENGINE__ENGINE_SYMBOLIC)
        query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    else
        query->objective = (Onus__Objective)(number / 5 % 3);
    if (number % 11 == 3 && query->engine != ONUS__ENGINE__ENGINE_SYMBOLIC) {
        query->shard_count = 2;
    } else if (number % 8 == 0 || number % 8 == 3) {
        query->goal = (Onus__Goal)(1 + number % 2);
        query->scheme = ONUS__SCHEME__SCHEME_MODULES;
        query->n_scheme_names = 0;
        query->actor = number % 2 == 1 ? "M" : "";
        query->threshold = number % 2 == 1 ? "1/7" : "";
    } else {
        query->explain = number % 3 != 0;
        query->diagram = onus_new_message(pool, &onus__diagram__descriptor);
        REQUIRE(query->diagram != NULL);
        query->diagram->view = (Onus__View)(number / 3 % 4);
        query->diagram->max_nodes = number % 2 * 5;
        query->diagram->show_change = number % 7 == 1;
    }
}

/* Whole rewards, and the players P and Q, who take turns by the state's number. */
static void add_rewards_and_players(onus_pool *pool, onus_model *model)
{
    static char *players[] = {"P", "Q"};
    model->reward_count = 1;
    model->rewards = ONUS_NEW(pool, onus_rewards, 1);
    REQUIRE(model->rewards != NULL);
    *model->rewards = (onus_rewards){"cost", ONUS_NEW(pool, double, model->state_count),
                                     ONUS_NEW(pool, double, model->choice_count), NULL};
    model->player_count = 2;
    model->players = players;
    model->state_players = ONUS_NEW(pool, uint32_t, model->state_count);
    REQUIRE(model->rewards->state_rewards && model->rewards->choice_rewards &&
            model->state_players);
    for (uint32_t state = 0; state < model->state_count; state++) {
        model->rewards->state_rewards[state] = state % 3;
        model->state_players[state] = state % 2;
    }
    for (uint32_t choice = 0; choice < model->choice_count; choice++)
        model->rewards->choice_rewards[choice] = choice % 2;
}

/* G (x=1 => F x>=5) over the letters "x=1", "x>=5" and "neither". */
static Onus__Automaton *response_automaton(onus_pool *pool, uint32_t state_count)
{
    static uint32_t successors[] = {1, 0, 0, 1, 0, 1};
    static uint32_t priorities[] = {1, 2, 2, 1, 2, 1};
    static char *meanings[] = {"", "while x=1 awaits x>=5"};
    Onus__Automaton *automaton = onus_new_message(pool, &onus__automaton__descriptor);
    uint32_t *letters = ONUS_NEW(pool, uint32_t, state_count);
    REQUIRE(automaton != NULL && letters != NULL);
    for (uint32_t state = 0; state < state_count; state++)
        letters[state] = state == 1 ? 0 : state >= 5 ? 1 : 2;
    automaton->letter_count = 3;
    automaton->n_letters = state_count;
    automaton->letters = letters;
    automaton->n_successors = automaton->n_priorities = ONUS_COUNT_OF(successors);
    automaton->successors = successors;
    automaton->priorities = priorities;
    automaton->n_meanings = ONUS_COUNT_OF(meanings);
    automaton->meanings = meanings;
    return automaton;
}

enum { AVOID, REACH, RECUR, AUTOMATON, CUMULATIVE, INSTANT };
enum { ALL, SOME, PROBABILITY, REWARD, TIME };
enum { NO_WINDOW, STEPS, REWARDS };

static const struct {
    long measure, objective, window;
    double bound; /* At least that; below 0 for none. */
    bool backward;
} properties[] = {
    {PROBABILITY, REACH, NO_WINDOW, -1, false},
    {PROBABILITY, AVOID, STEPS, -1, false},
    {PROBABILITY, REACH, REWARDS, -1, false},
    {PROBABILITY, AVOID, NO_WINDOW, 0.7, false},
    {PROBABILITY, RECUR, NO_WINDOW, 1, false},
    {PROBABILITY, AVOID, NO_WINDOW, 1, true},
    {PROBABILITY, AUTOMATON, NO_WINDOW, 1, false},
    {REWARD, REACH, NO_WINDOW, -1, false},
    {REWARD, CUMULATIVE, NO_WINDOW, -1, false},
    {REWARD, INSTANT, NO_WINDOW, 0.5, false},
    {TIME, REACH, NO_WINDOW, 3, false},
    {ALL, AUTOMATON, NO_WINDOW, -1, true},
    {ALL, REACH, STEPS, -1, false},
    {ALL, REACH, NO_WINDOW, -1, true},
    {SOME, REACH, NO_WINDOW, -1, false},
};

static void vary_property(onus_pool *pool, Onus__Query *query, uint32_t number, uint32_t states)
{
    static const Onus__Scheme schemes[] = {ONUS__SCHEME__SCHEME_MODULES, ONUS__SCHEME__SCHEME_TURNS,
                                           ONUS__SCHEME__SCHEME_ANY_LABEL,
                                           ONUS__SCHEME__SCHEME_PLAYERS};
    const __typeof__(*properties) *row = &properties[number % ONUS_COUNT_OF(properties)];
    start_query(pool, query, schemes[number % 4]);
    query->property = onus_new_message(pool, &onus__property__descriptor);
    query->windows = onus_new_messages(pool, &onus__window__descriptor, 1);
    REQUIRE(query->property != NULL && query->windows != NULL);
    query->objective = (Onus__Objective)row->objective;
    query->direction = (Onus__Direction)row->backward;
    query->steps = row->objective >= CUMULATIVE ? 3 : 0;
    query->automaton = row->objective == AUTOMATON ? response_automaton(pool, states) : NULL;
    query->n_windows = row->window != NO_WINDOW;
    query->windows[0]->counts_rewards = row->window == REWARDS;
    query->windows[0]->least = number % 2;
    query->windows[0]->bounded = true;
    query->windows[0]->most = 4;
    query->property->measure = (Onus__Measure)row->measure;
    query->property->comparison = (Onus__Comparison)(row->bound >= 0);
    query->property->bound = row->bound;
    if (row->measure >= PROBABILITY) {
        query->property->optimum = (Onus__Optimum)(1 + number / 2 % 2);
        query->chance =
            number % 3 == 0 ? ONUS__CHANCE__CHANCE_LUCK : ONUS__CHANCE__CHANCE_UNSPECIFIED;
    }
    query->engine = number % 7 == 2 ? ONUS__ENGINE__ENGINE_SAMPLE : ONUS__ENGINE__ENGINE_AUTO;
    query->samples = 40;
    query->explain = number < ONUS_COUNT_OF(properties);
    query->diagram = query->explain ? onus_new_message(pool, &onus__diagram__descriptor) : NULL;
}

Onus__Request *request_everything(onus_pool *pool)
{
    enum {
        PLAIN = 48,
        QUERIES = PLAIN + 2 * ONUS_COUNT_OF(properties),
        SEED_WITH_RESPONSIBILITY = 7
    };
    onus_model model = random_model(pool, SEED_WITH_RESPONSIBILITY, 9);
    add_rewards_and_players(pool, &model);
    Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_MODULES);
    request->n_queries = QUERIES;
    request->queries = onus_new_messages(pool, &onus__query__descriptor, QUERIES);
    REQUIRE(request->queries != NULL);
    for (uint32_t number = 0; number < PLAIN; number++)
        vary_query(pool, request->queries[number], number);
    for (uint32_t number = PLAIN; number < QUERIES; number++)
        vary_property(pool, request->queries[number], number - PLAIN, model.state_count);
    return request;
}

ProtobufCBinaryData pack_request(onus_pool *pool, const Onus__Request *request)
{
    ProtobufCBinaryData packed;
    REQUIRE(onus_pack(pool, &request->base, &packed));
    return packed;
}

Onus__Response *send_bytes(onus_pool *pool, const onus_plugin *plugin, ProtobufCBinaryData request,
                           const onus_callbacks *callbacks)
{
    onus_bytes bytes;
    const int32_t status = plugin->run(request.data, request.len, callbacks, &bytes);
    Onus__Response *response =
        onus_unpack(pool, &onus__response__descriptor, bytes.data, bytes.size);
    plugin->release(&bytes);
    REQUIRE(response != NULL && (int32_t)response->status == status);
    return response;
}

Onus__Response *send_request(onus_pool *pool, const onus_plugin *plugin,
                             const Onus__Request *request)
{
    return send_bytes(pool, plugin, pack_request(pool, request), NULL);
}

Onus__Result *ask(onus_pool *pool, const onus_plugin *plugin, const Onus__Request *request)
{
    const Onus__Response *response = send_request(pool, plugin, request);
    CHECK_TEXT(response->message, "");
    REQUIRE(response->status == ONUS__STATUS__STATUS_OK && response->n_results > 0);
    return response->results[0];
}

const char *spell_values(onus_pool *pool, const Onus__Result *result)
{
    onus_text text = onus_text_open(pool);
    for (size_t at = 0; at < result->n_actors && result->actors[at]->value > 0; at++)
        onus_text_format(&text, "%s%s %s", at == 0 ? "" : ", ", result->actors[at]->name,
                         result->actors[at]->exact);
    const char *spelled = onus_text_finish(&text);
    REQUIRE(spelled != NULL);
    return spelled;
}
