/* Properties, alone and in files. */
#include "frontends/network/network.h"
#include "tests/properties/queries.h"
#include "tests/support/faults.h"

/* State i has x=i. */
#define COUNTER                                                                                    \
    " const N = 3; formula F = x; module M x : [0..3]; [go] x<N -> (x'=x+1); endmodule\n"          \
    "label \"top\" = x=N; rewards \"time\" true : 1; endrewards\n"                                 \
    "rewards \"cost\" [go] true : 2; endrewards\n"

static const char file[] = "// Deadlines\n"
                           "const int T; const K = T - 1;\n"
                           "label \"late\" = x > K | \"top\";\n"
                           "\"steady\": S=? [ x=1 ];\n"
                           "\"timely\":\n"
                           "  P>=1 [ G !\"late\" // never\n"
                           "  ]\n"
                           "filter(max, P=? [ F<=T x=1 ], \"init\")\n"
                           "Pmax=? [ F x=1 ]\n";

static bool read_and_pick(onus_pool *pool, const char *text, const char *name,
                          const char *constants, onus_properties *properties)
{
    return onus_read_properties(pool, "p", text, strlen(text), constants, properties) &&
           onus_pick_property(pool, name, properties);
}

static const char *lowered(onus_pool *pool, const char *program, const char *text, const char *name,
                           const char *constants)
{
    const subject subject = build_program(pool, program);
    onus_properties properties;
    if (!read_and_pick(pool, text, name, constants, &properties))
        return take_failure(pool, ONUS_INVALID);
    REQUIRE(properties.count == 1);
    return describe_query(pool, properties.items, &subject);
}

#define CHECK_ALL(check, program, cases)                                                           \
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)                                           \
    check(lowered(pool, (program), (cases)[at][0], NULL, NULL), (cases)[at][1])

TEST(operators_and_paths_become_queries)
{
    static const char *const cases[][2] = {
        {"A [ G !\"top\" ]", "A avoid {top}"},
        {"E[F x=1];", "E reach {1}"},
        {"E [ F -x=-3 ]", "E reach {3}"},
        {"A [ G F - 1 = 0 ]", "A avoid {0,2,3}"},
        {"P>=1 [ G F=1 ]", "P>=1 avoid {0,2,3}"},
        {"P>=1 [ G (F (x=1)) ]", "P>=1 recur {1}"},
        {"P<1/N [ x<2 U top ]", "P<0.333333 reach {top} through {0,1}"},
        {"P max >= 0.5 [ true U x=1 | x=2 ]", "Pmax>=0.5 reach {1,2}"},
        {"Pmin=? [ x<2 W x=1 ]", "Pmin avoid {2,3} through {0}"},
        {"Pmin=? [ x=1 R x<3 ]", "Pmin avoid {3} through {0,2,3}"},
        {"P=? [ !(x=0 U x=1) ]", "P avoid {1} through {0}"},
        {"P=? [ !(G x=0) ]", "P reach {1,2,3}"},
        {"P=? [ x=0 ]", "P reach {0} steps[0,0]"},
        {"P=? [ X X x=2 ]", "P reach {2} steps[2,2]"},
        {"P=? [ !X x=2 ]", "P avoid {2} steps[1,1]"},
        {"R{\"cost\"}max=? [ F x=1 ]", "R1max reach {1}"},
        {"Rmin{2}<=N+1 [ C<=2*N ]", "R1min<=4 sum 6"},
        {"R{1}=? [ I=N ]", "R0 instant 3"},
        {"Rmax=? [ F x=1 ]",
         "R0max reach {1}; 'Rmax' counts the first of the model's 2 reward structures, \"time\""},
        {"Tmin=? [ F x=1 ]", "Tmin reach {1}"},
        {"0.5 > Pmax=? [ F x=1 ]", "Pmax<0.5 reach {1}"},
        {"Pmin=? [ F x=1 ] = 1", "Pmin>=1 reach {1}"},
        {"<<*>> P>0.5 [ F x=1 ]", "Pmax>0.5 reach {1}"},
        {"[[*]] P>0.5 [ F x=1 ]", "P>0.5 reach {1}"},
    };
    CHECK_ALL(CHECK_TEXT, "mdp" COUNTER, cases);
}

