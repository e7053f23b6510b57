/* Fuzzes the readers of explicit files. The input lists a .tra file and those beside it. */
#include "tests/formats/support/fixtures.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"model.tra", "model.lab", "model.sta", "model.chlab"};
    FUZZ_POOL(pool);
    fixture files[ONUS_COUNT_OF(names)];
    const size_t count = split_fixtures(&pool, data, size, files, ONUS_COUNT_OF(files));
    remove_fixtures();
    for (size_t at = 0; at < count; at++)
        write_fixture(&pool, (fixture){names[at], files[at].bytes, files[at].size});
    load_with_checks(fixture_path(&pool, names[0]));
    return 0;
}
