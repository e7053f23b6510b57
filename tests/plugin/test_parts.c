/* Merging refuses what does not belong together. */
#include "onus/plugin.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

static ProtobufCBinaryData part_of(onus_pool *pool, uint32_t length, uint32_t index, uint32_t count)
{
    const onus_model model = chain_model(pool, length, 1);
    const Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_STATES);
    request->queries[0]->shard_index = index;
    request->queries[0]->shard_count = count;
    return ask(pool, &onus_entry, request)->part;
}

static const char *merge(onus_pool *pool, ProtobufCBinaryData first, ProtobufCBinaryData second)
{
    Onus__Request request = ONUS__REQUEST__INIT;
    request.n_parts = 2;
    request.parts = (ProtobufCBinaryData[]){first, second};
    const Onus__Response *response = send_request(pool, &onus_entry, &request);
    return response->n_results == 1 ? spell_values(pool, response->results[0]) : response->message;
}

TEST(parts_of_a_game_that_auto_solves_symbolically_merge_to_its_exact_values)
{
    CHECK_CONTAINS(merge(pool, part_of(pool, 50, 1, 2), part_of(pool, 50, 0, 2)),
                   "x=0,g=0 1/50, x=1,g=0 1/50");
}

TEST(missing_repeated_foreign_and_damaged_parts_are_refused)
{
    const ProtobufCBinaryData first = part_of(pool, 2, 0, 2);
    const ProtobufCBinaryData second = part_of(pool, 2, 1, 2);
    CHECK_TEXT(merge(pool, first, second), "x=0,g=0 1/2, x=1,g=0 1/2");
    CHECK_CONTAINS(merge(pool, first, first), "parts[1] is repeated: shard 1/2");
    CHECK_CONTAINS(merge(pool, first, part_of(pool, 3, 1, 2)), "parts[1] is foreign");
    CHECK_CONTAINS(merge(pool, first, part_of(pool, 2, 1, 3)), "parts[1] is foreign");
    CHECK_CONTAINS(merge(pool, part_of(pool, 2, 0, 4), part_of(pool, 2, 2, 4)),
                   "missing: 2/4, 4/4");
    for (size_t at = 2; at < second.len; at++) {
        second.data[at] ^= 1;
        CHECK_CONTAINS(merge(pool, first, second), "parts[1] is damaged");
        second.data[at] ^= 1;
    }
    second.data[1] = 3; /* The format version. */
    CHECK_CONTAINS(merge(pool, first, second), "later release");
}
