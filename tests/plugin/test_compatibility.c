/* What programs that were written against a release rely on. Nothing here may ever change; new
 * members, fields and values are only added. */
#include "onus/plugin.h"
#include "proto/onus.pb-c.h"
#include "shapley/values.h"
#include "tests/support/runner.h"
#include "transforms/transform.h"
#include "viz/diagram.h"

#include <stdio.h>

TEST(the_entry_struct_keeps_its_layout)
{
    const size_t word = sizeof(void *);
    CU_ASSERT_EQUAL(onus_entry.abi_major, 1);
    CU_ASSERT_EQUAL(offsetof(onus_plugin, abi_major), 0);
    CU_ASSERT_EQUAL(offsetof(onus_plugin, abi_minor), 4);
    CU_ASSERT_EQUAL(offsetof(onus_plugin, version), 8);
    CU_ASSERT_EQUAL(offsetof(onus_plugin, run), 8 + word);
    CU_ASSERT_EQUAL(offsetof(onus_plugin, release), 8 + 2 * word);
    CU_ASSERT_EQUAL(offsetof(onus_plugin, run_on_loan), 8 + 3 * word);
    CU_ASSERT_EQUAL(sizeof(onus_loan), 4 * word);
    CU_ASSERT_EQUAL(offsetof(onus_bytes, size), word);
    CU_ASSERT_EQUAL(sizeof(onus_bytes), 2 * word);
    CU_ASSERT_EQUAL(offsetof(onus_callbacks, progress), word);
    CU_ASSERT_EQUAL(offsetof(onus_callbacks, cancelled), 2 * word);
    CU_ASSERT_EQUAL(sizeof(onus_callbacks), 3 * word);
}

static void describe_message(onus_text *text, const ProtobufCMessageDescriptor *message)
{
    static const char *const types[] = {"int32",    "sint32", "sfixed32", "int64",  "sint64",
                                        "sfixed64", "uint32", "fixed32",  "uint64", "fixed64",
                                        "float",    "double", "bool",     "",       "string",
                                        "bytes",    ""};
    for (size_t at = 0; at < message->n_fields; at++) {
        const ProtobufCFieldDescriptor *field = &message->fields[at];
        const char *type = types[field->type];
        if (field->type == PROTOBUF_C_TYPE_MESSAGE) {
            type = ((const ProtobufCMessageDescriptor *)field->descriptor)->short_name;
            describe_message(text, field->descriptor);
        } else if (field->type == PROTOBUF_C_TYPE_ENUM) {
            const ProtobufCEnumDescriptor *values = field->descriptor;
            type = values->short_name;
            for (size_t place = 0; place < values->n_values; place++)
                onus_text_format(text, "\n%s = %d\n", values->values[place].name,
                                 values->values[place].value);
        }
        onus_text_format(text, "\n%s.%s = %u %s%s\n", message->short_name, field->name, field->id,
                         field->label == PROTOBUF_C_LABEL_REPEATED ? "repeated " : "", type);
    }
}

TEST(every_released_field_keeps_its_number_and_type)
{
    onus_text text = onus_text_open(pool);
    describe_message(&text, &onus__request__descriptor);
    describe_message(&text, &onus__response__descriptor);
    describe_message(&text, &onus__part__descriptor);
    describe_message(&text, &onus__saved_model__descriptor);
    const char *schema = onus_text_finish(&text);
    FILE *released = fopen(ONUS_SOURCE_DIR "/tests/plugin/released_fields.txt", "r");
    REQUIRE(schema != NULL && released != NULL);
    char line[128] = "\n";
    size_t count = 0;
    for (; fgets(line + 1, sizeof line - 1, released) != NULL; count++)
        CHECK_TEXT(strstr(schema, line) != NULL ? line : "nothing like it", line);
    CU_ASSERT(fclose(released) == 0 && count > 150);
}

/* The plugin converts these by casting. */
#define SAME(ours, theirs)                                                                         \
    _Static_assert((int)(ours) == (int)(theirs), #ours " differs from the proto")
SAME(ONUS_TOO_LARGE, ONUS__STATUS__STATUS_TOO_LARGE);
SAME(ONUS_CTMC, ONUS__MODEL_KIND__MODEL_KIND_CTMC);
SAME(ONUS_WEIGHTS_PARAMETRIC, ONUS__WEIGHT_KIND__WEIGHT_KIND_PARAMETRIC);
SAME(ONUS_PATH_INSTANT, ONUS__OBJECTIVE__OBJECTIVE_INSTANT);
SAME(ONUS_UNAVOIDABLE, ONUS__VERDICT__VERDICT_UNAVOIDABLE);
SAME(ONUS_UNKNOWN, ONUS__ANSWER__ANSWER_UNKNOWN);
SAME(ONUS_BY_PLAYERS, ONUS__SCHEME__SCHEME_PLAYERS);
SAME(ONUS_OPTIMISTIC, ONUS__DIRECTION__DIRECTION_OPTIMISTIC);
SAME(ONUS_CHANCE_LUCK, ONUS__CHANCE__CHANCE_LUCK);
SAME(ONUS_BANZHAF, ONUS__INDEX__INDEX_BANZHAF);
SAME(ONUS_SAMPLE, ONUS__ENGINE__ENGINE_SAMPLE);
SAME(ONUS_ESTIMATED, ONUS__ACCURACY__ACCURACY_ESTIMATED);
SAME(ONUS_PLAYER_ACTOR, ONUS__ACTOR_KIND__ACTOR_KIND_PLAYER);
SAME(ONUS_VIEW_FULL, ONUS__VIEW__VIEW_FULL);
SAME(ONUS_AVX512, ONUS__KERNEL__KERNEL_AVX512);
