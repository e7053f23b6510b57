/* JANI models and their properties. In the texts here, ' stands for ". */
#include "frontends/jani/jani.h"
#include "tests/properties/queries.h"
#include "tests/support/faults.h"

#define BINARY(op, left, right) "{'op':'" op "','left':" left ",'right':" right "}"
#define UNARY(op, operand) "{'op':'" op "','exp':" operand "}"
#define CALL(name, arguments) "{'op':'call','function':'" name "','args':[" arguments "]}"
#define SET(name, value) "{'ref':'" name "','value':" value "}"
#define SET_AT(name, value, index) "{'ref':'" name "','value':" value ",'index':" index "}"
#define COUNTER(name)                                                                              \
    "{'name':'" name                                                                               \
    "','initial-value':0,'type':{'kind':'bounded','base':'int','lower-bound':-9,'upper-bound':9}}"
#define TRANSIENT(name, type, initial)                                                             \
    "{'name':'" name "','type':'" type "','transient':true,'initial-value':" initial "}"
/* From the one location "l" to itself. */
#define EDGE(more, guard, assignments)                                                             \
    "{'location':'l'," more "'guard':{'exp':" guard                                                \
    "},'destinations':[{'location':'l','assignments':[" assignments "]}]}"
#define AUTOMATON(name, more, edges)                                                               \
    "{'name':'" name "'," more                                                                     \
    "'locations':[{'name':'l'}],'initial-locations':['l'],'edges':[" edges "]}"
#define ALONE(automaton) "'automata':[" automaton "],'system':{'elements':[{'automaton':'A'}]}"
#define MODEL(type, rest) "{'jani-version':1,'type':'" type "'," rest "}"
#define AT_START BINARY("=", "'x'", "0")

static char *quoted(onus_pool *pool, const char *text)
{
    char *copy = onus_format(pool, "%s", text);
    for (char *at = strchr(copy, '\''); at != NULL; at = strchr(at, '\''))
        *at = '"';
    return copy;
}

static bool load(onus_pool *pool, const char *json, const char *constants, subject *subject,
                 onus_properties *properties)
{
    return onus_jani_parse(pool, "m", json, strlen(json), constants, &subject->program,
                           properties) &&
           onus_network_build(pool, subject->program, (onus_build_options){0}, &subject->model);
}

/* One line per state, "x=0: go>0.5:x=1+0.5:x=2 | A#2>1:x=0"; or the message. */
static const char *choices_of(onus_pool *pool, const char *text, const char *constants)
{
    subject subject;
    onus_properties properties;
    if (!load(pool, quoted(pool, text), constants, &subject, &properties))
        return take_failure(pool, ONUS_INVALID);
    const onus_model *model = &subject.model;
    onus_text lines = onus_text_open(pool);
    for (uint32_t state = 0; state < model->state_count; state++) {
        onus_write_values(&lines, model, state, ",");
        for (uint32_t choice = model->choice_offsets[state];
             !onus_state_is_sink(model, state) && choice < model->choice_offsets[state + 1];
             choice++) {
            onus_text_add(&lines, choice == model->choice_offsets[state] ? ": " : " | ");
            onus_write_action(&lines, model, onus_choice_origin(model, choice));
            const uint32_t first = onus_first_transition(model, choice);
            for (uint32_t at = first; at < onus_first_transition(model, choice + 1); at++) {
                onus_text_format(&lines, "%s%g:", at == first ? ">" : "+", onus_weight(model, at));
                onus_write_values(&lines, model, model->targets[at], ",");
            }
        }
        onus_text_add(&lines, "\n");
    }
    return onus_text_finish(&lines);
}

/* Of a model whose first step gives x, from 3, the value of the expression. */
static const char *with_value(onus_pool *pool, const char *expression)
{
    return onus_format(
        pool,
        MODEL("lts",
              "'constants':[{'name':'K','type':'int','value':2},{'name':'U','type':'int'}],"
              "'variables':[{'name':'x','type':'int','initial-value':3}],"
              "'functions':[{'name':'twice','type':'int','parameters':[{'name':'x','type':'int'}],"
              "'body':" BINARY(
                  "*", "'x'", "'K'") "},"
                                     "{'name':'loop','type':'int','parameters':[],'body':" CALL(
                                         "loop",
                                         "") "}]," ALONE(AUTOMATON("A", "",
                                                                   EDGE("", BINARY("=", "'x'", "3"),
                                                                        SET("x", "%s"))))),
        expression);
}