TEST(bounds_become_windows_in_every_spelling)
{
    static const char *const cases[][2] = {
        {"P=? [ F<=N (x=1) ]", "P reach {1} steps[0,3]"},
        {"P=? [ F<min(N,2) x=1 ]", "P reach {1} steps[0,1]"},
        {"P=? [ F<0 x=1 ]", "P reach {1} steps[1,0]"},
        {"P=? [ F=2 x=1 ]", "P reach {1} steps[2,2]"},
        {"P=? [ F>=0 x=1 ]", "P reach {1}"},
        {"P=? [ G>2 !\"top\" ]", "P avoid {top} steps[3,]"},
        {"P=? [ x<=N U[1,N-1] x=1 ]", "P reach {1} through {0,1,2,3} steps[1,2]"},
        {"P=? [ F^{rew{\"cost\"}<=4.5} x=1 ]", "P reach {1} rewards1[0,4]"},
        {"P=? [ F{\"cost\"}>1,{\"time\"}<3 x=1 ]", "P reach {1} rewards1[2,] rewards0[0,2]"},
        {"P=? [true Urew{\"cost\"}[1, 4] (x = 1)]", "P reach {1} rewards1[1,4]"},
        {"P=? [true Usteps<=4 (x = 1)]", "P reach {1} steps[0,4]"},
        {"P=? [true U^{rew{\"time\"}<=4 , steps<=3 }(x = 1)]",
         "P reach {1} rewards0[0,4] steps[0,3]"},
    };
    CHECK_ALL(CHECK_TEXT, "dtmc" COUNTER, cases);
}

TEST(filters_are_over_the_initial_states_or_become_paths)
{
    static const char *const cases[][2] = {
        {"filter(max, T=? [ F x=1 ], \"init\")", "max of T reach {1}"},
        {"filter(min, P=? [ F x=1 ], x=0)", "min of P reach {1}"},
        {"filter(state, P=? [ F x=1 ], \"init\")", "P reach {1}"},
        {"filter(exists, P<1 [ F x=1 ], \"init\")", "max of P<1 reach {1}"},
        {"P=? [ F x=1 {\"init\"}{max} ]", "max of P reach {1}"},
        {"\"init\" => P>0 [ F x=1 ]", "P>0 reach {1}"},
        {"filter(forall, \"init\" => P>0 [ F x=1 ])", "P>0 reach {1}"},
        {"filter(forall, P>=1 [ F x=1 ])", "P>=1 recur {1}"},
        {"filter(forall, x<3, x>0)", "A avoid {3}"},
        {"(0): Obtain the maximum of the '\"init\"'-states with values described by 'T=? [F (x = "
         "1)]'",
         "max of T reach {1}"},
        {"(a): Obtain the values of the '\"init\"'-states with values described by "
         "'P<1/10 [G (x = 1)]'",
         "P<0.1 avoid {0,2,3}"},
    };
    CHECK_ALL(CHECK_TEXT, "dtmc" COUNTER, cases);
}

