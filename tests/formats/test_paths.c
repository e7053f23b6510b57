#include "frontends/formats/path.h"
#include "tests/formats/support/expectations.h"

/* States 0 to 3 are (x=0, b=false), (x=1, b=false), (x=1, b=true) and (x=2, b=true). */
static const char program[] = "mdp module M x : [0..2]; b : bool;\n"
                              "[] x=0 -> (x'=1); [go] x=1 & !b -> (b'=true); [] b -> (x'=2);\n"
                              "endmodule\n";
#define DRN "@type: MDP\n@nr_states\n4\n@model\n"
static const char from_storm[] = DRN "state 0 init\n//[!b & x=0]\nstate 1\n//[!b & x=1]\n"
                                     "state 2\n//[ & x=1]\nstate 3\n//[ & x=2]\n";
static const char without_variables[] = DRN "state 0 init\nstate 1\nstate 2\nstate 3\n";

/* "STATE@LINE MOVER STATE@LINE ..." and the notes, or the failure. */
static const char *path_in(onus_pool *pool, const char *model, const char *file)
{
    onus_loaded loaded;
    onus_path_file path;
    REQUIRE(onus_load_model(pool, write_fixture(pool, text_fixture("model", model)),
                            (onus_load_options){0}, &loaded));
    if (!onus_read_path(pool, write_fixture(pool, text_fixture("path", file)), &loaded.model,
                        &path))
        return take_failure(pool);
    onus_text text = onus_text_open(pool);
    for (size_t at = 0; at < path.state_count; at++) {
        onus_text_format(&text, "%s%u@%u", at == 0 ? "" : " ", path.states[at], path.lines[at]);
        if (at < path.mover_count)
            onus_text_format(&text, " '%s'", path.movers[at]);
    }
    if (path.loop_length > 0)
        onus_text_format(&text, " loop %u", path.loop_length);
    return with_notes(&text, &path.notes);
}

