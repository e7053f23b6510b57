/* The translation against the meaning of LTL, on random formulas and random lassos. */
#include "base/hash.h"
#include "base/text.h"
#include "tests/automata/words.h"
#include "tests/support/runner.h"

static onus_ltl *apply(onus_pool *pool, onus_ltl_kind kind, const onus_ltl *left,
                       const onus_ltl *right)
{
    onus_ltl *formula = ONUS_NEW(pool, onus_ltl, 1);
    REQUIRE(formula != NULL);
    *formula = (onus_ltl){.kind = kind, .left = left, .right = right};
    return formula;
}

/* In prefix notation, with a, b and c for the atoms, > for implies and = for iff. */
static onus_ltl *parse_next(onus_pool *pool, const char **text)
{
    static const char symbols[] = " tf!XFG&|>=UWR";
    const char symbol = *(*text)++;
    const char *known = strchr(symbols, symbol);
    onus_ltl *formula = apply(pool, known == NULL ? ONUS_LTL_ATOM : known - symbols, NULL, NULL);
    formula->atom = (uint32_t)(symbol - 'a');
    if (formula->kind >= ONUS_LTL_NOT)
        formula->left = parse_next(pool, text);
    if (formula->kind >= ONUS_LTL_AND)
        formula->right = parse_next(pool, text);
    return formula;
}

static onus_ltl *parse(onus_pool *pool, const char *text)
{
    return parse_next(pool, &text);
}

static Onus__Automaton *translate(onus_pool *pool, const onus_ltl *formula)
{
    const onus_atoms atoms = all_letters(3);
    onus_recover(pool->context);
    return onus_translate_ltl(pool, formula, &atoms);
}

static onus_ltl *random_formula(onus_pool *pool, uint64_t *random, uint32_t depth)
{
    const uint32_t kinds = ONUS_LTL_RELEASE + 1 - ONUS_LTL_NOT;
    const uint32_t pick = onus_random_below(random, kinds + 5);
    onus_ltl *formula = apply(pool, ONUS_LTL_ATOM, NULL, NULL);
    formula->atom = onus_random_below(random, 3);
    if (depth == 0 || pick == kinds + 4) {
        formula->kind = onus_random_below(random, 30) == 0 ? ONUS_LTL_TRUE : ONUS_LTL_ATOM;
        return formula;
    }
    formula->kind = pick < kinds ? ONUS_LTL_NOT + pick : ONUS_LTL_EVENTUALLY + pick % 2;
    formula->left = random_formula(pool, random, depth - 1);
    formula->right = random_formula(pool, random, onus_random_below(random, depth));
    if (onus_random_below(random, 6) == 0) {
        formula->least = onus_random_below(random, 3);
        formula->most = onus_random_below(random, 4);
        formula->bounded = onus_random_below(random, 4) > 0;
    }
    return formula;
}

/* Sets of places are bits. */
static uint32_t until(const onus_ltl *window, const word *word, uint32_t left, uint32_t right)
{
    uint32_t places = 0;
    const uint32_t most = window->bounded ? window->most : window->least + word->length;
    for (uint32_t start = 0; start < word->length; start++) {
        for (uint32_t step = 0, at = start; step <= most; step++, at = next_place(word, at)) {
            places |= (uint32_t)(step >= window->least && (right >> at & 1)) << start;
            if (!(left >> at & 1))
                break;
        }
    }
    return places;
}

static uint32_t places_of(const onus_ltl *formula, const word *word)
{
    const uint32_t left = formula->kind >= ONUS_LTL_NOT ? places_of(formula->left, word) : 0;
    const uint32_t right = formula->kind >= ONUS_LTL_AND ? places_of(formula->right, word) : 0;
    uint32_t atom = 0;
    uint32_t next = 0;
    for (uint32_t at = 0; at < word->length; at++) {
        atom |= (uint32_t)(word->letters[at] >> formula->atom % 3 & 1) << at;
        next |= (left >> next_place(word, at) & 1) << at;
    }
    const uint32_t meanings[] = {
        [ONUS_LTL_ATOM] = atom,
        [ONUS_LTL_TRUE] = ~0U,
        [ONUS_LTL_NOT] = ~left,
        [ONUS_LTL_NEXT] = next,
        [ONUS_LTL_EVENTUALLY] = until(formula, word, ~0U, left),
        [ONUS_LTL_ALWAYS] = ~until(formula, word, ~0U, ~left),
        [ONUS_LTL_AND] = left & right,
        [ONUS_LTL_OR] = left | right,
        [ONUS_LTL_IMPLIES] = ~left | right,
        [ONUS_LTL_IFF] = ~(left ^ right),
        [ONUS_LTL_UNTIL] = until(formula, word, left, right),
        [ONUS_LTL_WEAK_UNTIL] = ~until(formula, word, left & ~right, ~left & ~right),
        [ONUS_LTL_RELEASE] = ~until(formula, word, ~left, ~right),
    };
    return meanings[formula->kind];
}

