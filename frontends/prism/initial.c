#include "frontends/prism/initial.h"

#include "frontends/prism/bounds.h"

/* One halving of a variable's range on the way to the present box. */
typedef struct halving {
    uint32_t variable;
    prism_interval whole;
    bool in_upper_half;
} halving;

typedef struct search {
    onus_pool *pool;
    prism_graph *graph;
    const onus_prism_program *program;
    prism_machine machine;
    prism_box box;
    int64_t *values;
    uint64_t *packed;
    ONUS_LIST(halving) halvings;
    size_t wasted; /* Operators evaluated for boxes without an initial state. */
} search;

static bool add_state(search *search)
{
    prism_states *states = &search->graph->states;
    memset(search->packed, 0, states->width * sizeof *search->packed);
    for (size_t at = 0; at < search->program->variables.count; at++) {
        const prism_field *field = &states->fields[at];
        search->packed[field->word] |= (uint64_t)(search->values[at] - field->range.low)
                                       << field->shift;
    }
    const uint32_t hash = prism_states_prepare(states, search->packed);
    return prism_states_number(states, search->packed, hash) != ONUS_NONE &&
           prism_graph_check_size(search->graph);
}

/* Applies the ranges that the condition demands outright, whatever the order of the variables. */
static void narrow_to(prism_interval *ranges, const prism_term *condition)
{
    if (condition->operation == PRISM_AND)
        for (uint32_t at = 0; at < condition->operand_count; at++)
            narrow_to(ranges, condition->operands[at].term);
    if (condition->operation != PRISM_RANGE)
        return;
    prism_interval *range = &ranges[condition->variable];
    const prism_interval both = {
        condition->range.low > range->low ? condition->range.low : range->low,
        condition->range.high < range->high ? condition->range.high : range->high};
    if (both.low <= both.high)
        *range = both;
}

static int64_t middle(prism_interval range)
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
    for (uint32_t at = (uint32_t)search->program->variables.count; at-- > 0;) {
        const prism_interval range = search->box.ranges[at];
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
    const prism_term *condition = search->program->initial;
    const prism_states *states = &search->graph->states;
    const size_t cost = 20 + condition->size + search->program->variables.count;
    for (;;) {
        if (!prism_spend(&search->machine, cost))
            return false;
        uint32_t open = ONUS_NONE;
        const double volume = measure_box(search, &open);
        const prism_verdict verdict = prism_decide(&search->box, condition);
        if (verdict == PRISM_ALWAYS && volume > states->limit - states->count) {
            prism_report_state_limit(states);
            return false;
        }
        if (verdict == PRISM_NEVER)
            break;
        if (open == ONUS_NONE) {
            const int64_t holds = prism_evaluate(&search->machine, condition);
            if (holds == 0)
                break;
            return holds != PRISM_NO_VALUE && add_state(search);
        }
        prism_interval *range = &search->box.ranges[open];
        if (!ONUS_PUSH(search->pool, &search->halvings, (halving){open, *range, false}))
            return false;
        range->high = middle(*range);
    }
    search->wasted += 2 * cost;
    return search->wasted <= PRISM_MAX_INITIAL_SEARCH ||
           PRISM_REFUSE(search->pool->context, condition->place,
                        "the search for initial states takes too long; narrow the variables' "
                        "ranges, or add conditions such as x<10 here");
}

bool prism_add_initial_states(prism_graph *graph)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_prism_program *program = graph->states.program;
    int64_t *values = ONUS_NEW(&scratch, int64_t, program->variables.count);
    search search = {
        .pool = &scratch,
        .graph = graph,
        .program = program,
        .machine = {.context = scratch.context, .integers = PRISM_32_BITS, .values = values},
        .box = {ONUS_NEW(&scratch, prism_interval, program->variables.count),
                .integers = PRISM_32_BITS},
        .values = values,
        .packed = ONUS_NEW(&scratch, uint64_t, graph->states.width),
    };
    if (values == NULL || search.box.ranges == NULL || search.packed == NULL)
        return false;
    for (size_t at = 0; at < program->variables.count; at++) {
        values[at] = program->variables.items[at].initial;
        search.box.ranges[at] = program->variables.items[at].range;
    }
    if (program->initial == NULL)
        return add_state(&search);
    narrow_to(search.box.ranges, program->initial);
    do {
        if (!search_box(&search)) {
            prism_report_fault(&search.machine, prism_describe_state(&scratch, program, values));
            return false;
        }
    } while (next_box(&search));
    return graph->states.count > 0 ||
           PRISM_FAIL(scratch.context, program->initial->place,
                      "no state within the variables' ranges satisfies this");
}