TEST(paths_come_in_many_forms)
{
    static const example examples[] = {
        {"(x=0, b=false)\n\n// then\n( b = False , x=1 ) // so\n# and\nx=1, b=1\n#3",
         "0@1 1@4 2@6 3@7"},
        {"(0,false)\n7:(1, true)\n(0,false)\n", "0@1 2@2 0@3"},
        {"(b,x)\n(true,1)\n", "2@2"},
        {"(x=0)\n(x=2)\n", "0@1 3@2"},
        {"PRISM\n(not yet)\nCounterexample/witness:\n(0,false)\n(1,false)\n\n-----\n(1,true)\n",
         "0@4 1@5"},
        {"Variables:   b "
         "x\nCounterexample/witness:\n(true,2)\nCounterexample/witness:\n(0,false)\n",
         "3@3 | note: path has 2 paths; the first is used"},
        {"action step x b\n- 0 0 false\nM 1 1 false\n[go] 2 1 true\n", "0@2 'M' 1@3 '[go]' 2@4"},
        {"Log\naction,probability,step,time,b,x,state_reward1,transition_reward1\n"
         "-,-,0,0.0,false,0,1,2\nM,1.0,1,0.3,false,1,?,?\n\nGenerated path: 1 step, total time 3\n",
         "0@3 'M' 1@4"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(examples); at++)
        CHECK_TEXT(path_in(pool, program, examples[at].text), examples[at].outcome);
}

TEST(prisms_paths_fit_storms_exports)
{
    CHECK_TEXT(path_in(pool, from_storm, "(0,false)\n(1,true)\n"), "0@1 2@2");
    CHECK_TEXT(path_in(pool, from_storm, "action step x b\n- 0 0 false\nM 1 1 false\n"),
               "0@2 '' 1@3");
    CHECK_TEXT(path_in(pool, from_storm, "(x=0, k=7, b=false)\n(x=1, k=7, b=false)\n"),
               "0@1 1@2 | note: path: the model has no variable 'k'; it never changes on the path, "
               "so it is ignored");
    CHECK_CONTAINS(path_in(pool, from_storm, "(x=0, k=7, b=false)\n(x=1, k=8, b=false)\n"),
                   "path:2: the model has no variable 'k'");
    CHECK_CONTAINS(path_in(pool, from_storm, "(xx=0, b=false)\n"), "has no variable 'xx'");
    CHECK_CONTAINS(path_in(pool, from_storm, "(0,7,false)\n"), "--no-simplify");
}

TEST(states_without_variables_go_by_number)
{
    CHECK_TEXT(path_in(pool, without_variables, "#0\n2\n"), "0@1 2@2");
    CHECK_CONTAINS(path_in(pool, without_variables, "(x=0)\n"),
                   "path:1: the model has no variables");
}

TEST(faults_in_paths_name_their_line_and_cause)
{
    static const example examples[] = {
        {"// nothing\n", "invalid: path: the counterexample has no states"},
        {"(0,false)\n(2,false)\n", "path:2: the model has no reachable state (x=2, b=false)"},
        {"(x=0)\n(x=1)\n", "path:2: 2 states of the model match (x=1); give the value of b too"},
        {"(x=0, b=false, k=1)\n", "path:1: the model has no variable 'k'"},
        {"(x=0, x=1)\n", "path:1: x is given twice"},
        {"(x=0, b=false)\n(x=1)\n", "path:2: the state has no value for b"},
        {"(x=0)\n(x=1, b=true)\n", "path:2: the state has more variables than the first"},
        {"(x=0.5, b=false)\n", "path:1: x must be an integer, not '0.5'"},
        {"(false,0)\n", "path:1: x must be an integer, not 'false'"},
        {"(0,2)\n", "path:1: b must be true or false, not '2'"},
        {"(0)\n", "path:1: the state has 1 value, but the variables are (x,b)"},
        {"(x=0, false)\n", "path:1: expected 'name=value'"},
        {"(0,false\n", "path:1: expected one whole state"},
        {"(0,false)\nthen\n", "path:2: expected a state such as"},
        {"#4\n", "path:1: there is no state 4"},
        {"Result: false\n", "or a PRISM log with 'Counterexample/witness:'"},
        {"action step x b\n- 0 0 false\nM 2 1 true\n", "path:3: expected step 1, not 2"},
        {"action step x b\n- 0 0\n", "path:2: the row has 3 columns, but the header has 4"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(examples); at++)
        CHECK_CONTAINS(path_in(pool, program, examples[at].text), examples[at].outcome);
}

TEST(a_long_path_is_found_in_a_large_model)
{
    const int length = long_tests() ? 1000000 : 20000;
    onus_text file = onus_text_open(pool);
    onus_text wanted = onus_text_open(pool);
    for (int step = 0; step < length / 10; step++) {
        onus_text_format(&file, "(x=%d)\n", 10 * step);
        onus_text_format(&wanted, "%s%d@%d", step == 0 ? "" : " ", 10 * step, step + 1);
    }
    const char *model = onus_format(
        pool, "mdp module M x : [0..%d]; [] x<%d -> (x'=x+1); endmodule", length, length);
    CU_ASSERT(strcmp(path_in(pool, model, onus_text_finish(&file)), onus_text_finish(&wanted)) ==
              0);
}

TEST(a_line_marks_the_loop_of_a_lasso)
{
    static const example examples[] = {
        {"#0\nloop\n#1\n#2\n#1\n#3\n#1\n", "0@1 1@3 2@4 1@5 3@6 1@7 loop 4"},
        {"(x,b)\nLoop: // here\n(0,false)\n(1,true)\n(0,false)\n", "0@3 2@4 0@5 loop 2"},
        {"loop\n#0\n#1\n", "0@2 1@3 0@2 loop 2"},
        {"#0\nloop\n#3\n", "0@1 3@3 3@3 loop 1"},
        {"#0\n#1\n#0\n", "0@1 1@2 0@3"},
        {"#0\nloop\n", "invalid: path: no state follows the line 'loop'"},
        {"loop\n#0\nloop\n#0\n",
         "invalid: path:3: a lasso has one loop, but this is a second 'loop'"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(examples); at++)
        CHECK_TEXT(path_in(pool, program, examples[at].text), examples[at].outcome);
}
