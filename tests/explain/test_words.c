/* What explanations and their diagrams say about small programs. */
#include "tests/explain/programs.h"

static const Onus__Result *answer(onus_pool *pool, const asking *asking)
{
    return ask(pool, &onus_entry, asking->request);
}

/* The first actor's claim, rules and what is said of them, one to a line. */
static const char *why(onus_pool *pool, const Onus__Result *result)
{
    const Onus__Explanation *explanation = result->actors[0]->explanation;
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, explanation->text);
    for (size_t at = 0; at < explanation->n_rules; at++)
        onus_text_format(&text, "\n%s", explanation->rules[at]->text);
    onus_text_format(&text, "%s%s", explanation->rules_text[0] != '\0' ? "\n" : "",
                     explanation->rules_text);
    return onus_text_finish(&text);
}

static const char backoff[] =
    "mdp const int IDLE = 0; const int SHORT = 1; const int LONG = 2;\n"
    "module other theirs : [0..2]; noise : [0..3];\n"
    "[] theirs=IDLE -> 0.5 : (theirs'=SHORT) + 0.5 : (theirs'=LONG);\n"
    "[] noise<3 & theirs=IDLE -> (noise'=noise+1); endmodule\n"
    "module station ours : [0..2];\n"
    "[] theirs!=IDLE & ours=IDLE -> 0.5 : (ours'=SHORT) + 0.5 : (ours'=LONG);\n"
    "endmodule label \"bad\" = ours=SHORT & theirs=SHORT | ours=LONG & theirs=LONG;";

TEST(rules_use_few_variables_and_the_names_of_constants)
{
    const Onus__Result *result =
        answer(pool, ask_about(pool, backoff, ONUS__SCHEME__SCHEME_MODULES));
    CHECK_TEXT(why(pool, result), "station alone can avoid it\n"
                                  "when theirs=SHORT: at line 6 pick ours'=LONG, not ours'=SHORT\n"
                                  "otherwise: at line 6 pick ours'=SHORT, not ours'=LONG");
    const Onus__Explanation *explanation = result->actors[0]->explanation;
    CU_ASSERT(explanation->rules_checked && explanation->covered_count == 8 &&
              explanation->decision_count == 8);
    const Onus__Condition *condition = explanation->rules[0]->conditions[0];
    CU_ASSERT(condition->variable == 0 && condition->least == 1 && condition->most == 1);
}

TEST(a_path_tells_what_changes_and_an_outcome_goes_by_its_update)
{
    const asking *asking = ask_about(pool, backoff, ONUS__SCHEME__SCHEME_MODULES);
    asking->query->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    const Onus__Result *result = answer(pool, asking);
    REQUIRE(result->n_counterexample == 3);
    CHECK_TEXT(result->counterexample[1]->changes, "theirs=SHORT");
    CHECK_TEXT(result->counterexample[2]->changes, "ours=SHORT");
    CHECK_CONTAINS(result->dot, "label=\" ours'=LONG \"");
    CU_ASSERT_PTR_NULL(strstr(result->dot, "label=\" line 6"));
}

TEST(a_step_up_or_down_is_one_move_whatever_the_value)
{
    const char *walk =
        "dtmc module walker c : [0..900] init 450;\n"
        "[] c>0 & c<900 -> 0.5 : (c'=c-1) + 0.5 : (c'=c+1); endmodule label \"bad\" = c=0;";
    const asking *asking = ask_about(pool, walk, ONUS__SCHEME__SCHEME_MODULES);
    set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                 ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED);
    CHECK_CONTAINS(why(pool, answer(pool, asking)),
                   "walker alone can, with luck, lower the probability from about 0.5 to 0\n");
    asking->query->aim = ONUS__AIM__AIM_HIGH;
    CHECK_TEXT(why(pool, answer(pool, asking)),
               "walker alone can, with luck, raise the probability from about 0.5 to 1\n"
               "at line 2 pick c'=c-1, not c'=c+1");
}

