/* Choices whose assignments cannot be evaluated edge by edge: they have indices, set transients
 * that a reward reads, or may clash. Each branch runs all of its assignments anew. */
#include "frontends/network/stepper.h"

enum { SEVERAL = ONUS_NONE - 1 };

static void edge_assignments(const onus_network *network, size_t edge, uint32_t *first,
                             uint32_t *end)
{
    const network_edge *of = &network->edges.items[edge];
    const network_destination *destinations = network->destinations.items;
    const bool any = of->first_destination < of->end_destination;
    *first = any ? destinations[of->first_destination].first_assignment : 0;
    *end = any ? destinations[of->end_destination - 1].end_assignment : 0;
}

void network_classify_edges(network_stepper *stepper)
{
    const onus_network *network = stepper->network;
    const network_assignment *assignments = network->assignments.items;
    uint32_t *writers = stepper->last_writes; /* For now an automaton plus 1, or SEVERAL. */
    for (int pass = 0; pass < 2; pass++) {
        for (size_t edge = 0; edge < network->edges.count; edge++) {
            const uint32_t self = network->edges.items[edge].automaton + 1;
            uint32_t at = 0;
            uint32_t end = 0;
            for (edge_assignments(network, edge, &at, &end); at < end; at++) {
                uint32_t *writer = &writers[assignments[at].variable];
                *writer = *writer == 0 || *writer == self ? self : SEVERAL;
                if (assignments[at].variable < network->variables.count)
                    stepper->edge_needs[edge] |= *writer == SEVERAL ? NETWORK_SHARED : 0;
                else
                    stepper->edge_needs[edge] |=
                        stepper->graph->branches_earn ? NETWORK_ORDERED : 0;
                stepper->edge_needs[edge] |= assignments[at].index != 0 ? NETWORK_ORDERED : 0;
            }
        }
    }
}

static bool write(network_stepper *stepper, const network_edge *edge,
                  const network_assignment *assignment, size_t first_write, uint64_t *target)
{
    const onus_network *network = stepper->network;
    const uint32_t variable = assignment->variable;
    network_write added = {variable, edge->automaton, 0};
    if (variable >= network->variables.count) {
        const onus_term *initial = network->transients.items[variable - network->variables.count];
        double real = 0;
        if (initial->type != TERM_REAL)
            added.value = term_evaluate(&stepper->machine, assignment->value);
        else if (term_evaluate_as_written(&stepper->machine, assignment->value, &real))
            added.value = (int64_t)network_word(real + 0); /* Minus 0 would be TERM_NO_VALUE. */
        else
            return false;
        return added.value != TERM_NO_VALUE && ONUS_PUSH(stepper->pool, &stepper->writes, added);
    }
    const uint32_t last = stepper->last_writes[variable];
    if (last >= first_write && last < stepper->writes.count &&
        stepper->writes.items[last].variable == variable)
        return NETWORK_FAULT(
            stepper->batch, ONUS_INVALID, assignment->place,
            "the modules '%s' and '%s' both write the global '%s' under the action '%s', in state "
            "%s",
            network->automata.items[stepper->writes.items[last].automaton],
            network->automata.items[edge->automaton], network->variables.items[variable].name,
            stepper->origin[0] == ONUS_NONE ? "" : network->actions.items[stepper->origin[0]],
            network_describe_state(stepper->pool, network, stepper->values));
    if (!network_assign(stepper, edge, assignment, target))
        return false;
    added.value = network_field_value(&stepper->graph->fields[variable], target);
    stepper->last_writes[variable] = (uint32_t)stepper->writes.count;
    return ONUS_PUSH(stepper->pool, &stepper->writes, added);
}

/* Runs the picked destinations' assignments on the stepper's values, index by index. */
static bool run_assignments(network_stepper *stepper, const uint32_t *edges, size_t edge_count,
                            uint64_t *target)
{
    const onus_network *network = stepper->network;
    for (size_t at = 0; at < edge_count; at++)
        stepper->parties[at].rest =
            network->destinations.items[stepper->live.items[stepper->parties[at].pick]];
    stepper->writes.count = 0;
    for (int64_t index = INT64_MIN, next = 0; index != INT64_MAX; index = next) {
        const size_t first_write = stepper->writes.count;
        next = INT64_MAX;
        for (size_t at = 0; at < edge_count; at++) {
            network_destination *rest = &stepper->parties[at].rest;
            for (; rest->first_assignment < rest->end_assignment; rest->first_assignment++) {
                const network_assignment *assignment =
                    &network->assignments.items[rest->first_assignment];
                if (assignment->index != index) {
                    next = assignment->index < next ? assignment->index : next;
                    break;
                }
                if (!write(stepper, &network->edges.items[edges[at]], assignment, first_write,
                           target) ||
                    !term_spend(&stepper->machine, assignment->value->size + edge_count))
                    return false;
            }
        }
        for (size_t at = first_write; at < stepper->writes.count; at++)
            stepper->values[stepper->writes.items[at].variable] = stepper->writes.items[at].value;
    }
    return true;
}

/* Undoes the writes to the state's variables, or else those to transients. */
static void restore(network_stepper *stepper, bool state)
{
    const onus_network *network = stepper->network;
    for (size_t at = 0; at < stepper->writes.count; at++) {
        const uint32_t variable = stepper->writes.items[at].variable;
        if (state && variable < network->variables.count)
            stepper->values[variable] =
                network_field_value(&stepper->graph->fields[variable], stepper->source);
        else if (!state && variable >= network->variables.count)
            stepper->values[variable] =
                network->transients.items[variable - network->variables.count]->integer;
    }
}

bool network_run_ordered(network_stepper *stepper, const uint32_t *edges, size_t edge_count,
                         size_t start)
{
    network_words *branches = &stepper->batch->branches;
    for (; start < branches->count; start += stepper->graph->branch_words) {
        if (!run_assignments(stepper, edges, edge_count, &branches->items[start + NETWORK_TARGET]))
            return false;
        restore(stepper, true);
        network_reward_branch(stepper, &branches->items[start]);
        restore(stepper, false);
        /* The last edge's destination changes fastest. */
        for (size_t at = edge_count;
             at-- > 0 && ++stepper->parties[at].pick == stepper->parties[at].end;)
            stepper->parties[at].pick = at == 0 ? 0 : stepper->parties[at - 1].end;
    }
    return true;
}
