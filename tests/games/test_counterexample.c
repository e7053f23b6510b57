#include "games/counterexample.h"
#include "tests/support/models.h"
#include "tests/support/runner.h"

static const char *spell(onus_pool *pool, const onus_path *path)
{
    onus_text text = onus_text_open(pool);
    for (uint32_t at = 0; at < path->length; at++)
        onus_text_format(&text, "%u", path->states[at]);
    return onus_text_finish(&text);
}

TEST(the_path_found_is_shortest_and_least_by_variables_in_name_order)
{
    /* g = x mod 2 comes before x, so state 4 precedes 3. State 2 does too, but is a detour. */
    onus_model model = listed_model(pool, "1 2 3 4; 1; 3; 5; 5; !");
    const onus_bits bad = 1 << 5;
    onus_path path;
    onus_state_order order;
    REQUIRE(onus_order_states(pool, &model, NULL, &order));
    REQUIRE(onus_find_path(pool, &order, NULL, &bad, &path));
    CHECK_TEXT(spell(pool, &path), "045");
    model.variable_count = 0;
    REQUIRE(onus_find_path(pool, &order, NULL, &bad, &path));
    CHECK_TEXT(spell(pool, &path), "035");
    REQUIRE(onus_find_path(pool, &order, NULL, &(onus_bits){0}, &path));
    CU_ASSERT_EQUAL(path.length, 0);
}

/* The tidied path, or else the error. */
static const char *tidy(onus_pool *pool, const char *digits, onus_strings *notes)
{
    const onus_model model = listed_model(pool, "1; 0 2; 3 !; ");
    uint32_t states[16];
    const onus_given_path given = {.field = "path", .length = strlen(digits), .states = states};
    for (size_t at = 0; at < given.length; at++)
        states[at] = (uint32_t)(digits[at] - '0');
    onus_path path;
    uint32_t *places = NULL;
    onus_recover(pool->context);
    return onus_tidy_counterexample(pool, &model, &(onus_bits){1 << 2}, &given, notes, &path,
                                    &places)
               ? spell(pool, &path)
               : pool->context->message;
}

TEST(a_given_path_is_cut_and_freed_of_loops)
{
    onus_strings notes = {0};
    CHECK_TEXT(tidy(pool, "010123", &notes), "012");
    REQUIRE(notes.count == 2);
    CHECK_CONTAINS(notes.items[0], "cut at step 4");
    CHECK_CONTAINS(notes.items[1], "loops were removed (2 steps)");
}

TEST(a_wrong_path_is_refused_with_its_step)
{
    onus_strings notes = {0};
    CHECK_TEXT(tidy(pool, "12", &notes),
               "step 0 of the counterexample, (x=1, g=1), is not an initial state");
    CHECK_CONTAINS(tidy(pool, "01", &notes), "has not reached a bad state");
    CHECK_CONTAINS(tidy(pool, "013", &notes), "step 2 of the counterexample, (x=3, g=1), is not a");
    CHECK_TEXT(pool->context->field, "path.states[2]");
}