TEST(tiny_numbers_keep_their_digits_and_states_show_their_stakes)
{
    const char *valve =
        "mdp module valve s : [0..2];\n"
        "[tight] s=0 -> 1e-18 : (s'=1) + 1-1e-18 : (s'=2);\n"
        "[loose] s=0 -> 3e-15 : (s'=1) + 1-3e-15 : (s'=2); endmodule label \"bad\" = s=1;";
    const asking *asking = ask_about(pool, valve, ONUS__SCHEME__SCHEME_MODULES);
    set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                 ONUS__OPTIMUM__OPTIMUM_MIN);
    const Onus__Result *result = answer(pool, asking);
    CHECK_TEXT(why(pool, result),
               "valve alone can lower the probability from about 3e-15 to 1e-18\n"
               "take [tight] at line 2, not [loose] at line 3");
    CHECK_CONTAINS(result->dot, "3e-15 → 1e-18");
    CHECK_CONTAINS(result->dot, "The property's value is 1e-18.");
    CU_ASSERT_PTR_NULL(strstr(result->dot, "≈"));
}

TEST(moves_to_one_state_are_told_apart_by_their_rewards)
{
    const char *fares =
        "mdp module trip s : [0..1];\n[taxi] s=0 -> (s'=1);\n[bus] s=0 -> (s'=1); endmodule\n"
        "rewards [taxi] true : 30; [bus] true : 2; endrewards label \"bad\" = s=1;";
    const asking *asking = ask_about(pool, fares, ONUS__SCHEME__SCHEME_MODULES);
    set_property(pool, asking->query, ONUS__MEASURE__MEASURE_REWARD, ONUS__OPTIMUM__OPTIMUM_MIN);
    const Onus__Result *result = answer(pool, asking);
    CHECK_TEXT(why(pool, result), "trip alone can lower the expected reward from about 30 to 2\n"
                                  "take [bus] at line 3, not [taxi] at line 2");
    CU_ASSERT_EQUAL(result->actors[0]->explanation->strategy->choices[0],
                    result->actors[0]->explanation->rules[0]->take_commands[0]);
}

TEST(the_greatest_loss_is_drawn_though_it_comes_late)
{
    const char *road =
        "mdp module car s : [0..502];\n"
        "[careful] s<500 -> (s'=s+1);\n"
        "[careless] s<500 -> (s=321 ? 0.5 : 1e-5) : (s'=501) + (s=321 ? 0.5 : 1-1e-5) : (s'=s+1);\n"
        "endmodule label \"bad\" = s=501;";
    const asking *asking = ask_about(pool, road, ONUS__SCHEME__SCHEME_MODULES);
    asking->query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    CHECK_CONTAINS(answer(pool, asking)->dot, "tooltip=\"(s=321)");
}

static const char counter[] =
    "mdp module Ann a : [0..2];\n"
    "[] a=0 -> (a'=1);\n[serve] a=1 -> (a'=2);\n[] a=2 -> (a'=0); endmodule\n"
    "module Bob b : bool;\n[] a=1 -> (b'=!b); endmodule\n"
    "label \"bad\" = false; label \"asks\" = a=1; label \"served\" = a=2;";

TEST(rules_and_diagrams_say_what_the_automaton_remembers)
{
    asking *asking = ask_about(pool, counter, ONUS__SCHEME__SCHEME_TURNS);
    set_response(pool, asking, "asks", "served");
    asking->query->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    const Onus__Result *result = answer(pool, asking);
    CHECK_TEXT(why(pool, result),
               "Ann alone can make the formula hold\n"
               "while Ann is waiting: take the turn (line 3: a'=2) before Bob's line 6 (b'=true)");
    const Onus__Strategy *strategy = result->actors[0]->explanation->strategy;
    CU_ASSERT_EQUAL(strategy->n_memories, strategy->n_states);
    CU_ASSERT(result->n_counterexample == 4 && result->loop_length == 2);
    CHECK_CONTAINS(result->dot, "<i>while Ann is waiting</i>");
    CHECK_CONTAINS(result->dot, "move counterexample loop");
}

TEST(an_unavoidable_play_that_never_ends_is_a_lasso)
{
    const asking *asking = ask_about(pool, counter, ONUS__SCHEME__SCHEME_MODULES);
    asking->query->objective = ONUS__OBJECTIVE__OBJECTIVE_REACH;
    const Onus__Result *result = answer(pool, asking);
    const size_t last = result->n_unavoidable_path - 1;
    REQUIRE(result->unavoidable_loop_length > 0);
    CU_ASSERT_EQUAL(result->unavoidable_path[last]->state,
                    result->unavoidable_path[last - result->unavoidable_loop_length]->state);
}

