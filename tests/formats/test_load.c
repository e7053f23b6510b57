#include "frontends/formats/files.h"
#include "frontends/formats/path.h"
#include "tests/formats/support/expectations.h"
#include "tests/support/faults.h"

#include <glob.h>
#include <stdio.h>

#define SAMPLES ONUS_SOURCE_DIR "/tests/formats/samples/"
#define SEEDS ONUS_SOURCE_DIR "/tests/formats/seeds/"

static const char lamp[] =
    "mdp | (uses=0, on=false) init [press] 1:0.75 2:0.25 | (uses=1, on=true) [] 3"
    " | (uses=2, on=false) dark deadlock [] 2 | (uses=1, on=false) [press] 4:0.75 2:0.25"
    " | (uses=2, on=true) [] 2";

static fixture saved_lamp(onus_pool *pool)
{
    onus_loaded loaded;
    uint8_t *bytes = NULL;
    size_t size = 0;
    REQUIRE(onus_load_model(pool, SAMPLES "lamp.prism", (onus_load_options){.constants = "N=2"},
                            &loaded));
    REQUIRE(onus_save_model(pool, &loaded, &bytes, &size));
    return (fixture){"saved", bytes, size};
}

TEST(a_saved_model_reads_back)
{
    CHECK_TEXT(outcome_of_file(pool, saved_lamp(pool)), lamp);
    CHECK_TEXT(outcome_of_file(pool, compressed(pool, "saved", GZIP, saved_lamp(pool))), lamp);
}

TEST(the_stored_saved_model_keeps_its_program)
{
    CHECK_TEXT(outcome_of_path(pool, SAMPLES "saved-1.onus"), lamp);
    onus_loaded loaded;
    onus_bits *states = NULL;
    REQUIRE(onus_load_model(pool, SAMPLES "saved-1.onus", (onus_load_options){0}, &loaded));
    CHECK_TEXT(loaded.format, "saved");
    CHECK_TEXT(loaded.source_name, "lamp.prism");
    CHECK_TEXT(loaded.model.modules[0], "Lamp");
    REQUIRE(onus_prism_select(pool, loaded.program, &loaded.model, "--bad", "worn | uses=N-2",
                              &states));
    CU_ASSERT_EQUAL(states[0], 0x15);

    CU_ASSERT(!onus_load_model(pool, SAMPLES "saved-1.onus",
                               (onus_load_options){.constants = "N=3"}, &loaded));
    CHECK_CONTAINS(take_failure(pool), "was saved with the constants N=2");
    CU_ASSERT(!onus_load_model(pool, SAMPLES "saved-1.onus", (onus_load_options){.max_states = 4},
                               &loaded));
    CHECK_CONTAINS(take_failure(pool), "more states than the limit of 4");
}

TEST(version_1_gets_the_rewards_of_its_source)
{
    static const char toll[] = "ctmc $'toll' | (x=0) init [pay] $5 1:2 [] $1 2:3 | "
                               "(x=1) $0.5 [] $2 2:3 | (x=2) deadlock $1.5 [] 2";
    CHECK_TEXT(outcome_of_path(pool, SAMPLES "saved-1-rewards.onus"), toll);
    CHECK_CONTAINS(outcome_of_path(pool, SAMPLES "toll.prism"), toll);
}

TEST(rewards_can_be_listed_without_being_built)
{
    onus_loaded loaded;
    const onus_load_options options = {.lists_rewards_only = true};
    REQUIRE(onus_load_model(pool, SAMPLES "toll.prism", options, &loaded));
    REQUIRE(loaded.model.reward_count == 2);
    CHECK_TEXT(loaded.model.rewards[0].name, "toll");
    CU_ASSERT_PTR_NULL(loaded.model.rewards[0].state_rewards);
}

TEST(a_saved_model_of_a_later_version_or_cut_short_is_refused)
{
    fixture file = saved_lamp(pool);
    file.size /= 2;
    CHECK_CONTAINS(outcome_of_file(pool, file), "saved: the saved model is damaged or cut short");
    ((uint8_t *)file.bytes)[strlen("..onus-model.")] = 3;
    CHECK_CONTAINS(outcome_of_file(pool, file), "has format version 3, but this release reads");
}

