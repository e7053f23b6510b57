/* Path formulas that need an automaton, automata from files, and coalitions. */
#include "tests/properties/queries.h"

/* State i has x=i. */
static const char counter[] =
    "module M x : [0..3]; [] x<3 -> (x'=x+1); endmodule label \"top\" = x=3;";

static const char response[] =
    "HOA: v1 name: \"response\" States: 2 Start: 0 AP: 2 \"low\" \"x>2 & top\"\n"
    "Acceptance: 1 Inf(0) --BODY--\n"
    "State: 0 {0} [!0 | 1] 0 [0 & !1] 1 State: 1 [1] 0 [!1] 1 --END--";

static onus_properties read_text(onus_pool *pool, const char *text)
{
    onus_properties properties;
    REQUIRE(onus_read_properties(pool, "p", text, strlen(text), NULL, &properties));
    return properties;
}

/* Whether the automaton accepts the digits' states, with the last one repeated for ever. */
static bool accepts(const Onus__Automaton *automaton, const char *path)
{
    enum { SETTLED = 50 };
    uint32_t state = 0;
    uint32_t highest = 0;
    for (size_t step = 0; step < 2 * (size_t)SETTLED; step++) {
        const size_t edge = state * automaton->letter_count + automaton->letters[*path - '0'];
        if (step >= SETTLED && automaton->priorities[edge] > highest)
            highest = automaton->priorities[edge];
        state = automaton->successors[edge];
        path += path[1] != '\0';
    }
    return highest % 2 == 0;
}

static Onus__Query lower(onus_pool *pool, const onus_properties *properties,
                         onus_property_words *words)
{
    const subject subject = build_program(pool, counter);
    Onus__Query query = ONUS__QUERY__INIT;
    REQUIRE(onus_lower_property(pool, properties->items, subject.program, &subject.model, &query,
                                words));
    REQUIRE(query.objective == ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON);
    return query;
}

TEST(operators_bind_as_in_prism)
{
    /* A property, a path that satisfies it, and one that does not. */
    static const char *const cases[][3] = {
        {"A [ G (x=1 => F \"top\") ]", "0123", "0310"},
        {"A [ F x=1 & X x=2 ]", "0012", "0210"},
        {"A [ (F x=1) & (X x=2) ]", "0210", "0012"},
        {"A [ F x=1 U x=2 ]", "021", "032"},
        {"A [ x=0 & (X x=1) & (X X x=2) | G x=3 ]", "012", "013"},
        {"A [ (F x=1) <=> !(F G x=2) ]", "013", "012"},
        {"const k = 1; A [ G (x=1 => F<=k+1 x=2) ]", "102", "1002"},
        {"A [ (x=0 W x=1) & (x=3 R x!=2) & true ]", "0132", "0123"},
        {"filter(forall, x=1 => P>=1 [ F x=2 ])", "0123", "0213"},
        {"filter(forall, A [ X x=0 ], x=1)", "102", "1012"},
        {"filter(exists, E [ G x>1 ], x=3)", "032", "0312"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        const onus_properties properties = read_text(pool, cases[at][0]);
        onus_property_words words;
        const Onus__Query query = lower(pool, &properties, &words);
        REQUIRE_FOR(at, accepts(query.automaton, cases[at][1]));
        REQUIRE_FOR(at, !accepts(query.automaton, cases[at][2]));
    }
}

TEST(a_filter_over_all_states_says_how_it_was_read)
{
    const onus_properties properties = read_text(pool, "filter(forall, x=1 => P>=1 [ F \"top\" ])");
    onus_property_words words;
    lower(pool, &properties, &words);
    CHECK_CONTAINS(words.reading, "as: P>=1 [ G ((x=1) => (F \"top\")) ]");
}

TEST(a_formula_beyond_the_translator_gets_a_caret_and_a_command)
{
    const subject subject = build_program(pool, counter);
    const char *message =
        describe_query(pool, read_text(pool, "A [ G F (x=0 U G x=1) ]").items, &subject);
    CHECK_CONTAINS(message, "p:1:5: ");
    CHECK_CONTAINS(message, "ltl2tgba");
}

TEST(an_automaton_can_take_the_place_of_a_path_formula)
{
    onus_properties properties = read_text(pool, "label \"low\" = x=1; P>=1 [ unknown ]");
    onus_property_words words;
    REQUIRE(onus_read_automaton_property(pool, "a/r.hoa", response, strlen(response), NULL,
                                         &properties));
    const Onus__Query query = lower(pool, &properties, &words);
    CU_ASSERT(accepts(query.automaton, "0123") && !accepts(query.automaton, "0312"));
    CU_ASSERT_EQUAL(query.property->comparison, ONUS__COMPARISON__COMPARISON_AT_LEAST);
    CHECK_TEXT(words.target, "r.hoa");

    const subject subject = build_program(pool, counter);
    properties = (onus_properties){0};
    REQUIRE(onus_read_automaton_property(pool, "a/r.hoa", response, strlen(response), NULL,
                                         &properties));
    CHECK_CONTAINS(describe_query(pool, properties.items, &subject),
                   "r.hoa, AP 0:1:1: the model has no label or variable 'low'");
}

TEST(coalitions_name_or_number_their_players)
{
    static const char *const cases[][2] = {
        {"<<q>> Pmax=? [ F x=1 ]", "<<1>>Pmax reach {1}"},
        {"<<3, p>> P>0 [ F x=1 ]", "<<0,2>>P>0 reach {1}"},
        {"<<>> P>0 [ F x=1 ]", "<<>>P>0 reach {1}"},
        {"<<*>> P>0 [ F x=1 ]", "<<0,1,2>>P>0 reach {1}"},
        {"[[q]] P>0 [ F x=1 ]", "<<0,2>>P>0 reach {1}"},
        {"<<4>> P>0 [ F x=1 ]", "p:1:3: the model has no player '4'"},
        {"<<p:q>> max=? (P [ F x=1 ] + P [ F x=2 ])", "p:1:1: equilibria"},
    };
    const subject subject = build_program(
        pool,
        "smg player p [a] endplayer player q [b] endplayer player r [c] endplayer\n"
        "module M x : [0..3]; [a] x=0 -> (x'=1); [b] x=1 -> (x'=2); [c] x=2 -> (x'=3); endmodule");
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++)
        CHECK_CONTAINS(describe_query(pool, read_text(pool, cases[at][0]).items, &subject),
                       cases[at][1]);
}