TEST(what_is_unsupported_is_named_at_its_operator)
{
    static const char *const cases[][2] = {
        {"P=? [ F<=2.5 x=1 ]", "p:1:7: a time bound on 'F' is not supported in a CTMC"},
        {"P=? [ x=0 U>1 x=1 ]", "p:1:11: a time bound on 'U'"},
        {"R{1}=? [ C<=2 ]", "p:1:10: a time bound on 'C'"},
        {"S>0.5 [ x=1 ]",
         "p:1:1: the steady-state operator 'S' is not supported\n  S>0.5 [ x=1 ]\n  ^"},
        {"LRAmax=? [ x=1 ]", "p:1:1: the long-run average 'LRA'"},
        {"R=? [ S ]", "p:1:7: the long-run average reward 'S'"},
        {"R=? [ C ]", "p:1:7: without a bound, the total reward 'C'"},
        {"R=? [ Fc x=1 ]", "p:1:7: where the target may never come, the finite reward 'Fc'"},
        {"R=? [ x=0 U x=1 ]", "p:1:11: 'R' of this path formula"},
        {"R{1}/{2}=? [ F x=1 ]", "p:1:5: a ratio"},
        {"multi(Pmax=? [ F x=1 ], P>0 [ F x=2 ])", "p:1:1: 'multi' is not supported"},
        {"A [ G P>0 [ F x=1 ] ]", "p:1:7: a nested 'P' is not supported"},
        {"P>0 [ X P>0 [ X E [ F x=1 ] ] ]", "p:1:17: a nested 'E' is not supported"},
        {"P=? [ F x=1 || F x=2 ]", "p:1:13: the conditional '||'"},
        {"1 - Pmax=? [ F x=1 ]", "p:1:5: 'Pmax' as part of an expression"},
        {"Pminmax=? [ F x=1 ]", "p:1:1: 'minmax' is not supported"},
        {"filter(count, P>0 [ F x=1 ])", "p:1:1: the filter 'count'"},
        {"filter(max, P=? [ F x=1 ])", "p:1:1: a filter over other states"},
        {"filter(max, P>0 [ F x=1 ], \"init\")", "needs a property that is a number"},
        {"P=? [ (F x=1) = (F x=2) ]", "p:1:8: 'F' speaks of paths"},
        {"x=1", "p:1:1: an expression without an operator"},
        {"G x=1", "p:1:1: a path formula needs an operator"},
        {"Pmax [ F x=1 ]", "p:1:6: expected '=?' or a bound"},
        {"A [ GF x=1 ]", "p:1:5: write 'GF' with blanks"},
        {"A [ F 'top' ]", "p:1:7: expected an expression"},
        {"A [ G x= ]", "p:1:10: expected an expression"},
        {"A [ G x=1", "expected ']'"},
        {"A [ G x=1 ] ]", "p:1:13: expected the end of the property"},
        {"P>2 [ F x=1 ]", "p:1:3: a probability lies between 0 and 1"},
        {"P=? [ F^{steps<=x} x=1 ]", "p:1:17: a bound cannot depend on a variable"},
        {"P=? [ F^{steps<=1.5} x=1 ]", "p:1:17: a number of steps must be whole"},
        {"R{\"costs\"}=? [ F x=1 ]",
         "p:1:3: the model has no rewards \"costs\"; did you mean 'cost'?"},
        {"R{3}=? [ F x=1 ]", "numbered from 1 to 2"},
        {"<<p>> P=? [ F x=1 ]", "p:1:3: the model has no player 'p'"},
    };
    CHECK_ALL(CHECK_CONTAINS, "ctmc" COUNTER, cases);
}

/* Baselines of the first release hold these words. */
TEST(plain_properties_keep_their_words)
{
    static const char *const cases[][2] = {
        {"A [ G !\"top\" ]", "avoid \"top\": avoid \"top\""},
        {"A[G(!(x=1))];", "avoid x=1: avoid x=1"},
        {"A [ G !x=1 & F=2 ]", "avoid !(!x=1 & F=2): avoid !(!x=1 & F=2)"},
        {"A [ G (top) | (x=1) ]", "avoid !((top) | (x=1)): avoid !((top) | (x=1))"},
        {"P >= 1.0 [ F top ]", "reach (top): reach top"},
        {"P>=1 [ G F \"top\" ]", "recur \"top\": visit \"top\" infinitely often"},
        {"E [ F true ]",
         "avoid (true): avoid true (a path to such a state is taken as the failure)"},
        {"const k = 1+1; label \"l\" = x>k; Pmin=? [ F \"l\" ]",
         "avoid (x>(1+1)): avoid \"l\" with the highest probability"},
        {"const T = 2; T=? [ F  x=T ]", "property T=? [ F x=2 ]: "},
    };
    const subject subject = build_program(pool, "mdp" COUNTER);
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        onus_properties properties;
        Onus__Query query = ONUS__QUERY__INIT;
        onus_property_words words;
        REQUIRE(read_and_pick(pool, cases[at][0], NULL, NULL, &properties));
        REQUIRE(onus_lower_property(pool, properties.items, subject.program, &subject.model, &query,
                                    &words));
        const size_t start = strlen("read  as: ") + strlen(properties.items->text);
        CHECK_TEXT(onus_format(pool, "%s %s: %s", words.objective, words.target,
                               words.reading == NULL ? "" : words.reading + start),
                   cases[at][1]);
    }
}

