#include "tests/formats/support/expectations.h"

static const char transitions[] = "3 4 5\n0 0 0 1\n1 0 1 1 \n2 0 1 0.5 go\n2 0 0 0.5 go\n2 1 1 1\n";
static const char states[] = "(x,b)\n0:(-1,true)\n1:(300,false)\n2:(2,false)\n";
static const char labels[] = "0=\"deadlock\" 1=\"init\" 2=\"very bad\"\n1: 2 0\n2: 1\n";
static const char whole[] = "mdp | (x=-1, b=true) [] 0 | (x=300, b=false) deadlock very bad [] 1"
                            " | (x=2, b=false) init [go] 1:0.5 0:0.5 [] 1";

static const char *outcome_beside(onus_pool *pool, const char *name, const char *text)
{
    remove_fixtures();
    write_fixture(pool, text_fixture(name, text));
    return outcome_of_file(pool, text_fixture("m.tra", transitions));
}

TEST(explicit_files_are_found_whatever_their_case_and_compression)
{
    remove_fixtures();
    write_fixture(pool, compressed(pool, "m.1.STA.xz", XZ, text_fixture("s", states)));
    write_fixture(pool, text_fixture("m.1.Lab", labels));
    write_fixture(pool, text_fixture("m.lab", "of another model"));
    write_fixture(pool, text_fixture("m.1.lab.bak", "old"));
    CHECK_TEXT(outcome_of_file(pool, text_fixture("m.1.TRA", transitions)), whole);

    write_fixture(pool, compressed(pool, "m.1.lab.gz", GZIP, text_fixture("l", labels)));
    write_fixture(pool, text_fixture("m.1.Lab", "stale"));
    CHECK_TEXT(
        outcome_of_file(pool, compressed(pool, "m.1.tra.gz", GZIP, text_fixture("t", transitions))),
        whole);
}

TEST(a_combined_file_has_all_sections)
{
    CHECK_TEXT(outcome_of(pool, onus_format(pool,
                                            "# Transitions (MDP)\n%s\n# States\n%s\n# Labels\n%s\n"
                                            "# Reward structure \"r\"\n# State rewards\n3 1\n0 5\n",
                                            transitions, states, labels)),
               "mdp $'r' | (x=-1, b=true) $5 [] 0 | (x=300, b=false) deadlock very bad [] 1"
               " | (x=2, b=false) init [go] 1:0.5 0:0.5 [] 1");
}

