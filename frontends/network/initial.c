/* Branch and bound: a box of states is halved until the condition is false in all of it, or it is
 * one state. Initial states are numbered in lexicographic order, however they were found. */
#include "frontends/network/initial.h"

#include "base/sort.h"
#include "frontends/terms/bounds.h"

/* Halving the variables in the order of their declaration is hopeless for a=z & b=z & ... & y=z.
 * Following the smallest open condition solves that, but can repeat a hard part for every solution
 * of an easy one. So they take turns. */
typedef struct attempt {
    bool guided;
    size_t budget; /* Of operators evaluated for boxes without an initial state. */
} attempt;

static const attempt attempts[] = {{false, NETWORK_MAX_INITIAL_SEARCH / 64},
                                   {true, NETWORK_MAX_INITIAL_SEARCH / 4},
                                   {false, NETWORK_MAX_INITIAL_SEARCH}};

/* One halving of a variable's range on the way to the present box. */
typedef struct halving {
    uint32_t variable;
    term_range whole;
    bool in_upper_half;
} halving;

typedef struct search {
    onus_pool *pool;
    network_graph *graph;
    const onus_network *network;
    term_machine machine;
    term_box box;
    int64_t *values;
    uint64_t *packed;
    ONUS_LIST(halving) halvings;
    attempt attempt;
    size_t wasted;
} search;

static bool add_state(search *search)
{
    network_states *states = &search->graph->states;
    memset(search->packed, 0, states->width * sizeof *search->packed);
    for (size_t at = 0; at < search->network->variables.count; at++)
        network_flip(&states->fields[at], search->packed, states->fields[at].range.low,
                     search->values[at]);
    const uint32_t hash = network_hash(search->packed, states->width);
    return network_states_number(states, search->packed, hash) != ONUS_NONE &&
           network_check_size(search->graph);
}

/* Applies the ranges that the condition demands outright, whatever the order of the variables. */
static void narrow_to(term_range *ranges, const onus_term *condition)
{
    if (condition->operation == TERM_AND)
        for (uint32_t at = 0; at < condition->operand_count; at++)
            narrow_to(ranges, condition->operands[at].term);
    if (condition->operation != TERM_RANGE)
        return;
    term_range *range = &ranges[condition->variable];
    const term_range both = {condition->range.low > range->low ? condition->range.low : range->low,
                             condition->range.high < range->high ? condition->range.high
                                                                 : range->high};
    if (both.low <= both.high)
        *range = both;
}

static int64_t middle(term_range range)
{
    return range.low + (range.high - range.low) / 2;
}

/* Moves on to the next box that has not been searched; false if there is none. */
static bool next_box(search *search)
{
    for (; search->halvings.count > 0; search->halvings.count--) {
        halving *last = &search->halvings.items[search->halvings.count - 1];
        search->box.ranges[last->variable] = last->whole;
        if (!last->in_upper_half) {
            last->in_upper_half = true;
            search->box.ranges[last->variable].low = middle(last->whole) + 1;
            return true;
        }
    }
    return false;
}

/* The box's number of states. Sets `*open` to its first variable with several values, if any. */
static double measure_box(search *search, uint32_t *open)
{
    double volume = 1;
    for (uint32_t at = (uint32_t)search->network->variables.count; at-- > 0;) {
        const term_range range = search->box.ranges[at];
        search->values[at] = range.low;
        volume *= (double)(range.high - range.low + 1);
        if (range.low < range.high)
            *open = at;
    }
    return volume;
}

/* The first variable with several values in the smallest open part of the term, or ONUS_NONE. */
static uint32_t guide(search *search, const onus_term *term)
{
    if (term->varies && term->operand_count == 0) {
        const term_range range = search->box.ranges[term->variable];
        return range.low < range.high ? term->variable : ONUS_NONE;
    }
    const bool junction = term->operation == TERM_AND || term->operation == TERM_OR;
    const onus_term *smallest = NULL;
    uint32_t first = ONUS_NONE;
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const onus_term *operand = term->operands[at].term;
        if (!junction) {
            const uint32_t variable = guide(search, operand);
            first = variable < first ? variable : first;
        } else if (smallest == NULL || operand->size < smallest->size) {
            search->wasted += operand->size;
            if (!term_spend(&search->machine, operand->size))
                return ONUS_NONE;
            smallest = term_decide(&search->box, operand) == TERM_OPEN ? operand : smallest;
        }
    }
    return smallest == NULL ? first : guide(search, smallest);
}

