/* The models in examples/, with the values of Baier, Klueppelholz and Lehmann where their paper
 * has them. */
#include "frontends/prism/prism.h"
#include "onus/plugin.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <stdio.h>

static Onus__Request *example(onus_pool *pool, const char *name, const char *constants, char *bad,
                              Onus__Scheme scheme)
{
    char text[4096];
    FILE *file = fopen(onus_format(pool, ONUS_SOURCE_DIR "/examples/%s.prism", name), "r");
    REQUIRE(file != NULL);
    const size_t length = fread(text, 1, sizeof text, file);
    REQUIRE(fclose(file) == 0 && length < sizeof text);
    onus_network *program = NULL;
    onus_model model;
    REQUIRE(onus_prism_build(pool, name, text, length, constants, 0, &program, &model));
    Onus__Request *request = new_request(pool, &model, scheme);
    request->queries[0]->target->label = bad;
    return request;
}

static const char *values_of(onus_pool *pool, const Onus__Request *request)
{
    return spell_values(pool, ask(pool, &onus_entry, request));
}

static const Onus__Result *explain_backward(onus_pool *pool, const char *name, char *bad)
{
    const Onus__Request *request = example(pool, name, NULL, bad, ONUS__SCHEME__SCHEME_MODULES);
    request->queries[0]->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    request->queries[0]->explain = true;
    return ask(pool, &onus_entry, request);
}

TEST(the_window)
{
    const Onus__Result *result = explain_backward(pool, "window", "broken");
    CHECK_TEXT(spell_values(pool, result), "Rebeca 2/3, Ada 1/6, Julia 1/6");
    const Onus__Explanation *explanation = result->actors[0]->explanation;
    CHECK_TEXT(explanation->text, "Rebeca alone can avoid it");
    CHECK_CONTAINS(explanation->decisions[0]->text, "take line 23 instead of line 24");
    CHECK_TEXT(result->actors[1]->explanation->text, "Ada together with Julia can avoid it");
    CU_ASSERT_EQUAL(result->actors[0]->n_commands, 2);
}

TEST(the_station)
{
    const Onus__Request *request =
        example(pool, "station", NULL, "closed_platform", ONUS__SCHEME__SCHEME_LABELS);
    request->queries[0]->n_scheme_names = 3;
    request->queries[0]->scheme_names = (char *[]){"Alice", "Bob", "Charlie"};
    CHECK_TEXT(values_of(pool, request), "Alice 2/3, Bob 1/6, Charlie 1/6");
    request->queries[0]->index = ONUS__INDEX__INDEX_BANZHAF;
    CHECK_TEXT(values_of(pool, request), "Alice 3/4, Bob 1/4, Charlie 1/4");
}

TEST(the_drive)
{
    const Onus__Request *request =
        example(pool, "drive", NULL, "late", ONUS__SCHEME__SCHEME_VARIABLES);
    request->queries[0]->scheme_names = (char *[]){"t"};
    CHECK_TEXT(values_of(pool, request), "t=8 7/12, t=10 1/4, t=13 1/12, t=9 1/12");
}

TEST(the_puzzle_box)
{
    CHECK_TEXT(values_of(pool, example(pool, "puzzle", "FACTOR=6", "locked",
                                       ONUS__SCHEME__SCHEME_ACTIONS)),
               "btn1 1/2, btn3 1/2");
}

TEST(deciding_locally_takes_responsibility_from_the_scheduler)
{
    static char *const styles[][3] = {{"philosophers", "philosophers-local", "starving"},
                                      {"generals", "generals-local", "defeat"}};
    for (size_t at = 0; at < ONUS_COUNT_OF(styles); at++) {
        const Onus__Result *synchronised = explain_backward(pool, styles[at][0], styles[at][2]);
        CHECK_TEXT(spell_values(pool, synchronised), "(scheduler) 1");
        CU_ASSERT(synchronised->follow_up == ONUS__FOLLOW_UP__FOLLOW_UP_TURNS);
        const Onus__Result *local = explain_backward(pool, styles[at][1], styles[at][2]);
        CU_ASSERT(local->actors[1]->value > 0 &&
                  local->actors[1]->kind == ONUS__ACTOR_KIND__ACTOR_KIND_MODULE);
        CU_ASSERT(local->actors[0]->value < 0.5);
    }
}

TEST(a_counterexample_may_say_who_moved)
{
    const Onus__Request *request =
        example(pool, "generals", NULL, "defeat", ONUS__SCHEME__SCHEME_MODULES);
    Onus__Query *query = request->queries[0];
    query->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    const Onus__Result *found = ask(pool, &onus_entry, request);
    REQUIRE(found->n_counterexample == 4);
    uint32_t states[4];
    char *movers[3];
    for (size_t at = 0; at < 4; at++)
        states[at] = found->counterexample[at]->state;
    for (size_t at = 0; at < 3; at++)
        movers[at] = found->counterexample[at]->actor;
    Onus__Counterexample given = {
        PROTOBUF_C_MESSAGE_INIT(&onus__counterexample__descriptor), 4, states, 3, movers, 0};
    query->counterexample = &given;
    CHECK_TEXT(values_of(pool, request), spell_values(pool, found));
    movers[1] = "Castle";
    const Onus__Response *refusal = send_request(pool, &onus_entry, request);
    CHECK_CONTAINS(refusal->message, "cannot be reached by a move of Castle");
    CHECK_TEXT(refusal->field, "queries[0].counterexample.states[2]");
}