TEST(files_give_properties_by_name_or_number)
{
    const char *program = "mdp" COUNTER;
    CHECK_TEXT(lowered(pool, program, file, "timely", "T=2"), "P>=1 avoid {2,3}");
    CHECK_TEXT(lowered(pool, program, file, "3", "T=2"), "max of P reach {1} steps[0,2]");
    CHECK_TEXT(lowered(pool, program, file, "4", NULL), "Pmax reach {1}");
    CHECK_CONTAINS(lowered(pool, program, file, "3", NULL),
                   "p:2:11: no value for the constant 'T'");
    CHECK_CONTAINS(lowered(pool, program, file, "3", "T=0.5"), "must be an integer");
    CHECK_CONTAINS(lowered(pool, program, file, "timely", "K=1"), "'K' has a value already");
    CHECK_CONTAINS(lowered(pool, program, file, "steady", NULL), "p:4:11: the steady-state");
    CHECK_CONTAINS(lowered(pool, program, file, "timly", NULL), "did you mean 'timely'?");
    CHECK_CONTAINS(lowered(pool, program, file, "5", NULL),
                   "\n  2  \"timely\": P>=1 [ G !\"late\" ]\n");
    onus_properties properties;
    REQUIRE(read_and_pick(pool, file, NULL, "N=2,T=-5,p=0.5", &properties));
    CHECK_TEXT(properties.model_constants, "N=2,p=0.5");
}

TEST(a_name_is_told_from_a_property)
{
    CU_ASSERT(onus_is_property_name("2") && onus_is_property_name("filtered"));
    CU_ASSERT(!onus_is_property_name("E[F a]") && !onus_is_property_name("filter(forall, a)"));
}

