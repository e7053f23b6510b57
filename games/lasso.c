/* Tries the states on rejected cycles as the start of the loop, nearest to an initial state first,
 * each with a breadth-first search that the best lasso so far bounds.
 *
 * An automaton can need several rounds of a loop before its own run repeats. So in a product a
 * second attempt follows the runs from all copies of the start at once. When they are back at the
 * original state, they tell where each round leads, and so what all rounds together come to. */
#include "games/lasso.h"

#include "base/sort.h"
#include "base/table.h"
#include "games/lasso_cycles.h"

/* Effort is counted in steps of runs, some 50 ns each. A search costs START_UP before its first. */
enum { LEAST_EFFORT = 1 << 22, PASSES = 2, START_UP = 32 };

typedef struct lasso_search {
    onus_pool *scratch;
    const onus_acceptance *acceptance;
    const onus_model *model;
    onus_state_order order;
    onus_layers layers;
    onus_bits *on_cycle; /* The transitions that lie on a rejected cycle. */
    /* In the second attempt, and NULL before: the original's transitions that have a copy on a
     * rejected cycle; and per state, the next copy of its original, in a ring. */
    onus_bits *original_on_cycle;
    uint32_t *next_copies;
    uint32_t *places; /* Per state: its place among the copies of the current start. */
    int64_t effort_left;
    uint32_t limit;
    onus_indices starts; /* Of the loops of the best lassos, which have `limit` steps. */
} lasso_search;

typedef struct run {
    uint32_t state;   /* ONUS_NONE once the play has ended. */
    uint32_t highest; /* The priority so far, plus 1. */
} run;

/* Where the runs are after some steps. The first run is that of the start itself. */
typedef struct visit {
    uint32_t state, parent;
    uint32_t branch; /* Which of its transitions the parent took. */
} visit;

typedef struct loop_search {
    lasso_search *lassos;
    onus_pool *pool;
    uint32_t start, run_count;
    run *before, *after;
    onus_table runs; /* Per visit. */
    ONUS_LIST(visit) visits;
    onus_indices queue;
    uint32_t closing; /* The visit that closes a rejected loop, or ONUS_NONE. */
} loop_search;

static uint32_t original_of(const lasso_search *search, uint32_t state)
{
    return search->acceptance->originals == NULL ? state : search->acceptance->originals[state];
}

static uint32_t branch_count(const lasso_search *search, uint32_t state)
{
    return onus_state_first_transition(search->model, state + 1) -
           onus_state_first_transition(search->model, state);
}

/* A product's states have the transitions of their originals, in order. */
static uint32_t follow(const lasso_search *search, uint32_t state, uint32_t branch)
{
    return search->model->targets[onus_state_first_transition(search->model, state) + branch];
}

/* Whether a loop may take the transition; with `own`, whether it is itself on a rejected cycle. */
static bool may_take(const lasso_search *search, uint32_t state, uint32_t branch, bool own)
{
    if (own || search->original_on_cycle == NULL)
        return onus_bits_has(search->on_cycle,
                             onus_state_first_transition(search->model, state) + branch);
    const uint32_t first =
        onus_state_first_transition(search->acceptance->original, original_of(search, state));
    return onus_bits_has(search->original_on_cycle, first + branch);
}

static bool may_leave(const lasso_search *search, uint32_t state, bool own)
{
    const bool absorbing = onus_bits_has(search->acceptance->absorbing, state);
    for (uint32_t branch = 0; !absorbing && branch < branch_count(search, state); branch++)
        if (may_take(search, state, branch, own))
            return true;
    return false;
}

/* Whether the steps that gave these runs, taken for ever, are a rejected loop. */
static bool is_rejected(const loop_search *loop, const run *runs)
{
    const lasso_search *search = loop->lassos;
    if (search->next_copies == NULL)
        return runs[0].state == loop->start && runs[0].highest % 2 == 0;
    if (original_of(search, runs[0].state) != original_of(search, loop->start))
        return false;
    uint32_t highest = 0;
    const run *round = runs;
    for (uint32_t at = 0; at < 2 * loop->run_count && round->state != ONUS_NONE; at++) {
        highest = at >= loop->run_count && round->highest > highest ? round->highest : highest;
        round = &runs[search->places[round->state]];
    }
    return round->state != ONUS_NONE && highest % 2 == 0 && may_leave(search, round->state, true);
}

/* Queues the visit whose runs are `after`, unless it is known. */
static bool add_visit(loop_search *loop, uint32_t parent, uint32_t branch)
{
    const uint32_t number =
        onus_table_add(loop->pool, &loop->runs, loop->after, loop->run_count * sizeof(run));
    if (number != loop->visits.count)
        return number != ONUS_NONE;
    if (parent != ONUS_NONE && is_rejected(loop, loop->after))
        loop->closing = number;
    return ONUS_PUSH(loop->pool, &loop->visits, (visit){loop->after[0].state, parent, branch}) &&
           ONUS_PUSH(loop->pool, &loop->queue, number);
}