TEST(a_short_list_says_how_much_it_covers)
{
    const char *parity = "mdp module deal n : [0..40];\n[] n=0 -> (n'=1);\n[] n>0 & n<40 & pick=0 "
                         "-> (n'=n+1); endmodule\n"
                         "module guess pick : [0..2];\n[] n>0 & pick=0 -> (pick'=1);\n[] n>0 & "
                         "pick=0 -> (pick'=2); endmodule\n"
                         "label \"bad\" = pick=1+mod(n,2);";
    const Onus__Result *result =
        answer(pool, ask_about(pool, parity, ONUS__SCHEME__SCHEME_MODULES));
    const Onus__Explanation *explanation = result->actors[0]->explanation;
    CHECK_TEXT(result->actors[0]->name, "guess");
    CU_ASSERT(explanation->rules_checked && explanation->n_rules == 8 &&
              explanation->covered_count == 8);
    CHECK_TEXT(explanation->rules_text, "These rules cover 8 of 40 decisions.");
}

TEST(rules_that_ignore_the_steps_left_are_not_called_checked)
{
    const char *race = "mdp module runner s : [0..3];\n"
                       "[dash] s=0 -> 0.3 : (s'=2) + 0.7 : (s'=3);\n"
                       "[walk] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=0);\n"
                       "[] s=1 -> (s'=2); endmodule label \"bad\" = s=2;";
    const asking *asking = ask_about(pool, race, ONUS__SCHEME__SCHEME_MODULES);
    set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                 ONUS__OPTIMUM__OPTIMUM_MAX);
    set_horizon(pool, asking->query, 2);
    const Onus__Result *result = answer(pool, asking);
    CHECK_TEXT(why(pool, result),
               "runner alone can raise the probability from about 0.3 to 0.65\n"
               "take [walk] at line 3, not [dash] at line 2\n"
               "The best move may depend on the steps left. By itself the rule gets to about 0.5.");
    CU_ASSERT(!result->actors[0]->explanation->rules_checked &&
              result->actors[0]->explanation->strategy == NULL);
}

TEST(a_command_whose_outcomes_share_nothing_is_quoted)
{
    const char *routes = "mdp const double p = 0.1; const double q = 0.3; module van s : [0..2];\n"
                         "[] s=0 -> p : (s'=1) + 1-p : (s'=2);\n"
                         "[] s=0 -> q : (s'=1) + 1-q : (s'=2); endmodule label \"bad\" = s=1;";
    const asking *asking = ask_about(pool, routes, ONUS__SCHEME__SCHEME_MODULES);
    asking->query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    CHECK_TEXT(why(pool, answer(pool, asking)),
               "van alone can lower the risk from about 0.3 to 0.1\n"
               "take line 2 (p : (s'=1) + 1-p : (s'=2)), not line 3 (q : (s'=1) + 1-q : (s'=2))");
}

TEST(the_diagram_of_a_lasso_ends_where_an_until_has_failed)
{
    const char *detour =
        "mdp module M s : [0..4];\n[] s=0 -> (s'=0);\n[] s=0 -> (s'=1);\n[] s=0 -> (s'=4);\n"
        "[] s=1 | s=2 -> (s'=s+1); endmodule label \"bad\" = s=4; label \"A\" = s=0;";
    const asking *asking = ask_about(pool, detour, ONUS__SCHEME__SCHEME_MODULES);
    Onus__Query *query = asking->query;
    query->objective = ONUS__OBJECTIVE__OBJECTIVE_REACH;
    query->through = onus_new_message(pool, &onus__state_set__descriptor);
    query->through->label = "A";
    query->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    query->counterexample = onus_new_message(pool, &onus__counterexample__descriptor);
    query->counterexample->n_states = 2;
    query->counterexample->states = (uint32_t[]){0, 0};
    const char *dot = answer(pool, asking)->dot;
    CHECK_CONTAINS(dot, "(s=1)");
    CU_ASSERT_PTR_NULL(strstr(dot, "(s=2)"));
}

