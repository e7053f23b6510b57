/* Merging refuses what does not belong together. */
#include "onus/plugin.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>

static ProtobufCBinaryData part_of(onus_pool *pool, uint32_t length, uint32_t index, uint32_t count)
{
    const onus_model model = chain_model(pool, length, 1);
    const Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_STATES);
    request->queries[0]->shard_index = index;
    request->queries[0]->shard_count = count;
    return ask(pool, &onus_entry, request)->part;
}

static const Onus__Response *send_parts(onus_pool *pool, ProtobufCBinaryData first,
                                        ProtobufCBinaryData second)
{
    Onus__Request request = ONUS__REQUEST__INIT;
    request.n_parts = 2;
    request.parts = (ProtobufCBinaryData[]){first, second};
    return send_request(pool, &onus_entry, &request);
}

static const char *merge(onus_pool *pool, ProtobufCBinaryData first, ProtobufCBinaryData second)
{
    const Onus__Response *response = send_parts(pool, first, second);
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

TEST(a_part_with_any_other_option_is_foreign)
{
    const onus_model model = chain_model(pool, 2, 1);
    const Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_STATES);
    Onus__Query *query = request->queries[0];
    query->shard_count = 2;
    const ProtobufCBinaryData first = ask(pool, &onus_entry, request)->part;
    query->shard_index = 1;
    request->resources->threads = 3;
    CHECK_CONTAINS(merge(pool, first, ask(pool, &onus_entry, request)->part), "1/2");
    query->chance = ONUS__CHANCE__CHANCE_ADVERSARY;
    CHECK_CONTAINS(merge(pool, first, ask(pool, &onus_entry, request)->part), "is foreign");
}

static ProtobufCBinaryData released_part(onus_pool *pool, const char *name, int shard)
{
    enum { ROOM = 8192 };
    const char *path =
        onus_format(pool, ONUS_SOURCE_DIR "/tests/plugin/released_parts/%s-%d.bin", name, shard);
    ProtobufCBinaryData part = {0, ONUS_NEW(pool, uint8_t, ROOM)};
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL && part.data != NULL);
    part.len = fread(part.data, 1, ROOM, file);
    REQUIRE(fclose(file) == 0 && part.len < ROOM);
    return part;
}

/* The expected numbers are those to which the release that wrote the parts merged them. */
TEST(parts_of_version_1_merge_as_they_did)
{
    static const struct {
        const char *parts, *actor;
        double value, low, high;
    } runs[] = {
        {"winners", "Rebeca", 2.0 / 3, 2.0 / 3, 2.0 / 3},
        {"draws", "Rebeca", 0.664, 0.5843498743298052, 0.7378508317281492},
        {"banzhaf", "Rebeca", 0.716, 0.5896051191094815, 0.8171039916681258},
        {"brackets", "Dispatcher", 0.16041344694073517, 0.16041343050740148, 0.16041346337406887},
        {"sampled-brackets", "Dispatcher", 0.15731371621880572, 0.11402796658337841,
         0.20239434898275308},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(runs); at++) {
        const Onus__Response *response = send_parts(pool, released_part(pool, runs[at].parts, 2),
                                                    released_part(pool, runs[at].parts, 1));
        REQUIRE_FOR(at, response->n_results == 1 && response->results[0]->n_actors > 0);
        const Onus__Actor *actor = response->results[0]->actors[0];
        CHECK_TEXT(actor->name, runs[at].actor);
        REQUIRE_FOR(at, fabs(actor->value - runs[at].value) < 1e-12 &&
                            fabs(actor->low - runs[at].low) < 1e-12 &&
                            fabs(actor->high - runs[at].high) < 1e-12);
    }
}
