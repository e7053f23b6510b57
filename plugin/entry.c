#include "onus/plugin.h"

#include "plugin/request.h"
#include "wire/message.h"

#include <fenv.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>

static void release(onus_bytes *response)
{
    if (response == NULL)
        return;
    free(response->data);
    *response = (onus_bytes){0};
}

/* The response outlives the call, so it is not in a pool. */
static bool hand_over(onus_context *context, const Onus__Response *message, onus_bytes *response)
{
    size_t size = 0;
    if (!onus_packed_size(context, &message->base, &size) || !onus_charge(context, size))
        return false;
    *response = (onus_bytes){malloc(size + 1), size};
    if (response->data == NULL ? ONUS_OUT_OF_MEMORY(context)
                               : onus_pack_into(context, &message->base, response->data))
        return true;
    release(response);
    return false;
}

static int32_t respond(onus_context *context, const onus_loan *loan, onus_bytes *response)
{
    ONUS_SCRATCH(pool, context);
    Onus__Response answer = ONUS__RESPONSE__INIT;
    if (onus_answer_request(&pool, loan, &answer)) {
        context->deadline = INFINITY; /* What was found in time is worth delivering. */
        if (hand_over(context, &answer, response))
            return answer.status;
    }
    onus_pool_close(&pool);
    onus_context unlimited;
    onus_context_init(&unlimited);
    Onus__Response failure = ONUS__RESPONSE__INIT;
    failure.status = (Onus__Status)context->status;
    failure.message = context->message;
    failure.field = context->field;
    return hand_over(&unlimited, &failure, response) ? (int32_t)failure.status : ONUS_NO_MEMORY;
}

static int32_t run_on_loan(const onus_loan *loan, const onus_callbacks *callbacks,
                           onus_bytes *response)
{
    if (response == NULL)
        return ONUS_INVALID;
    *response = (onus_bytes){0};
    onus_context context;
    onus_context_init(&context);
    if (callbacks != NULL) {
        context.user = callbacks->user;
        context.progress = callbacks->progress;
        context.cancelled = callbacks->cancelled;
    }
    /* Whatever the host has set: decimal points, rounding to nearest, and no traps. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0)
        return ONUS_NO_MEMORY;
    const locale_t hosts_locale = uselocale(plain);
    fenv_t hosts_arithmetic;
    fegetenv(&hosts_arithmetic);
    fesetenv(FE_DFL_ENV);
    const int32_t status = respond(&context, loan != NULL ? loan : &(onus_loan){0}, response);
    fesetenv(&hosts_arithmetic);
    uselocale(hosts_locale);
    freelocale(plain);
    return status;
}

static int32_t run(const uint8_t *request, size_t size, const onus_callbacks *callbacks,
                   onus_bytes *response)
{
    return run_on_loan(&(onus_loan){.request = request, .size = size}, callbacks, response);
}

const onus_plugin onus_entry = {
    .abi_major = ONUS_ABI_MAJOR,
    .abi_minor = ONUS_ABI_MINOR,
    .version = ONUS_VERSION,
    .run = run,
    .release = release,
    .run_on_loan = run_on_loan,
};
