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
    query->scheme_names = scheme == ONUS__SCHEME__SCHEME_LABELS ? labels : variables;
    query->n_scheme_names = scheme == ONUS__SCHEME__SCHEME_LABELS      ? 2
                            : scheme == ONUS__SCHEME__SCHEME_VARIABLES ? 1
                                                                       : 0;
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

Onus__Request *request_everything(onus_pool *pool)
{
    enum { QUERIES = 48, SEED_WITH_RESPONSIBILITY = 7 };
    const onus_model model = random_model(pool, SEED_WITH_RESPONSIBILITY, 9);
    Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_MODULES);
    request->n_queries = QUERIES;
    request->queries = onus_new_messages(pool, &onus__query__descriptor, QUERIES);
    REQUIRE(request->queries != NULL);
    for (uint32_t number = 0; number < QUERIES; number++)
        vary_query(pool, request->queries[number], number);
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
