#include "host/cli/analysis.h"

#include "frontends/formats/files.h"

/* The share of the time left that the plugin gets if Graphviz is to run after it. */
static const double share_before_rendering = 0.75;

/* Without a model the plugin still finds options that conflict, before a long build. */
static bool probe(onus_pool *pool, const onus_analysis_job *job, onus_inquiry *inquiry)
{
    ONUS_SCRATCH(scratch, pool->context);
    Onus__Request request = ONUS__REQUEST__INIT;
    request.n_queries = 1;
    Onus__Query query = onus_trial_query(inquiry);
    request.queries = &(Onus__Query *){&query};
    ProtobufCBinaryData packed;
    if (!onus_check_plugin_age(pool->context, job->plugin, &request) ||
        !onus_pack(&scratch, &request.base, &packed))
        return false;
    const Onus__Response *response = onus_call_plugin(&scratch, job->plugin, packed);
    return response != NULL && (strncmp(response->field, "queries", strlen("queries")) != 0 ||
                                onus_conclude_inquiry(pool, inquiry, response));
}

/* Packs the model and the queries, and releases the model. */
static bool pack_request(onus_pool *pool, onus_pool *request_pool, const onus_analysis_job *job,
                         onus_inquiry *inquiry, ProtobufCBinaryData *packed)
{
    ONUS_SCRATCH(scratch, pool->context);
    const char *path = inquiry->settings->operands.items[0];
    Onus__Request request = ONUS__REQUEST__INIT;
    onus_loaded loaded;
    inquiry->model_name = onus_file_name(pool, path);
    return inquiry->model_name != NULL && onus_load_model(&scratch, path, inquiry->load, &loaded) &&
           onus_pose_inquiry(pool, &scratch, inquiry, &loaded, &request) &&
           (job->amend == NULL || job->amend(job->data, &scratch, &loaded.model, &request)) &&
           onus_check_plugin_age(pool->context, job->plugin, &request) &&
           onus_pack(request_pool, &request.base, packed);
}

static bool ask(onus_pool *pool, const onus_analysis_job *job, onus_inquiry *inquiry, double start)
{
    ONUS_SCRATCH(request_pool, pool->context);
    const double share = job->render ? share_before_rendering : 1;
    ProtobufCBinaryData request = {0};
    if (!probe(pool, job, inquiry) || !pack_request(pool, &request_pool, job, inquiry, &request) ||
        !onus_add_resources(&request_pool, inquiry->settings, share, &request))
        return false;
    const double loaded = onus_now();
    const Onus__Response *response = onus_lend_to_plugin(pool, job->plugin, request, &request_pool);
    for (size_t at = 0; at < inquiry->reports.count; at++) {
        inquiry->reports.items[at].load_seconds = loaded - start;
        inquiry->reports.items[at].compute_seconds = onus_now() - loaded;
    }
    return response != NULL && onus_conclude_inquiry(pool, inquiry, response);
}

bool onus_analyze(onus_pool *pool, const onus_analysis_job *job, onus_inquiry *inquiry)
{
    const double start = onus_now();
    return onus_begin_inquiry(pool, inquiry) &&
           (ask(pool, job, inquiry, start) || onus_answer_unknown(pool, inquiry));
}
