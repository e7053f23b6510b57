/* The synchronisation vectors of a program: an action needs every module that mentions it. */
#include "frontends/prism/checker.h"

bool prism_compose(prism_checker *checker)
{
    onus_network *network = checker->network;
    onus_indices *modules = ONUS_NEW(checker->scratch, onus_indices, network->actions.count);
    for (size_t at = 0; modules != NULL && at < network->edges.count; at++) {
        const network_edge edge = network->edges.items[at];
        onus_indices *known = edge.action == ONUS_NONE ? NULL : &modules[edge.action];
        if (known != NULL &&
            (known->count == 0 || known->items[known->count - 1] != edge.automaton) &&
            !ONUS_PUSH(checker->scratch, known, edge.automaton))
            return false;
    }
    for (uint32_t action = 0; modules != NULL && action < network->actions.count; action++) {
        for (size_t at = 0; at < modules[action].count; at++)
            if (!ONUS_PUSH(checker->pool, &network->participants,
                           (network_participant){modules[action].items[at], action}))
                return false;
        if (!network_add_vector(checker->pool, network, action))
            return false;
    }
    return modules != NULL;
}
