#include "host/query/request.h"

#include "wire/model_message.h"

#include <math.h>

static bool counts_weights(const Onus__Query *query)
{
    return query->chance >= ONUS__CHANCE__CHANCE_PROBABILITY ||
           (query->property != NULL &&
            query->property->measure >= ONUS__MEASURE__MEASURE_PROBABILITY);
}

static bool counts_rewards(const Onus__Query *query, uint32_t rewards)
{
    for (size_t at = 0; at < query->n_windows; at++)
        if (query->windows[at]->counts_rewards && query->windows[at]->rewards == rewards)
            return true;
    return query->property != NULL && query->property->measure == ONUS__MEASURE__MEASURE_REWARD &&
           query->property->rewards == rewards;
}

bool onus_add_model(onus_pool *pool, const onus_model *model, Onus__Request *request)
{
    bool weights = false;
    for (size_t at = 0; at < request->n_queries; at++)
        weights |= counts_weights(request->queries[at]);
    request->model = onus_model_to_message(pool, model, weights);
    for (uint32_t number = 0; request->model != NULL && number < request->model->n_rewards;
         number++) {
        bool counted = false;
        for (size_t at = 0; at < request->n_queries; at++)
            counted |= counts_rewards(request->queries[at], number);
        Onus__Rewards *rewards = request->model->rewards[number];
        if (!counted)
            rewards->n_state_rewards = rewards->n_choice_rewards = rewards->n_transition_rewards =
                0;
    }
    return request->model != NULL;
}

/* What is left is known only once the model is packed and released. Protobuf reads two messages
 * in a row as one. */
bool onus_add_resources(onus_pool *pool, const onus_host_settings *settings, double share,
                        ProtobufCBinaryData *request)
{
    const onus_context *context = pool->context;
    Onus__Resources resources = ONUS__RESOURCES__INIT;
    resources.threads = context->threads;
    resources.kernel = (Onus__Kernel)settings->of[ONUS_OPTION_KERNEL].count;
    /* To the plugin 0 means no limit, so what is used up becomes the least there is. */
    if (isfinite(context->deadline))
        resources.time_limit = fmax((context->deadline - onus_now()) * share, 1e-9);
    const size_t used = context->memory_used;
    if (context->memory_limit != SIZE_MAX)
        resources.memory_limit = context->memory_limit > used ? context->memory_limit - used : 1;

    Onus__Request rest = ONUS__REQUEST__INIT;
    rest.resources = &resources;
    uint8_t *bytes =
        onus_resize(pool, request->data, request->len + onus__request__get_packed_size(&rest), 1);
    if (bytes == NULL)
        return false;
    request->data = bytes;
    request->len += onus__request__pack(&rest, bytes + request->len);
    return true;
}

/* The ONUS_ABI_MINOR that brought the newest of the query's fields and enum values. Windows,
 * `through` and `steps` come only with a property. */
static uint32_t minor_needed(const Onus__Query *query)
{
    const bool lasso = query->counterexample != NULL && query->counterexample->loop_length > 0;
    return query->property != NULL || query->automaton != NULL || lasso ||
           query->scheme >= ONUS__SCHEME__SCHEME_TURNS ||
           query->chance >= ONUS__CHANCE__CHANCE_LUCK;
}

bool onus_check_plugin_age(onus_context *context, const onus_plugin *plugin,
                           const Onus__Request *request)
{
    for (size_t at = 0; at < request->n_queries; at++)
        if (plugin->abi_minor < minor_needed(request->queries[at]))
            return ONUS_FAIL(context, ONUS_INVALID,
                             "the plugin is too old for this question: it has version %u.%u of the "
                             "interface, and %u.%u is needed",
                             plugin->abi_major, plugin->abi_minor, plugin->abi_major,
                             minor_needed(request->queries[at]));
    return true;
}

static void give_back(void *lender)
{
    onus_pool_close(lender);
}

const Onus__Response *onus_call_plugin(onus_pool *pool, const onus_plugin *plugin,
                                       ProtobufCBinaryData request)
{
    return onus_lend_to_plugin(pool, plugin, request, NULL);
}

const Onus__Response *onus_lend_to_plugin(onus_pool *pool, const onus_plugin *plugin,
                                          ProtobufCBinaryData request, onus_pool *lender)
{
    onus_context *context = pool->context;
    const onus_callbacks callbacks = {context->user, context->progress, context->cancelled};
    onus_bytes packed = {0};
    if (lender != NULL && plugin->abi_minor >= 1)
        (void)plugin->run_on_loan(&(onus_loan){request.data, request.len, lender, give_back},
                                  &callbacks, &packed);
    else
        (void)plugin->run(request.data, request.len, &callbacks, &packed);
    const double deadline = context->deadline;
    onus_enter_overtime(context);
    const Onus__Response *response =
        onus_unpack(pool, &onus__response__descriptor, packed.data, packed.size);
    plugin->release(&packed);
    context->deadline = response != NULL && response->n_results == 0 ? deadline : INFINITY;
    return response;
}
