/* The models that programs stand for. */
#include "tests/prism/helpers.h"

TEST(updates_read_the_old_state)
{
    CHECK_TEXT(choices_of(pool, "module M x : [-1..2] init 2; y : [-1..2];\n"
                                "[] true -> (x'=y) & (y'=x); endmodule"),
               "x=2,y=-1: M#1>x=-1,y=2\nx=-1,y=2: M#1>x=2,y=-1\n");
}

TEST(actions_need_every_module_that_mentions_them)
{
    CHECK_TEXT(choices_of(pool, "module A a : [0..2]; [go] a=0 -> (a'=1); [go] a=0 -> (a'=2);\n"
                                "  [blocked] true -> (a'=7); endmodule\n"
                                "module Bystander [own] a=2 & b -> true; endmodule\n"
                                "module B b : bool; [go] !b -> (b'=true); [go] !b -> true;\n"
                                "  [blocked] false -> true; endmodule"),
               "a=0,b=false: go>a=1,b=true | go>a=1,b=false | go>a=2,b=true | go>a=2,b=false\n"
               "a=1,b=true: (unnamed)>a=1,b=true\n"
               "a=1,b=false: (unnamed)>a=1,b=false\n"
               "a=2,b=true: own>a=2,b=true\n"
               "a=2,b=false: (unnamed)>a=2,b=false\n");
}

TEST(branches_multiply_merge_and_vanish)
{
    CHECK_CONTAINS(choices_of(pool,
                              "module A a : [0..1];\n"
                              "  [go] a=0 -> 0.25:(a'=1) + 0:(a'=9) + 0.5:true + 0.25:(a'=1);\n"
                              "endmodule module B b : [0..1];\n"
                              "  [go] b=0 -> 0.1:true + 0.9:(b'=1); endmodule"),
                   "a=0,b=0: go>0.05:a=1,b=0+0.45:a=1,b=1+0.05:a=0,b=0+0.45:a=0,b=1\n");
}

TEST(chains_keep_a_choice_per_command)
{
    const char rates[] = "stochastic rate r = 3; module M n : [0..1];\n"
                         "[] n=0 -> r:(n'=1); <> true -> 2*n:(n'=n-1); [] n=0 -> true; endmodule";
    CHECK_TEXT(choices_of(pool, rates), "n=0: M#1>3:n=1 | M#3>n=0\nn=1: M#2>2:n=0\n");
    CU_ASSERT_EQUAL(build(pool, rates, NULL).model.kind, ONUS_CTMC);
    CU_ASSERT_EQUAL(build(pool, "module M endmodule dtmc", NULL).model.kind, ONUS_DTMC);
}

TEST(plain_models_leave_out_weights_and_offsets)
{
    const onus_model plain =
        build(pool, "module M x : [0..1]; [] true -> 0.5:(x'=1) + 0.5:(x'=1); endmodule", NULL)
            .model;
    CU_ASSERT(plain.weights == NULL && plain.transition_offsets == NULL);
    CHECK_TEXT(choices_of(pool, "module M x : [0..2]; [] x!=1 -> (x'=1);\n"
                                "[] x=1 -> 0.5:(x'=0) + 0.5:(x'=2); endmodule"),
               "x=0: M#1>x=1\nx=1: M#2>0.5:x=0+0.5:x=2\nx=2: M#1>x=1\n");
}

TEST(renaming_is_simultaneous_and_reaches_into_formulas)
{
    CHECK_TEXT(choices_of(pool, "module C = B [y=z, x=y, L=K, stop=halt] endmodule\n"
                                "module B = A [x=y, y=x, K=L, go=stop] endmodule\n"
                                "formula behind = x < y; const K = L - 1; const L = 1;\n"
                                "module A x : [0..1] init K; [go] behind -> (x'=y); endmodule"),
               "z=0,y=1,x=0: halt>z=1,y=1,x=0 | go>z=0,y=1,x=1\n"
               "z=1,y=1,x=0: go>z=1,y=1,x=1\n"
               "z=0,y=1,x=1: halt>z=1,y=1,x=1\n"
               "z=1,y=1,x=1: (unnamed)>z=1,y=1,x=1\n");
}

TEST(globals_come_first)
{
    CHECK_TEXT(choices_of(pool,
                          "module M F : int; [up] g=1 -> (g'=2) & (F'=F-70000); endmodule\n"
                          "rewards \"r\" [up] true : 1; F<0 : g/2; endrewards rewards endrewards\n"
                          "global g : [1..2];"),
               "g=1,F=0: up>g=2,F=-70000\ng=2,F=-70000: (unnamed)>g=2,F=-70000\n");
}

