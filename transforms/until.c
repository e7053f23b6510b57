/* `through U targets` inside windows. A window of steps becomes the arena's horizon, and one of
 * rewards a counter in a product. The memory is the counters' values in mixed radix. */
#include "transforms/product.h"

#include <math.h>

enum { MOST_MEMORIES = INT32_MAX, MOST_MEANINGS = 10000 };

typedef struct counter {
    onus_target_window window;
    onus_rewards per_step;
    uint32_t top;  /* It stops here: just past the window, or at the start of an endless one. */
    uint32_t unit; /* Its weight in the memory. */
} counter;

typedef struct until {
    const onus_transformation *work;
    const onus_specification *specification;
    ONUS_LIST(counter) counters;
    uint32_t memory_count;
    bool empty;        /* A window is. */
    bool targets_wait; /* Before the horizon's first step, plays go on from them. */
} until;

static uint32_t count_of(const counter *counter, uint32_t memory)
{
    return memory / counter->unit % (counter->top + 1);
}

static uint32_t update_counters(const void *data, uint32_t memory, onus_model_step step)
{
    const until *until = data;
    uint32_t next = 0;
    for (size_t at = 0; memory != ONUS_NONE && at < until->counters.count; at++) {
        const counter *counter = &until->counters.items[at];
        const double earned =
            counter->window.rewards == NULL ? 1 : onus_step_reward(&counter->per_step, step);
        if (earned != floor(earned)) {
            (void)onus_refuse_reward(until->work, "windows", &counter->per_step, earned, step.state,
                                     "a reward bound needs whole numbers");
            return ONUS_NONE;
        }
        next += (uint32_t)fmin(count_of(counter, memory) + earned, counter->top) * counter->unit;
    }
    return next;
}

static onus_state_marks judge_state(const void *data, uint32_t state, uint32_t memory)
{
    const until *until = data;
    const onus_bits *through = until->specification->through;
    bool target = onus_bits_has(until->specification->targets, state);
    /* Counting on in a sink would only make copies of it. */
    bool over = (through != NULL && !onus_bits_has(through, state)) ||
                (!target && onus_state_is_sink(until->work->model, state));
    for (size_t at = 0; at < until->counters.count; at++) {
        const onus_target_window window = until->counters.items[at].window;
        const uint32_t count = count_of(&until->counters.items[at], memory);
        target = target && window.least <= count && count <= window.most;
        over = over || count > window.most || (window.rewards == NULL && count == window.most);
    }
    return (onus_state_marks){target, over || (target && !until->targets_wait)};
}

static bool add_counter(until *until, onus_target_window window)
{
    const onus_transformation *work = until->work;
    const uint32_t top = window.most == ONUS_NONE ? window.least : window.most + 1;
    counter counter = {.window = window, .top = top, .unit = until->memory_count};
    if (top >= MOST_MEMORIES / counter.unit)
        return ONUS_FAIL(work->pool->context, ONUS_TOO_LARGE,
                         "the bounds allow more than %d combinations of counts, which is the limit",
                         MOST_MEMORIES);
    until->memory_count *= top + 1;
    if (window.rewards != NULL && window.rewards->state_rewards != NULL &&
        work->model->kind == ONUS_CTMC)
        return onus_refuse(work, "windows",
                           "in a CTMC a bound on state rewards is a time bound, which is not "
                           "supported");
    if (window.rewards != NULL &&
        !onus_rewards_per_step(work, window.rewards, "windows", &counter.per_step))
        return false;
    return ONUS_PUSH(work->scratch, &until->counters, counter);
}

static char *describe_counts(const until *until, uint32_t memory)
{
    onus_text text = onus_text_open(until->work->pool);
    for (size_t at = 0; at < until->counters.count; at++) {
        const counter *counter = &until->counters.items[at];
        const uint32_t count = count_of(counter, memory);
        onus_text_format(&text, "%s %u%s", at == 0 ? "after" : " and", count,
                         count == counter->top ? " or more" : "");
        if (counter->window.rewards == NULL)
            onus_text_format(&text, " step%s", count == counter->top ? "s" : onus_plural(count));
        else if (counter->per_step.name[0] == '\0')
            onus_text_add(&text, " of the reward");
        else
            onus_text_format(&text, " of \"%s\"", counter->per_step.name);
    }
    return onus_text_finish(&text);
}

static bool describe_memories(const until *until)
{
    onus_projection *projection = &until->work->game->projection;
    for (uint32_t state = 0; state < until->work->game->model->state_count; state++)
        if (projection->memories[state] >= projection->memory_count)
            projection->memory_count = projection->memories[state] + 1;
    if (projection->memory_count > MOST_MEANINGS)
        return true;
    char **meanings = ONUS_NEW(until->work->pool, char *, projection->memory_count);
    for (uint32_t memory = 0; meanings != NULL && memory < projection->memory_count; memory++) {
        meanings[memory] = describe_counts(until, memory);
        if (meanings[memory] == NULL)
            return false;
    }
    projection->meanings = meanings;
    return meanings != NULL;
}

/* Makes counters of the windows of rewards, and intersects those of steps. */
static bool read_windows(until *until, onus_target_window *steps)
{
    const onus_specification *specification = until->specification;
    *steps = (onus_target_window){.most = ONUS_NONE};
    for (uint32_t at = 0; at < specification->window_count; at++) {
        const onus_target_window window = specification->windows[at];
        if (window.rewards == NULL) {
            steps->least = window.least > steps->least ? window.least : steps->least;
            steps->most = window.most < steps->most ? window.most : steps->most;
        } else if (window.most >= window.least && !add_counter(until, window)) {
            return false;
        }
        until->empty = until->empty || window.most < window.least || steps->most < steps->least;
    }
    return true;
}

/* Without counters there is no product. */
static bool mark_original(const until *until, onus_acceptance *acceptance)
{
    const onus_transformation *work = until->work;
    const onus_bits *through = until->specification->through;
    const uint32_t count = work->model->state_count;
    const onus_bits *targets =
        until->empty ? onus_bits_new(work->pool, count) : until->specification->targets;
    onus_bits *absorbing = onus_bits_new(work->scratch, count);
    if (targets == NULL || absorbing == NULL)
        return false;
    for (size_t word = 0; word < onus_bits_words(count); word++)
        absorbing[word] =
            (through == NULL ? 0 : ~through[word]) | (until->targets_wait ? 0 : targets[word]);
    work->game->targets = targets;
    acceptance->absorbing = absorbing;
    return true;
}

bool onus_lower_until(const onus_transformation *work, onus_acceptance *acceptance)
{
    until until = {
        .work = work, .specification = &work->question->specification, .memory_count = 1};
    const onus_memory_rule rule = {&until, update_counters, judge_state};
    onus_payoff *payoff = &work->game->arena.payoff;
    onus_target_window steps;
    if (!read_windows(&until, &steps))
        return false;
    if (until.empty)
        return mark_original(&until, acceptance);
    if (steps.least > 0 && work->question->direction != ONUS_FORWARD) {
        /* The search for a counterexample has to know whether the window has opened. */
        if (!add_counter(&until, steps))
            return false;
    } else if (steps.least > 0 || steps.most != ONUS_NONE) {
        payoff->has_horizon = true;
        payoff->first_step = steps.least;
        payoff->last_step = acceptance->last_step = steps.most;
        until.targets_wait = steps.least > 0;
    }
    if (until.counters.count == 0)
        return mark_original(&until, acceptance);
    return onus_build_product(work, &rule, acceptance) && describe_memories(&until);
}
