/* Which edges are enabled in a state, and which of them move together. */
#include "frontends/network/stepper.h"

enum { CLASSES = 63, UNCHECKED_WORDS = 1 << 16 };
#define ALONE (UINT64_C(1) << CLASSES)

/* Numbers a port, after that of the silent edges. ONUS_NONE on failure. */
static uint32_t port_of(onus_pool *pool, onus_table *ports, network_participant participant)
{
    if (participant.action == ONUS_NONE)
        return 0;
    const uint32_t number = onus_table_add(pool, ports, &participant, sizeof participant);
    return number == ONUS_NONE ? number : number + 1;
}

static bool connect_ports(network_stepper *stepper)
{
    ONUS_SCRATCH(scratch, stepper->pool->context);
    const onus_network *network = stepper->network;
    onus_table numbers = {0};
    for (size_t at = 0; at < network->edges.count; at++) {
        const network_edge *edge = &network->edges.items[at];
        stepper->edge_ports[at] =
            port_of(&scratch, &numbers, (network_participant){edge->automaton, edge->action});
    }
    for (size_t at = 0; at < network->participants.count; at++)
        stepper->participant_ports[at] =
            port_of(&scratch, &numbers, network->participants.items[at]);
    stepper->ports = ONUS_NEW(stepper->pool, network_port, numbers.count + 1);
    if (!onus_poll(scratch.context))
        return false;
    for (uint32_t at = 0; at <= numbers.count; at++)
        stepper->ports[at] =
            (network_port){ONUS_NONE, ONUS_NONE, ONUS_NONE, ONUS_NONE, at == 0 ? ALONE : 0};
    for (uint32_t at = (uint32_t)network->vectors.count; at-- > 0;) {
        const network_vector *vector = &network->vectors.items[at];
        network_port *port = &stepper->ports[stepper->participant_ports[vector->first_participant]];
        const bool lone = vector->end_participant == vector->first_participant + 1;
        uint32_t *first = lone ? &port->first_lone : &port->first_led;
        stepper->next_vector[at] = *first;
        *first = at;
    }
    return true;
}

bool network_prepare_ports(network_stepper *stepper)
{
    const onus_network *network = stepper->network;
    uint32_t(*counts)[CLASSES] =
        onus_allocate(stepper->pool, network->automata.count + 1, sizeof *counts);
    if (counts == NULL || !connect_ports(stepper))
        return false;
    uint32_t *sizes = counts[network->automata.count];
    for (size_t at = 0, joint = 0; at < network->vectors.count; at++) {
        const network_vector *vector = &network->vectors.items[at];
        if (vector->end_participant == vector->first_participant + 1) {
            stepper->ports[stepper->participant_ports[vector->first_participant]].flags |= ALONE;
            continue;
        }
        const size_t kind = joint++ % CLASSES;
        sizes[kind]++;
        for (uint32_t next = vector->first_participant; next < vector->end_participant; next++) {
            stepper->ports[stepper->participant_ports[next]].flags |= UINT64_C(1) << kind;
            counts[network->participants.items[next].automaton][kind]++;
        }
    }
    for (size_t at = 0; at < network->automata.count * CLASSES; at++)
        stepper->automata[at / CLASSES].needed |=
            (uint64_t)(counts[at / CLASSES][at % CLASSES] == sizes[at % CLASSES]) << at % CLASSES;
    for (size_t at = 0; at < network->edges.count; at++)
        stepper->edge_flags[at] = stepper->ports[stepper->edge_ports[at]].flags;
    onus_release(stepper->pool, counts);
    return true;
}

/* In a game, gives the state to the player who lists the present choice, if one does. */
static bool claim_state(network_stepper *stepper, size_t edge_count, uint32_t action)
{
    const onus_network *network = stepper->network;
    stepper->last_edge = &network->edges.items[stepper->origin[1]];
    const uint32_t alone =
        edge_count == 1 ? network->automaton_players[stepper->last_edge->automaton] : ONUS_NONE;
    const uint32_t player = action == ONUS_NONE ? alone : network->action_players[action];
    if (player != ONUS_NONE && stepper->player != ONUS_NONE && player != stepper->player)
        return NETWORK_FAULT(stepper->batch, ONUS_INVALID, stepper->last_edge->place,
                             "the players '%s' and '%s' both have a choice in state %s, but a game "
                             "must be turn-based",
                             network->players.items[stepper->player],
                             network->players.items[player],
                             network_describe_state(stepper->pool, network, stepper->values));
    stepper->player = player == ONUS_NONE ? stepper->player : player;
    return true;
}