TEST(the_papers_spellings_are_accepted)
{
    const char text[] = "↯ = x=1 & b;\nmodule A x: [0..1] init 0; b: bool;\n"
                        "[] x mod 2 = 0 -> b:=x=0 & true & x:=x+1; [] x=1 -> ∅; endmodule";
    CHECK_TEXT(choices_of(pool, text), "x=0,b=false: A#1>x=1,b=true\nx=1,b=true: A#2>x=1,b=true\n");
    const built model = build(pool, text, NULL);
    CHECK_TEXT(selection(pool, &model, ONUS_PRISM_LIGHTNING), "x=1,b=true");
}

TEST(commands_keep_their_source)
{
    const onus_model model = build(pool,
                                   "// é\nmodule A x : bool;\n  [] false -> true; [go] !x // é\n"
                                   "    -> (x'=true);\nendmodule\nmodule B = A [x=y] endmodule",
                                   NULL)
                                 .model;
    REQUIRE(model.command_count == 4 && model.origins[0].command_count == 2);
    const onus_command *copy = &model.commands[model.origins[0].commands[1]];
    CU_ASSERT(copy->module == 1 && copy->number == 2);
    CU_ASSERT(copy->line == 3 && copy->column == 21 && copy->end_line == 4);
    CHECK_TEXT(copy->action, "go");
    CHECK_TEXT(copy->text, "[go] !x // é\n    -> (x'=true);");
}

TEST(init_blocks_search_huge_ranges)
{
    const built model =
        build(pool,
              "module M x : [0..1000000000]; y : int; z : int; b : bool; endmodule\n"
              "init x=z+1 & (y=-5 | y=2000000000) & z=900000 & (b => y<0) endinit",
              NULL);
    CHECK_TEXT(selection(pool, &model, "init"), "x=900001,y=-5,z=900000,b=false "
                                                "x=900001,y=-5,z=900000,b=true "
                                                "x=900001,y=2000000000,z=900000,b=false");
    CU_ASSERT_EQUAL(model.model.initial_count, 3);
}

TEST(constants_take_given_values)
{
    const built model = build(pool,
                              "const N; const bool on; const double p; prob q; const rate = N+1;\n"
                              "module M x : [N..rate]; [] on & p=2 & q<0.5 -> (x'=rate); endmodule",
                              " N = -2, on=true,p=2,q=1/3");
    CHECK_TEXT(selection(pool, &model, "true"), "x=-2 x=-1");
}

TEST(wide_states_span_several_words)
{
    const char *text =
        onus_format(pool, "module M v0 : [0..99] init 7; %s [] true -> %s (v0'=v40); endmodule",
                    repeated(pool, "v@ : [0..99];", 40), repeated(pool, "(v@'=v#) &", 40));
    const built model = build(pool, text, NULL);
    REQUIRE(model.model.state_count == 41);
    for (uint32_t state = 0; state < 41; state++)
        CU_ASSERT_EQUAL(onus_value(&model.model.variables[state], state), 7);
}

TEST(renaming_reaches_functions)
{
    CHECK_CONTAINS(choices_of(pool,
                              "formula half = floor(3/2);\n"
                              "module A a : [0..10] init min(1,2); [go] a<3 -> (a'=func(min, 5, 7) "
                              "+ half + 4 mod 3); endmodule\n"
                              "module B = A [a=b, min=max, floor=round, mod=pow, go=go] endmodule"),
                   "a=1,b=2: go>a=7,b=10\n");
}

static const char *weights_of(onus_pool *pool, const char *constants, const char *weight)
{
    const char *text =
        onus_format(pool, "ctmc %s module M x : [0..9] init 7; [] x=7 -> %s:(x'=0); endmodule",
                    constants, weight);
    const onus_model model = build(pool, text, NULL).model;
    return model.state_count == 1 ? "0" : onus_format(pool, "%.12g", onus_weight(&model, 0));
}

