/* Builds any text as a program. A model that results must pass the plugin's checks. */
#include "tests/prism/fuzz.h"
#include "wire/model_message.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    onus_context context;
    open_fuzz_context(&context);
    ONUS_SCRATCH(pool, &context);
    const char *constants = split_off_constants(&pool, data, &size);
    onus_network *program = NULL;
    onus_model model;
    if (!check_outcome(&context, onus_prism_build(&pool, "fuzz", (const char *)data, size,
                                                  constants, 500, &program, &model)))
        return 0;
    const Onus__Model *message = onus_model_to_message(&pool, &model, true);
    if (message != NULL && !onus_model_from_message(&pool, message, &model) &&
        context.status == ONUS_INVALID)
        abort();
    return 0;
}
