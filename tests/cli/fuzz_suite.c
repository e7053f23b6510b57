#include "host/nightly/suite.h"
#include "tests/cli/fuzzing.h"

static bool parse(onus_pool *pool, const onus_file *file)
{
    onus_suite suite;
    return onus_read_suite(pool, "nightly/suite.json", file, &suite);
}