/* A state that nobody claims goes to the first player, if there is nothing to decide in it. */
static bool add_player(network_stepper *stepper, size_t choice_count)
{
    network_batch *batch = stepper->batch;
    if (stepper->player == ONUS_NONE && choice_count > 1)
        return NETWORK_FAULT(
            batch, ONUS_INVALID, stepper->last_edge->place,
            "state %s has %zu choices, and no player lists the action or module of any",
            network_describe_state(stepper->pool, stepper->network, stepper->values), choice_count);
    return ONUS_PUSH(&batch->pool, &batch->players,
                     stepper->player == ONUS_NONE ? 0 : stepper->player);
}

/* Makes a choice of the branches from `start` on, unless all its rates were 0. */
NETWORK_INLINE bool end_choice(network_stepper *stepper, size_t start, size_t edge_count,
                               uint32_t action)
{
    network_batch *batch = stepper->batch;
    const onus_network *network = stepper->network;
    const uint32_t *key = stepper->origin;
    const uint32_t words = (uint32_t)(batch->branches.count - start);
    if (words == 0)
        return true;
    if (network->players.count > 0 && edge_count > 0 && !claim_state(stepper, edge_count, action))
        return false;
    const uint32_t stride = stepper->graph->branch_words;
    network_choice choice = {key[1], words == stride ? 1 : words / stride}; /* Dividing is slow. */
    if (edge_count != 1 || key[0] != network->edges.items[key[1]].action) {
        choice.origin =
            onus_table_add(&batch->pool, &batch->origins, key, (1 + edge_count) * sizeof *key);
        if (choice.origin == ONUS_NONE)
            return false;
        choice.origin += (uint32_t)network->edges.count;
    }
    if (stepper->graph->wanted.count > 0 &&
        !network_reward_choice(stepper, start, edge_count == 0, action))
        return false;
    return ONUS_PUSH(&batch->pool, &batch->choices, choice) &&
           (batch->branches.count <= UNCHECKED_WORDS || network_check_size(stepper->graph));
}

/* Appends the one branch of a sure effect, or for NULL of a loop, which earns nothing. */
NETWORK_INLINE bool add_sure_branch(network_stepper *stepper, const network_edge *edge,
                                    const network_effect *effect)
{
    network_batch *batch = stepper->batch;
    const size_t stride = stepper->graph->branch_words;
    const size_t width = stepper->graph->width;
    if (!ONUS_RESERVE(&batch->pool, &batch->branches, stride))
        return false;
    uint64_t *branch = &batch->branches.items[batch->branches.count];
    batch->branches.count += stride;
    branch[NETWORK_WEIGHT] = network_word(effect == NULL ? 1 : effect->weight);
    network_copy(&branch[NETWORK_TARGET], stepper->source, width);
    if (effect != NULL && !network_apply_effect(stepper, edge, effect, &branch[NETWORK_TARGET]))
        return false;
    branch[NETWORK_HASH] = network_hash(&branch[NETWORK_TARGET], width);
    for (size_t word = NETWORK_TARGET + width; effect == NULL && word < stride; word++)
        branch[word] = 0;
    return true;
}

/* Adds the choice of the edges in the stepper's origin. `vector` is NULL for a silent edge. */
NETWORK_INLINE bool add_choice(network_stepper *stepper, const network_vector *vector,
                               size_t edge_count)
{
    const size_t start = stepper->batch->branches.count;
    const network_edge *edge = &stepper->network->edges.items[stepper->origin[1]];
    const network_effect *sure = edge_count == 1 ? stepper->sure_effects[stepper->origin[1]] : NULL;
    stepper->origin[0] = vector == NULL ? ONUS_NONE : vector->name;
    if (sure == NULL ? !network_add_branches(stepper, stepper->origin + 1, edge_count)
                     : !add_sure_branch(stepper, edge, sure) ||
                           !term_spend(&stepper->machine, edge->cost + stepper->graph->width))
        return false;
    return end_choice(stepper, start, edge_count, vector == NULL ? ONUS_NONE : vector->action);
}