/* Halves the box until it is one state, which is added if it is initial, or holds none. */
static bool search_box(search *search)
{
    static const onus_term always = {TERM_CONSTANT, .size = 1, .integer = 1};
    const onus_term *condition =
        search->network->initial == NULL ? &always : search->network->initial;
    const network_states *states = &search->graph->states;
    const size_t cost = 20 + condition->size + search->network->variables.count;
    for (;;) {
        if (!term_spend(&search->machine, cost))
            return false;
        uint32_t open = ONUS_NONE;
        const double volume = measure_box(search, &open);
        const term_verdict verdict = term_decide(&search->box, condition);
        if (verdict == TERM_ALWAYS && volume > states->limit - states->count) {
            network_report_state_limit(states);
            return false;
        }
        if (verdict == TERM_NEVER)
            break;
        if (open == ONUS_NONE) {
            const int64_t holds = term_evaluate(&search->machine, condition);
            if (holds == 0)
                break;
            return holds != TERM_NO_VALUE && add_state(search);
        }
        const uint32_t urgent = search->attempt.guided ? guide(search, condition) : ONUS_NONE;
        open = urgent == ONUS_NONE ? open : urgent;
        term_range *range = &search->box.ranges[open];
        if (!ONUS_PUSH(search->pool, &search->halvings, (halving){open, *range, false}))
            return false;
        range->high = middle(*range);
    }
    search->wasted += 2 * cost;
    return true;
}

/* Has found all initial states unless it has wasted more than its budget. */
static bool search_all(search *search, attempt attempt)
{
    const onus_network *network = search->network;
    search->attempt = attempt;
    search->wasted = search->halvings.count = 0;
    network_states_clear(&search->graph->states);
    for (size_t at = 0; at < network->variables.count; at++)
        search->box.ranges[at] = network->variables.items[at].initial;
    if (network->initial != NULL)
        narrow_to(search->box.ranges, network->initial);
    do {
        if (!search_box(search)) {
            term_report_fault(&search->machine,
                              network_describe_state(search->pool, network, search->values));
            return false;
        }
    } while (search->wasted <= attempt.budget && next_box(search));
    return onus_poll(search->pool->context);
}

static int by_values(const void *data, uint32_t left, uint32_t right)
{
    const network_states *states = data;
    for (size_t at = 0; at < states->network->variables.count; at++) {
        const int64_t one = network_field_value(&states->fields[at], network_state(states, left));
        const int64_t other =
            network_field_value(&states->fields[at], network_state(states, right));
        if (one != other)
            return one < other ? -1 : 1;
    }
    return 0;
}

static bool sort_states(onus_pool *scratch, network_states *states)
{
    const uint32_t count = states->count;
    const size_t width = states->width;
    uint32_t *order = ONUS_NEW(scratch, uint32_t, count);
    uint64_t *words = ONUS_NEW(scratch, uint64_t, states->words.count);
    if (order == NULL || words == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++)
        order[at] = at;
    if (!onus_sort(scratch->context, order, count, by_values, states))
        return false;
    network_copy(words, states->words.items, states->words.count);
    network_states_clear(states);
    for (uint32_t at = 0; at < count; at++) {
        const uint64_t *state = &words[order[at] * width];
        if (network_states_number(states, state, network_hash(state, width)) == ONUS_NONE ||
            !onus_tick(scratch->context, at))
            return false;
    }
    return true;
}

bool network_add_initial_states(network_graph *graph)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_network *network = graph->states.network;
    int64_t *values = ONUS_NEW(&scratch, int64_t, network->variables.count);
    /* With 32 bits, x>=0 & y>=0 & x+y=3 would overflow in valuations that are of no interest. */
    search search = {
        .pool = &scratch,
        .graph = graph,
        .network = network,
        .machine = {.context = scratch.context, .integers = TERM_64_BITS, .values = values},
        .box = {ONUS_NEW(&scratch, term_range, network->variables.count), .integers = TERM_64_BITS},
        .values = values,
        .packed = ONUS_NEW(&scratch, uint64_t, graph->states.width),
    };
    if (values == NULL || search.box.ranges == NULL || search.packed == NULL)
        return false;
    for (size_t at = 0; at < ONUS_COUNT_OF(attempts); at++) {
        if (!search_all(&search, attempts[at]))
            return false;
        if (search.wasted > attempts[at].budget)
            continue;
        if (graph->states.count == 0)
            return SOURCE_FAIL(scratch.context, network->initial->place,
                               "no state within the variables' ranges satisfies this");
        return !attempts[at].guided || sort_states(&scratch, &graph->states);
    }
    return SOURCE_REFUSE(scratch.context, network->initial->place,
                         "the search for initial states takes too long; narrow the variables' "
                         "ranges, or add conditions such as x<10 here");
}
