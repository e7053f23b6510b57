/* A command line, with an argument per line. */
#include "host/cli/commands.h"
#include "host/query/shard.h"
#include "tests/cli/fuzzing.h"

#include <string.h>

static bool parse(onus_pool *pool, const onus_file *file)
{
    onus_strings arguments = {0};
    for (char *rest = file->bytes; rest != NULL && *rest != '\0';)
        if (!ONUS_PUSH(pool, &arguments, strsep(&rest, "\n")))
            return false;
    onus_host_settings settings;
    onus_shard shard;
    return ONUS_RESERVE(pool, &arguments, 1) &&
           onus_read_arguments(pool, arguments.count, arguments.items, &settings) &&
           (!onus_given(&settings, ONUS_OPTION_SHARD) ||
            onus_read_shard(pool->context, settings.of[ONUS_OPTION_SHARD].text, &shard));
}
