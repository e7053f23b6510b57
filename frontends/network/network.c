#include "frontends/network/network.h"

#include "frontends/network/build.h"

#include <assert.h>

uint32_t network_action(onus_pool *pool, onus_network *network, const char *name)
{
    const uint32_t action = onus_table_add(pool, &network->action_numbers, name, strlen(name));
    if (action == network->actions.count && !onus_note(pool, &network->actions, "%s", name))
        return ONUS_NONE;
    return action;
}

/* Where the next run starts, given a list whose items each end one. */
#define LAST_END(list, end) ((list).count == 0 ? 0 : (list).items[(list).count - 1].end)

bool network_add_destination(onus_pool *pool, onus_network *network, const onus_term *weight)
{
    const network_destination added = {weight, LAST_END(network->destinations, end_assignment),
                                       (uint32_t)network->assignments.count};
    return ONUS_PUSH(pool, &network->destinations, added);
}

bool network_add_edge(onus_pool *pool, onus_network *network, onus_command command, uint32_t action,
                      const onus_term *guard, source_place place)
{
    assert(command.module >= LAST_END(network->commands, module));
    network_edge edge = {command.module, action, LAST_END(network->edges, end_destination),
                         (uint32_t)network->destinations.count, .place = place};
    for (uint32_t at = edge.first_destination; at < edge.end_destination; at++) {
        const network_destination *to = &network->destinations.items[at];
        edge.cost += to->weight == NULL ? 0 : to->weight->size;
        for (uint32_t next = to->first_assignment; next < to->end_assignment; next++)
            edge.cost += network->assignments.items[next].value->size;
    }
    if (edge.cost > TERM_MAX_SIZE)
        return SOURCE_REFUSE(pool->context, place,
                             "with their formulas written out, these updates have more than %d "
                             "operators and operands",
                             TERM_MAX_SIZE);
    const bool first = command.module != LAST_END(network->commands, module);
    command.number = first ? 1 : LAST_END(network->commands, number) + 1;
    command.action = action == ONUS_NONE ? "" : network->actions.items[action];
    return ONUS_PUSH(pool, &network->edges, edge) && ONUS_PUSH(pool, &network->guards, guard) &&
           ONUS_PUSH(pool, &network->commands, command);
}

bool network_add_vector(onus_pool *pool, onus_network *network, uint32_t action)
{
    const uint32_t first = LAST_END(network->vectors, end_participant);
    assert(first < network->participants.count);
    const uint32_t name = action != ONUS_NONE ? action : network->participants.items[first].action;
    return ONUS_PUSH(pool, &network->vectors,
                     (network_vector){action, name, first, (uint32_t)network->participants.count});
}

bool network_define(onus_pool *pool, onus_network *network, const char *name,
                    const onus_term *meaning)
{
    assert(network_meaning(network, name) == NULL);
    return onus_table_add(pool, &network->names, name, strlen(name)) != ONUS_NONE &&
           ONUS_PUSH(pool, &network->meanings, meaning);
}

const onus_term *network_meaning(const onus_network *network, const char *name)
{
    const uint32_t number = onus_table_find(&network->names, name, strlen(name));
    return number == ONUS_NONE ? NULL : network->meanings.items[number];
}

static onus_variable outline_variable(const network_variable *variable)
{
    return (onus_variable){variable->name,
                           variable->boolean,
                           .value_name_count = variable->value_names.count,
                           .value_names = variable->value_names.items,
                           .named_value_count = variable->named_values.count,
                           .named_values = variable->named_values.items};
}

bool onus_network_outline(onus_pool *pool, const onus_network *network, onus_model *model)
{
    *model = (onus_model){
        .kind = network->kind,
        .variable_count = (uint32_t)network->variables.count,
        .variables = ONUS_NEW(pool, onus_variable, network->variables.count),
        .module_count = (uint32_t)network->automata.count,
        .modules = network->automata.items,
        .command_count = (uint32_t)network->commands.count,
        .commands = network->commands.items,
        .player_count = (uint32_t)network->players.count,
        .players = network->players.items,
    };
    for (uint32_t at = 0; model->variables != NULL && at < model->variable_count; at++)
        model->variables[at] = outline_variable(&network->variables.items[at]);
    return model->variables != NULL;
}

const char *network_describe_state(onus_pool *pool, const onus_network *network,
                                   const int64_t *values)
{
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, "(");
    for (size_t at = 0; at < network->variables.count; at++) {
        onus_variable column = outline_variable(&network->variables.items[at]);
        uint8_t zero = 0;
        column.values = &zero;
        column.offset = values[at];
        onus_text_add(&text, at == 0 ? "" : ", ");
        onus_write_value(&text, &column, 0);
    }
    onus_text_add(&text, ")");
    return onus_text_finish(&text) == NULL ? "" : text.bytes.items;
}