TEST(with_steps_to_spare_the_rules_waste_none)
{
    const char *lottery = "dtmc module player s : [0..3];\n"
                          "[] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=2);\n"
                          "[] s=1 -> (s'=0);\n[] s=2 -> (s'=3); endmodule label \"bad\" = s=3;";
    const asking *asking = ask_about(pool, lottery, ONUS__SCHEME__SCHEME_MODULES);
    Onus__Property *property = set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                                            ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED);
    property->comparison = ONUS__COMPARISON__COMPARISON_AT_LEAST;
    property->bound = 1;
    asking->query->chance = ONUS__CHANCE__CHANCE_LUCK;
    set_horizon(pool, asking->query, 6);
    const Onus__Result *result = answer(pool, asking);
    CHECK_TEXT(why(pool, result), "player alone can, with luck, make the property hold\n"
                                  "at line 2 pick s'=2, not s'=1");
    CU_ASSERT(result->actors[0]->explanation->rules_checked);
}

TEST(stakes_under_a_step_bound_are_for_a_play_that_starts_in_the_state)
{
    const char *late = "mdp module runner s : [0..3];\n[] s=0 -> (s'=1);\n[] s=0 -> (s'=3);\n"
                       "[] s=1 -> 0.5 : (s'=2) + 0.5 : (s'=1); endmodule label \"bad\" = s=2;";
    const asking *asking = ask_about(pool, late, ONUS__SCHEME__SCHEME_MODULES);
    set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                 ONUS__OPTIMUM__OPTIMUM_MAX);
    set_horizon(pool, asking->query, 2);
    const char *dot = answer(pool, asking)->dot;
    CHECK_CONTAINS(dot, "0.75");
    CHECK_CONTAINS(dot, "with all steps left");
    CHECK_CONTAINS(dot, "within 2 steps");
}

TEST(an_outcome_goes_by_no_more_than_tells_it_from_the_others)
{
    const char *coins = "mdp module M a : [0..1]; copy : [0..1]; b : [0..1];\n"
                        "[] a+b=0 -> 0.25 : (a'=1) & (copy'=1) + 0.25 : (b'=1)\n"
                        "+ 0.5 : (a'=1) & (copy'=1) & (b'=1); endmodule label \"bad\" = a+b=2;";
    const char *dot = answer(pool, ask_about(pool, coins, ONUS__SCHEME__SCHEME_MODULES))->dot;
    CHECK_CONTAINS(dot, "a'=1 &amp; b'=1");
    CU_ASSERT_PTR_NULL(strstr(dot, "copy'=1 …"));
}

TEST(a_state_whose_fate_is_sealed_shows_its_number_too)
{
    const char *slide = "mdp module M s : [0..3];\n[] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=3);\n"
                        "[] s=0 -> (s'=3);\n[] s=1 -> (s'=2); endmodule label \"bad\" = s=2;";
    const asking *asking = ask_about(pool, slide, ONUS__SCHEME__SCHEME_MODULES);
    Onus__Property *property = set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                                            ONUS__OPTIMUM__OPTIMUM_MIN);
    CHECK_CONTAINS(answer(pool, asking)->dot, "<br/><font point-size=\"10\">1</font>");
    property->measure = ONUS__MEASURE__MEASURE_TIME;
    asking->query->chance = ONUS__CHANCE__CHANCE_LUCK;
    CHECK_CONTAINS(answer(pool, asking)->dot, "for finite expected steps until");
}

TEST(of_two_moves_that_arrive_in_time_the_rule_takes_the_quicker)
{
    const char *stroll = "mdp module walker s : [0..2];\n[wait] s<2 -> (s'=s);\n"
                         "[go] s<2 -> (s'=s+1); endmodule label \"bad\" = s=2;";
    const asking *asking = ask_about(pool, stroll, ONUS__SCHEME__SCHEME_MODULES);
    set_property(pool, asking->query, ONUS__MEASURE__MEASURE_PROBABILITY,
                 ONUS__OPTIMUM__OPTIMUM_MAX);
    set_horizon(pool, asking->query, 9);
    CHECK_TEXT(why(pool, answer(pool, asking)),
               "walker alone can raise the probability from about 0 to 1\n"
               "take [go] at line 3 (s'=s+1), not [wait] at line 2");
}
