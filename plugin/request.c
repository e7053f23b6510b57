#include "plugin/request.h"

#include "plugin/analysis.h"
#include "plugin/conflicts.h"
#include "plugin/parts.h"
#include "wire/fields.h"
#include "wire/message.h"
#include "wire/model_message.h"

#include <math.h>

static bool apply_resources(onus_context *context, const Onus__Resources *resources, double start,
                            onus_kernel *kernel)
{
    *kernel = onus_widest_kernel();
    if (resources == NULL)
        return true;
    if (!(resources->time_limit >= 0))
        return ONUS_REJECT(context, "resources.time_limit",
                           "resources.time_limit is %g, but must not be below 0",
                           resources->time_limit);
    if ((onus_kernel)resources->kernel > *kernel)
        return ONUS_REJECT(context, "resources.kernel",
                           "resources.kernel: this processor does not have those instructions");
    if (resources->kernel != ONUS__KERNEL__KERNEL_AUTO)
        *kernel = (onus_kernel)resources->kernel;
    if (resources->threads > 0)
        context->threads = resources->threads;
    if (resources->time_limit > 0)
        context->deadline = start + resources->time_limit;
    if (resources->memory_limit > 0 && resources->memory_limit < SIZE_MAX)
        context->memory_limit = (size_t)resources->memory_limit;
    return true;
}

/* The limits must hold while the rest is decoded, so they are read first. */
static bool read_resources(onus_context *context, const uint8_t *bytes, size_t size,
                           onus_kernel *kernel)
{
    ONUS_SCRATCH(scratch, context);
    const double start = onus_now();
    onus_span packed;
    if (!onus_gather_field(&scratch, &onus__request__descriptor, "resources",
                           (onus_span){bytes, size}, &packed))
        return false;
    const Onus__Resources *resources =
        onus_unpack(&scratch, &onus__resources__descriptor, packed.bytes, packed.size);
    if (context->status == ONUS_INVALID)
        onus_recover(context); /* Decoding the whole request names the field. */
    return context->status == ONUS_OK && apply_resources(context, resources, start, kernel);
}

/* Moves the context's failure into a query's result. */
static bool report_failure(onus_pool *pool, Onus__Result *result, Onus__Response *response)
{
    onus_context *context = pool->context;
    if (context->status == ONUS_CANCELLED || context->status == ONUS_NO_MEMORY)
        return false;
    onus__result__init(result);
    result->status = (Onus__Status)context->status;
    result->message = onus_copy_string(pool, context->message, strlen(context->message));
    result->field = onus_copy_string(pool, context->field, strlen(context->field));
    if (result->message == NULL || result->field == NULL)
        return false;
    if (response->status == ONUS__STATUS__STATUS_OK) {
        response->status = result->status;
        response->message = result->message;
        response->field = result->field;
    }
    onus_recover(context);
    return true;
}

static bool answer_queries(onus_pool *pool, const Onus__Request *request, onus_kernel kernel,
                           Onus__Response *response)
{
    onus_context *context = pool->context;
    const double deadline = context->deadline;
    /* So a host can have its queries checked before it builds the model. */
    for (size_t at = 0; request->model == NULL && at < request->n_queries; at++)
        if (!onus_check_conflicts(context, request->queries[at], at))
            return false;
    onus_model model;
    if (!onus_model_from_message(pool, request->model, &model))
        return false;
    if (request->n_queries == 0)
        return ONUS_REJECT(context, "queries", "queries is empty");
    response->n_results = request->n_queries;
    response->results = onus_new_messages(pool, &onus__result__descriptor, request->n_queries);
    for (size_t at = 0; response->results != NULL && at < request->n_queries; at++) {
        ONUS_SCRATCH(kept, context);
        context->deadline = deadline;
        if (onus_analyse(&kept, request, &model, at, kernel, response->results[at])) {
            onus_pool_adopt(pool, &kept);
            continue;
        }
        onus_pool_close(&kept);
        if (!report_failure(pool, response->results[at], response))
            return false;
    }
    return response->results != NULL;
}

bool onus_answer_request(onus_pool *pool, const onus_loan *loan, Onus__Response *response)
{
    const size_t size = loan->request == NULL ? 0 : loan->size;
    onus_kernel kernel = ONUS_PORTABLE;
    if (!read_resources(pool->context, loan->request, size, &kernel))
        return false;
    const Onus__Request *request =
        onus_unpack(pool, &onus__request__descriptor, loan->request, size);
    if (request == NULL)
        return false;
    if (loan->give_back != NULL)
        loan->give_back(loan->lender);
    if (request->n_parts == 0)
        return answer_queries(pool, request, kernel, response);
    if (request->model != NULL || request->n_queries > 0)
        return ONUS_REJECT(pool->context, "parts", "parts cannot come with a model or queries");
    response->n_results = 1;
    response->results = ONUS_NEW(pool, Onus__Result *, 1);
    return response->results != NULL &&
           onus_merge_parts(pool, request->parts, request->n_parts, &response->results[0]);
}
