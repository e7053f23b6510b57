#include "tests/support/models.h"
#include "tests/support/runner.h"
#include "wire/message.h"
#include "wire/model_message.h"
#include "wire/scan.h"

static ProtobufCBinaryData pack_model(onus_pool *pool, const onus_model *model, bool with_weights)
{
    const Onus__Model *message = onus_model_to_message(pool, model, with_weights);
    ProtobufCBinaryData packed;
    REQUIRE(message != NULL && onus_pack(pool, &message->base, &packed));
    uint8_t *reference = ONUS_NEW(pool, uint8_t, packed.len);
    REQUIRE(reference != NULL && onus__model__get_packed_size(message) == packed.len);
    CU_ASSERT(memcmp(reference, packed.data, onus__model__pack(message, reference)) == 0);
    return packed;
}

static onus_model unpack_model(onus_pool *pool, ProtobufCBinaryData packed)
{
    const Onus__Model *message =
        onus_unpack(pool, &onus__model__descriptor, packed.data, packed.len);
    onus_model model;
    REQUIRE(message != NULL && onus_model_from_message(pool, message, &model));
    return model;
}

TEST(a_model_survives_the_wire)
{
    for (uint64_t seed = 0; seed < 50; seed++) {
        const onus_model model = random_model(pool, seed, 12);
        const ProtobufCBinaryData first = pack_model(pool, &model, true);
        const onus_model copy = unpack_model(pool, first);
        const ProtobufCBinaryData second = pack_model(pool, &copy, true);
        REQUIRE_FOR(seed, copy.transition_count == model.transition_count && copy.weights != NULL);
        REQUIRE_FOR(seed,
                    first.len == second.len && memcmp(first.data, second.data, first.len) == 0);
    }
}

TEST(weights_that_are_left_out_are_not_taken_for_ones)
{
    const onus_model model = random_model(pool, 1, 12);
    CU_ASSERT_EQUAL(unpack_model(pool, pack_model(pool, &model, false)).weight_kind,
                    ONUS_WEIGHTS_UNKNOWN);
}

TEST(unknown_fields_pass_but_a_repeated_sub_message_does_not)
{
    static const uint8_t from_the_future[] = {0xf8, 0x06, 0x2a, 0x1a, 0x02, 0x08, 0x03};
    static const uint8_t twice[] = {0x1a, 0x00, 0x1a, 0x00};
    const ProtobufCMessageDescriptor *descriptor = &onus__request__descriptor;
    const Onus__Request *request =
        onus_unpack(pool, descriptor, from_the_future, sizeof from_the_future);
    REQUIRE(request != NULL);
    CU_ASSERT_EQUAL(request->resources->threads, 3);
    CU_ASSERT_EQUAL(
        onus_find_field(descriptor, "resources", from_the_future, sizeof from_the_future).len, 2);
    CU_ASSERT_PTR_NULL(onus_unpack(pool, descriptor, twice, sizeof twice));
    CHECK_TEXT(pool->context->message, "resources is given twice");
}
