/* Fuzzes the reading of DRN files. Formats are known by content, so the seeds steer it. */
#include "tests/formats/support/fixtures.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FUZZ_POOL(pool);
    load_with_checks(write_fixture(&pool, (fixture){"model.drn", data, size}));
    return 0;
}
