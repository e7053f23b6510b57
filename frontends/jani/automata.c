/* The system: its automata with their locations, and its synchronisation vectors. */
#include "frontends/jani/reader.h"

/* ---------------------------------------------------------------------------------- instances */

static bool add_instance(jani_reader *reader, const jani_node *element, const onus_table *names,
                         onus_table *taken)
{
    onus_context *context = reader->context;
    jani_node inputs;
    if (!jani_object(context, element, "automaton input-enable") ||
        !jani_list(context, element, "input-enable", &inputs))
        return false;
    if (json_array_size(inputs.json) > 0)
        return JANI_FAIL(context, &inputs, "\"input-enable\" is not supported");
    const char *name = jani_name_at(context, element, "automaton");
    if (name == NULL)
        return false;
    const uint32_t number = onus_table_find(names, name, strlen(name));
    if (number == ONUS_NONE)
        return JANI_FAIL(context, element, "unknown automaton '%.80s'", name);
    const jani_instance instance = {.automaton = jani_item(&reader->automata, number)};
    char *unique = jani_unique_name(reader, taken, name);
    return unique != NULL &&
           jani_object(
               context, &instance.automaton,
               "name variables functions restrict-initial locations initial-locations edges") &&
           ONUS_PUSH(reader->pool, &reader->network->automata, unique) &&
           ONUS_PUSH(reader->scratch, &reader->instances, instance);
}

bool jani_find_instances(jani_reader *reader)
{
    onus_context *context = reader->context;
    const jani_node system = jani_member(&reader->root, "system");
    jani_node elements;
    onus_table names = {0};
    onus_table taken = {0};
    if (!jani_list(context, &reader->root, "automata", &reader->automata) ||
        !jani_object(context, &system, "elements syncs") ||
        !jani_list(context, &system, "elements", &elements))
        return false;
    for (JANI_EACH(automaton, &reader->automata))
        if (jani_add_name(reader, &names, &automaton) == NULL)
            return false;
    for (JANI_EACH(element, &elements))
        if (!add_instance(reader, &element, &names, &taken))
            return false;
    return reader->instances.count > 0 ||
           JANI_FAIL(context, &elements, "the system needs an automaton");
}

/* ---------------------------------------------------------------------------------- locations */

bool jani_find_location(jani_reader *reader, const jani_node *node, uint32_t *location)
{
    const char *name = jani_name(reader->context, node);
    if (name == NULL)
        return false;
    *location =
        onus_table_find(&reader->instances.items[reader->instance].locations, name, strlen(name));
    return *location != ONUS_NONE ||
           JANI_FAIL(reader->context, node, "unknown location '%.80s'", name);
}

const char *jani_read_reference(jani_reader *reader, const jani_node *assignment)
{
    if (json_is_object(json_object_get(assignment->json, "ref"))) {
        jani_report(reader->context, assignment, "arrays and datatypes are not supported");
        return NULL;
    }
    const char *name = jani_name_at(reader->context, assignment, "ref");
    return name == NULL ? NULL : jani_resolve(reader, name);
}

static bool add_location_values(jani_reader *reader, const jani_node *location)
{
    jani_node values;
    if (!jani_object(reader->context, location, "name transient-values") ||
        !jani_list(reader->context, location, "transient-values", &values))
        return false;
    for (JANI_EACH(item, &values)) {
        const char *name = jani_object(reader->context, &item, "ref value index")
                               ? jani_read_reference(reader, &item)
                               : NULL;
        if (name == NULL)
            return false;
        const uint32_t number = onus_table_find(&reader->transient_names, name, strlen(name));
        if (number == ONUS_NONE)
            return JANI_FAIL(reader->context, &item, "'%.80s' is not a transient variable", name);
        const jani_node value = jani_member(&item, "value");
        const jani_location_value given = {reader->instance, (uint32_t)location->index,
                                           jani_parse(reader, &value)};
        if (given.value == NULL ||
            !ONUS_PUSH(reader->scratch, &reader->transients.items[number].values, given))
            return false;
    }
    return true;
}

static bool add_restriction(jani_reader *reader, const jani_node *owner, term_list *conditions)
{
    const prism_expression *written = NULL;
    if (!jani_parse_wrapped(reader, owner, "restrict-initial", &written))
        return false;
    if (written == NULL)
        return true;
    const onus_term *condition =
        prism_translate(&reader->scope, written, TERM_BOOLEAN, "a restriction");
    if (condition == NULL)
        return false;
    return (condition->operation == TERM_CONSTANT && condition->integer != 0) ||
           ONUS_PUSH(reader->scratch, conditions, condition);
}

