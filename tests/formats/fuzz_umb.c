/* Fuzzes the UMB reader. The input lists the members, since tar's checksums would stop mutations.
 */
#include "tests/formats/support/fixtures.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    FUZZ_POOL(pool);
    fixture members[24];
    const size_t count = split_fixtures(&pool, data, size, members, ONUS_COUNT_OF(members));
    load_with_checks(write_fixture(&pool, archived(&pool, "model.umb", PLAIN, members, count)));
    return 0;
}
