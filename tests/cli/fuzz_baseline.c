/* Reads a baseline, writes it and reads it again, and compares it with an empty result. */
#include "host/nightly/compare.h"
#include "host/nightly/names.h"
#include "tests/cli/fuzzing.h"

static bool parse(onus_pool *pool, const onus_file *file)
{
    onus_snapshot before;
    if (!onus_read_baseline(pool, file, &before))
        return false;
    onus_text text = onus_text_open(pool);
    onus_write_baseline(&text, &before);
    onus_snapshot again;
    const onus_file written = {"written", onus_text_finish(&text), text.bytes.count};
    if (written.bytes == NULL || !onus_read_baseline(pool, &written, &again))
        abort();
    for (size_t at = 0; at < before.standings.count; at++)
        if (!onus_reorder_actor(pool, before.standings.items[at].name,
                                before.standings.items[at].kind, NULL))
            return false;

    const onus_check check = {.tolerance.exact = "0"};
    const onus_snapshot after = {before.question, "safe", .unlisted.exact = "0"};
    const onus_nights nights = {&check, &before, &after, &(onus_source){0}, {0}};
    onus_check_outcome outcome = {.name = "fuzzed"};
    if (!onus_compare_nights(pool, &nights, &outcome))
        return false;
    onus_write_outcome(&text, &outcome, false);
    return true;
}