static bool add_initial_locations(jani_reader *reader, term_list *conditions)
{
    const jani_instance *instance = &reader->instances.items[reader->instance];
    jani_node list;
    if (!jani_list(reader->context, &instance->automaton, "initial-locations", &list))
        return false;
    const source_place place = {jani_source(reader, &list, ""), 0};
    term_list options = {0};
    uint32_t location = 0;
    for (JANI_EACH(item, &list))
        if (!jani_find_location(reader, &item, &location) ||
            !ONUS_PUSH(reader->scratch, &options,
                       jani_is_at(reader, reader->instance, location, place)))
            return false;
    if (options.count == 0)
        return JANI_FAIL(reader->context, &list, "an automaton needs an initial location");
    if (options.count > 1)
        return ONUS_PUSH(reader->scratch, conditions,
                         jani_combine(reader, TERM_OR, options.items, options.count));
    if (instance->location_variable != ONUS_NONE)
        reader->network->variables.items[instance->location_variable].initial =
            (term_range){location, location};
    return true;
}

/* ------------------------------------------------------------------------------------ vectors */

bool jani_find_action(jani_reader *reader, const jani_node *node, uint32_t *action)
{
    *action = ONUS_NONE;
    if (node->json == NULL || json_is_null(node->json))
        return true;
    const char *name = jani_name(reader->context, node);
    if (name == NULL)
        return false;
    *action = onus_table_find(&reader->network->action_numbers, name, strlen(name));
    return *action != ONUS_NONE || JANI_FAIL(reader->context, node, "unknown action '%.80s'", name);
}

static bool add_vector(jani_reader *reader, const jani_node *node)
{
    onus_network *network = reader->network;
    const jani_node result = jani_member(node, "result");
    const size_t first = network->participants.count;
    jani_node actions;
    uint32_t action = ONUS_NONE;
    if (!jani_object(reader->context, node, "synchronise result") ||
        !jani_list(reader->context, node, "synchronise", &actions))
        return false;
    if (json_array_size(actions.json) != reader->instances.count)
        return JANI_FAIL(reader->context, &actions,
                         "expected an action or null for each of the %zu elements",
                         reader->instances.count);
    for (JANI_EACH(item, &actions))
        if (!jani_find_action(reader, &item, &action) ||
            (action != ONUS_NONE &&
             !ONUS_PUSH(reader->pool, &network->participants,
                        (network_participant){(uint32_t)item.index, action})))
            return false;
    if (network->participants.count == first)
        return JANI_FAIL(reader->context, &actions, "a vector needs an action");
    return jani_find_action(reader, &result, &action) &&
           network_add_vector(reader->pool, network, action);
}

static bool add_vectors(jani_reader *reader)
{
    onus_network *network = reader->network;
    const jani_node system = jani_member(&reader->root, "system");
    jani_node vectors;
    if (!jani_list(reader->context, &system, "syncs", &vectors))
        return false;
    for (JANI_EACH(vector, &vectors))
        if (!add_vector(reader, &vector))
            return false;
    /* As in Storm, an automaton that is the whole system needs no vectors. */
    const bool alone = vectors.json == NULL && reader->instances.count == 1;
    for (uint32_t action = 0; alone && action < network->actions.count; action++)
        if (!ONUS_PUSH(reader->pool, &network->participants, (network_participant){0, action}) ||
            !network_add_vector(reader->pool, network, action))
            return false;
    return true;
}

bool jani_add_automata(jani_reader *reader)
{
    onus_network *network = reader->network;
    jani_node actions;
    if (!jani_list(reader->context, &reader->root, "actions", &actions))
        return false;
    for (JANI_EACH(action, &actions)) {
        const char *name = jani_name_at(reader->context, &action, "name");
        if (name == NULL || network_action(reader->pool, network, name) == ONUS_NONE)
            return false;
    }
    if (!jani_for_each(reader, "locations", NULL, add_location_values) ||
        !jani_for_each(reader, "edges", NULL, jani_add_edge) || !add_vectors(reader))
        return false;
    term_list conditions = {0};
    for (reader->instance = 0; reader->instance < reader->instances.count; reader->instance++)
        if (!add_initial_locations(reader, &conditions) ||
            !add_restriction(reader, &reader->instances.items[reader->instance].automaton,
                             &conditions))
            return false;
    reader->instance = ONUS_NONE;
    if (!add_restriction(reader, &reader->root, &conditions))
        return false;
    if (conditions.count > 0)
        network->initial = jani_combine(reader, TERM_AND, conditions.items, conditions.count);
    return onus_poll(reader->context);
}
