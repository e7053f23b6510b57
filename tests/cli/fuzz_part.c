#include "host/cli/part.h"
#include "tests/cli/fuzzing.h"

static bool parse(onus_pool *pool, const onus_file *file)
{
    onus_parts parts = {0};
    return onus_read_parts(pool, file, &parts) &&
           onus_describe_question(pool, &parts.items[0].report.question) != NULL;
}
