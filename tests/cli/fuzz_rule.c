#include "host/nightly/rule.h"
#include "tests/cli/fuzzing.h"

static bool parse(onus_pool *pool, const onus_file *file)
{
    onus_check_rule rule;
    if (!onus_read_rule(pool, file->bytes, &rule))
        return false;
    if (rule.kind == ONUS_RULE_BOUND &&
        onus_may_meet(&rule, &rule.bound) != ((rule.allowed & ONUS_EQUAL) != 0))
        abort();
    return true;
}
