/* fuzzing.h: what the fuzz targets of the program's parsers share. */
#ifndef ONUS_TESTS_CLI_FUZZING_H
#define ONUS_TESTS_CLI_FUZZING_H

#include "frontends/formats/files.h"

#include <stdlib.h>

/** Each target defines this. The file is terminated and has no NUL, like one that was read. */
static bool parse(onus_pool *pool, const onus_file *file);

/* A parser fails exactly if it says why, and leaves nothing charged. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    onus_context context;
    onus_context_init(&context);
    onus_pool pool = onus_pool_open(&context);
    onus_file file = {"fuzzed", onus_copy_string(&pool, (const char *)data, size), 0};
    while (file.bytes != NULL && file.bytes[file.size] != '\0')
        file.size++;
    const bool parsed = file.bytes != NULL && parse(&pool, &file);
    onus_pool_close(&pool);
    if (parsed != (context.status == ONUS_OK) || context.memory_used != 0)
        abort();
    return 0;
}

#endif
