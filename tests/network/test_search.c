/* The search through states: on several threads, and where it stops. */
#include "frontends/network/network.h"
#include "tests/prism/helpers.h"

static const char grid[] =
    "global g : [0..9]; module A x : [0..15]; [] x<15 -> 0.3:(x'=x+1) + 0.7:(g'=mod(g+x,10));\n"
    "  [reset] x>12 -> 0.5:(x'=0) + 0.5:(x'=1); [reset] x=15 -> true; endmodule\n"
    "module B = A [x=y] endmodule module C = A [x=z] endmodule label \"far\" = x+y>z*2;\n"
    "rewards g=9 : x; [reset] true : g; endrewards";

#define CHECK_SAME(array, count)                                                                   \
    CU_ASSERT(memcmp(one.array, other.array, (count) * sizeof *one.array) == 0)

TEST(any_number_of_threads_builds_the_same_model)
{
    pool->context->threads = 1;
    const onus_model one = build(pool, grid, NULL).model;
    REQUIRE(one.state_count > 20000);
    for (uint32_t threads = 2; threads <= 7; threads += 5) {
        pool->context->threads = threads;
        const onus_model other = build(pool, grid, NULL).model;
        REQUIRE(other.state_count == one.state_count && other.choice_count == one.choice_count &&
                other.transition_count == one.transition_count &&
                other.origin_count == one.origin_count &&
                other.labels[0].state_count == one.labels[0].state_count);
        CHECK_SAME(choice_offsets, one.state_count);
        CHECK_SAME(choice_origins, one.choice_count);
        CHECK_SAME(transition_offsets, one.choice_count);
        CHECK_SAME(targets, one.transition_count);
        CHECK_SAME(weights, one.transition_count);
        CHECK_SAME(variables[3].values, one.state_count);
        CHECK_SAME(labels[0].states, one.labels[0].state_count);
        CHECK_SAME(rewards[0].state_rewards, one.state_count);
        CHECK_SAME(rewards[0].choice_rewards, one.choice_count);
        for (uint32_t at = 0; at < one.origin_count; at++)
            CHECK_SAME(origins[at].commands, one.origins[at].command_count);
    }
}

TEST(any_number_of_threads_finds_the_first_fault)
{
    const char *text = onus_format(pool, "%s module D [] x+y+z>=25 -> 0.5:true; endmodule", grid);
    for (pool->context->threads = 1; pool->context->threads <= 4; pool->context->threads++)
        CHECK_CONTAINS(rejection(pool, text, NULL), "state (g=0, x=15, y=10, z=0)");
}

TEST(a_long_narrow_search_keeps_every_step_and_its_fault)
{
    static const char text[] =
        "const top; module M n : [0..top]; [] n<40000 -> 0.25:(n'=n+1) + 0.75:(n'=floor(n/2));\n"
        "endmodule label \"round\" = mod(n,1000)=0; rewards true : n; [] true : 2*n; endrewards";
    for (pool->context->threads = 1; pool->context->threads <= 2; pool->context->threads++) {
        /* The narrow range makes the set of states dense, and the wide one keeps it hashed. */
        const onus_model model =
            build(pool, text, pool->context->threads == 1 ? "top=40000" : "top=1000000000").model;
        REQUIRE(model.state_count == 40001 && model.transition_count == 80001);
        uint32_t wrong = 0;
        for (size_t n = 0; n < 40000; n++)
            wrong += model.transition_offsets[n] != 2 * n || model.targets[2 * n] != n + 1 ||
                     model.targets[2 * n + 1] != n / 2 || model.weights[2 * n] != 0.25 ||
                     model.rewards[0].state_rewards[n] != (double)n ||
                     model.rewards[0].choice_rewards[n] != 2 * (double)n;
        CU_ASSERT(wrong == 0 && model.labels[0].state_count == 41);
        CHECK_CONTAINS(rejection(pool, text, "top=30000"), "state (n=30000)");
    }
}

TEST(a_decided_state_loops_and_keeps_its_labels)
{
    static const char text[] =
        "formula decided = x=1 | x=2; label \"odd\" = mod(x,2)=1; rewards [] true : 1+x; "
        "endrewards\n"
        "module M x : [0..9]; [] x=0 -> (x'=1); [] x=0 -> (x'=2); [] x=0 -> (x'=3);\n"
        "  [] x=1 | x>3 & x<9 -> (x'=x+4); [] x=3 -> (x'=0); endmodule";
    onus_network *network = NULL;
    built cut = {0};
    REQUIRE(onus_prism_parse(pool, "m", text, strlen(text), NULL, &network) &&
            onus_network_build(pool, network,
                               (onus_build_options){.decided = network_meaning(network, "decided")},
                               &cut.model));
    CHECK_TEXT(
        choices_in(pool, &cut.model),
        "x=0: M#1>x=1 | M#2>x=2 | M#3>x=3\nx=1: (unnamed)>x=1\nx=2: (unnamed)>x=2\nx=3: M#5>x=0\n");
    CHECK_TEXT(selection(pool, &cut, "deadlock"), "x=2");
    CHECK_TEXT(selection(pool, &cut, "odd"), "x=1 x=3");
    const double rewards[] = {1, 1, 1, 0, 0, 4};
    for (size_t at = 0; at < ONUS_COUNT_OF(rewards); at++)
        CU_ASSERT(cut.model.rewards[0].choice_rewards[at] == rewards[at]);
}