TEST(explicit_layouts_are_told_apart)
{
    static const example examples[] = {
        {"2 4\n0 1 0.25 a\n0 0 0.5 b\n0 0 1/4 a\n1 1 1\n",
         "dtmc | #0 init [a] 1:0.25 0:0.25 [b] 0:0.5 | #1 [] 1 | note: model has no .lab file"},
        {"2 2\n0 1 2.5\n0 0 0\n", "ctmc | #0 init [] 1:2.5 | #1 deadlock |"},
        {"# Transitions (CTMC)\n2 2\n0 0 1\n0 1 1\n", "ctmc | #0 init [] 0 1 | #1 deadlock |"},
        {"2 2\n0 0 1\n1 0 1\n", "dtmc | #0 init [] 0 | #1 [] 0 |"},
        {"2 3 3\n0 0 1 a\n0 1 0\n1 0 1\n", "mdp | #0 init [a] 1 [] 0 | #1 [] 1 |"},
        {"2 3\n0 0 1 a\n0 1 0\n1 0 1\n",
         "mdp | #0 init [a] 1 [] 0 | #1 [] 1 | note: model is read as"},
        {"2 1 2\n0 0 0 [0.2,0.4]\n0 0 1 [0.6, 0.8] a\n", "differ in their action"},
        {"2 1 2\n0 0 0 [0.2,0.4] a\n0 0 1 [0.6, 0.8] a\n", "mdp interval | #0 init [a] 0 1 |"},
        {"2 1 2\n0 0 0 p\n0 0 1 1-p\n", "mdp parametric | #0 init [] 0 1 |"},
        {"2 2 3\n0 0.5:0 0.5:1 a\n0 1:1\n", "mdp | #0 init [a] 0:0.5 1:0.5 [] 1 |"},
        {"2 2\n0 0.5:0:a 0.5:1\n", "dtmc | #0 init [] 1:0.5 [a] 0:0.5 |"},
        {"2 1 1\n- - 1 -\n1 0 0 1\n", "mdp | #0 deadlock | #1 init [] 0"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}

TEST(storms_dialect_has_no_counts_and_names_its_labels)
{
    remove_fixtures();
    write_fixture(pool, text_fixture("m.lab", "#DECLARATION\ninit goal\n#END\n0 init\n2 goal\n"));
    write_fixture(pool, text_fixture("m.chlab", "#DECLARATION\na b\n#END\n0 1 a b\n2 0 b\n"));
    CHECK_TEXT(outcome_of_file(pool, text_fixture("m.tra", "MDP\n0 0 2 1\n0 1 1 0.5 7\n0 1 3 0.5\n"
                                                           "2 0 0 1\n")),
               "mdp | #0 init [] 2 [a,b] 1:0.5 3:0.5 | #1 deadlock [] 1 | #2 goal [b] 0"
               " | #3 deadlock [] 3");
    CHECK_CONTAINS(outcome_of_file(pool, text_fixture("m.tra", "dtmc\n0 2 1\n")),
                   "m.chlab:4: expected the number of one of the 1 choices of state 0");
}

TEST(faults_in_transitions_name_their_place_and_cause)
{
    static const example examples[] = {
        {"2\n", "invalid: model:1: expected the numbers of states"},
        {"2 2 2 1\n", "four counts mean a POMDP"},
        {"# Transitions (SMG)\n2 2 2\n", "does not record its players"},
        {"ma\n0 0 ! 1\n", "Markov automata only as DRN or UMB"},
        {"9000000000 1 1\n", "too large: model: the model has more states than the limit"},
        {"1 1 9000000000\n", "too large: model: the model has more transitions than the limit"},
        {"199999999 1 1\n0 0 0 1\n", "too large: model: 199999998 states have no transition"},
        {"mdp\n0 0 4000000000 1\n", "too large: model: the model has more states"},
        {"2 2 2\n0 0 1 1\n", "announces 2 transitions, but there are 1; is the file cut short?"},
        {"2 1 2\n0 0 1 1\n0 1 1 1\n", "announces 1 choices, but there are 2"},
        {"2 1 1\n0 0 2 1\n", "model:2: there is no target state 2: the model has 2 states"},
        {"2 1 1\n0 0 1.5 1\n", "model:2: expected the number of a target state"},
        {"2 2 2\n1 0 0 1\n0 0 0 1\n", "model:3: state 0 comes after state 1"},
        {"2 1 1\n0 1 0 1\n", "model:2: expected choice 0, not 1"},
        {"2 1 1\n0 0 0 -1\n", "model:2: expected a probability or rate, not '-1'"},
        {"2 2 2\n0 0 0 1\n1 0 0\n", "model:3: expected a probability or rate, not ''"},
        {"2 2 2\n0 0 0 1\n1 0 0 one\n",
         "model:3: expected a probability or rate, but found a word"},
        {"2 2 2\n0 0 0\n1 0 0 0.5\n", "model:3: expected 'source choice target [action]'"},
        {"2 1 1\n0 0 0 0\n", "a choice of state 0 has no transition with a probability above 0"},
        {"1 0\n# States\n(x)\n0:(1)\n# States\n", "model:5: the file has this section already"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}

TEST(faults_in_states_and_labels_name_their_file)
{
    static const example in_states[] = {
        {"0:(1)\n", "m.sta:1: expected the names of the variables"},
        {"(x,x)\n", "m.sta: two variables are called 'x'"},
        {"(x)\n0:(1)\n1:(2)\n", "m.sta: the file lists 2 states, but the model has 3"},
        {"(x)\n0:(1)\n2:(2)\n", "m.sta:3: expected state 1, not 2"},
        {"(x,y)\n0:(1)\n", "m.sta:2: expected 'state:(values)' with 2 values"},
        {"(x)\n0:(1)\n1:(true)\n", "m.sta:3: 'true' is no value for the variable x"},
    };
    static const example in_labels[] = {
        {"", "m.lab: expected the names of the labels"},
        {"0=\"init\" 0=\"bad\"\n", "m.lab:1: the label 0 is declared twice"},
        {"0=\"init\"\n0: 1\n", "m.lab:2: the label 1 is not declared"},
        {"0=\"init\"\n3: 0\n", "m.lab:2: there is no state 3"},
        {"0=\"bad\"\n0: 0\n", "the model has no initial state"},
        {"#DECLARATION\ninit\n0 init\n", "m.lab:3: the label init is declared twice"},
        {"#DECLARATION\ninit\n", "#DECLARATION has no #END"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(in_states); at++)
        CHECK_CONTAINS(outcome_beside(pool, "m.sta", in_states[at].text), in_states[at].outcome);
    for (size_t at = 0; at < ONUS_COUNT_OF(in_labels); at++)
        CHECK_CONTAINS(outcome_beside(pool, "m.lab", in_labels[at].text), in_labels[at].outcome);
}

TEST(columns_are_as_narrow_as_their_values_allow)
{
    remove_fixtures();
    write_fixture(pool, text_fixture("m.sta", "(a,b,c,d)\n0:(1000,0,0,1)\n"
                                              "1:(1255,-9223372036854775808,65535,0.5)\n"
                                              "2:(1001,9223372036854775807,1,1)\n"));
    const char *path = write_fixture(pool, text_fixture("m.tra", "3 1 1\n0 0 1 1\n"));
    CHECK_CONTAINS(outcome_of_path(pool, path),
                   "(a=1255, b=-9223372036854775808, c=65535, d=0.5) deadlock"
                   " | (a=1001, b=9223372036854775807, c=1, d=1)");
    onus_loaded loaded;
    REQUIRE(onus_load_model(pool, path, (onus_load_options){0}, &loaded));
    const onus_model *model = &loaded.model;
    CU_ASSERT(model->variables[0].width == 1 && model->variables[1].width == 8 &&
              model->variables[2].width == 2);
    CU_ASSERT(!model->transition_offsets && !model->weights && !model->choice_origins);
}
