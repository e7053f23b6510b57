#include "base/text.h"
#include "tests/automata/words.h"
#include "tests/support/runner.h"

#include <string.h>

static Onus__Automaton *load(onus_pool *pool, const char *text)
{
    onus_hoa hoa;
    onus_recover(pool->context);
    if (!onus_read_hoa(pool, "some/test.hoa", text, strlen(text), &hoa))
        return NULL;
    const onus_atoms atoms = all_letters(hoa.atom_count);
    return onus_hoa_automaton(pool, &hoa, &atoms);
}

/* For each loop over a and b, after the stem "a": 0; a; b; ab; 0 a; 0 b; a b. */
static const char *verdicts(onus_pool *pool, const char *rest)
{
    static const word words[] = {{2, 1, {1, 0}},   {2, 1, {1, 1}},    {2, 1, {1, 2}},
                                 {2, 1, {1, 3}},   {3, 1, {1, 0, 1}}, {3, 1, {1, 0, 2}},
                                 {3, 1, {1, 1, 2}}};
    const Onus__Automaton *automaton =
        load(pool, onus_format(pool, "HOA: v1 AP: 2 \"a\" \"b\" %s", rest));
    REQUIRE(automaton != NULL);
    onus_text text = onus_text_open(pool);
    for (size_t at = 0; at < ONUS_COUNT_OF(words); at++)
        onus_text_add(&text, accepts(automaton, &words[at]) ? "y" : "n");
    return onus_text_finish(&text);
}

/* The set 0 is met with a, and the set 1 with b. */
static const char *under(onus_pool *pool, const char *condition)
{
    return verdicts(pool, onus_format(pool,
                                      "Start: 0 Acceptance: 3 %s --BODY-- State: 0 "
                                      "0 0 {0} 0 {1 2} 0 {0 1} --END--",
                                      condition));
}

TEST(every_acceptance_condition_means_what_it_says)
{
    CHECK_TEXT(under(pool, "t"), "yyyyyyy");
    CHECK_TEXT(under(pool, "f"), "nnnnnnn");
    CHECK_TEXT(under(pool, "Inf(0)"), "nynyyny");
    CHECK_TEXT(under(pool, "Fin(0)"), "ynynnyn");
    CHECK_TEXT(under(pool, "Fin(!0)"), "nynynnn");
    CHECK_TEXT(under(pool, "Inf(0) & Inf(1)"), "nnnynny");
    CHECK_TEXT(under(pool, "Fin(0) | Inf(1)"), "ynyynyy");
    CHECK_TEXT(under(pool, "Inf(0) & Inf(!0)"), "nnnnyny");
    CHECK_TEXT(under(pool, "Inf(2) | (Fin(1) & Inf(0))"), "nyynyyy");
    CHECK_TEXT(under(pool, "Inf(0) | Fin(1) & Inf(2)"), "nynyyny");
}

TEST(one_automaton_can_be_written_in_many_ways)
{
    static const char *const responses[] = {
        "States: 2 Start: 0 Acceptance: 1 Inf(0) --BODY-- "
        "State: 0 [!0 | 1] 0 {0} [0 & !1] 1 State: 1 [1] 0 {0} [!1] 1 --END--",
        "Start: 5 Start: 5 acc-name: Buchi Acceptance: 1 Inf(0) tool: \"x\" \"1\" my-header: t 3 "
        "Alias: @b 1 Alias: @asks 0&!@b /* one /* nested */ comment */ --BODY--\r\n"
        "State: 2 \"waiting\" [@b] 5 [!(@b)] 2 State: 5 {0} [!@asks] 5 [@asks] 2 --END--\r\n",
        "Acceptance: 2 Fin(1)|Inf(0) Start: 0 --BODY-- State: 0 {0} 0 1 0 0 State: 1 {1} 1 1 0 0 "
        "--END--",
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(responses); at++)
        CHECK_TEXT(verdicts(pool, responses[at]), "nnyynyy");
}

