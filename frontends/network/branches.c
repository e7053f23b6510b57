/* The branches of one choice. Each edge's destinations are evaluated once, as the bits that they
 * flip in the packed state, and then combined with those of the other edges. */
#include "frontends/network/stepper.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>

/* How far PRISM lets the sum of a command's probabilities be from 1. */
static const double sum_tolerance = 1e-5;

/* Notes a fault whose message ends with the edge's module and the state. */
#define EDGE_FAULT(stepper, edge, place, format, ...)                                              \
    NETWORK_FAULT((stepper)->batch, ONUS_INVALID, (place), format " in module '%s', state %s",     \
                  __VA_ARGS__, (stepper)->network->automata.items[(edge)->automaton],              \
                  network_describe_state((stepper)->pool, (stepper)->network, (stepper)->values))

bool network_prepare_effects(network_stepper *stepper)
{
    const onus_network *network = stepper->network;
    stepper->effects = ONUS_NEW(stepper->pool, network_effect, network->destinations.count);
    stepper->computed = ONUS_NEW(stepper->pool, network_assignment, network->assignments.count);
    if (stepper->effects == NULL || stepper->computed == NULL)
        return false;
    for (uint32_t at = 0, count = 0; at < network->destinations.count; at++) {
        const network_destination *to = &network->destinations.items[at];
        network_effect effect = {.weight = to->weight == NULL ? 1 : NAN, .first = count};
        if (to->weight != NULL && to->weight->operation == TERM_CONSTANT)
            (void)term_evaluate_real(&stepper->machine, to->weight, &effect.weight);
        for (uint32_t next = to->first_assignment; next < to->end_assignment; next++) {
            const network_assignment *assignment = &network->assignments.items[next];
            const onus_term *value = assignment->value;
            if (assignment->variable >= network->variables.count)
                continue;
            const network_field *field = &stepper->graph->fields[assignment->variable];
            if (value->operation != TERM_CONSTANT || value->integer < field->range.low ||
                value->integer > field->range.high ||
                (effect.mask != 0 && effect.word != field->word)) {
                stepper->computed[count++] = *assignment;
                continue;
            }
            effect.word = field->word;
            effect.mask |= field->mask << field->shift;
            effect.bits |= (uint64_t)(value->integer - field->range.low) << field->shift;
        }
        effect.end = count;
        stepper->effects[at] = effect;
    }
    for (size_t at = 0; !stepper->graph->branches_earn && at < network->edges.count; at++) {
        const network_edge *edge = &network->edges.items[at];
        if (edge->end_destination != edge->first_destination + 1 ||
            stepper->edge_needs[at] >= NETWORK_ORDERED)
            continue;
        const network_effect *only = &stepper->effects[edge->first_destination];
        if (network->kind == ONUS_CTMC ? only->weight > 0 && isfinite(only->weight)
                                       : only->weight == 1)
            stepper->sure_effects[at] = only;
    }
    return true;
}

bool network_reject_value(network_stepper *stepper, const network_edge *edge,
                          const network_assignment *assignment, int64_t value)
{
    const network_variable *variable = &stepper->network->variables.items[assignment->variable];
    return value != TERM_NO_VALUE &&
           EDGE_FAULT(stepper, edge, assignment->place,
                      "'%s' would become %" PRId64 ", outside its range [%" PRId64 "..%" PRId64
                      "],",
                      variable->name, value, variable->range.low, variable->range.high);
}

/* Appends a branch for each destination whose weight is not 0, with `base` changed as its target.
 * For ordered assignments it only lists the destinations. */
static inline bool apply_edge(network_stepper *stepper, const network_edge *edge,
                              const uint64_t *base, bool ordered, onus_pool *pool,
                              network_words *branches)
{
    const onus_network *network = stepper->network;
    const size_t stride = stepper->graph->branch_words;
    const size_t words = (edge->end_destination - edge->first_destination) * stride;
    if (!term_spend(&stepper->machine, edge->cost + words) || !ONUS_RESERVE(pool, branches, words))
        return false;
    double total = 0;
    for (uint32_t at = edge->first_destination; at < edge->end_destination; at++) {
        const network_effect *effect = &stepper->effects[at];
        double weight = effect->weight;
        if (isnan(weight) &&
            !term_evaluate_as_written(&stepper->machine, network->destinations.items[at].weight,
                                      &weight))
            return false;
        if (!(weight >= 0 && isfinite(weight)))
            return EDGE_FAULT(stepper, edge, edge->place, "a %s is %g",
                              network->kind == ONUS_CTMC ? "rate" : "probability", weight);
        if (weight == 0)
            continue;
        total += weight;
        uint64_t *branch = &branches->items[branches->count];
        branches->count += stride;
        branch[NETWORK_WEIGHT] = network_word(weight);
        uint64_t *target = &branch[NETWORK_TARGET];
        network_copy(target, base, stepper->graph->width);
        if (ordered ? !ONUS_PUSH(stepper->pool, &stepper->live, at)
                    : !network_apply_effect(stepper, edge, effect, target))
            return false;
    }
    return fabs(total - 1) <= sum_tolerance || network->kind == ONUS_CTMC ||
           EDGE_FAULT(stepper, edge, edge->place, "the probabilities sum to %.10g, not to 1,",
                      total);
}