TEST(definitions_keep_their_types_and_properties_their_names)
{
    static const char *const cases[][2] = {
        {"const double T = 2; \"p\": E [ F x = floor(T^(-1)*6) ]", "E reach {3}"},
        {"\"p\": E [ F \"goal\" ]; \"goal\": x=2;", "E reach {2}"},
        {"\"q\": T=? [ F x=1 ]; \"p\": filter(max, \"q\", \"init\")", "max of T reach {1}"},
        {"\"top\": E [ F x=1 ]; \"p\": E [ F \"top\" ]", "E reach {top}"},
        {"\"q\": E [ F x=1 ]; \"p\": A [ G \"q\" ]", "a nested property is not supported"},
        {"label \"top\" = x=2;\n\"p\": E [ F \"top\" ]",
         "E reach {2}; p:1 defines the model's label \"top\" a second time"},
        {"label \"a\" = x=2;\nlabel \"a\" = x=1; \"p\": E [ F \"a\" ]",
         "E reach {1}; p:2 defines the label \"a\" a second time"},
        {"label \"a\" = !\"a\"; \"p\": E [ F \"a\" ]", "in terms of itself"},
        {"\"a\": !\"a\"; \"p\": E [ F \"a\" ]", "in terms of itself"},
        {"const a = 1; const a = 2;", "'a' is defined twice"},
        {"// nothing", "there is no property"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(lowered(pool, "mdp" COUNTER, cases[at][0], "p", NULL), cases[at][1]);
}

TEST(properties_without_semicolons_are_numbered_as_in_prism)
{
    static const char text[] =
        "E [ F x=0 ] E [ F x=3 ]\n<<1>> Pmax=? [ F a ]\n"
        "S=? [ a ] &\n b multi(P>0 [ F a ]) R{\"r\"} max=? [ S ]\n"
        "[[*]] S>0 [ a ]\n\"n\": P>0 [ F a ]\n& P>0 [ F b ] A [ F x= ] 1;; !a";
    onus_properties properties;
    REQUIRE(read_and_pick(pool, text, NULL, NULL, &properties));
    onus_text list = onus_text_open(pool);
    for (size_t at = 0; at < properties.count; at++)
        onus_text_format(&list, "%u%c %s\n", properties.items[at].number,
                         properties.items[at].unsupported == NULL ? '+' : '-',
                         properties.items[at].text);
    CHECK_TEXT(onus_text_finish(&list),
               "1+ E [ F x=0 ]\n2+ E [ F x=3 ]\n3+ <<1>> Pmax=? [ F a ]\n4- S=? [ a ] & b\n"
               "5- multi(P>0 [ F a ])\n6- R{\"r\"} max=? [ S ]\n7- [[*]] S>0 [ a ]\n"
               "8- P>0 [ F a ] & P>0 [ F b ]\n9- A [ F x= ]\n10- 1\n11- !a\n");
}

TEST(definitions_in_files_cannot_double_without_end)
{
    onus_text text = onus_text_open(pool);
    for (int at = 0; at < 60; at++)
        onus_text_format(&text, "formula f%d = f%d | f%d;", at, at + 1, at + 1);
    onus_text_add(&text, "formula f60 = x=1; E [ F f0 ]");
    const subject subject = build_program(pool, "mdp" COUNTER);
    onus_properties properties;
    Onus__Query query = ONUS__QUERY__INIT;
    onus_property_words words;
    REQUIRE(read_and_pick(pool, onus_text_finish(&text), NULL, NULL, &properties));
    CU_ASSERT_FALSE(onus_lower_property(pool, properties.items, subject.program, &subject.model,
                                        &query, &words));
    CHECK_CONTAINS(take_failure(pool, ONUS_TOO_LARGE), "with its definitions written out");
}

/* "rewards 01, 3 states" for a build that has only what the properties need. */
static const char *needed(onus_pool *pool, const char *text)
{
    const subject whole = build_program(pool, "mdp" COUNTER);
    onus_properties properties;
    onus_needs needs;
    onus_model model;
    REQUIRE(read_and_pick(pool, text, NULL, NULL, &properties));
    REQUIRE(onus_find_needs(pool, &properties, whole.program, &needs));
    REQUIRE(onus_network_build(
        pool, whole.program,
        (onus_build_options){.rewards = needs.rewards, .decided = needs.decided}, &model));
    return onus_format(pool, "rewards %d%d, %u states", onus_bits_has(needs.rewards, 0),
                       onus_bits_has(needs.rewards, 1), model.state_count);
}

TEST(a_build_stops_only_where_every_property_is_decided)
{
    static const char *const cases[][2] = {
        {"R{2}=? [ F x=1 ]", "rewards 01, 2 states"},
        {"P=? [ x<2 U{\"time\"}<=9 \"top\" ]; S=? [ x=1 ]", "rewards 10, 3 states"},
        {"A [ G x<1 ]; E [ F x>=2 ]", "rewards 00, 3 states"},
        {"P=? [ F>=2 x=1 ]", "rewards 00, 4 states"},
        {"P=? [ X x=0 ]", "rewards 00, 4 states"},
        {"A [ G F x=1 ]", "rewards 00, 4 states"},
        {"E [ F x=1 | \"deadlock\" ]", "rewards 00, 4 states"},
        {"E [ F x=1 ]; R=? [ C<=1 ]; R{9}=? [ I=1 ]", "rewards 10, 4 states"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_TEXT(needed(pool, cases[at][0]), cases[at][1]);
}

TEST(any_allocation_may_fail)
{
    static const char text[] = "const K; label \"l\" = x > K; \"a\": x=2; S=? [ x=1 ];\n"
                               "filter(max, Pmax=? [ !\"a\" W{\"cost\"}<=K \"l\" & \"top\" ], x=0)";
    const subject subject = build_program(pool, "mdp" COUNTER);
    for (long successes = 0;; successes++) {
        ONUS_SCRATCH(attempt, pool->context);
        onus_properties properties;
        onus_needs needs;
        Onus__Query query = ONUS__QUERY__INIT;
        onus_property_words words;
        fail_allocation_after(successes);
        const bool succeeded = read_and_pick(&attempt, text, "3", "K=3,N=20", &properties) &&
                               onus_find_needs(&attempt, &properties, subject.program, &needs) &&
                               onus_lower_property(&attempt, properties.items, subject.program,
                                                   &subject.model, &query, &words);
        if (!allocation_failed()) {
            REQUIRE(succeeded);
            break;
        }
        REQUIRE_FOR(successes, !succeeded && pool->context->status == ONUS_NO_MEMORY);
        onus_recover(pool->context);
    }
}
