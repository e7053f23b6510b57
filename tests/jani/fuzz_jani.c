/* Reads any text as a JANI model, builds it, and lowers its properties. */
#include "frontends/jani/jani.h"
#include "tests/prism/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    onus_context context;
    open_fuzz_context(&context);
    ONUS_SCRATCH(pool, &context);
    const char *constants = split_off_constants(&pool, data, &size);
    onus_network *network = NULL;
    onus_properties properties;
    onus_needs needs;
    onus_model model;
    if (!check_outcome(&context, onus_jani_parse(&pool, "fuzz", size == 0 ? "" : (const char *)data,
                                                 size, constants, &network, &properties)) ||
        !check_outcome(&context, onus_find_needs(&pool, &properties, network, &needs)))
        return 0;
    const onus_build_options options = {2000, .rewards = needs.rewards, .decided = needs.decided};
    if (!check_outcome(&context, onus_network_build(&pool, network, options, &model)))
        return 0;
    for (size_t at = 0; at < properties.count; at++) {
        Onus__Query query = ONUS__QUERY__INIT;
        onus_property_words words;
        check_outcome(&context, onus_lower_property(&pool, &properties.items[at], network, &model,
                                                    &query, &words));
    }
    return 0;
}
