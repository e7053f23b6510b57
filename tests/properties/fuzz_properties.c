/* Reads any text as an expression over the states of a small model, and as a properties file. */
#include "frontends/properties/properties.h"
#include "tests/prism/fuzz.h"

static const char text[] =
    "const N = 3; const double p = 0.5; formula f = x + y; label \"l\" = b;\n"
    "module M x : [-2..2]; y : [0..3]; b : bool; endmodule init true endinit\n"
    "rewards \"r\" b : 1; endrewards";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    onus_context context;
    open_fuzz_context(&context);
    ONUS_SCRATCH(pool, &context);
    const char *constants = split_off_constants(&pool, data, &size);
    const char *input = onus_copy_string(&pool, (const char *)data, size);
    onus_network *program = NULL;
    onus_model model;
    if (input == NULL ||
        !onus_prism_build(&pool, "m", text, sizeof text - 1, NULL, 0, &program, &model))
        return 0;
    onus_properties properties;
    onus_needs needs;
    if (check_outcome(&context,
                      onus_read_properties(&pool, "fuzz", input, size, constants, &properties))) {
        check_outcome(&context, onus_find_needs(&pool, &properties, program, &needs));
        for (size_t at = 0; at < properties.count; at++) {
            Onus__Query query = ONUS__QUERY__INIT;
            onus_property_words words;
            check_outcome(&context, onus_lower_property(&pool, &properties.items[at],
                                                        size % 2 == 0 ? program : NULL, &model,
                                                        &query, &words));
        }
        check_outcome(&context, onus_pick_property(&pool, "2", &properties));
    }
    onus_bits *states = NULL;
    check_outcome(&context, onus_prism_select(&pool, program, &model, "--bad", input, &states));
    check_outcome(&context, onus_prism_select(&pool, NULL, &model, "--bad", input, &states));
    return 0;
}
