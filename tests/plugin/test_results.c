/* The model checker's result, verdicts and remarks. */
#include "onus/plugin.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <math.h>

enum { MOST_STATES = 8, ROUNDS = 3000 };

/* The expected value of the successors, times the choice's total weight, which `*total` gains. */
static double weigh_choice(const onus_model *model, const double *values, uint32_t choice,
                           double *total)
{
    double sum = 0;
    for (uint32_t at = onus_first_transition(model, choice);
         at < onus_first_transition(model, choice + 1); at++) {
        sum += onus_weight(model, at) * values[model->targets[at]];
        *total += onus_weight(model, at);
    }
    return sum;
}

static double step(const onus_model *model, const double *values, uint32_t state, bool maximise)
{
    double best = maximise ? 0 : 1;
    double chain_sum = 0;
    double chain_total = 0;
    for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1]; at++) {
        double total = 0;
        const double sum = weigh_choice(model, values, at, &total);
        best = maximise ? fmax(best, sum / total) : fmin(best, sum / total);
        chain_sum += sum;
        chain_total += total;
    }
    return chain_total == 0 ? 0 : model->kind == ONUS_MDP ? best : chain_sum / chain_total;
}

/* Pmin or Pmax of reaching the first label by value iteration, at its best or worst start. */
static double iterate(const onus_model *model, bool maximise, bool largest_start)
{
    double values[MOST_STATES] = {0};
    for (size_t at = 0; at < model->labels[0].state_count; at++)
        values[model->labels[0].states[at]] = 1;
    for (uint32_t round = 0; round < ROUNDS; round++)
        for (uint32_t state = 0; state < model->state_count; state++)
            values[state] = fmax(values[state], step(model, values, state, maximise));
    const double first = values[model->initial_states[0]];
    const double last = values[model->initial_states[model->initial_count - 1]];
    return largest_start ? fmax(first, last) : fmin(first, last);
}

static Onus__Request *ask_probability(onus_pool *pool, const onus_model *model, Onus__Scheme scheme,
                                      Onus__Optimum optimum)
{
    Onus__Request *request = new_request(pool, model, scheme);
    Onus__Query *query = request->queries[0];
    query->objective = ONUS__OBJECTIVE__OBJECTIVE_REACH;
    query->property = onus_new_message(pool, &onus__property__descriptor);
    REQUIRE(query->property != NULL);
    query->property->measure = ONUS__MEASURE__MEASURE_PROBABILITY;
    query->property->optimum = optimum;
    return request;
}

TEST(the_model_checkers_result_depends_on_no_actor_aim_or_luck)
{
    for (uint64_t seed = 0; seed < seed_count(420); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_model model = random_model(&scratch, seed, MOST_STATES);
        const bool maximise = seed / 6 % 2;
        const Onus__Request *request = ask_probability(&scratch, &model, (Onus__Scheme)(seed % 6),
                                                       (Onus__Optimum)(1 + maximise));
        Onus__Query *query = request->queries[0];
        Onus__StateSet some = ONUS__STATE_SET__INIT;
        some.label = "A";
        if (query->scheme == ONUS__SCHEME__SCHEME_VARIABLES)
            *(seed % 11 < 5 ? &query->helpers : &query->adversary) = &some;
        query->aim = (Onus__Aim)(seed % 5 % 3);
        query->chance = seed % 7 < 2 ? ONUS__CHANCE__CHANCE_LUCK : ONUS__CHANCE__CHANCE_UNSPECIFIED;
        query->property->filter = (Onus__Optimum)(seed % 13 % 3);
        const bool filter_max = query->property->filter == ONUS__OPTIMUM__OPTIMUM_MAX;
        const double wanted =
            iterate(&model, maximise, query->property->filter == 0 ? !maximise : filter_max);
        const Onus__Bracket *value = ask(&scratch, &onus_entry, request)->property_value;
        REQUIRE_FOR(seed, value != NULL && value->high - value->low <= 1e-6 * value->high);
        REQUIRE_FOR(seed, value->low - 1e-9 <= wanted && wanted <= value->high + 1e-9);

        const bool at_least = seed % 17 < 8;
        query->aim = ONUS__AIM__AIM_UNSPECIFIED;
        query->chance = (Onus__Chance)(seed % 5);
        query->property->bound = 0.4321;
        query->property->comparison =
            at_least ? ONUS__COMPARISON__COMPARISON_AT_LEAST : ONUS__COMPARISON__COMPARISON_BELOW;
        const bool holds =
            (iterate(&model, maximise, filter_max == at_least) >= 0.4321) == at_least;
        REQUIRE_FOR(seed, ask(&scratch, &onus_entry, request)->holds ==
                              (holds ? ONUS__ANSWER__ANSWER_YES : ONUS__ANSWER__ANSWER_NO));
    }
}

