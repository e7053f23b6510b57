/* Checks that a given path violates the objective, by replaying it on the model that is played. */
#include "transforms/follow.h"

typedef struct replay {
    const onus_transformation *work;
    const onus_acceptance *acceptance;
    const onus_given_path *given;
    onus_path *path;  /* In the original model. */
    uint32_t *places; /* Per state of `path`: its place in the given one. */
    onus_indices states, choices;
} replay;

static bool refuse_step(const replay *replay, uint32_t at, const char *fault)
{
    return fault != NULL && onus_reject_step(replay->work->pool->context, replay->work->model,
                                             replay->given, replay->places[at], fault);
}

static uint32_t current_state(const replay *replay)
{
    return replay->states.items[replay->states.count - 1];
}

static bool is_decided(const replay *replay)
{
    return onus_bits_has(replay->acceptance->absorbing, current_state(replay)) ||
           replay->choices.count == replay->acceptance->last_step;
}

/* A product's choices and transitions are in the order of the original's. With ONUS_NONE for a
 * choice, waits in a deadlock. */
static bool advance(replay *replay, uint32_t choice, uint32_t target)
{
    const onus_model *original = replay->work->model;
    const onus_model *model = replay->acceptance->model;
    const uint32_t state = current_state(replay);
    uint32_t played = model->choice_offsets[state];
    uint32_t branch = 0;
    if (choice != ONUS_NONE) {
        played += choice - original->choice_offsets[onus_original_state(replay->work->game, state)];
        branch = onus_find_transition(original, choice, target) -
                 onus_first_transition(original, choice);
    }
    return ONUS_PUSH(replay->work->pool, &replay->choices, played) &&
           ONUS_PUSH(replay->work->pool, &replay->states,
                     model->targets[onus_first_transition(model, played) + branch]);
}

static bool begin(replay *replay)
{
    const onus_model *original = replay->work->model;
    for (uint32_t at = 0; at < original->initial_count; at++)
        if (original->initial_states[at] == replay->path->states[0])
            return ONUS_PUSH(replay->work->pool, &replay->states,
                             replay->acceptance->model->initial_states[at]);
    (void)refuse_step(replay, 0, "is not an initial state");
    return false;
}

/* Picks the path's choices. Unless it is to stay `whole`, cuts it where the play is decided. */
static bool replay_steps(replay *replay, bool whole, onus_guesses *guesses)
{
    const onus_transformation *work = replay->work;
    onus_path *path = replay->path;
    for (uint32_t at = 0; at + 1 < path->length; at++) {
        const bool decided = is_decided(replay);
        if (decided && replay->acceptance->priorities[current_state(replay)] % 2 == 0)
            return true;
        if (decided && !whole) {
            *path = (onus_path){.length = at + 1, .states = path->states, .choices = path->choices};
            return onus_note(work->pool, work->notes,
                             "the counterexample was cut at step %u, where the objective is lost",
                             replay->places[at]);
        }
        const char *mover = replay->given->movers ? replay->given->movers[replay->places[at]] : "";
        path->choices[at] = onus_pick_choice(work, work->model, path->states, at, mover, guesses);
        if (path->choices[at] == ONUS_NONE)
            return onus_reject_step(
                work->pool->context, work->model, replay->given, replay->places[at] + 1,
                onus_has_step(work->model, path->states[at], path->states[at + 1])
                    ? onus_format(work->pool, "cannot be reached by a move of %s", mover)
                    : "is not a successor of the state before it");
        if (!onus_tick(work->pool->context, at) ||
            (!decided && !advance(replay, path->choices[at], path->states[at + 1])))
            return false;
    }
    return true;
}

/* Goes round the path's loop, or waits in its deadlock, until the play is decided or repeats. */
static bool replay_loop(replay *replay, uint32_t *loop_length)
{
    ONUS_SCRATCH(scratch, replay->work->pool->context);
    const onus_model *model = replay->acceptance->model;
    const onus_path *path = replay->path;
    const uint32_t start = path->length - 1 - path->loop_length;
    uint32_t *steps_to = onus_new_unset(&scratch, model->state_count);
    if (steps_to == NULL)
        return false;
    if (path->loop_length > 0)
        steps_to[replay->states.items[start]] = start;
    while (!is_decided(replay) && !onus_state_is_sink(model, current_state(replay))) {
        const uint32_t steps = (uint32_t)replay->choices.count;
        if (steps_to[current_state(replay)] != ONUS_NONE) {
            *loop_length = steps - steps_to[current_state(replay)];
            return true;
        }
        steps_to[current_state(replay)] = steps;
        if (!onus_poll(scratch.context) ||
            (path->loop_length == 0 && !advance(replay, ONUS_NONE, 0)))
            return false;
        for (uint32_t at = start; at + 1 < path->length && !is_decided(replay); at++)
            if (!advance(replay, path->choices[at], path->states[at + 1]))
                return false;
    }
    return true;
}

