/* Fuzzes the reader of counterexamples. The input lists a model and a path. */
#include "frontends/formats/path.h"
#include "tests/formats/support/fixtures.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FUZZ_POOL(pool);
    pool.context->memory_limit = 64 << 20;
    pool.context->deadline = onus_now() + 2;
    fixture files[2];
    if (split_fixtures(&pool, data, size, files, 2) < 2)
        return 0;
    const char *model = write_fixture(&pool, (fixture){"model", files[0].bytes, files[0].size});
    const char *file = write_fixture(&pool, (fixture){"path", files[1].bytes, files[1].size});
    onus_loaded loaded;
    onus_path_file path;
    if (!onus_load_model(&pool, model, (onus_load_options){.max_states = 100}, &loaded) ||
        !onus_read_path(&pool, file, &loaded.model, &path)) {
        if (pool.context->status == ONUS_OK)
            abort();
        return 0;
    }
    if (path.loop_length >= path.state_count ||
        (path.mover_count > 0 && path.mover_count != path.state_count - 1))
        abort();
    for (size_t at = 0; at < path.state_count; at++)
        if (path.states[at] >= loaded.model.state_count || path.lines[at] == 0)
            abort();
    return 0;
}
