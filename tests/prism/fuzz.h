/* fuzz.h: what the fuzz targets of the PRISM language share. */
#ifndef ONUS_TESTS_PRISM_FUZZ_H
#define ONUS_TESTS_PRISM_FUZZ_H

#include "frontends/prism/prism.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/** A context whose limits keep each run short. */
static inline void open_fuzz_context(onus_context *context)
{
    onus_context_init(context);
    context->memory_limit = 64 << 20;
    context->deadline = onus_now() + 0.25;
}

/** Aborts unless a call has failed with a reason, or else succeeded without one. */
static inline bool check_outcome(onus_context *context, bool succeeded)
{
    if (succeeded != (context->status == ONUS_OK))
        abort();
    onus_recover(context);
    return succeeded;
}

/** The input up to its first NUL is one text, and the rest gives the constants. NULL if there
 *  are none. */
static inline const char *split_off_constants(onus_pool *pool, const uint8_t *data, size_t *size)
{
    const uint8_t *end = *size == 0 ? NULL : memchr(data, '\0', *size);
    if (end == NULL)
        return NULL;
    const size_t rest = *size - (size_t)(end + 1 - data);
    *size = (size_t)(end - data);
    return onus_copy_string(pool, (const char *)end + 1, rest);
}

#endif