bool network_add_loop(network_stepper *stepper)
{
    const size_t start = stepper->batch->branches.count;
    stepper->origin[0] = ONUS_NONE;
    return add_sure_branch(stepper, NULL, NULL) && end_choice(stepper, start, 0, ONUS_NONE);
}

/* Adds a choice for each combination of enabled edges, counting through them like an odometer. */
static bool synchronise(network_stepper *stepper, uint32_t state, const network_vector *vector)
{
    const uint32_t *ports = &stepper->participant_ports[vector->first_participant];
    const size_t count = vector->end_participant - vector->first_participant;
    uint32_t *edges = stepper->origin + 1;
    for (size_t at = 0; at < count; at++) {
        if (stepper->ports[ports[at]].state != state)
            return true;
        edges[at] = stepper->ports[ports[at]].first_enabled;
    }
    for (size_t turning = count; turning > 0;) {
        if (!add_choice(stepper, vector, count))
            return false;
        for (turning = count; turning > 0; turning--) {
            uint32_t *edge = &edges[turning - 1];
            *edge = stepper->next_enabled[*edge];
            if (*edge != ONUS_NONE)
                break;
            *edge = stepper->ports[ports[turning - 1]].first_enabled;
        }
    }
    return true;
}

/* Lists the enabled edges, but for most that others block. Returns how many, or ONUS_NONE. */
static uint32_t find_ready_edges(network_stepper *stepper)
{
    network_automaton *end = stepper->automata + stepper->network->automata.count;
    uint64_t possible = UINT64_MAX;
    for (network_automaton *automaton = stepper->automata; automaton < end; automaton++) {
        if (!network_find(&stepper->memo, &automaton->guards, stepper->source, &automaton->enabled))
            return ONUS_NONE;
        possible &= automaton->enabled.flags | ~automaton->needed;
    }
    uint32_t count = 0;
    uint32_t *ready = stepper->ready;
    for (const network_automaton *automaton = stepper->automata; automaton < end; automaton++) {
        const network_found enabled = automaton->enabled;
        stepper->machine.work += 10 + enabled.count;
        if ((enabled.flags & possible) == 0)
            continue;
        /* Without a branch, which could not be predicted. */
        for (uint32_t at = 0; at < enabled.count; at++) {
            ready[count] = enabled.items[at];
            count += (stepper->edge_flags[enabled.items[at]] & possible) != 0;
        }
    }
    return count;
}

/* Adds the choices in which the edge moves alone. */
static inline bool move_alone(network_stepper *stepper, uint32_t edge)
{
    const uint32_t port = stepper->edge_ports[edge];
    stepper->origin[1] = edge;
    for (uint32_t lone = stepper->ports[port].first_lone; lone != ONUS_NONE;
         lone = stepper->next_vector[lone])
        if (!add_choice(stepper, &stepper->network->vectors.items[lone], 1))
            return false;
    return port != 0 || add_choice(stepper, NULL, 1);
}

bool network_add_choices(network_stepper *stepper, uint32_t state)
{
    const onus_network *network = stepper->network;
    const size_t first_choice = stepper->batch->choices.count;
    const uint32_t count = find_ready_edges(stepper);
    if (count == ONUS_NONE)
        return false;
    stepper->player = ONUS_NONE;
    uint32_t joint_count = 0;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t edge = stepper->ready[joint_count] = stepper->ready[at];
        joint_count += stepper->edge_flags[edge] != ALONE;
        if ((stepper->edge_flags[edge] & ALONE) != 0 && !move_alone(stepper, edge))
            return false;
    }
    for (uint32_t at = joint_count; at-- > 0;) {
        const uint32_t edge = stepper->ready[at];
        network_port *port = &stepper->ports[stepper->edge_ports[edge]];
        stepper->next_enabled[edge] = port->state == state ? port->first_enabled : ONUS_NONE;
        port->state = state;
        port->first_enabled = edge;
    }
    for (uint32_t at = 0; at < joint_count; at++) {
        const network_port *port = &stepper->ports[stepper->edge_ports[stepper->ready[at]]];
        uint32_t led = port->first_enabled == stepper->ready[at] ? port->first_led : ONUS_NONE;
        for (; led != ONUS_NONE; led = stepper->next_vector[led])
            if (!synchronise(stepper, state, &network->vectors.items[led]) ||
                !term_spend(&stepper->machine, 1))
                return false;
    }
    return network->players.count == 0 ||
           add_player(stepper, stepper->batch->choices.count - first_choice);
}
