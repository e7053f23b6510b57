#include "tests/support/models.h"
#include "tests/support/runner.h"
#include "wire/message.h"
#include "wire/model_message.h"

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

#define UNPACK(...)                                                                                \
    ((Onus__Request *)onus_unpack(pool, &onus__request__descriptor, (uint8_t[]){__VA_ARGS__},      \
                                  sizeof((uint8_t[]){__VA_ARGS__})))

TEST(unknown_fields_and_groups_pass)
{
    const Onus__Request *request = UNPACK(0xf8, 0x06, 0x2a, 0x1a, 0x02, 0x08, 0x03);
    REQUIRE(request != NULL && request->resources->threads == 3);
    /* Group 15 holds a number and group 14, before and inside the resources. */
    request = UNPACK(0x7b, 0x08, 0x01, 0x73, 0x74, 0x7c, 0x1a, 0x04, 0x7b, 0x7c, 0x08, 0x03);
    REQUIRE(request != NULL && request->resources->threads == 3);
    /* The field `model` as a number is an unknown field. */
    request = UNPACK(0x08, 0x05, 0x1a, 0x02, 0x08, 0x03);
    REQUIRE(request != NULL && request->model == NULL && request->resources->threads == 3);
    CU_ASSERT_PTR_NULL(UNPACK(0x7b, 0x74));
    CHECK_CONTAINS(pool->context->message, "is not protobuf");
}

TEST(a_sub_message_that_is_given_twice_is_merged)
{
    /* Three threads and a memory limit of 9; then, explicitly, no threads. */
    const Onus__Request *request = UNPACK(0x1a, 0x04, 0x08, 0x03, 0x18, 0x09, 0x1a, 0x02, 0x08, 0);
    REQUIRE(request != NULL);
    CU_ASSERT(request->resources->threads == 0 && request->resources->memory_limit == 9);
    /* One query whose target comes in two pieces, with a state each. */
    request = UNPACK(0x12, 14, 0x12, 5, 0x15, 7, 0, 0, 0, 0x12, 5, 0x15, 8, 0, 0, 0);
    REQUIRE(request != NULL && request->n_queries == 1);
    const Onus__StateSet *target = request->queries[0]->target;
    CU_ASSERT(target->n_states == 2 && target->states[0] == 7 && target->states[1] == 8);
}
