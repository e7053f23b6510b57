/* Reward structures. */
#include "tests/prism/helpers.h"

static const char program[] =
    "module A x : [0..2]; [go] x=0 -> 0.5:(x'=1) + 0.5:(x'=2); [] x=0 -> (x'=1); [] x=1 -> "
    "(x'=2);\n"
    "endmodule module B [go] true -> true; endmodule\n"
    "rewards \"r\" true : 1; x>0 : x/2; [go] true : 10; [go] x=0 : -3; [] x<2 : 20+x; endrewards\n"
    "rewards [go] y>0 : 1; endrewards\n"
    "rewards \"late\" true : 1/(x-1); endrewards\n"
    "rewards \"loop\" [] x=2 : 5; endrewards";

static const char *numbers(onus_pool *pool, const double *values, uint32_t count)
{
    onus_text text = onus_text_open(pool);
    for (uint32_t at = 0; values != NULL && at < count; at++)
        onus_text_format(&text, "%s%g", at == 0 ? "" : " ", values[at]);
    return onus_text_finish(&text);
}

static bool build_rewards(onus_pool *pool, const char *text, onus_build_options options,
                          onus_model *model)
{
    onus_network *network = NULL;
    REQUIRE(onus_prism_parse(pool, "m", text, strlen(text), NULL, &network));
    return onus_network_build(pool, network, options, model);
}

TEST(reward_items_add_up_and_a_deadlock_keeps_only_its_state_reward)
{
    onus_model model;
    REQUIRE(
        build_rewards(pool, program, (onus_build_options){.rewards = &(onus_bits){1 | 8}}, &model));
    REQUIRE(model.reward_count == 4);
    CHECK_TEXT(model.rewards[0].name, "r");
    CHECK_TEXT(numbers(pool, model.rewards[0].state_rewards, model.state_count), "1 1.5 2");
    CHECK_TEXT(numbers(pool, model.rewards[0].choice_rewards, model.choice_count), "20 7 21 0");
    CU_ASSERT(model.rewards[0].transition_rewards == NULL);
    CU_ASSERT(model.rewards[2].state_rewards == NULL && model.rewards[3].choice_rewards == NULL);
}

TEST(a_faulty_reward_structure_fails_only_where_it_is_asked_for)
{
    onus_model model;
    onus_strings notes = {0};
    REQUIRE(build_rewards(pool, program, (onus_build_options){.notes = &notes}, &model));
    REQUIRE(model.reward_count == 2 && notes.count == 2);
    CHECK_TEXT(model.rewards[1].name, "loop");
    CHECK_CONTAINS(notes.items[0], "reward structure 2 is left out: m:4:14: unknown name 'y'");
    CHECK_TEXT(notes.items[1], "reward structure 3, \"late\", is left out: m:5:9: this reward is "
                               "infinite or undefined in state (x=1)");

    static const char *const cases[][2] = {
        {"rewards true : 1/x; endrewards", "undefined in state (x=0)"},
        {"rewards mod(1,x)=0 : 1; endrewards", "undefined in state (x=0)"},
        {"rewards true : x>0; endrewards", "a reward must be a number"},
        {"rewards [og] true : 1; endrewards", "unknown action 'og'"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        const char *text =
            onus_format(pool, "module M x : [0..1]; [go] true -> true; endmodule %s", cases[at][0]);
        CU_ASSERT(
            build_rewards(pool, text, (onus_build_options){.rewards = &(onus_bits){0}}, &model));
        CU_ASSERT_FALSE(
            build_rewards(pool, text, (onus_build_options){.rewards = &(onus_bits){1}}, &model));
        CHECK_CONTAINS(take_failure(pool, ONUS_INVALID), cases[at][1]);
    }
}