/* State 0 has two choices. Each leads to the bad state 1 with its risk, else to the sink 2. */
static onus_model two_risks(onus_pool *pool, double first, double second)
{
    onus_model model = listed_model(pool, "1 2 1 2; !; 2");
    model.choice_count = 2;
    model.transition_count = 4;
    model.choice_offsets[1] = model.choice_offsets[2] = model.choice_offsets[3] = 2;
    model.transition_offsets = ONUS_NEW(pool, uint32_t, 3);
    model.weights = ONUS_NEW(pool, double, 4);
    REQUIRE(model.transition_offsets != NULL && model.weights != NULL);
    memcpy(model.transition_offsets, (uint32_t[]){0, 2, 4}, 3 * sizeof(uint32_t));
    memcpy(model.weights, (double[]){first, 1 - first, second, 1 - second}, 4 * sizeof(double));
    return model;
}

static const Onus__Result *least_risk(onus_pool *pool, double first, double second)
{
    const onus_model model = two_risks(pool, first, second);
    return ask(
        pool, &onus_entry,
        ask_probability(pool, &model, ONUS__SCHEME__SCHEME_STATES, ONUS__OPTIMUM__OPTIMUM_MIN));
}

TEST(tiny_probabilities_keep_their_digits)
{
    const Onus__Result *result = least_risk(pool, 1e-18, 1e-15);
    CU_ASSERT_EQUAL(result->verdict, ONUS__VERDICT__VERDICT_AVOIDABLE);
    REQUIRE(result->n_actors == 1);
    CU_ASSERT(fabs(result->actors[0]->value - 9.99e-16) < 1e-21);
    CU_ASSERT(fabs(result->property_value->low - 1e-18) < 1e-24);
    CU_ASSERT(result->value_of_all->low < 1 && result->value_of_all->high == 1);
}

TEST(a_gain_too_small_to_prove_is_not_called_unavoidable)
{
    const Onus__Result *result = least_risk(pool, 0.3, nextafter(0.3, 1));
    CU_ASSERT_EQUAL(result->verdict, ONUS__VERDICT__VERDICT_UNSPECIFIED);
    CHECK_CONTAINS(result->remark, "not proved");
}

TEST(where_chance_alone_decides_the_result_leads_on_to_luck)
{
    onus_model model = two_risks(pool, 0.25, 0.5);
    model.kind = ONUS_DTMC;
    const Onus__Request *request = ask_probability(pool, &model, ONUS__SCHEME__SCHEME_STATES, 0);
    const Onus__Result *lucky = ask(pool, &onus_entry, request);
    CU_ASSERT(lucky->chance == ONUS__CHANCE__CHANCE_LUCK && lucky->follow_up == 0);
    CU_ASSERT(lucky->n_actors == 1 && fabs(lucky->actors[0]->value - 0.375) < 1e-6);
    request->queries[0]->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    const Onus__Result *drawn = ask(pool, &onus_entry, request);
    CU_ASSERT_EQUAL(drawn->verdict, ONUS__VERDICT__VERDICT_UNAVOIDABLE);
    CU_ASSERT_EQUAL(drawn->follow_up, ONUS__FOLLOW_UP__FOLLOW_UP_LUCK);
    request->queries[0]->target->label = "";
    CU_ASSERT_EQUAL(ask(pool, &onus_entry, request)->follow_up, 0);
}

TEST(a_plain_probability_in_an_mdp_has_no_one_value)
{
    const onus_model model = two_risks(pool, 0.25, 0.5);
    const Onus__Result *result =
        ask(pool, &onus_entry, ask_probability(pool, &model, ONUS__SCHEME__SCHEME_STATES, 0));
    REQUIRE(result->property_value == NULL && result->n_notes == 1 && result->n_actors == 1);
    CHECK_CONTAINS(result->notes[0], "write min or max");
    CU_ASSERT(fabs(result->actors[0]->value - 0.25) < 1e-6);
}

TEST(a_and_e_say_whether_they_hold)
{
    const onus_model model = listed_model(pool, "1 2; !; 2");
    const Onus__Request *request = ask_probability(pool, &model, ONUS__SCHEME__SCHEME_STATES, 0);
    for (uint32_t at = 0; at < 4; at++) {
        request->queries[0]->property->measure = (Onus__Measure)(at / 2);
        request->queries[0]->objective = (Onus__Objective)(at % 2);
        const Onus__Result *result = ask(pool, &onus_entry, request);
        CU_ASSERT_EQUAL(result->holds, at < 2 ? ONUS__ANSWER__ANSWER_NO : ONUS__ANSWER__ANSWER_YES);
        CHECK_TEXT(spell_values(pool, result), "x=0,g=0 1");
    }
}

TEST(an_infinite_reward_asks_who_can_make_it_finite)
{
    const onus_model model = listed_model(pool, "1 2; !; 2");
    const Onus__Request *request =
        ask_probability(pool, &model, ONUS__SCHEME__SCHEME_STATES, ONUS__OPTIMUM__OPTIMUM_MIN);
    request->queries[0]->property->measure = ONUS__MEASURE__MEASURE_TIME;
    const Onus__Result *result = ask(pool, &onus_entry, request);
    CHECK_TEXT(spell_values(pool, result), "x=0,g=0 1");
    REQUIRE(result->n_notes == 1 && result->value_of_none == NULL);
    CHECK_CONTAINS(result->notes[0], "who can make it finite");
    CU_ASSERT(isinf(result->number_of_none->low) && fabs(result->property_value->high - 1) < 1e-6);
}