TEST(weights_are_those_of_the_numbers_as_written)
{
    static const char *const cases[][3] = {
        {"", "1-0.7-0.3", "0"},
        {"", "1-0.9-0.1", "0"},
        {"const double a=0.7; const double b=0.3; const double c=1-a-b;", "1e20*c", "0"},
        {"const double t=1/3; formula rest=1-t-t-t*x/7;", "rest", "0"},
        {"", "0.1*x-0.7", "0"},
        {"", "max(0, 1-x/10-0.3)*x", "0"},
        {"", "(x>0 ? 0.49-pow(0.1*x,2) : 1)", "0"},
        {"const double q=pow(2,0.5)/3;", "1-q-0.1*x-(0.3-q)", "0"},
        {"", "1-0.33333333333333333333333-0.66666666666666666666667", "0"},
        {"", "1-0.33333333333333333333333-0.66666666666666666666666", "1e-23"},
        {"", "log(0.1*x/0.7,2)", "0"},
        {"", "1e-18", "1e-18"},
        {"const double e=1e-18; const double p=1-e;", "1-p", "1e-18"},
        {"", "1-x/10-0.3+1e-18", "1e-18"},
        {"", "1-pow(1-1e-20,x)", "7e-20"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_TEXT(weights_of(pool, cases[at][0], cases[at][1]), cases[at][2]);
    const onus_model model =
        build(pool, "module M x : [7..8]; endmodule rewards true : 0.7-0.1*x; endrewards", NULL)
            .model;
    CU_ASSERT(model.rewards[0].state_rewards == NULL);
}

TEST(init_blocks_are_pruned_by_partial_sums)
{
    static const struct {
        const char *term, *end;
        uint32_t count;
    } cases[] = {
        {"(f# ? 1 : 0) + ", "0 = 1", 40},        {"(f# ? 0 : 1) + ", "0 >= 38", 1 + 40 + 780},
        {"(f# ? 2 : 1) * ", "1 = 2", 40},        {"(f# ? 0.5 : 0) + ", "0 = 19.5", 40},
        {"max(f# ? 1 : -1, 0) + ", "0 < 2", 41},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        const char *text = onus_format(pool, "module M %s endmodule init %s%s endinit",
                                       repeated(pool, "f# : bool;", 40),
                                       repeated(pool, cases[at].term, 40), cases[at].end);
        CU_ASSERT_EQUAL(build(pool, text, NULL).model.initial_count, cases[at].count);
    }
}

TEST(init_blocks_do_not_overflow_far_from_their_states)
{
    static const char text[] =
        "module M x : int; y : int; endmodule init x>=0 & y>=0 & x+y=3 endinit";
    CU_ASSERT_EQUAL(build(pool, text, NULL).model.initial_count, 4);
}

TEST(init_blocks_need_not_follow_the_order_of_declaration)
{
    const char *flags = repeated(pool, "b# : [0..1]; ", 40);
    const built equal =
        build(pool,
              onus_format(pool, "module M %s z : [0..2]; endmodule init %s true endinit", flags,
                          repeated(pool, "b#=2-z & ", 40)),
              NULL);
    REQUIRE(equal.model.initial_count == 2);
    CU_ASSERT(equal.model.variables[0].values[0] == 0 && equal.model.variables[0].values[1] == 1);
    const char *mirrored = onus_format(pool, "module M %s%s endmodule init %s0=1 %s endinit", flags,
                                       repeated(pool, "c# : [0..1]; ", 40),
                                       repeated(pool, "c#+", 40), repeated(pool, "& b#=c# ", 40));
    const onus_model model = build(pool, mirrored, NULL).model;
    REQUIRE(model.initial_count == 40);
    for (uint32_t state = 0; state < 40; state++)
        CU_ASSERT(model.variables[39 - state].values[state] == 1);
}

TEST(enumerations_name_values_and_limits_do_not)
{
    const onus_model model =
        build(pool,
              "const IDLE=0; const BUSY=1; const DONE=2; const FREE=0; const TOP=3; const MAX=4;\n"
              "const K; const STEP=1;\n"
              "module M s : [IDLE..DONE]; t : [0..3]; n : [0..9]; m : [0..MAX]; k : [0..9]; u : "
              "[0..2];\n"
              "  [] s=IDLE & n!=TOP -> (s'=BUSY) & (n'=n<9 ? n+STEP : 0) & (m'=0) & (k'=BUSY);\n"
              "  [] m=MAX & k=K & k!=STEP & t=TOP -> true; [] u=IDLE | u=FREE | u=BUSY -> true;\n"
              "endmodule label \"done\" = DONE=s;",
              "K=1")
            .model;
    onus_text text = onus_text_open(pool);
    for (const onus_variable *at = model.variables; at < model.variables + model.variable_count;
         at++)
        for (size_t value = 0; value < at->named_value_count; value++)
            onus_text_format(&text, "%s:%s=%d ", at->name, at->named_values[value].name,
                             (int)at->named_values[value].value);
    CHECK_TEXT(onus_text_finish(&text), "s:DONE=2 s:IDLE=0 s:BUSY=1 t:TOP=3 u:BUSY=1 ");
}