/* Replaces each branch from `start` on by its combinations with those of the edge. */
static bool multiply(network_stepper *stepper, size_t start, const network_edge *edge, bool ordered)
{
    network_batch *batch = stepper->batch;
    const size_t stride = stepper->graph->branch_words;
    const network_words *changes = &stepper->changes;
    assert(stride > NETWORK_TARGET);
    const network_effect *sure = stepper->sure_effects[edge - stepper->network->edges.items];
    if (sure != NULL && !ordered && batch->branches.count == start + stride) {
        uint64_t *only = &batch->branches.items[start];
        only[NETWORK_WEIGHT] = network_word(network_real(only[NETWORK_WEIGHT]) * sure->weight);
        return term_spend(&stepper->machine, edge->cost + stride) &&
               network_apply_effect(stepper, edge, sure, &only[NETWORK_TARGET]);
    }
    stepper->changes.count = 0;
    if (!apply_edge(stepper, edge, stepper->zeros, ordered, stepper->pool, &stepper->changes))
        return false;
    const size_t old_words = batch->branches.count - start;
    const size_t words =
        changes->count == stride ? old_words : old_words * (changes->count / stride);
    if (words > NETWORK_MAX_CHOICE_WORDS)
        return NETWORK_FAULT(batch, ONUS_TOO_LARGE, edge->place,
                             "a choice with this command has more than %zu branches",
                             NETWORK_MAX_CHOICE_WORDS / stride);
    batch->branches.count = start;
    if (!ONUS_RESERVE(&batch->pool, &batch->branches, words))
        return false;
    batch->branches.count += words;
    /* Backwards, so that no branch is overwritten before it is read. */
    const uint64_t *first = &batch->branches.items[start];
    uint64_t *product = &batch->branches.items[start + words];
    for (const uint64_t *old = first + old_words; old > first;) {
        old -= stride;
        for (const uint64_t *change = changes->items + changes->count; change > changes->items;) {
            change -= stride;
            product -= stride;
            product[NETWORK_WEIGHT] = network_word(network_real(old[NETWORK_WEIGHT]) *
                                                   network_real(change[NETWORK_WEIGHT]));
            for (size_t word = NETWORK_TARGET; word < stride; word++)
                product[word] = old[word] ^ change[word];
        }
    }
    return term_spend(&stepper->machine, words);
}

/* Adds up the branches from `start` on that differ only in their weight. */
static bool merge(network_stepper *stepper, size_t start)
{
    network_words *branches = &stepper->batch->branches;
    const size_t stride = stepper->graph->branch_words;
    const size_t end = branches->count;
    const size_t slot_count = (size_t)1 << (63 - __builtin_clzll(end - start)) << 1;
    if (!ONUS_RESERVE(stepper->pool, &stepper->merging, slot_count))
        return false;
    uint32_t *slots = memset(stepper->merging.items, 0xff, slot_count * sizeof *slots);
    uint64_t *first = &branches->items[start];
    uint32_t kept = 0;
    for (const uint64_t *branch = first; branch < &branches->items[end]; branch += stride) {
        size_t slot = branch[NETWORK_HASH] & (slot_count - 1);
        while (slots[slot] != ONUS_NONE &&
               !network_equal(first + slots[slot] + NETWORK_TARGET, branch + NETWORK_TARGET,
                              stride - NETWORK_TARGET))
            slot = (slot + 1) & (slot_count - 1);
        if (slots[slot] != ONUS_NONE) {
            uint64_t *weight = first + slots[slot] + NETWORK_WEIGHT;
            *weight = network_word(network_real(*weight) + network_real(branch[NETWORK_WEIGHT]));
            continue;
        }
        if (first + kept != branch)
            network_copy(first + kept, branch, stride);
        slots[slot] = kept;
        kept += (uint32_t)stride;
    }
    branches->count = start + kept;
    return true;
}

bool network_add_branches(network_stepper *stepper, const uint32_t *edges, size_t edge_count)
{
    network_batch *batch = stepper->batch;
    const network_edge *all = stepper->network->edges.items;
    const size_t start = batch->branches.count;
    unsigned needs = 0;
    for (size_t at = 0; at < edge_count; at++)
        needs += stepper->edge_needs[edges[at]];
    const bool ordered = needs >= NETWORK_ORDERED;
    stepper->live.count = 0;
    for (size_t at = 0; at < edge_count; at++) {
        stepper->parties[at].pick = (uint32_t)stepper->live.count;
        if (at == 0 ? !apply_edge(stepper, &all[edges[0]], stepper->source, ordered, &batch->pool,
                                  &batch->branches)
                    : !multiply(stepper, start, &all[edges[at]], ordered))
            return false;
        stepper->parties[at].end = (uint32_t)stepper->live.count;
    }
    if (ordered && !network_run_ordered(stepper, edges, edge_count, start))
        return false;
    const size_t stride = stepper->graph->branch_words;
    for (size_t at = start; at < batch->branches.count; at += stride) {
        uint64_t *branch = &batch->branches.items[at];
        branch[NETWORK_HASH] = network_hash(&branch[NETWORK_TARGET], stepper->graph->width);
        if (!ordered && stepper->graph->branches_earn)
            network_reward_branch(stepper, branch);
    }
    return batch->branches.count - start <= stride || merge(stepper, start);
}
