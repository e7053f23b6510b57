/* Rewards in the text formats, and the queries that an export cannot answer well. */
#include "tests/formats/support/expectations.h"

#define DRN(type, names) "@type: " type "\n@reward_models\n" names "\n@nr_states\n2\n@model\n"
#define STATES(first, choice, second)                                                              \
    "state 0 " first " init\naction a " choice "\n0 : 0.5\n1 : 0.5\nstate 1 " second "\n1 : 1\n"

TEST(drn_has_rewards_of_states_and_choices)
{
    static const example examples[] = {
        {DRN("MDP", "a b ") STATES("[1, 0]", "[0, 1/4]", "[0, -2e3]"),
         "mdp $'a' $'b' | #0 init $1/0 [a] $0/0.25 0:0.5 1:0.5 | #1 $0/-2000 [] 1"},
        {DRN("MDP", " a ") STATES("[1, 2]", "", ""), "$'' $'a' | #0 init $1/2 "},
        {DRN("MDP", "a  b ") STATES("[1, 2, 3]", "", ""), "$'' $'a' $'b' | #0 init $2/1/3 "},
        {DRN("MDP", "a  ") STATES("[1, 2]", "", ""), "$'' $'a' | #0 init $2/1 "},
        {DRN("MDP", "") STATES("[5]", "", ""), "$'' | #0 init $5 "},
        {"// Exported by prism\n" DRN("MDP", " b a") STATES("[3, 2, 1]", "", ""),
         "$'a' $'b' $'' | #0 init $1/2/3 "},
        {"@placeholders\n$0 : 3/2\n" DRN("MDP", "r") STATES("[$0]", "", ""), "init $1.5 "},
        {DRN("Markov Automaton", "r") STATES("!4 [2]", "[3]", "!0 [9]"),
         "#0 init $0.5 [a] $3 0:0.5 1:0.5 | #1 [] 1"},
        {DRN("MDP", "a b") STATES("[1, 2]", "[p, 2]", ""),
         "mdp | #0 init [a] 0:0.5 1:0.5 | #1 [] 1 | note: model: the rewards are left out"},
        {DRN("MDP", "a b") STATES("[[1, 2], 0]", "", ""), "the rewards are left out"},
        {DRN("MDP", "a b") STATES("[1]", "", ""), "model:7: @reward_models has 2 names, but"},
        {DRN("MDP", "a") STATES("[1]", "[1, 2]", ""), "model:8: expected 1 reward, not 2"},
        {DRN("MDP", "a") STATES("[1]", "[1", ""), "model:8: '[' has no ']'"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}

#define MDP "2 3 4\n- - 0 -\n0 0 1 0.5\n0 0 0 0.5\n0 1 1 1\n1 0 1 1\n# Labels\n0=\"init\"\n"
#define CHAIN "2 4\n- 0 -\n0 1 0.25 a\n0 0 0.5 b\n0 1 0.25 b\n1 1 1\n"
#define NAMED(name, kind) "# Reward structure" name "\n# " kind " rewards\n"

TEST(a_combined_file_has_sections_of_rewards)
{
    static const example examples[] = {
        {MDP NAMED(" \"a\"", "State") "2 1\n1 3\n" NAMED(
             " \"a\"", "Transition") "2 3 2\n0 0 0 1/2\n"
                                     "0 1 1 2 go\n" NAMED("", "Transition") "2 3 1\n1 0 1 -1\n",
         "mdp $'a' $'' | #0 init [] 1:0.5 0:0.5 $0.5/0 [] 1 $2/0 | #1 $3/0 [] 1 $0/-1"},
        {CHAIN "# Transition rewards\n2 1\n0 1 7\n", "[a] 1:0.25 $7 [b] 0:0.5 1:0.25 $7 |"},
        {MDP "# Transition rewards\n2 3 3\n0\n0 4:1 go\n1 5:1\n1\n",
         "announces 3 rewards, but there are 2; is the file cut short?"},
        {MDP "# Transition rewards\n2 3 2\n0\n0 4:1 go\n1 5:1\n", "0:0.5 [] 1 $4 | #1 [] 1 $5"},
        {MDP "# State rewards\n3 0\n",
         "model:10: the rewards are for 3 states, but the model has 2"},
        {MDP "# State rewards\n2 1\n0 much\n", "model:11: expected a reward, not 'much'"},
        {MDP "# State rewards\n2 1\n2 1\n", "model:11: there is no state 2"},
        {MDP "# Transition rewards\n2 3 1\n0 1 0 1\n",
         "model:11: the model has no such transition"},
        {MDP "# Transition rewards\n2 3 1\n1 1 1 1\n", "model:11: state 1 has no choice 1"},
        {CHAIN "# Transition rewards\n2 2\n0 1 1\n0 1 2\n", "has another reward already"},
        {CHAIN "# Transition rewards\n2 1\n0 0 1 1\n", "has a column too many"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}

TEST(rewards_lie_beside_the_transitions)
{
    remove_fixtures();
    const char *path = write_fixture(pool, text_fixture("m.tra", MDP));
    write_fixture(pool, text_fixture("m1.srew", NAMED(" \"a\"", "State") "2 1\n0 1\n"));
    write_fixture(pool, text_fixture("m1.trew", "2 3 1\n1 0 1 2\n"));
    write_fixture(pool, compressed(pool, "m2.SREW.gz", GZIP, text_fixture("", "2 1\n1 3\n")));
    CHECK_TEXT(outcome_of_path(pool, path),
               "mdp $'a' $'' | #0 init $1/0 [] 1:0.5 0:0.5 [] 1 | #1 $0/3 [] 1 $2/0");
    write_fixture(pool, text_fixture("m2.tra", MDP));
    CHECK_CONTAINS(outcome_of_path(pool, path), "mdp $'a' | ");
    write_fixture(pool, text_fixture("m.srew", "9 0\n"));
    CHECK_CONTAINS(outcome_of_path(pool, path), "invalid: m.srew:1: the rewards are for 9 states");
    onus_loaded loaded;
    const onus_load_options no_property = {.properties = &(onus_properties){0}};
    CU_ASSERT(onus_load_model(pool, path, no_property, &loaded));

    write_fixture(pool, text_fixture("m.srew", "1 4\n"));
    CHECK_CONTAINS(outcome_of_file(pool, text_fixture("m.tra", "dtmc\n0 1 1\n")), "deadlock $4 []");
}

/* The notes on a query, or its refusal; through a saved model, which must remember as much. */
static const char *fit_of(onus_pool *pool, const char *model, const Onus__Query *query)
{
    onus_loaded loaded;
    uint8_t *bytes = NULL;
    size_t size = 0;
    REQUIRE(onus_load_model(pool, write_fixture(pool, text_fixture("model", model)),
                            (onus_load_options){0}, &loaded));
    REQUIRE(onus_save_model(pool, &loaded, &bytes, &size));
    REQUIRE(onus_load_model(pool, write_fixture(pool, (fixture){"saved", bytes, size}),
                            (onus_load_options){0}, &loaded));
    onus_strings notes = {0};
    onus_text text = onus_text_open(pool);
    return onus_check_query_fits(pool, &loaded, query, &notes) ? with_notes(&text, &notes)
                                                               : take_failure(pool);
}

TEST(merged_commands_are_noted_where_actions_are_the_actors)
{
    static const char merged[] = DRN("DTMC", "") STATES("", "", "");
    Onus__Query query = ONUS__QUERY__INIT;
    query.scheme = ONUS__SCHEME__SCHEME_ACTIONS;
    CHECK_CONTAINS(fit_of(pool, merged, &query), "Storm has merged the commands");
    CHECK_TEXT(fit_of(pool, DRN("MDP", "") STATES("", "", ""), &query), "");
    CHECK_TEXT(fit_of(pool, CHAIN, &query), "");
    query.scheme = ONUS__SCHEME__SCHEME_STATES;
    CHECK_TEXT(fit_of(pool, merged, &query), "");
}

TEST(a_markov_automaton_is_not_asked_for_time)
{
    static const char automaton[] = DRN("Markov Automaton", "") STATES("!1", "", "!1");
    Onus__Property property = ONUS__PROPERTY__INIT;
    Onus__Query query = ONUS__QUERY__INIT;
    query.objective = ONUS__OBJECTIVE__OBJECTIVE_REACH;
    query.property = &property;
    property.measure = ONUS__MEASURE__MEASURE_REWARD;
    CHECK_TEXT(fit_of(pool, automaton, &query), "");
    property.measure = ONUS__MEASURE__MEASURE_TIME;
    CHECK_CONTAINS(fit_of(pool, automaton, &query), "invalid: the property speaks of time, but");
    CHECK_TEXT(fit_of(pool, DRN("MDP", "") STATES("", "", ""), &query), "");
}
