#include "host/query/failure.h"

#include <stdlib.h>
#include <string.h>

char *onus_take_failure(onus_pool *pool)
{
    onus_context *context = pool->context;
    if (context->status == ONUS_CANCELLED)
        return NULL;
    char message[sizeof context->message];
    memcpy(message, context->message, sizeof message);
    onus_recover(context);
    return onus_copy_string(pool, message, strlen(message));
}

bool onus_locate_failure(onus_context *context, const char *place, const char *advice)
{
    const onus_status status = context->status;
    if (status != ONUS_INVALID && status != ONUS_TOO_LARGE)
        return false;
    char message[sizeof context->message];
    memcpy(message, context->message, sizeof message);
    onus_recover(context);
    return ONUS_FAIL(context, status, "%s%s%s%s%s", place ? place : "", place ? ": " : "", message,
                     advice ? "; " : "", advice ? advice : "");
}

uint32_t onus_failed_index(const onus_context *context, const char *prefix)
{
    const char *start = strstr(context->field, prefix);
    return start == NULL ? ONUS_NONE : (uint32_t)strtoul(start + strlen(prefix), NULL, 10);
}