static bool expand(loop_search *loop, uint32_t number)
{
    lasso_search *search = loop->lassos;
    const uint32_t *depths = search->layers.depths;
    const uint32_t state = loop->visits.items[number].state;
    memcpy(loop->before, onus_table_key(&loop->runs, number), loop->run_count * sizeof(run));
    for (uint32_t branch = 0; branch < branch_count(search, state); branch++) {
        search->effort_left -= loop->run_count;
        /* A single run had better start where its cycle is nearest to an initial state. */
        if (!may_take(search, state, branch, false) ||
            (search->next_copies == NULL &&
             depths[follow(search, state, branch)] < depths[loop->start]))
            continue;
        for (uint32_t at = 0; at < loop->run_count; at++) {
            const run run = loop->before[at];
            const uint32_t next =
                run.state == ONUS_NONE ? ONUS_NONE : follow(search, run.state, branch);
            loop->after[at] = (struct run){.state = ONUS_NONE};
            if (next == ONUS_NONE || onus_bits_has(search->acceptance->absorbing, next))
                continue;
            const uint32_t priority = search->acceptance->priorities[next] + 1U;
            loop->after[at] = (struct run){next, priority > run.highest ? priority : run.highest};
        }
        if (loop->after[0].state != ONUS_NONE && !add_visit(loop, number, branch))
            return false;
    }
    return true;
}

static bool begin(loop_search *loop)
{
    lasso_search *search = loop->lassos;
    ONUS_LIST(run) runs = {0};
    uint32_t copy = loop->start;
    do {
        if (search->next_copies != NULL)
            search->places[copy] = (uint32_t)runs.count;
        if (!ONUS_PUSH(loop->pool, &runs, (run){copy, 0}))
            return false;
        copy = search->next_copies == NULL ? copy : search->next_copies[copy];
    } while (copy != loop->start);
    loop->run_count = (uint32_t)runs.count;
    loop->after = runs.items;
    loop->before = ONUS_NEW(loop->pool, run, runs.count);
    loop->closing = ONUS_NONE;
    search->effort_left -= START_UP + loop->run_count;
    return loop->before != NULL && add_visit(loop, ONUS_NONE, 0);
}

static int compare_visits(const void *data, uint32_t left, uint32_t right)
{
    const loop_search *loop = data;
    return onus_compare_states(&loop->lassos->order, loop->visits.items[left].state,
                               loop->visits.items[right].state);
}

/* The first attempt goes on until it has some lasso. */
static bool is_exhausted(const lasso_search *search)
{
    return search->effort_left < 0 && search->limit != ONUS_NONE;
}

/* Looks for a shortest loop of at most `most` steps; if `ordered`, for the least of those. */
static bool find_loop(loop_search *loop, uint32_t most, bool ordered, uint32_t *steps)
{
    onus_context *context = loop->pool->context;
    if (!begin(loop))
        return false;
    *steps = 0;
    for (size_t at = 0, layer_end = 0; at < loop->queue.count && loop->closing == ONUS_NONE; at++) {
        if ((at == layer_end && (*steps)++ == most) || (!ordered && is_exhausted(loop->lassos)))
            break;
        const size_t known = loop->queue.count;
        layer_end = at == layer_end ? known : layer_end;
        if (!expand(loop, loop->queue.items[at]) || !onus_poll(context))
            return false;
        if (ordered && !onus_sort(context, loop->queue.items + known, loop->queue.count - known,
                                  compare_visits, loop))
            return false;
    }
    return true;
}

/* Lowers the limit to the steps of the best lassos, and lists the starts of their loops. */
static bool find_starts(lasso_search *search, bool *complete)
{
    const onus_layers *layers = &search->layers;
    onus_indices *starts = &search->starts;
    starts->count = 0;
    search->effort_left = LEAST_EFFORT + PASSES * (int64_t)search->model->transition_count;
    for (uint32_t at = 0; at < layers->count && !is_exhausted(search); at++) {
        const uint32_t state = layers->states[at];
        const uint32_t depth = layers->depths[state];
        const uint32_t limit =
            search->limit + (starts->count > 0 && depth == layers->depths[starts->items[0]]);
        if (depth + 1 >= limit)
            break;
        ONUS_SCRATCH(scratch, search->scratch->context);
        loop_search loop = {
            .lassos = search, .pool = &scratch, .start = state, .closing = ONUS_NONE};
        uint32_t steps = 0;
        if (!onus_tick(scratch.context, at) ||
            (may_leave(search, state, false) &&
             !find_loop(&loop, limit - depth - 1, false, &steps)))
            return false;
        if (loop.closing == ONUS_NONE)
            continue;
        starts->count = depth + steps < search->limit ? 0 : starts->count;
        search->limit = depth + steps;
        if (!ONUS_PUSH(search->scratch, starts, state))
            return false;
    }
    *complete = !is_exhausted(search);
    return true;
}