/* Refuses a play that is accepted, and a lasso against a property that holds almost surely. */
static bool check_violation(const replay *replay, const onus_path *played)
{
    const onus_acceptance *acceptance = replay->acceptance;
    const uint32_t last = replay->path->length - 1;
    uint8_t highest = 0;
    for (uint32_t at = played->length - 1 - played->loop_length; at < played->length; at++)
        if (acceptance->priorities[played->states[at]] > highest)
            highest = acceptance->priorities[played->states[at]];
    if (highest % 2 == 0 && played->loop_length == 0 && played->length - 1 <= last)
        return refuse_step(replay, played->length - 1, "meets the objective");
    if (highest % 2 == 0)
        return refuse_step(replay, last, "closes a loop that meets the objective");
    if (played->loop_length == 0 || !acceptance->almost_surely)
        return true;
    onus_strings ignored = {0};
    onus_path other;
    return onus_find_counterexample(replay->work->scratch, acceptance, &ignored, &other) &&
           (other.length > 0 ||
            refuse_step(replay, last,
                        "closes a loop that chance leaves: the objective is met almost surely"));
}

/* The steps of the given path's loop, or 0 if it has none. */
static uint32_t given_loop_length(const onus_given_path *given)
{
    const size_t last = given->length - 1;
    for (size_t at = last; given->loop_length == 0 && at-- > 0;)
        if (given->states[at] == given->states[last])
            return (uint32_t)(last - at);
    return given->loop_length;
}

static bool copy_given(replay *replay, uint32_t loop_length)
{
    onus_pool *pool = replay->work->pool;
    const onus_given_path *given = replay->given;
    onus_path *path = replay->path;
    *path = (onus_path){.length = (uint32_t)given->length,
                        .states = ONUS_NEW(pool, uint32_t, given->length),
                        .loop_length = loop_length};
    replay->places = ONUS_NEW(pool, uint32_t, given->length);
    if (path->states == NULL || replay->places == NULL)
        return false;
    for (uint32_t at = 0; at < path->length; at++) {
        path->states[at] = given->states[at];
        replay->places[at] = at;
    }
    const uint32_t last = path->length - 1;
    if (loop_length > last || path->states[last - loop_length] != path->states[last])
        return refuse_step(replay, last, "is its last, and is not where its loop starts");
    onus_trim_waiting(replay->work->model, path);
    return true;
}

/* Refuses a path that just stops, unless the objective cannot be met from there any more: unless
 * its negation has no counterexample. */
static bool check_hopeless(const replay *replay)
{
    ONUS_SCRATCH(scratch, replay->work->pool->context);
    onus_model rest = *replay->acceptance->model;
    rest.initial_count = 1;
    rest.initial_states = (uint32_t[]){current_state(replay)};
    onus_acceptance negation = *replay->acceptance;
    negation.model = &rest;
    negation.original = NULL;
    negation.least_priority = !negation.least_priority;
    negation.last_step -= negation.last_step == ONUS_NONE ? 0 : (uint32_t)replay->choices.count;
    negation.priorities = ONUS_NEW(&scratch, uint8_t, rest.state_count);
    for (uint32_t state = 0; negation.priorities != NULL && state < rest.state_count; state++)
        negation.priorities[state] = replay->acceptance->priorities[state] + 1;
    onus_strings ignored = {0};
    onus_path way_out;
    return negation.priorities != NULL &&
           onus_find_counterexample(&scratch, &negation, &ignored, &way_out) &&
           (way_out.length == 0 ||
            refuse_step(replay, replay->path->length - 1,
                        "is its last, but the objective can still be met from there; a lasso ends "
                        "in a deadlock or repeats an earlier state"));
}

bool onus_replay_given(const onus_transformation *work, const onus_acceptance *acceptance,
                       onus_guesses *guesses)
{
    onus_game *game = work->game;
    const onus_given_path *given = &work->question->counterexample;
    onus_path *path = &game->original_counterexample;
    replay replay = {.work = work, .acceptance = acceptance, .given = given, .path = path};
    const uint32_t loop_length = given_loop_length(given);
    const bool endless =
        loop_length > 0 || onus_state_is_sink(work->model, given->states[given->length - 1]);
    const bool unbounded = acceptance->last_step == ONUS_NONE;
    /* A path to a bad state needs no loop. Any other lasso counts in full, however early an
     * automaton can tell that it is lost. */
    const bool to_bad_state =
        game->model == work->model && acceptance->least_priority == 0 &&
        work->question->specification.formula != ONUS_PATH_RECUR &&
        !(loop_length > 0 && unbounded && work->question->specification.through != NULL);
    if (to_bad_state ? !onus_tidy_counterexample(work->pool, work->model, game->targets, given,
                                                 work->notes, path, &replay.places)
                     : !copy_given(&replay, loop_length))
        return false;
    path->choices = ONUS_NEW(work->pool, uint32_t, path->length);
    if (path->choices == NULL || !begin(&replay) ||
        !replay_steps(&replay, endless && unbounded, guesses))
        return false;
    onus_path *played = &game->counterexample;
    const bool stops = !is_decided(&replay) && !endless;
    if (!is_decided(&replay) && endless && !replay_loop(&replay, &played->loop_length))
        return false;
    if (!ONUS_RESERVE(work->pool, &replay.choices, 1))
        return false;
    played->length = (uint32_t)replay.states.count;
    played->states = replay.states.items;
    played->choices = replay.choices.items;
    return stops ? check_hopeless(&replay) : check_violation(&replay, played);
}