TEST(what_an_automaton_leaves_out_is_rejected)
{
    CHECK_TEXT(verdicts(pool, "Start: 0 Acceptance: 0 t --BODY-- State: [0] 0 0 --END--"),
               "nynynnn");
    CHECK_TEXT(verdicts(pool, "Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 1 --END--"),
               "nnnnnnn");
    CHECK_TEXT(verdicts(pool, "States: 0 Acceptance: 0 t --BODY-- --END--"), "nnnnnnn");
}

TEST(names_are_kept)
{
    const Onus__Automaton *automaton = load(
        pool, "HOA: v1 name: \"F \\\"a\\\"\" AP: 1 \"a\" Start: 0 Acceptance: 1 Inf(0) --BODY-- "
              "State: 0 \"before\" [!0] 0 [0] 1 State: 1 [t] 1 {0} --END--");
    REQUIRE(automaton != NULL && automaton->n_meanings == 2);
    CHECK_TEXT(automaton->text, "F \"a\"");
    CHECK_TEXT(automaton->meanings[0], "while the automaton is in \"before\"");
    CHECK_TEXT(automaton->meanings[1], "while the automaton is in its state 1");
    automaton = load(pool, "HOA: v1 Acceptance: 0 t --BODY-- --END--");
    REQUIRE(automaton != NULL);
    CHECK_TEXT(automaton->text, "test.hoa");
}

TEST(faults_are_named_with_their_place)
{
#define HEAD "HOA: v1 AP: 1 \"a\" Start: 0 Acceptance: 1 Inf(0)\n"
    static const char *const cases[][2] = {
        {"", "1:1: expected 'HOA:', but found the end of the file"},
        {"HOA: v2", "1:6: expected 'v1'"},
        {"HOA: v1 --BODY--", "1:9: the header has no `Acceptance:`"},
        {"HOA: v1 name: \"\xff\"", "1:15: this string is not UTF-8"},
        {"HOA: v1 AP: 65", "1:13: the automaton has more than 64 atoms"},
        {HEAD "States: 10001", "2:9: the automaton has more than 10000 states"},
        {HEAD "AP: 0", "2:1: `AP:` is given twice"},
        {HEAD "Start: 1", "2:8: the automaton is nondeterministic: it has several start states"},
        {HEAD "Inputs: 1", "2:1: expected a header of HOA version 1"},
        {HEAD "Alias: @a @a", "2:11: expected an alias that is defined above"},
        {HEAD "/* open", "2:1: this comment is never closed"},
        {HEAD "--BODY-- State: 0 [t] 0\n[0] 1 --END--", "3:1: the automaton is nondeterministic"},
        {HEAD "--BODY-- State: 0 [t] 0&1", "2:24: the automaton is alternating"},
        {HEAD "--BODY-- State: 0 [1] 0", "2:20: `AP:` has no atom 1"},
        {HEAD "--BODY-- State: 0 [0] 0 {1}", "2:26: `Acceptance:` declares only 1 set"},
        {HEAD "--BODY-- State: 0 0 --END--", "2:10: this state needs a label on every edge"},
        {HEAD "--BODY-- State: 0 State: 0", "2:26: state 0 is given twice"},
        {HEAD "--BODY-- State: 0 [0] 0",
         "expected an edge, `State:` or --END--, but found the end"},
        {HEAD "--BODY-- --ABORT--", "2:10: the program that wrote this automaton gave up"},
        {HEAD "--BODY-- --END-- HOA: v1", "2:18: expected the end of the file after its one"},
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        CU_ASSERT(load(pool, cases[at][0]) == NULL);
        CHECK_CONTAINS(pool->context->message, "some/test.hoa:");
        CHECK_CONTAINS(pool->context->message, cases[at][1]);
    }
    onus_text deep = onus_text_open(pool);
    onus_recover(pool->context);
    onus_text_add(&deep, HEAD "Alias: @a ");
    for (int at = 0; at < 1000; at++)
        onus_text_add(&deep, "!(");
    CU_ASSERT(load(pool, onus_text_finish(&deep)) == NULL);
    CHECK_CONTAINS(pool->context->message, "nested more than 200 deep");
    onus_recover(pool->context);
}
