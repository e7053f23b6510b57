/* Every payoff, scheme and direction gets its rules, its paths and its diagram. */
#include "tests/explain/programs.h"

#include "base/hash.h"
#include "tests/support/models.h"
#include "viz/dot/markup.h"

enum { PAYOFF_COUNT = 10, MOST_COLUMNS = 96 };

static void reward_bad_states(onus_pool *pool, asking *asking)
{
    Onus__Model *model = asking->request->model;
    model->n_rewards = 1;
    model->rewards = onus_new_messages(pool, &onus__rewards__descriptor, 1);
    model->rewards[0]->n_state_rewards = asking->model.state_count;
    model->rewards[0]->state_rewards = ONUS_NEW(pool, double, asking->model.state_count);
    for (uint32_t state = 0; state < asking->model.state_count; state++)
        model->rewards[0]->state_rewards[state] = is_labelled(&asking->model, "bad", state);
}

static void set_through(onus_pool *pool, Onus__Query *query)
{
    query->through = onus_new_message(pool, &onus__state_set__descriptor);
    query->through->label = "A";
}

static void set_payoff(onus_pool *pool, asking *asking, uint32_t kind, uint64_t *random)
{
    static const double bounds[] = {0, 1, 0.4};
    Onus__Query *query = asking->query;
    const Onus__Optimum optimum = (Onus__Optimum)(1 + onus_random_below(random, 2));
    if (kind < 2) {
        query->objective = (Onus__Objective)onus_random_below(random, 3);
        query->chance = (Onus__Chance)(1 + onus_random_below(random, 2));
        query->direction = (Onus__Direction)onus_random_below(random, 3);
        if (kind == 1)
            set_response(pool, asking, "A", "B");
        else if (query->objective != ONUS__OBJECTIVE__OBJECTIVE_RECUR &&
                 onus_random_below(random, 2) == 0)
            set_through(pool, query);
        return;
    }
    const bool timed = kind == 5;
    Onus__Property *property = set_property(
        pool, query, timed ? ONUS__MEASURE__MEASURE_TIME : ONUS__MEASURE__MEASURE_PROBABILITY,
        optimum);
    query->chance = (Onus__Chance)(ONUS__CHANCE__CHANCE_PROBABILITY + onus_random_below(random, 2));
    if (kind == 3)
        set_horizon(pool, query, 1 + onus_random_below(random, 6));
    if (kind == 4)
        set_through(pool, query);
    if (kind == 6) {
        query->objective = ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE;
        query->target = NULL;
        query->steps = 4;
        property->measure = ONUS__MEASURE__MEASURE_REWARD;
        reward_bad_states(pool, asking);
    }
    if (kind < 7)
        return;
    property->optimum = ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED;
    property->bound = bounds[onus_random_below(random, 3)];
    property->comparison = (Onus__Comparison)(1 + onus_random_below(random, 4));
    if (kind < 9)
        return;
    property->bound = property->comparison == ONUS__COMPARISON__COMPARISON_AT_LEAST ||
                      property->comparison == ONUS__COMPARISON__COMPARISON_BELOW;
    set_response(pool, asking, "A", "B");
}

static void check_path(uint64_t seed, const onus_model *model, Onus__Step *const *steps,
                       size_t count, uint32_t loop_length)
{
    for (size_t at = 0; at + 1 < count; at++) {
        const uint32_t state = steps[at]->state;
        bool leads = model->choice_offsets[state] == model->choice_offsets[state + 1];
        for (uint32_t transition = onus_first_transition(model, steps[at]->choice);
             transition < onus_first_transition(model, steps[at]->choice + 1); transition++)
            leads = leads || model->targets[transition] == steps[at + 1]->state;
        REQUIRE_FOR(seed, leads);
        REQUIRE_FOR(seed, (steps[at + 1]->changes[0] == '\0') == (state == steps[at + 1]->state));
    }
    REQUIRE_FOR(seed, loop_length == 0 ||
                          steps[count - 1]->state == steps[count - 1 - loop_length]->state);
}

static void check_explanation(uint64_t seed, const Onus__Query *query,
                              const Onus__Explanation *explanation)
{
    const bool timed = query->n_windows > 0 || query->steps > 0;
    REQUIRE_FOR(seed, explanation->rules_checked ||
                          (timed && strstr(explanation->rules_text, "steps left") != NULL));
    uint32_t covered = 0;
    for (size_t at = 0; at < explanation->n_rules; at++) {
        covered += explanation->rules[at]->decision_count;
        REQUIRE_FOR(seed, onus_character_count(explanation->rules[at]->text) <= MOST_COLUMNS);
    }
    REQUIRE_FOR(seed,
                covered == explanation->covered_count && covered <= explanation->decision_count);
    REQUIRE_FOR(seed, covered == explanation->decision_count || explanation->rules_text[0] != '\0');
    REQUIRE_FOR(seed, timed || explanation->strategy != NULL);
}

TEST(random_questions_are_explained_and_drawn)
{
    static const Onus__Scheme schemes[] = {
        ONUS__SCHEME__SCHEME_MODULES,     ONUS__SCHEME__SCHEME_ACTIONS,
        ONUS__SCHEME__SCHEME_VARIABLES,   ONUS__SCHEME__SCHEME_STATES,
        ONUS__SCHEME__SCHEME_TRANSITIONS, ONUS__SCHEME__SCHEME_TURNS,
        ONUS__SCHEME__SCHEME_ANY_LABEL};
    size_t explained[PAYOFF_COUNT] = {0};
    /* In these, a rule about luck leads from where the actor is not needed to where it is. */
    static const uint64_t hard[] = {7827, 11432};
    for (uint64_t round = 0; round < seed_count(1400); round++) {
        const uint64_t seed = round < ONUS_COUNT_OF(hard) ? hard[round] : round;
        ONUS_SCRATCH(scratch, pool->context);
        uint64_t random = seed;
        asking asking = {.model = random_model(&scratch, seed, 10)};
        const Onus__Scheme scheme = schemes[seed % ONUS_COUNT_OF(schemes)];
        asking.request = new_request(&scratch, &asking.model, scheme);
        Onus__Query *query = asking.query = asking.request->queries[0];
        if (scheme == ONUS__SCHEME__SCHEME_ANY_LABEL) {
            static char *labels[] = {"A", "B"};
            query->n_scheme_names = ONUS_COUNT_OF(labels);
            query->scheme_names = labels;
        }
        query->explain = true;
        query->diagram = onus_new_message(&scratch, &onus__diagram__descriptor);
        query->diagram->view = (Onus__View)onus_random_below(&random, 4);
        set_payoff(&scratch, &asking, seed % PAYOFF_COUNT, &random);
        const Onus__Result *result =
            send_request(&scratch, &onus_entry, asking.request)->results[0];
        REQUIRE_FOR(seed, result->status == ONUS__STATUS__STATUS_OK &&
                              strstr(result->dot, "digraph") != NULL);
        check_path(seed, &asking.model, result->counterexample, result->n_counterexample,
                   result->loop_length);
        check_path(seed, &asking.model, result->unavoidable_path, result->n_unavoidable_path,
                   result->unavoidable_loop_length);
        for (size_t at = 0; at < result->n_actors && result->actors[at]->explanation != NULL;
             at++) {
            check_explanation(seed, query, result->actors[at]->explanation);
            explained[seed % PAYOFF_COUNT]++;
        }
    }
    for (int kind = 0; kind < PAYOFF_COUNT; kind++)
        CU_ASSERT(explained[kind] > 0);
}