TEST(other_files_are_recognised_and_explained)
{
    static const example examples[] = {
        {" \n", "invalid: model: the file is empty"},
        {"// later\n", "nothing but comments"},
        {"{\n\"jani-version\": 1}", "model: type: this is missing"},
        {"# Reward structure\n# State rewards\n1 0\n", "this is a list of rewards"},
        {"{\"schema\": 1}", "this is JSON, not a model"},
        {"# States\n(x)\n0:(1)\n", "name the .tra file, and Onus finds the .sta"},
        {"0=\"init\"\n0: 0\n", "name the .tra file, and Onus finds the .lab"},
        {"#DECLARATION\ninit\n#END\n", "name the .tra file, and Onus finds the .lab"},
        {"(x=1)\n(x=2)\n", "give it with --counterexample"},
        {"mdp\nmodule M x : bool; endmodule\n", "mdp | (x=false) init deadlock [] 0"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}

TEST(options_apply_to_exported_models_too)
{
    const char *path = write_fixture(pool, text_fixture("m", "2 1\n- 0 -\n0 1 1\n"));
    onus_loaded loaded;
    REQUIRE(onus_load_model(pool, path, (onus_load_options){.constants = "N=1", .max_states = 2},
                            &loaded));
    REQUIRE(loaded.notes.count == 1);
    CHECK_CONTAINS(loaded.notes.items[0], "the constants have no effect");
    CU_ASSERT(!onus_load_model(pool, path, (onus_load_options){.max_states = 1}, &loaded));
    CHECK_TEXT(take_failure(pool), "too large: m: the model has more states than the limit of 1");
}

static bool read_and_save(onus_context *context, const char *model, const char *path)
{
    ONUS_SCRATCH(scratch, context);
    onus_loaded loaded;
    onus_path_file read;
    uint8_t *bytes = NULL;
    size_t size = 0;
    return onus_load_model(&scratch, model, (onus_load_options){0}, &loaded) &&
           (path == NULL || onus_read_path(&scratch, path, &loaded.model, &read)) &&
           onus_save_model(&scratch, &loaded, &bytes, &size);
}

static long fail_each_allocation(onus_context *context, const char *model, const char *path)
{
    const size_t used = context->memory_used;
    for (long successes = 0;; successes++) {
        fail_allocation_after(successes);
        const bool read = read_and_save(context, model, path);
        if (!allocation_failed()) {
            REQUIRE(read);
            return successes;
        }
        REQUIRE(!read && context->status == ONUS_NO_MEMORY && context->memory_used == used);
        onus_recover(context);
    }
}

/* Writes out a seed as its fuzzer does, and returns the number of failures injected. */
static long fail_on_seed(onus_pool *pool, const char *seed)
{
    onus_file file;
    fixture parts[24];
    REQUIRE(onus_read_bytes(pool, seed, &file));
    if (strncmp(file.bytes, "--", 2) != 0)
        return fail_each_allocation(pool->context, seed, NULL);
    const size_t count =
        split_fixtures(pool, (uint8_t *)file.bytes, file.size, parts, ONUS_COUNT_OF(parts));
    remove_fixtures();
    if (strstr(seed, "/seeds/umb/") != NULL)
        return fail_each_allocation(
            pool->context, write_fixture(pool, archived(pool, "m", PLAIN, parts, count)), NULL);
    for (size_t at = 0; at < count; at++)
        write_fixture(pool, parts[at]);
    return fail_each_allocation(pool->context, fixture_path(pool, parts[0].name),
                                strstr(seed, "/seeds/paths/") ? fixture_path(pool, "path") : NULL);
}

TEST(any_allocation_may_fail)
{
    static const char *const parsers[] = {"drn", "explicit", "input", "paths", "saved", "umb"};
    long count = 0;
    for (size_t parser = 0; parser < ONUS_COUNT_OF(parsers); parser++) {
        glob_t seeds;
        REQUIRE(glob(onus_format(pool, SEEDS "%s/good-*", parsers[parser]), 0, NULL, &seeds) == 0);
        for (size_t at = 0; at < seeds.gl_pathc; at++)
            count += fail_on_seed(pool, seeds.gl_pathv[at]);
        globfree(&seeds);
    }
    printf("%ld failures injected ", count);
}
