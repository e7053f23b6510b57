/* What networks can say and the PRISM language cannot. The tests parse a program and then edit it.
 */
#include "frontends/network/network.h"
#include "tests/prism/helpers.h"

static onus_network *parse(onus_pool *pool, const char *text)
{
    onus_network *network = NULL;
    REQUIRE(onus_prism_parse(pool, "m", text, strlen(text), NULL, &network));
    return network;
}

static onus_model explore(onus_pool *pool, const onus_network *network)
{
    onus_model model;
    REQUIRE(onus_network_build(pool, network, (onus_build_options){0}, &model));
    return model;
}

/* Makes the last variable a transient that starts as the constant `initial`. */
static void make_transient(onus_pool *pool, onus_network *network, const char *initial)
{
    network->variables.count--;
    REQUIRE(ONUS_PUSH(pool, &network->transients, network_meaning(network, initial)));
}

TEST(assignments_run_by_index_across_automata)
{
    onus_network *network =
        parse(pool, "module A a : [0..9]; c : [0..9]; [go] a=0 -> 0.5:(a'=1) & (c'=b) + 0:true + "
                    "0.5:(a'=2) & (c'=b); endmodule\n"
                    "module B b : [0..9]; [go] true -> 0.25:(b'=a+3) + 0.75:(b'=a+5); endmodule");
    const int32_t indices[] = {-1, 7, 0, 0, 0, 0};
    for (size_t at = 0; at < ONUS_COUNT_OF(indices); at++)
        network->assignments.items[at].index = indices[at];
    const onus_model model = explore(pool, network);
    CHECK_CONTAINS(choices_in(pool, &model),
                   "a=0,c=0,b=0: "
                   "go>0.125:a=1,c=4,b=4+0.375:a=1,c=6,b=6+0.125:a=2,c=0,b=3+0.375:a=2,c=0,b=5\n");
}

TEST(a_variable_can_be_written_once_per_index)
{
    onus_network *network = parse(pool, "global g : [0..9]; module A [go] g=0 -> (g'=g+2); "
                                        "endmodule module B [go] true -> (g'=g*3); endmodule");
    onus_model model;
    CU_ASSERT_FALSE(onus_network_build(pool, network, (onus_build_options){0}, &model));
    CHECK_CONTAINS(take_failure(pool, ONUS_INVALID), "'A' and 'B' both write the global 'g'");
    network->assignments.items[1].index = 1;
    model = explore(pool, network);
    CHECK_CONTAINS(choices_in(pool, &model), "g=0: go>g=6\n");
    CHECK_CONTAINS(
        choices_of(pool,
                   "global g : [0..2]; module A [go] g=0 -> (g'=1); [go] g=1 -> true; endmodule\n"
                   "module B [go] g=0 -> true; [go] g=1 -> (g'=2); endmodule"),
        "g=0: go>g=1\ng=1: go>g=2\n");
}

TEST(transients_pass_values_and_are_forgotten)
{
    onus_network *network =
        parse(pool, "const ONE = 1; module A a : [0..9]; [go] a<3 -> (a'=t+a); endmodule\n"
                    "module B t : [0..9]; [go] a=0 -> (t'=2); [go] a>0 -> true; endmodule");
    make_transient(pool, network, "ONE");
    network->assignments.items[0].index = 1;
    const onus_model model = explore(pool, network);
    CHECK_TEXT(choices_in(pool, &model), "a=0: go>a=2\na=2: go>a=3\na=3: (unnamed)>a=3\n");
}

TEST(branch_rewards_keep_branches_apart_unless_all_earn_alike)
{
    onus_network *network =
        parse(pool, "const ONE = 1; module A a : [0..3]; t : [0..9];\n"
                    "[] a=0 -> 0.5:(a'=1) & (t'=4) + 0.25:(a'=1) + 0.25:(a'=1) & (t'=4);\n"
                    "[] a=1 -> 0.5:(a'=2) & (t'=2) + 0.5:(a'=3) & (t'=2); [] a=2 -> (a'=3); "
                    "endmodule rewards true : t+10*a; endrewards");
    make_transient(pool, network, "ONE");
    network->rewards.items[0].items.items[0].kind = NETWORK_BRANCH_REWARD;
    const onus_model model = explore(pool, network);
    CHECK_CONTAINS(choices_in(pool, &model), "a=0: A#1>0.75:a=1+0.25:a=1\n");
    REQUIRE(model.choice_count == 4 && model.transition_count == 6);
    const double by_choice[] = {0, 12, 21, 0};
    const double by_transition[] = {4, 1, 0, 0, 0, 0};
    for (uint32_t at = 0; at < model.choice_count; at++)
        CU_ASSERT(model.rewards[0].choice_rewards[at] == by_choice[at]);
    for (uint32_t at = 0; at < model.transition_count; at++)
        CU_ASSERT(model.rewards[0].transition_rewards[at] == by_transition[at]);
}

TEST(many_vectors_share_their_flags)
{
    const char *text = onus_format(
        pool, "module A x : [0..200]; %s endmodule module B %s endmodule module C %s endmodule",
        repeated(pool, "[a#] x>=# & x<200 -> (x'=x+1); ", 200),
        repeated(pool, "[a#] x<=# -> true; ", 100),
        repeated(pool, "[a#] mod(x,2)=mod(#,2) -> true; ", 150));
    const onus_model model = build(pool, text, NULL).model;
    REQUIRE(model.state_count == 201);
    for (uint32_t x = 0; x < 200; x++) {
        const uint32_t expected = x < 100 ? 1 : x < 150 ? (x - 100) / 2 + 1 : 25 + x - 149;
        CU_ASSERT_EQUAL(model.choice_offsets[x + 1] - model.choice_offsets[x], expected);
    }
}

TEST(guards_may_read_many_words_of_a_state)
{
    const built model = build(pool,
                              "module M a : int; b : int; c : int; d : int; e : int;\n"
                              "[] a+c+e<2 -> (a'=a+1); [] a+c+e<2 -> (c'=c+1); [] a+c+e<2 -> "
                              "(e'=e+1); endmodule label \"two\" = a+e=2;",
                              NULL);
    CU_ASSERT_EQUAL(model.model.state_count, 10);
    CU_ASSERT_EQUAL(model.model.labels[0].state_count, 3);
}
