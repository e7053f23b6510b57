#include "tests/analysis/trials.h"

#include "base/hash.h"
#include "games/kernel.h"
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

uint32_t pick(trial *trial, uint32_t bound)
{
    return onus_random_below(&trial->random, bound);
}

static void add_signature(onus_pool *pool, trial *trial)
{
    static char *names[] = {"one", "two", "three"};
    Onus__Query *query = trial->query;
    query->n_scheme_names = ONUS_COUNT_OF(names);
    query->scheme_names = names;
    query->n_signature = trial->model.state_count;
    query->signature = ONUS_NEW(pool, int32_t, query->n_signature);
    REQUIRE(query->signature != NULL);
    for (size_t state = 0; state < query->n_signature; state++)
        query->signature[state] = (int32_t)pick(trial, 5) - 2;
}

static void add_sides(onus_pool *pool, trial *trial)
{
    static uint32_t second_state[] = {1};
    Onus__StateSet *set = onus_new_message(pool, &onus__state_set__descriptor);
    REQUIRE(set != NULL);
    const uint32_t side = pick(trial, 4);
    set->label = side == 0 ? "B" : "";
    set->n_states = side == 1;
    set->states = second_state;
    trial->query->helpers = side == 0 ? set : NULL;
    trial->query->adversary = side == 1 ? set : NULL;
}

trial start_trial(onus_pool *pool, uint64_t seed, Onus__Scheme scheme, onus_model model)
{
    static char *labels[] = {"B", "bad", "A"};
    trial trial = {seed, seed, model, new_request(pool, &model, scheme), NULL};
    Onus__Query *query = trial.query = trial.request->queries[0];
    trial.request->resources->kernel = (Onus__Kernel)(1 + pick(&trial, onus_widest_kernel()));
    query->index = (Onus__Index)pick(&trial, 2);
    query->engine = (Onus__Engine)pick(&trial, 3);
    if (scheme == ONUS__SCHEME__SCHEME_ANY_LABEL) {
        query->n_scheme_names = ONUS_COUNT_OF(labels);
        query->scheme_names = labels;
    }
    if (scheme == ONUS__SCHEME__SCHEME_SIGNATURE)
        add_signature(pool, &trial);
    else if (scheme >= ONUS__SCHEME__SCHEME_VARIABLES && scheme != ONUS__SCHEME__SCHEME_TURNS &&
             scheme != ONUS__SCHEME__SCHEME_TRANSITIONS)
        add_sides(pool, &trial);
    return trial;
}

trial start_rewarded_trial(onus_pool *pool, uint64_t seed)
{
    Onus__Scheme scheme = (Onus__Scheme)(seed % TRIAL_SCHEMES);
    const onus_model model =
        random_rewarded_model(pool, seed, scheme == ONUS__SCHEME__SCHEME_TRANSITIONS ? 5 : 7);
    if (scheme == ONUS__SCHEME__SCHEME_PLAYERS && model.player_count == 0)
        scheme = ONUS__SCHEME__SCHEME_TURNS;
    return start_trial(pool, seed, scheme, model);
}

static void add_until(onus_pool *pool, trial *trial)
{
    Onus__Query *query = trial->query;
    query->objective = (Onus__Objective)pick(trial, 2);
    if (pick(trial, 3) == 0) {
        query->through = onus_new_message(pool, &onus__state_set__descriptor);
        REQUIRE(query->through != NULL);
        query->through->states = ONUS_NEW(pool, uint32_t, trial->model.state_count);
        REQUIRE(query->through->states != NULL);
        for (uint32_t state = 0; state < trial->model.state_count; state++)
            if (state == 0 || pick(trial, 4) > 0)
                query->through->states[query->through->n_states++] = state;
    }
    query->n_windows = (size_t[]){0, 0, 1, 1, 1, 2}[pick(trial, 6)];
    query->windows = onus_new_messages(pool, &onus__window__descriptor, query->n_windows);
    REQUIRE(query->windows != NULL);
    for (size_t at = 0; at < query->n_windows; at++) {
        Onus__Window *window = query->windows[at];
        window->counts_rewards = pick(trial, 3) == 0;
        window->rewards = window->counts_rewards;
        window->least = pick(trial, 2) * (1 + pick(trial, 2));
        window->bounded = pick(trial, 4) > 0;
        window->most = window->bounded ? 1 + pick(trial, 3) : 0;
    }
}

/* Reads the labels bad and A. Unless any parity will do, its last state is a sink that decides
 * otherwise than all other cycles. */
static void add_automaton(onus_pool *pool, trial *trial, bool any_parity)
{
    enum { STATES = 3, LETTERS = 4 };
    Onus__Automaton *automaton = onus_new_message(pool, &onus__automaton__descriptor);
    REQUIRE(automaton != NULL);
    automaton->letter_count = LETTERS;
    automaton->n_letters = trial->model.state_count;
    automaton->n_successors = automaton->n_priorities = (size_t)STATES * LETTERS;
    automaton->letters = ONUS_NEW(pool, uint32_t, automaton->n_letters);
    automaton->successors = ONUS_NEW(pool, uint32_t, automaton->n_successors);
    automaton->priorities = ONUS_NEW(pool, uint32_t, automaton->n_priorities);
    REQUIRE(automaton->letters && automaton->successors && automaton->priorities);
    for (uint32_t state = 0; state < trial->model.state_count; state++)
        automaton->letters[state] =
            has_label(&trial->model, "bad", state) + 2 * has_label(&trial->model, "A", state);
    const uint32_t parity = pick(trial, 2);
    const bool has_sink = !any_parity || pick(trial, 3) == 0;
    for (uint32_t at = 0; at < STATES * LETTERS; at++) {
        const bool sink = has_sink && at / LETTERS == STATES - 1;
        automaton->successors[at] =
            sink || pick(trial, 5) == 0 ? STATES - 1 : pick(trial, STATES - 1);
        automaton->priorities[at] = sink         ? !parity
                                    : any_parity ? pick(trial, 4)
                                                 : parity + 2 * pick(trial, 2);
    }
    trial->query->objective = ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON;
    trial->query->automaton = automaton;
    trial->query->target = NULL;
}

void add_property(onus_pool *pool, trial *trial, Onus__Measure measure, bool any_parity)
{
    Onus__Query *query = trial->query;
    query->property = onus_new_message(pool, &onus__property__descriptor);
    REQUIRE(query->property != NULL);
    query->property->measure = measure;
    const uint32_t formula = pick(trial, 6);
    if (measure < ONUS__MEASURE__MEASURE_REWARD) {
        if (formula < 2)
            add_automaton(pool, trial, any_parity);
        else if (formula == 2 && any_parity)
            query->objective = ONUS__OBJECTIVE__OBJECTIVE_RECUR;
        else
            add_until(pool, trial);
    } else if (formula < 4 || trial->model.kind == ONUS_CTMC) {
        query->objective = ONUS__OBJECTIVE__OBJECTIVE_REACH;
        /* With the deadlock for a target too, most rewards are finite. */
        onus_label *bad = &trial->model.labels[0];
        if (formula > 0 && !has_label(&trial->model, "bad", trial->model.state_count - 1))
            bad->states[bad->state_count++] = trial->model.state_count - 1;
        trial->request->model = new_request(pool, &trial->model, query->scheme)->model;
    } else {
        query->objective = (Onus__Objective)formula;
        query->steps = pick(trial, 5);
        query->target = NULL;
    }
}
