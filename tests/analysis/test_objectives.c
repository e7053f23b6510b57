/* Every kind of property through the whole plugin, against the naive solver. */
#include "onus/plugin.h"
#include "tests/analysis/trials.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <math.h>

static const double tolerance = 2e-9;

/* What the coalition wants, by the manual. */
typedef struct wish {
    onus_measure measure; /* ONUS_PROBABILITY stands for every number. */
    bool low;             /* Or the negation. */
    bool bounded, strict;
    double bound;
} wish;

static wish wish_of(const Onus__Property *property)
{
    const bool low = property->comparison >= ONUS__COMPARISON__COMPARISON_AT_MOST;
    const bool strict = property->comparison == ONUS__COMPARISON__COMPARISON_ABOVE ||
                        property->comparison == ONUS__COMPARISON__COMPARISON_BELOW;
    if (property->measure == ONUS__MEASURE__MEASURE_ALL_PATHS)
        return (wish){.measure = ONUS_SURE};
    if (property->comparison == ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        return (wish){ONUS_PROBABILITY, .low = property->optimum != ONUS__OPTIMUM__OPTIMUM_MAX};
    if (property->measure == ONUS__MEASURE__MEASURE_PROBABILITY &&
        property->bound == (low == strict))
        return (wish){strict ? ONUS_POSITIVE : ONUS_ALMOST_SURE, .low = low};
    return (wish){ONUS_PROBABILITY, low, true, strict, property->bound};
}

static double worth_of(const naive_game *game, uint32_t coalition, wish wish)
{
    if (wish.measure != ONUS_PROBABILITY)
        return wins_naive_game(game, coalition, wish.measure, wish.low);
    const double number = naive_number(game, coalition, wish.low);
    if (!wish.bounded)
        return number;
    return fabs(number - wish.bound) <= 1e-9 * wish.bound ? !wish.strict
                                                          : (number < wish.bound) == wish.low;
}

static bool encloses(double low, double high, double number)
{
    if (isinf(number))
        return isinf(low) && isinf(high);
    return low <= number + tolerance * (1 + number) && number - tolerance * (1 + number) <= high;
}

static Onus__Actor actor_called(const Onus__Result *result, const char *name)
{
    for (size_t at = 0; at < result->n_actors; at++)
        if (strcmp(result->actors[at]->name, name) == 0)
            return *result->actors[at];
    return (Onus__Actor){.exact = "0", .high = result->unlisted_high};
}

/* Returns how many actors are responsible. */
static uint32_t check_values(onus_pool *pool, const trial *trial, const naive_game *game, wish wish,
                             const Onus__Result *result)
{
    const uint32_t all = (1U << game->actor_count) - 1;
    double *worths = ONUS_NEW(pool, double, all + 1);
    bool *wins = ONUS_NEW(pool, bool, all + 1);
    REQUIRE(worths != NULL && wins != NULL);
    for (uint32_t coalition = 0; coalition <= all; coalition++)
        worths[coalition] = worth_of(game, coalition, wish);
    const bool numbers = wish.measure == ONUS_PROBABILITY && !wish.bounded;
    const bool amounts = numbers && !isinf(worths[0]) && !isinf(worths[all]);
    for (uint32_t coalition = 0; coalition <= all; coalition++)
        wins[coalition] = numbers ? !isinf(worths[coalition]) == wish.low : worths[coalition] == 1;
    if (amounts)
        REQUIRE_FOR(
            trial->seed,
            encloses(result->number_of_none->low, result->number_of_none->high, worths[0]) &&
                encloses(result->number_of_all->low, result->number_of_all->high, worths[all]));
    else
        REQUIRE_FOR(trial->seed,
                    result->verdict == (wins[0]     ? ONUS__VERDICT__VERDICT_SAFE
                                        : wins[all] ? ONUS__VERDICT__VERDICT_AVOIDABLE
                                                    : ONUS__VERDICT__VERDICT_UNAVOIDABLE));
    uint32_t responsible = 0;
    for (uint32_t actor = 0; actor < game->actor_count; actor++) {
        const Onus__Actor listed = actor_called(result, game->names[actor]);
        for (uint32_t coalition = 0; !amounts && coalition <= all; coalition++)
            worths[coalition] = wins[coalition];
        const double value = fabs(weigh_naively(game, worths, actor));
        /* One estimate in a hundred may miss, though hardly by its own width. */
        const bool sampled = trial->query->engine == ONUS__ENGINE__ENGINE_SAMPLE;
        const double slack = sampled * (listed.high - listed.low);
        REQUIRE_FOR(trial->seed, encloses(listed.low - slack, listed.high + slack, value));
        if (!sampled)
            REQUIRE_FOR(trial->seed,
                        amounts ? listed.high - listed.low <= 1.01e-6 * fmax(worths[0], worths[all])
                                : strcmp(listed.exact, naive_value(pool, game, wins, actor)) == 0);
        responsible += value > 1e-6;
    }
    return responsible;
}

/* The model checker's game has the players for actors, or else the states. */
static void check_model_checker(onus_pool *pool, const trial *trial, const Onus__Result *result)
{
    const Onus__Property *property = trial->query->property;
    const wish wish = wish_of(property);
    Onus__Query query = *trial->query;
    query.scheme = property->coalition ? ONUS__SCHEME__SCHEME_PLAYERS : ONUS__SCHEME__SCHEME_STATES;
    query.direction = ONUS__DIRECTION__DIRECTION_FORWARD;
    query.chance = wish.measure == ONUS_SURE ? ONUS__CHANCE__CHANCE_ADVERSARY
                                             : ONUS__CHANCE__CHANCE_PROBABILITY;
    query.helpers = query.adversary = NULL;
    query.n_signature = 0;
    const naive_game *game = build_naive_game(pool, &trial->model, &query, NULL);
    const bool pursued =
        property->optimum == (wish.low ? ONUS__OPTIMUM__OPTIMUM_MIN : ONUS__OPTIMUM__OPTIMUM_MAX);
    uint32_t coalition = pursued ? ~0U : 0;
    if (property->coalition != NULL) {
        const uint32_t player = find_naive_actor(game, "P");
        coalition = player == ONUS_NONE ? 0 : 1U << player;
    }
    if (game->node_count > NAIVE_NODES)
        return;
    const double worth = worth_of(game, coalition, wish);
    if (wish.measure != ONUS_PROBABILITY || wish.bounded)
        REQUIRE_FOR(trial->seed, result->holds == (worth == 1 ? ONUS__ANSWER__ANSWER_YES
                                                              : ONUS__ANSWER__ANSWER_NO));
    else if (trial->model.initial_count == 1)
        REQUIRE_FOR(trial->seed,
                    encloses(result->property_value->low, result->property_value->high, worth));
}

static void add_coalition(onus_pool *pool, trial *trial)
{
    static uint32_t first_player[] = {0};
    Onus__Coalition *coalition = onus_new_message(pool, &onus__coalition__descriptor);
    REQUIRE(coalition != NULL);
    coalition->n_players = 1;
    coalition->players = first_player;
    trial->query->property->coalition = coalition;
}

/* `A`, or one of the four bounds that the graph decides. */
static void ask_yes_or_no(onus_pool *pool, trial *trial, bool by_one_path)
{
    const bool sure = pick(trial, 3) == 0;
    add_property(pool, trial,
                 sure ? ONUS__MEASURE__MEASURE_ALL_PATHS : ONUS__MEASURE__MEASURE_PROBABILITY,
                 true);
    trial->query->chance =
        (Onus__Chance)(sure ? pick(trial, 3) : (uint32_t[]){0, 3, 4}[pick(trial, 3)]);
    if (sure)
        return;
    const uint32_t comparison = by_one_path ? 1 + 2 * pick(trial, 2) : 1 + pick(trial, 4);
    trial->query->property->comparison = (Onus__Comparison)comparison;
    trial->query->property->bound = comparison == 1 || comparison == 4;
    trial->query->property->optimum = (Onus__Optimum)(by_one_path ? 0 : pick(trial, 3));
}

static void ask_number(onus_pool *pool, trial *trial)
{
    Onus__Query *query = trial->query;
    add_property(pool, trial, (Onus__Measure)(uint32_t[]){2, 2, 2, 3, 3, 4}[pick(trial, 6)], false);
    query->chance = (Onus__Chance)(uint32_t[]){0, 3, 4}[pick(trial, 3)];
    query->engine = (Onus__Engine)pick(trial, 2);
    query->property->optimum = (Onus__Optimum)(1 + pick(trial, 2));
    if (pick(trial, 3) == 0) {
        /* Values often tie with such bounds. */
        query->property->comparison = (Onus__Comparison)(1 + pick(trial, 4));
        query->property->optimum = (Onus__Optimum)pick(trial, 3);
        query->property->bound =
            (1 + pick(trial, 3)) *
            (query->property->measure == ONUS__MEASURE__MEASURE_PROBABILITY ? 0.25 : 1);
    } else if (trial->model.player_count > 0 && pick(trial, 3) == 0) {
        add_coalition(pool, trial);
    } else {
        query->aim = (Onus__Aim)pick(trial, 3);
    }
}

/* Explanations and diagrams get other arenas than values alone. */
static void vary_output(onus_pool *pool, trial *trial)
{
    const uint32_t output = pick(trial, 8);
    trial->query->explain = output < 2;
    if (output == 1) {
        trial->query->diagram = onus_new_message(pool, &onus__diagram__descriptor);
        REQUIRE(trial->query->diagram != NULL);
        trial->query->diagram->view = (Onus__View)pick(trial, 4);
    } else if (output == 2) {
        trial->query->engine = ONUS__ENGINE__ENGINE_SAMPLE;
        trial->query->samples = 2000;
    }
}

static void check_forward(onus_pool *pool, uint64_t seeds, bool numbers)
{
    uint64_t shared[TRIAL_SCHEMES] = {0};
    for (uint64_t seed = 0; seed < seeds; seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        trial trial = start_rewarded_trial(&scratch, seed);
        if (numbers)
            ask_number(&scratch, &trial);
        else
            ask_yes_or_no(&scratch, &trial, false);
        vary_output(&scratch, &trial);
        const naive_game *game = build_naive_game(&scratch, &trial.model, trial.query, NULL);
        if (game->node_count > NAIVE_NODES || game->actor_count > 7)
            continue;
        const Onus__Result *result = ask(&scratch, &onus_entry, trial.request);
        wish wish = wish_of(trial.query->property);
        wish.low = trial.query->aim == ONUS__AIM__AIM_UNSPECIFIED
                       ? wish.low
                       : trial.query->aim == ONUS__AIM__AIM_LOW;
        shared[seed % TRIAL_SCHEMES] += check_values(&scratch, &trial, game, wish, result) > 1;
        check_model_checker(&scratch, &trial, result);
    }
    for (uint32_t scheme = 0; scheme < TRIAL_SCHEMES; scheme++)
        CU_ASSERT(shared[scheme] > seeds / 400);
}

TEST(sure_almost_sure_and_positive_games_are_those_of_the_definitions)
{
    check_forward(pool, seed_count(2000), false);
}

TEST(probabilities_rewards_and_their_bounds_are_those_of_the_definitions)
{
    check_forward(pool, seed_count(2000), true);
}

static uint32_t transition_to(const onus_model *model, uint32_t choice, uint32_t target)
{
    for (uint32_t at = model->transition_offsets[choice];
         at < model->transition_offsets[choice + 1]; at++)
        if (model->targets[at] == target)
            return at;
    return ONUS_NONE;
}

/* Whether the highest priority of the play is odd, once it has ended or gone round often enough. A
 * path without a loop goes on by first transitions, which must make no difference. */
static bool is_rejected(const naive_game *game, const naive_path *path)
{
    enum { ROUNDS = 12 };
    const onus_model *model = game->model;
    const uint32_t round = path->loop_length > 0 ? path->loop_length : model->state_count;
    naive_position position = naive_step(game, NULL, ONUS_NONE, ONUS_NONE, path->states[0]);
    uint32_t highest = 0;
    for (uint32_t step = 0, at = 0; !position.over && step < path->length + 2 * ROUNDS * round;
         step++, at++) {
        at -= at + 1 == path->length ? path->loop_length : 0;
        uint32_t choice = model->choice_offsets[position.state];
        uint32_t transition = model->transition_offsets[choice];
        if (at + 1 < path->length) {
            choice = path->choices[at];
            transition = transition_to(model, choice, path->states[at + 1]);
            REQUIRE(transition != ONUS_NONE && choice >= model->choice_offsets[position.state] &&
                    choice < model->choice_offsets[position.state + 1]);
        }
        position =
            choice == model->choice_offsets[position.state + 1]
                ? naive_step(game, &position, ONUS_NONE, ONUS_NONE, position.state)
                : naive_step(game, &position, choice, transition, model->targets[transition]);
        if (step >= path->length + ROUNDS * round && position.priority > highest)
            highest = position.priority;
    }
    return (position.over ? position.priority : highest) % 2 == 1;
}

/* Walks at random until a deadlock, or until it repeats a state and cares to stop. */
static naive_path random_lasso(trial *trial, const naive_game *game)
{
    const onus_model *model = &trial->model;
    naive_path path = {1, .states = {model->initial_states[pick(trial, model->initial_count)]}};
    for (;;) {
        const uint32_t state = path.states[path.length - 1];
        const uint32_t first = onus_state_first_transition(model, state);
        if (onus_state_is_sink(model, state))
            return path;
        for (uint32_t at = 0; at + 1 < path.length; at++) {
            if (path.states[at] == state && (path.length > 12 || pick(trial, 3) > 0)) {
                path.loop_length = path.length - 1 - at;
                return path;
            }
        }
        const uint32_t next =
            model->targets[first +
                           pick(trial, onus_state_first_transition(model, state + 1) - first)];
        path.choices[path.length - 1] = naive_choice(game, state, next);
        path.states[path.length++] = next;
    }
}

/* Whether some lasso, or path into a deadlock, of up to `steps` more steps violates the objective.
 */
static bool has_violation(const naive_game *game, naive_path path, uint32_t steps, bool negated)
{
    const onus_model *model = game->model;
    const uint32_t state = path.states[path.length - 1];
    for (path.loop_length = !onus_state_is_sink(model, state); path.loop_length < path.length;
         path.loop_length++)
        if (path.states[path.length - 1 - path.loop_length] == state &&
            is_rejected(game, &path) != negated)
            return true;
    path.length++;
    for (uint32_t next = 0; steps > 0 && next < model->state_count; next++) {
        path.states[path.length - 1] = next;
        path.choices[path.length - 2] = naive_choice(game, state, next);
        if (path.choices[path.length - 2] != ONUS_NONE &&
            has_violation(game, path, steps - 1, negated))
            return true;
    }
    return false;
}

static naive_path path_of(const Onus__Result *result)
{
    naive_path path = {(uint32_t)result->n_counterexample, .loop_length = result->loop_length};
    REQUIRE(path.length <= ONUS_COUNT_OF(path.states));
    for (uint32_t at = 0; at < path.length; at++) {
        path.states[at] = result->counterexample[at]->state;
        path.choices[at] = result->counterexample[at]->choice;
    }
    REQUIRE(path.loop_length == 0 ||
            path.states[path.length - 1] == path.states[path.length - 1 - path.loop_length]);
    return path;
}

static void check_found(const trial *trial, const naive_game *game, wish wish,
                        const Onus__Result *result)
{
    const naive_path path = path_of(result);
    REQUIRE_FOR(trial->seed, (path.length == 0) == (result->holds == ONUS__ANSWER__ANSWER_YES));
    /* A play that counters or an automaton's sink end counts up to there, and not as a lasso. */
    const Onus__Automaton *automaton = trial->query->automaton;
    bool has_sink = automaton != NULL;
    for (size_t at = 1; has_sink && at <= automaton->letter_count; at++)
        has_sink = automaton->successors[automaton->n_successors - at] ==
                   automaton->n_successors / automaton->letter_count - 1;
    if (path.length < 2 || wish.measure != ONUS_SURE || trial->query->n_windows > 0 || has_sink)
        return;
    for (uint32_t at = 0; at < trial->model.initial_count; at++) {
        const naive_path start = {1, .states = {trial->model.initial_states[at]}};
        REQUIRE_FOR(trial->seed, !has_violation(game, start, path.length - 2, wish.low));
    }
}

/* The result for a random lasso; NULL if it is refused, as it must be unless it is a violation. */
static const Onus__Result *give_lasso(onus_pool *pool, trial *trial, const naive_game *game,
                                      wish wish)
{
    naive_path path = random_lasso(trial, game);
    for (int tries = 0; tries < 3 && is_rejected(game, &path) == wish.low; tries++)
        path = random_lasso(trial, game);
    Onus__Counterexample given = ONUS__COUNTEREXAMPLE__INIT;
    given.n_states = path.length;
    given.states = path.states;
    given.loop_length = path.loop_length;
    trial->query->counterexample = &given;
    const Onus__Response *response = send_request(pool, &onus_entry, trial->request);
    trial->query->counterexample = NULL;
    if (response->status == ONUS__STATUS__STATUS_OK) {
        const naive_path used = path_of(response->results[0]);
        const bool whole = trial->query->automaton != NULL ||
                           trial->query->objective == ONUS__OBJECTIVE__OBJECTIVE_RECUR;
        REQUIRE_FOR(trial->seed,
                    !whole || (used.length == path.length && used.loop_length == path.loop_length));
        return response->results[0];
    }
    REQUIRE_FOR(trial->seed, strstr(response->message, "of the counterexample") != NULL);
    REQUIRE_FOR(trial->seed, is_rejected(game, &path) == wish.low ||
                                 strstr(response->message, "almost surely") != NULL);
    return NULL;
}

/* A path does not say by which of a choice's transitions to one target it earned. */
static bool hides_rewards(const trial *trial)
{
    const onus_model *model = &trial->model;
    bool counts = false;
    for (size_t at = 0; at < trial->query->n_windows; at++)
        counts = counts || trial->query->windows[at]->counts_rewards;
    for (uint32_t choice = 0; counts && choice < model->choice_count; choice++) {
        const uint32_t last = model->transition_offsets[choice + 1] - 1;
        if (transition_to(model, choice, model->targets[last]) != last)
            return true;
    }
    return false;
}

TEST(counterexamples_and_lassos_give_the_backward_games_of_the_definitions)
{
    uint64_t shared[TRIAL_SCHEMES] = {0};
    uint64_t lassos = 0;
    for (uint64_t seed = 0; seed < seed_count(3000); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        trial trial = start_rewarded_trial(&scratch, seed);
        ask_yes_or_no(&scratch, &trial, true);
        vary_output(&scratch, &trial);
        const wish wish = wish_of(trial.query->property);
        const naive_game *forward = build_naive_game(&scratch, &trial.model, trial.query, NULL);
        if (forward->node_count > NAIVE_NODES || forward->actor_count > 7 || hides_rewards(&trial))
            continue;
        trial.query->direction = (Onus__Direction)(1 + (pick(&trial, 4) == 0));
        const bool given = pick(&trial, 2) == 0;
        const Onus__Result *result = given ? give_lasso(&scratch, &trial, forward, wish)
                                           : ask(&scratch, &onus_entry, trial.request);
        if (result == NULL)
            continue;
        if (!given)
            check_found(&trial, forward, wish, result);
        const naive_path path = path_of(result);
        REQUIRE_FOR(seed, path.length == 0 || is_rejected(forward, &path) != wish.low);
        const naive_game *game = build_naive_game(&scratch, &trial.model, trial.query, &path);
        shared[seed % TRIAL_SCHEMES] += check_values(&scratch, &trial, game, wish, result) > 1;
        lassos += path.loop_length > 0;
        check_model_checker(&scratch, &trial, result);
    }
    for (uint32_t scheme = 0; scheme < TRIAL_SCHEMES; scheme++)
        CU_ASSERT(shared[scheme] > seed_count(5));
    CU_ASSERT(lassos > seed_count(200));
}

/* The same language from an automaton that counts its steps modulo 3, and shows only the highest
 * priority of each three. */
static void slow_down(onus_pool *pool, Onus__Automaton *automaton)
{
    enum { PHASES = 3, PRIORITIES = 4, COPIES = PHASES * PRIORITIES };
    const Onus__Automaton old = *automaton;
    automaton->n_successors = automaton->n_priorities = COPIES * old.n_successors;
    automaton->successors = ONUS_NEW(pool, uint32_t, automaton->n_successors);
    automaton->priorities = ONUS_NEW(pool, uint32_t, automaton->n_priorities);
    REQUIRE(automaton->successors != NULL && automaton->priorities != NULL);
    for (uint32_t at = 0; at < automaton->n_successors; at++) {
        const uint32_t state = at / old.letter_count;
        const uint32_t from = state / COPIES * old.letter_count + at % old.letter_count;
        const uint32_t phase = (state + 1) % PHASES;
        const uint32_t seen = state % COPIES / PHASES;
        const uint32_t highest = old.priorities[from] > seen ? old.priorities[from] : seen;
        automaton->successors[at] =
            old.successors[from] * COPIES + (phase == 0 ? 0 : highest * PHASES + phase);
        automaton->priorities[at] = phase == 0 ? highest : 0;
    }
}

TEST(neither_values_nor_the_lasso_found_depend_on_the_automaton)
{
    uint64_t lassos = 0;
    for (uint64_t seed = 0; seed < seed_count(1500); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        trial trial = start_rewarded_trial(&scratch, seed);
        ask_yes_or_no(&scratch, &trial, true);
        if (trial.query->automaton == NULL)
            continue;
        trial.query->direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
        const Onus__Result *before = ask(&scratch, &onus_entry, trial.request);
        slow_down(&scratch, trial.query->automaton);
        const Onus__Result *after = ask(&scratch, &onus_entry, trial.request);
        const naive_path paths[] = {path_of(before), path_of(after)};
        REQUIRE_FOR(seed, memcmp(&paths[0], &paths[1], sizeof paths[0]) == 0);
        REQUIRE_FOR(seed,
                    strcmp(spell_values(&scratch, before), spell_values(&scratch, after)) == 0);
        lassos += before->loop_length > 0;
    }
    CU_ASSERT(lassos > seed_count(30));
}