TEST(expressions_have_their_values_and_a_readable_text)
{
    static const char *const cases[][3] = {
        {BINARY("-", "'x'", BINARY("-", "'K'", "-7")), "x-(K-(-7))", "-6"},
        {BINARY("*", BINARY("+", BINARY("-", "'x'", "1"), "'K'"), "5"), "(x-1+K)*5", "20"},
        {UNARY("ceil", BINARY("/", "'x'", "'K'")), "ceil(x/K)", "2"},
        {UNARY("trc", BINARY("/", "-7", "'x'")), "trc((-7)/x)", "-2"},
        {UNARY("abs", BINARY("-", "1", "'x'")), "abs(1-x)", "2"},
        {UNARY("sgn", BINARY("-", "'K'", "'x'")), "sgn(K-x)", "-1"},
        {BINARY("-", UNARY("-", "'x'"), UNARY("-", BINARY("+", "'K'", "3"))), "(-x)-(-(K+3))", "2"},
        {BINARY("%", "-7", "'x'"), "mod(-7, x)", "2"},
        {BINARY("max", BINARY("pow", "'x'", "2"), "4"), "max(pow(x, 2), 4)", "9"},
        {UNARY("floor", BINARY("*", "18", BINARY("pow", "'K'", "-1"))), "floor(18*pow(K, -1))",
         "9"},
        {UNARY("floor", BINARY("log", "5.5", "{'constant':'e'}")),
         "floor(log(5.5, 2.718281828459045))", "1"},
        {CALL("twice", CALL("twice", BINARY("+", "'x'", "1"))), "twice(twice(x+1))", "16"},
        {"{'op':'ite','if':" BINARY(
             "⇒", BINARY("≥", "'x'", "3"),
             UNARY("¬", BINARY("∨", "false", "true"))) ",'then':1,'else':{'op':'ite','if'"
                                                       ":" BINARY("≠", "'x'",
                                                                  "'K'") ",'then':7,'else':8}}",
         "x>=3 => !(false | true) ? 1 : x!=K ? 7 : 8", "7"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        subject subject;
        onus_properties properties;
        REQUIRE(
            load(pool, quoted(pool, with_value(pool, cases[at][0])), NULL, &subject, &properties));
        CHECK_TEXT(subject.model.commands[0].text,
                   onus_format(pool, "[] x=3 -> (x'=%s);", cases[at][1]));
        CHECK_TEXT(onus_format(pool, "%d", (int)onus_value(subject.model.variables, 1)),
                   cases[at][2]);
    }
}

TEST(a_fault_has_its_path_and_cause)
{
#define VALUE "m: automata[0].edges[0].destinations[0].assignments[0].value"
    static const char *const values[][2] = {
        {BINARY("+", "1", UNARY("sin", "1")), VALUE ".right: the operator 'sin' is not supported"},
        {"{'op':'+','left':1}", VALUE ".right: this is missing"},
        {BINARY("+", "'x'", "true"),
         VALUE ": the operand must be a number, but this is a Boolean\n  x+true\n    ^"},
        {"'y'", VALUE ": unknown name 'y'"},
        {"'U'", "no value for the constant 'U'; add --const U=VALUE"},
        {CALL("twice", ""), "'twice' takes 1 argument"},
        {CALL("loop", ""),
         "m: functions[1].body: recursion, as in the function 'loop', is not supported"},
        {"{'distribution':'Bernoulli','args':[0.5]}",
         "sampling from a distribution is not supported"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(values); at++)
        CHECK_CONTAINS(choices_of(pool, with_value(pool, values[at][0]), NULL), values[at][1]);
    CHECK_CONTAINS(choices_of(pool, with_value(pool, "'U'"), "U=7"), "x=7\n");
    CHECK_CONTAINS(choices_of(pool, with_value(pool, "1"), "U=0.5"), "must be an integer");
    CHECK_CONTAINS(choices_of(pool, with_value(pool, "1"), "K=1"), "'K' has a value already");
    CHECK_CONTAINS(choices_of(pool, with_value(pool, "1"), "x=1"), "m has no constant 'x'");

#define WITH_EDGE(edge)                                                                            \
    MODEL("mdp", "'variables':[" COUNTER("x") "]," ALONE(AUTOMATON("A", "", edge)))
#define WITH_TYPE(type)                                                                            \
    MODEL("mdp", "'variables':[{'name':'x','type':" type "}]," ALONE(AUTOMATON("A", "", "")))
    static const char *const models[][2] = {
        {"{'jani-version':1,\n'type'}", "m:2:7: not valid JSON"},
        {"[]", "m: a JANI model is a JSON object"},
        {MODEL("pta", "'name':''"), "m: type: the model type 'pta' is not supported"},
        {MODEL("mdp", "'features':['functions','arrays']"),
         "m: features[1]: the feature 'arrays' is not supported"},
        {WITH_TYPE("'clock'"), "m: variables[0].type: the type 'clock' is not supported"},
        {WITH_TYPE("{'kind':'array','base':'int'}"), "the type 'array' is not supported"},
        {WITH_TYPE("'real'"), "a real variable is supported only if it is transient"},
        {WITH_EDGE(EDGE("'priority':{'exp':1},", "true", "")),
         "m: automata[0].edges[0]: \"priority\" is not supported"},
        {WITH_EDGE(EDGE("'action':'go',", "true", "")), "edges[0].action: unknown action 'go'"},
        {WITH_EDGE(EDGE("'rate':{'exp':1},", "true", "")), "only the edges of a ctmc have a rate"},
        {WITH_EDGE(EDGE("", "true", SET("x", "1") "," SET("x", "2"))), "'x' is assigned twice"},
        {WITH_EDGE(EDGE("", "true", SET("x", "10"))), "assignments[0].value: "},
        {WITH_EDGE("{'location':'k','destinations':[]}"),
         "edges[0].location: unknown location 'k'"},
        {WITH_EDGE("{'location':'l','destinations':{}}"),
         "destinations: expected a list, not an object"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(models); at++)
        CHECK_CONTAINS(choices_of(pool, models[at][0], NULL), models[at][1]);
}

/* A's `send` passes a value to either copy of B through a transient, and `lost` is in no vector. */
static const char passing[] = MODEL(
    "mdp",
    "'actions':[{'name':'send'},{'name':'take'},{'name':'lost'},{'name':'first'}],"
    "'variables':[" COUNTER("x") "," TRANSIENT("wire", "int", "0") "],'automata':[" AUTOMATON(
        "A", "",
        EDGE(
            "'action':'send',", AT_START,
            SET("x", "1") "," SET_AT(
                "wire", BINARY("+", "'x'", "5"),
                "-1")) "," EDGE("'action':'lost',", "true",
                                SET("x",
                                    "2"))) "," AUTOMATON("B", "'variables':[" COUNTER("y") "],",
                                                         EDGE(
                                                             "'action':'take',", "true",
                                                             SET_AT(
                                                                 "y", BINARY("+", "'wire'", "'x'"),
                                                                 "1"))) "],'system':{'elements':[{'"
                                                                        "automaton':'A'},{'"
                                                                        "automaton':'B'},{'"
                                                                        "automaton':'B'}],'syncs':["
                                                                        "{'synchronise':['send','"
                                                                        "take',null],'result':'"
                                                                        "first'},{'synchronise':['"
                                                                        "send',null,'take']}]}");

TEST(vectors_synchronise_and_indices_order_the_assignments)
{
    CHECK_TEXT(choices_of(pool, passing, NULL),
               "x=0,B_y=0,B_2_y=0: first>1:x=1,B_y=6,B_2_y=0 | send>1:x=1,B_y=0,B_2_y=6\n"
               "x=1,B_y=6,B_2_y=0\nx=1,B_y=0,B_2_y=6\n");
}

TEST(initial_states_follow_locations_and_restrictions)
{
    static const char text[] = MODEL(
        "mdp",
        "'variables':[{'name':'x','type':{'kind':'bounded','base':'int','lower-bound':0,'upper-"
        "bound':3}}],"
        "'restrict-initial':{'exp':" BINARY(">", "'x'", "1") "}," ALONE(
            "{'name':'A','restrict-initial':{'exp':" BINARY(
                "<", "'x'", "3") "},"
                                 "'locations':[{'name':'a','time-progress':null,'x-tool':1},{'name'"
                                 ":'b'},{'name':'c'}],'initial-"
                                 "locations':['a','c'],"
                                 "'edges':[{'location':'c','destinations':[{'location':'b'}]}]}"));
    CHECK_TEXT(choices_of(pool, text, NULL),
               "x=2,A_location=a\nx=2,A_location=c: A#1>1:x=2,A_location=b\nx=2,A_location=b\n");
    subject subject;
    onus_properties properties;
    onus_bits *states = NULL;
    REQUIRE(load(pool, quoted(pool, text), NULL, &subject, &properties));
    CHECK_TEXT(subject.model.commands[0].text, "[] A_location=c -> (A_location'=b);");
    REQUIRE(
        onus_prism_select(pool, subject.program, &subject.model, "--bad", "A_location=b", &states));
    CU_ASSERT_EQUAL(states[0], 4);
}

TEST(a_weight_is_the_rate_times_the_probability)
{
    /* At x=0 the second edge has the rate 0, and a probability of 0/0. */
    static const char text[] = MODEL(
        "ctmc",
        "'variables':[" COUNTER("x") "]," ALONE(AUTOMATON(
            "A", "",
            "{'location':'l','guard':{'exp':" AT_START "},'rate':{'exp':8},'destinations':["
            "{'location':'l','probability':{'exp':0.25},'assignments':[" SET(
                "x", "1") "]},"
                          "{'location':'l','probability':{'exp':0.75},'assignments':[" SET(
                              "x", "2") "]}]},"
                                        "{'location':'l','rate':{'exp':'x'},'destinations':["
                                        "{'location':'l','probability':{'exp':" BINARY(
                                            "/", "'x'",
                                            "'x'") "},'assignments':[" SET("x", "2") "]}]}")));
    CHECK_TEXT(choices_of(pool, text, NULL), "x=0: A#1>2:x=1+6:x=2\nx=1: A#2>1:x=2\nx=2\n");
}

#define TOP TRANSIENT("top", "bool", "false")
#define COST TRANSIENT("cost", "real", "0")
#define TOLLS TRANSIENT("tolls", "int", "0")
#define IN_STATES SET("top", BINARY("=", "'x'", "2")) "," SET("cost", "3")
#define ON_STEPS SET("x", BINARY("+", "'x'", "1")) "," SET("cost", "5") "," SET("tolls", "7")

/* State i has x=i, up to 2. `cost` is 3 in each state and 5 on each step, and `tolls` 7 on each
 * step. */
static const char *with_property(onus_pool *pool, const char *type, const char *function,
                                 const char *values)
{
    const char *variables = COUNTER("x") "," TOP "," COST "," TOLLS;
    const char *edge = EDGE("", UNARY("¬", "'top'"), ON_STEPS);
    const char *automaton =
        onus_format(pool,
                    ALONE("{'name':'A','initial-locations':['l'],'edges':[%s],"
                          "'locations':[{'name':'l','transient-values':[%s]}]}"),
                    edge, IN_STATES);
    const char *model = onus_format(
        pool,
        MODEL("%s", "'constants':[{'name':'B','type':'int','value':4},{'name':'T','type':'real'}],"
                    "'variables':[%s],%s,'properties':[{'name':'p','expression':"
                    "{'op':'filter','fun':'%s','states':{'op':'initial'},'values':%s}}]"),
        type, variables, automaton, function, values);
    return quoted(pool, model);
}

#define EVENTUALLY(bounds) "{'op':'U','left':true,'right':'top'" bounds "}"
#define EXPECTED(what, rest) "{'op':'Emax','exp':" what "," rest "}"

TEST(properties_read_as_in_prism)
{
    static const char *const cases[][4] = {
        {"mdp", UNARY("Pmin", EVENTUALLY("")), "Pmin=? [ F \"top\" ]", "Pmin reach {top}"},
        {"dtmc", UNARY("Pmin", EVENTUALLY("")), "P=? [ F \"top\" ]", "P reach {top}"},
        {"mdp", BINARY("≥", UNARY("Pmin", EVENTUALLY("")), "1"), "Pmin=? [ F \"top\" ] >= 1",
         "Pmin>=1 reach {top}"},
        {"mdp", BINARY("=", UNARY("Pmax", UNARY("F", "{'op':'deadlock'}")), "0"),
         "Pmax=? [ F \"deadlock\" ] = 0", "Pmax<=0 reach {deadlock}"},
        {"lts", UNARY("∀", UNARY("G", UNARY("¬", AT_START))), "A [ G !(x=0) ]", "A avoid {0}"},
        {"lts", UNARY("∃", BINARY("W", AT_START, "'top'")), "E [ x=0 W \"top\" ]",
         "E avoid {1} through {0}"},
        {"dtmc",
         UNARY("Pmax", EVENTUALLY(",'step-bounds':{'lower':1,'upper':'B','upper-exclusive':true}")),
         "P=? [ F>=1,<B \"top\" ]", "P reach {top} steps[1,] steps[0,3]"},
        {"dtmc",
         UNARY("Pmax", EVENTUALLY(",'reward-bounds':[{'exp':'tolls','accumulate':['steps'],'bounds'"
                                  ":{'upper':" BINARY("*", "2", "'B'") "}}]")),
         "P=? [ F{\"tolls\"}<=(2*B) \"top\" ]", "P reach {top} rewards1[0,8]"},
        {"mdp", EXPECTED("1", "'accumulate':['steps'],'reach':'top'"), "Tmax=? [ F \"top\" ]",
         "Tmax reach {top}"},
        {"mdp", EXPECTED("'cost'", "'accumulate':['steps','exit'],'step-instant':'B'"),
         "R{\"cost\"}max=? [ C<=B ]", "R0max sum 4"},
        {"mdp", EXPECTED("'cost'", "'step-instant':2"), "R{\"cost_2\"}max=? [ I=2 ]",
         "R2max instant 2"},
        {"mdp", UNARY("Smin", "'top'"), "Smin=? [ \"top\" ]",
         "m: properties[0]: the steady-state operator 'S' is not supported\n  Smin=? [ \"top\" ]\n "
         " ^"},
        {"ctmc", UNARY("Pmin", EVENTUALLY(",'time-bounds':{'upper':1.5}")),
         "P=? [ F<=1.5 \"top\" ]", "a time bound on 'F' is not supported in a CTMC"},
        {"dtmc", UNARY("Pmin", EVENTUALLY(",'step-bounds':{'upper':'T'}")), "P=? [ F<=T \"top\" ]",
         "no value for the constant 'T'"},
        {"mdp", EXPECTED("'cost'", "'accumulate':['exit']"), "R{\"cost_2\"}max=? [ C ]",
         "the total reward 'C'"},
        {"mdp", BINARY("-", "1", UNARY("Pmin", EVENTUALLY(""))), "1 - Pmin=? [ F \"top\" ]",
         "'P' as part of an expression"},
        {"mdp", UNARY("floor", UNARY("Pmin", EVENTUALLY(""))), "floor(...)",
         "'floor' of a property is not supported"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        subject subject;
        onus_properties properties;
        REQUIRE(load(
            pool, with_property(pool, cases[at][0], at % 2 == 0 ? "values" : "min", cases[at][1]),
            NULL, &subject, &properties));
        CHECK_TEXT(properties.items->name, "p");
        CHECK_TEXT(properties.items->text, cases[at][2]);
        CHECK_CONTAINS(describe_query(pool, properties.items, &subject), cases[at][3]);
    }
}

TEST(a_reward_is_earned_as_it_is_accumulated)
{
    static const char *const cases[][3] = {
        {"mdp", EXPECTED("'cost'", "'accumulate':['steps','exit'],'reach':'top'"), "3 5"},
        {"mdp", EXPECTED("'cost'", "'accumulate':['steps'],'reach':'top'"), "0 5"},
        {"mdp", EXPECTED(BINARY("*", "'cost'", "'tolls'"), "'accumulate':['steps'],'reach':'top'"),
         "0 35"},
        {"ctmc", EXPECTED("'cost'", "'accumulate':['time'],'reach':'top'"), "3 0"},
        {"ctmc", EXPECTED("'cost'", "'accumulate':['exit','steps'],'reach':'top'"), "0 8"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        subject subject;
        onus_properties properties;
        Onus__Query query = ONUS__QUERY__INIT;
        onus_property_words words;
        REQUIRE(load(pool, with_property(pool, cases[at][0], "values", cases[at][1]), NULL,
                     &subject, &properties));
        REQUIRE(onus_lower_property(pool, properties.items, subject.program, &subject.model, &query,
                                    &words));
        const onus_rewards *rewards = &subject.model.rewards[query.property->rewards];
        CHECK_TEXT(onus_format(pool, "%g %g",
                               rewards->state_rewards == NULL ? 0 : rewards->state_rewards[0],
                               rewards->choice_rewards == NULL ? 0 : rewards->choice_rewards[0]),
                   cases[at][2]);
    }
}

/* The inner expression within `count` copies of what goes before and after it. */
static const char *nested(onus_pool *pool, const char *before, const char *inner, const char *after,
                          int count)
{
    onus_text text = onus_text_open(pool);
    for (int at = 0; at < 2 * count + 1; at++)
        onus_text_add(&text, at < count ? before : at == count ? inner : after);
    return onus_text_finish(&text);
}

TEST(chains_may_be_long_but_nesting_and_size_are_limited)
{
    CHECK_CONTAINS(
        choices_of(pool,
                   with_value(pool, nested(pool, "{'op':'+','left':", "0", ",'right':1}", 2000)),
                   NULL),
        "x=2000\n");
    static const struct {
        const char *before;
        int count;
        const char *message;
    } cases[] = {
        {"{'op':'floor','exp':", 2000, "nested more than 1000 levels"},
        {"{'op':'floor','exp':", 3000, "JSON is limited to 2048 levels"},
        {"{'op':'abs','exp':", 60, "operators and operands"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        ONUS_SCRATCH(attempt, pool->context);
        subject subject;
        onus_properties properties;
        const char *text =
            with_value(pool, nested(pool, cases[at].before, "'x'", "}", cases[at].count));
        CU_ASSERT_FALSE(load(&attempt, quoted(pool, text), NULL, &subject, &properties));
        CHECK_CONTAINS(take_failure(pool, ONUS_TOO_LARGE), cases[at].message);
    }
}

TEST(any_allocation_may_fail)
{
    const char *texts[] = {
        quoted(pool, passing),
        quoted(pool, with_value(pool, CALL("twice", UNARY("sgn", "'x'")))),
        with_property(
            pool, "mdp", "values",
            BINARY("<", EXPECTED("'cost'", "'accumulate':['steps'],'reach':" AT_START), "'T'")),
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(texts); at++) {
        for (long successes = 0;; successes++) {
            ONUS_SCRATCH(attempt, pool->context);
            onus_network *network = NULL;
            onus_properties properties;
            fail_allocation_after(successes);
            const bool succeeded = onus_jani_parse(&attempt, "m", texts[at], strlen(texts[at]),
                                                   NULL, &network, &properties);
            if (!allocation_failed()) {
                REQUIRE(succeeded);
                break;
            }
            REQUIRE_FOR(successes, !succeeded && pool->context->status == ONUS_NO_MEMORY);
            onus_recover(pool->context);
        }
    }
}
