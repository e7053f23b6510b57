#include "frontends/network/initial.h"

#include "frontends/terms/bounds.h"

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
    size_t wasted; /* Operators evaluated for boxes without an initial state. */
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
        term_range *range = &search->box.ranges[open];
        if (!ONUS_PUSH(search->pool, &search->halvings, (halving){open, *range, false}))
            return false;
        range->high = middle(*range);
    }
    search->wasted += 2 * cost;
    return search->wasted <= NETWORK_MAX_INITIAL_SEARCH ||
           SOURCE_REFUSE(search->pool->context, condition->place,
                         "the search for initial states takes too long; narrow the variables' "
                         "ranges, or add conditions such as x<10 here");
}

bool network_add_initial_states(network_graph *graph)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_network *network = graph->states.network;
    int64_t *values = ONUS_NEW(&scratch, int64_t, network->variables.count);
    search search = {
        .pool = &scratch,
        .graph = graph,
        .network = network,
        .machine = {.context = scratch.context, .integers = network->integers, .values = values},
        .box = {ONUS_NEW(&scratch, term_range, network->variables.count),
                .integers = network->integers},
        .values = values,
        .packed = ONUS_NEW(&scratch, uint64_t, graph->states.width),
    };
    if (values == NULL || search.box.ranges == NULL || search.packed == NULL)
        return false;
    for (size_t at = 0; at < network->variables.count; at++)
        search.box.ranges[at] = network->variables.items[at].initial;
    if (network->initial != NULL)
        narrow_to(search.box.ranges, network->initial);
    do {
        if (!search_box(&search)) {
            term_report_fault(&search.machine, network_describe_state(&scratch, network, values));
            return false;
        }
    } while (next_box(&search));
    return graph->states.count > 0 ||
           SOURCE_FAIL(scratch.context, network->initial->place,
                       "no state within the variables' ranges satisfies this");
}