/* Goes round the loop until a round starts in the same state as an earlier one. */
static bool unroll(onus_pool *pool, const loop_search *loop, uint32_t steps, onus_path *lasso)
{
    uint32_t *branches = ONUS_NEW(loop->pool, uint32_t, steps);
    for (uint32_t at = steps, visit = loop->closing; branches != NULL && at-- > 0;) {
        branches[at] = loop->visits.items[visit].branch;
        visit = loop->visits.items[visit].parent;
    }
    const uint32_t stem = lasso->length - 1;
    onus_indices states = {lasso->states, lasso->length, lasso->length};
    while (lasso->loop_length == 0) {
        if (branches == NULL || !onus_poll(pool->context) || !ONUS_RESERVE(pool, &states, steps))
            return false;
        for (uint32_t at = 0; at < steps; at++, states.count++)
            states.items[states.count] =
                follow(loop->lassos, states.items[states.count - 1], branches[at]);
        for (size_t round = stem; round + 1 < states.count; round += steps)
            if (states.items[round] == states.items[states.count - 1])
                lasso->loop_length = (uint32_t)(states.count - 1 - round);
    }
    lasso->states = states.items;
    lasso->length = (uint32_t)states.count;
    return true;
}

/* Replaces the lasso if there is one below the limit. */
static bool attempt(onus_pool *pool, lasso_search *search, onus_path *lasso, bool *complete)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_bits *ends = onus_bits_new(&scratch, search->model->state_count);
    if (ends == NULL || !find_starts(search, complete))
        return false;
    if (search->starts.count == 0)
        return true;
    for (size_t at = 0; at < search->starts.count; at++)
        onus_bits_add(ends, search->starts.items[at]);
    if (!onus_find_path(pool, &search->order, search->acceptance->absorbing, ends, lasso))
        return false;
    loop_search loop = {
        .lassos = search, .pool = &scratch, .start = lasso->states[lasso->length - 1]};
    uint32_t steps = 0;
    return find_loop(&loop, ONUS_NONE, true, &steps) && unroll(pool, &loop, steps, lasso);
}

static bool link_copies(lasso_search *search)
{
    const onus_model *original = search->acceptance->original;
    uint32_t *first_copies = onus_new_unset(search->scratch, original->state_count);
    search->original_on_cycle = onus_bits_new(search->scratch, original->transition_count);
    search->next_copies = ONUS_NEW(search->scratch, uint32_t, search->model->state_count);
    search->places = ONUS_NEW(search->scratch, uint32_t, search->model->state_count);
    if (first_copies == NULL || search->original_on_cycle == NULL || search->next_copies == NULL ||
        search->places == NULL)
        return false;
    for (uint32_t state = 0; state < search->model->state_count; state++) {
        const uint32_t from = original_of(search, state);
        if (!onus_tick(search->scratch->context, state))
            return false;
        if (onus_bits_has(search->acceptance->absorbing, state))
            continue;
        const uint32_t first = first_copies[from] == ONUS_NONE ? state : first_copies[from];
        first_copies[from] = first;
        search->next_copies[state] = search->next_copies[first];
        search->next_copies[first] = state;
        for (uint32_t branch = 0; branch < branch_count(search, state); branch++)
            if (may_take(search, state, branch, true))
                onus_bits_add(search->original_on_cycle,
                              onus_state_first_transition(original, from) + branch);
    }
    return true;
}

bool onus_find_lasso(onus_pool *pool, const onus_acceptance *acceptance, uint32_t limit,
                     onus_path *lasso, bool *shortest)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_model *model = acceptance->model;
    lasso_search search = {.scratch = &scratch,
                           .acceptance = acceptance,
                           .model = model,
                           .on_cycle = onus_bits_new(&scratch, model->transition_count),
                           .limit = limit};
    *lasso = (onus_path){0};
    *shortest = true;
    if (search.on_cycle == NULL ||
        !onus_find_rejected_cycles(pool->context, acceptance, search.on_cycle))
        return false;
    if (onus_bits_count(search.on_cycle, model->transition_count) == 0)
        return true;
    if (!onus_order_states(&scratch, model, acceptance->originals, &search.order) ||
        !onus_find_layers(&scratch, model, acceptance->absorbing, &search.layers) ||
        !attempt(pool, &search, lasso, shortest))
        return false;
    if (acceptance->original == NULL)
        return true;
    search.limit += lasso->length > 0;
    return link_copies(&search) && attempt(pool, &search, lasso, shortest);
}