TEST(automata_accept_the_lassos_on_which_their_formulas_hold)
{
    uint64_t translated = 0;
    uint64_t mixed = 0;
    for (uint64_t seed = 0; seed < seed_count(1500); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        uint64_t random = seed;
        const onus_ltl *formula = random_formula(&scratch, &random, 2 + seed % 3);
        const Onus__Automaton *automaton = translate(&scratch, formula);
        if (automaton == NULL) {
            REQUIRE_FOR(seed, strstr(pool->context->message, "ltl2tgba") != NULL ||
                                  pool->context->status == ONUS_TOO_LARGE);
            continue;
        }
        uint32_t accepted = 0;
        for (uint32_t trial = 0; trial < 40; trial++) {
            word word = {.length = 1 + onus_random_below(&random, 8)};
            word.loop_start = onus_random_below(&random, word.length);
            for (uint32_t at = 0; at < word.length; at++)
                word.letters[at] = (uint8_t)onus_random_below(&random, 8);
            const bool holds = places_of(formula, &word) & 1;
            REQUIRE_FOR(seed, accepts(automaton, &word) == holds);
            accepted += holds;
        }
        translated++;
        mixed += accepted % 40 != 0;
    }
    onus_recover(pool->context);
    CU_ASSERT(translated > seed_count(1200) && mixed > seed_count(900));
}

TEST(common_formulas_get_small_automata)
{
    static const struct {
        const char *formula;
        size_t states;
    } cases[] = {{"G>aFb", 2}, {"FGa", 1},    {"GFa", 1},    {">GFaGFb", 1}, {"|FGaFGb", 3},
                 {"G>aXb", 3}, {"G>aUab", 3}, {"F&aXFb", 3}, {"&GFaGFb", 3}};
    for (size_t at = 0; at < ONUS_COUNT_OF(cases); at++) {
        const Onus__Automaton *automaton = translate(pool, parse(pool, cases[at].formula));
        REQUIRE(automaton != NULL);
        CHECK_TEXT(onus_format(pool, "%s %zu", cases[at].formula, automaton->n_meanings),
                   onus_format(pool, "%s %zu", cases[at].formula, cases[at].states));
    }
}

TEST(a_deadline_takes_a_state_per_step_up_to_the_limit)
{
    onus_ltl *soon = parse(pool, "Fb");
    const onus_ltl *response =
        apply(pool, ONUS_LTL_ALWAYS, apply(pool, ONUS_LTL_IMPLIES, parse(pool, "a"), soon), NULL);
    soon->bounded = true;
    soon->most = 200;
    const Onus__Automaton *automaton = translate(pool, response);
    REQUIRE(automaton != NULL && automaton->n_meanings == 202);
    CHECK_TEXT(automaton->meanings[1], "while \"b\" is awaited within 200 steps");
    soon->most = 1000000;
    REQUIRE(translate(pool, response) == NULL);
    CHECK_TEXT(pool->context->message,
               "the automaton has more than 10000 states, which is the limit");
    onus_recover(pool->context);
}

static const char *meanings_of(onus_pool *pool, const char *formula)
{
    const Onus__Automaton *automaton = translate(pool, parse(pool, formula));
    REQUIRE(automaton != NULL);
    onus_text text = onus_text_open(pool);
    for (size_t at = 0; at < automaton->n_meanings; at++)
        onus_text_format(&text, "%s; ", automaton->meanings[at]);
    return onus_text_finish(&text);
}

TEST(states_have_their_meaning_in_words)
{
    CHECK_TEXT(meanings_of(pool, "G>aFb"),
               "while nothing new is pending; while \"b\" is awaited; ");
    CHECK_CONTAINS(meanings_of(pool, "G>aUcb"), "while x=1 must go on until \"b\"; ");
    CHECK_CONTAINS(meanings_of(pool, "G>aX!c"), "while !(x=1) is due in the next step; ");
    CHECK_CONTAINS(meanings_of(pool, "&FaFb"), "while (F \"a\") is settled; ");
    CHECK_TEXT(meanings_of(pool, "FGa"), "; ");
}

TEST(beyond_the_built_in_formulas_comes_the_command_that_makes_the_automaton)
{
    REQUIRE(translate(pool, parse(pool, "G>aFGc")) == NULL);
    CHECK_CONTAINS(pool->context->message, "ltl2tgba --parity --deterministic -f "
                                           "'G (!\"a\" | (F (G \"x=1\")))' > property.hoa");
    onus_recover(pool->context);
    const onus_atoms quoting = {.count = 1, .texts = (char *[]){"\"it's\" & x=1"}};
    CU_ASSERT_FALSE(onus_check_ltl(pool->context, parse(pool, "GFGa"), &quoting));
    CHECK_CONTAINS(pool->context->message, "(G \"\\\"it'\\''s\\\" & x=1\")");
    onus_recover(pool->context);
}
