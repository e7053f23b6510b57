/* The system: its automata with their locations and edges, and its synchronisation vectors. */
#include "frontends/jani/reader.h"

#include <stdlib.h>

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

static bool find_location(jani_reader *reader, const jani_node *node, uint32_t *location)
{
    const char *name = jani_name(reader->context, node);
    if (name == NULL)
        return false;
    *location =
        onus_table_find(&reader->instances.items[reader->instance].locations, name, strlen(name));
    return *location != ONUS_NONE ||
           JANI_FAIL(reader->context, node, "unknown location '%.80s'", name);
}

/* The name that an assignment writes, or NULL. */
static const char *read_reference(jani_reader *reader, const jani_node *assignment)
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
        const char *name =
            jani_object(reader->context, &item, "ref value") ? read_reference(reader, &item) : NULL;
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
        if (!find_location(reader, &item, &location) ||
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

/* -------------------------------------------------------------------------------------- edges */

/* An edge on its way into the network, and into a text like that of a PRISM command. */
typedef struct edge_reader {
    jani_reader *reader;
    const jani_node *node;
    const network_variable *locations; /* NULL if the automaton has only one. */
    uint32_t location;
    source_place place;
    const prism_expression *rate; /* May be NULL. */
    const onus_term *rate_term;
    onus_text text;
    size_t update_start; /* In the text. */
} edge_reader;

static void write_assignment(edge_reader *edge, const char *name, const char *value, int32_t index)
{
    const bool first = edge->text.bytes.count == edge->update_start;
    onus_text_format(&edge->text, "%s(%s'=%s)", first ? "" : " & ", name, value);
    if (index != 0)
        onus_text_format(&edge->text, "@%d", index);
}

static bool add_assignment(edge_reader *edge, const jani_node *node)
{
    jani_reader *reader = edge->reader;
    onus_network *network = reader->network;
    const char *name =
        jani_object(reader->context, node, "ref value index") ? read_reference(reader, node) : NULL;
    if (name == NULL)
        return false;
    const jani_node index = jani_member(node, "index");
    network_assignment assignment = {.index = (int32_t)json_integer_value(index.json)};
    if (index.json != NULL &&
        (!json_is_integer(index.json) || assignment.index != json_integer_value(index.json)))
        return JANI_FAIL(reader->context, &index, "expected an integer of 32 bits");
    const prism_symbol *symbol = prism_find_symbol(&reader->scope.symbols, name);
    const uint32_t transient = onus_table_find(&reader->transient_names, name, strlen(name));
    term_type type = TERM_BOOLEAN;
    if (transient != ONUS_NONE) {
        assignment.variable = (uint32_t)network->variables.count + transient;
        type = reader->transients.items[transient].type;
        reader->transients.items[transient].assigned = true;
    } else if (symbol != NULL && symbol->kind == PRISM_SYMBOL_VARIABLE) {
        assignment.variable = symbol->term->variable;
        type = symbol->term->type;
    } else {
        return JANI_FAIL(reader->context, node, "'%.80s' is not a variable", name);
    }
    const jani_node member = jani_member(node, "value");
    const prism_expression *value = jani_parse(reader, &member);
    if (value == NULL)
        return false;
    reader->in_step = true;
    assignment.value = prism_translate(&reader->scope, value, type, "the value");
    reader->in_step = false;
    assignment.place = value->place;
    /* Only rewards are real, and a command would not show those either. */
    if (type != TERM_REAL)
        write_assignment(edge, name, value->place.source->text, assignment.index);
    return assignment.value != NULL && ONUS_PUSH(reader->pool, &network->assignments, assignment);
}

static bool add_assignments(edge_reader *edge, const jani_node *owner)
{
    jani_node list;
    if (!jani_list(edge->reader->context, owner, "assignments", &list))
        return false;
    for (JANI_EACH(item, &list))
        if (!add_assignment(edge, &item))
            return false;
    return true;
}

static bool add_move(edge_reader *edge, const jani_node *destination)
{
    jani_reader *reader = edge->reader;
    const jani_node node = jani_member(destination, "location");
    uint32_t location = 0;
    if (!find_location(reader, &node, &location))
        return false;
    if (location == edge->location)
        return true;
    write_assignment(edge, edge->locations->name, json_string_value(node.json), 0);
    const network_assignment move = {
        .variable = reader->instances.items[reader->instance].location_variable,
        .value = jani_constant(reader, TERM_INTEGER, location, edge->place),
        .place = edge->place,
    };
    return move.value != NULL && ONUS_PUSH(reader->pool, &reader->network->assignments, move);
}

static int by_index(const void *one, const void *other)
{
    const network_assignment *left = one;
    const network_assignment *right = other;
    if (left->index != right->index)
        return left->index < right->index ? -1 : 1;
    return (left->variable > right->variable) - (left->variable < right->variable);
}

static bool order_assignments(jani_reader *reader, const jani_node *destination, size_t first)
{
    const onus_network *network = reader->network;
    const size_t count = network->assignments.count - first;
    if (count < 2)
        return true;
    network_assignment *added = network->assignments.items + first;
    qsort(added, count, sizeof *added, by_index);
    for (size_t at = 1; at < count; at++) {
        const uint32_t variable = added[at].variable;
        if (by_index(&added[at - 1], &added[at]) == 0)
            return JANI_FAIL(reader->context, destination, "'%s' is assigned twice with one index",
                             variable < network->variables.count
                                 ? network->variables.items[variable].name
                                 : onus_table_key(&reader->transient_names,
                                                  variable - (uint32_t)network->variables.count));
    }
    return true;
}

static void write_factor(onus_text *text, const prism_expression *factor, bool alone)
{
    const bool plain = factor->first == NULL || (alone && factor->operation == TERM_PRODUCT);
    onus_text_format(text, plain ? "%s" : "(%s)", factor->place.source->text);
}

/* The rate times the probability; NULL for 1 and on failure. Storm writes a probability as a share
 * of the rate, so that it has no value where the rate is 0. */
static const onus_term *read_weight(edge_reader *edge, const jani_node *destination)
{
    jani_reader *reader = edge->reader;
    const prism_expression *written = NULL;
    if (!jani_parse_wrapped(reader, destination, "probability", &written))
        return NULL;
    const onus_term *rate = edge->rate_term;
    const onus_term *probability =
        written == NULL ? NULL
                        : prism_translate(&reader->scope, written, TERM_REAL, "a probability");
    const bool certain = written == NULL || strcmp(written->place.source->text, "1") == 0;
    if (rate != NULL) {
        write_factor(&edge->text, edge->rate, certain);
        onus_text_add(&edge->text, certain ? ":" : "*");
    }
    if (certain)
        return rate;
    write_factor(&edge->text, written, rate == NULL);
    onus_text_add(&edge->text, ":");
    if (rate == NULL)
        return probability;
    const onus_term *zero = jani_constant(reader, TERM_INTEGER, 0, edge->place);
    const onus_term *cases[3] = {
        jani_combine(reader, TERM_COMPARE, (const onus_term *[]){rate, zero}, 2), zero};
    cases[2] = jani_combine(reader, TERM_PRODUCT, (const onus_term *[]){rate, probability}, 2);
    return jani_combine(reader, TERM_CASES, cases, 3);
}

static bool add_destination(edge_reader *edge, const jani_node *node)
{
    jani_reader *reader = edge->reader;
    const size_t first = reader->network->assignments.count;
    onus_text_add(&edge->text, node->index == 0 ? " -> " : " + ");
    if (!jani_object(reader->context, node, "location probability assignments"))
        return false;
    const onus_term *weight = read_weight(edge, node);
    edge->update_start = edge->text.bytes.count;
    /* Older versions of Storm put a choice's rewards on the edge itself. */
    if (!onus_poll(reader->context) || !add_move(edge, node) || !add_assignments(edge, node) ||
        !add_assignments(edge, edge->node) || !order_assignments(reader, node, first))
        return false;
    onus_text_add(&edge->text, edge->text.bytes.count == edge->update_start ? "true" : "");
    return network_add_destination(reader->pool, reader->network, weight);
}

/* With the edge's location; NULL on failure. */
static const onus_term *read_guard(edge_reader *edge)
{
    jani_reader *reader = edge->reader;
    const prism_expression *written = NULL;
    if (!jani_parse_wrapped(reader, edge->node, "guard", &written))
        return NULL;
    const onus_term *parts[2] = {jani_is_at(reader, reader->instance, edge->location, edge->place)};
    if (edge->locations != NULL)
        onus_text_format(&edge->text, "%s=%s%s", edge->locations->name,
                         edge->locations->value_names.items[edge->location],
                         written == NULL ? "" : " & ");
    else
        onus_text_add(&edge->text, written == NULL ? "true" : written->place.source->text);
    if (written == NULL)
        return parts[0];
    parts[1] = prism_translate(&reader->scope, written, TERM_BOOLEAN, "a guard");
    if (edge->locations == NULL)
        return parts[1];
    jani_write_conjunct(&edge->text, written);
    return jani_combine(reader, TERM_AND, parts, 2);
}

static bool read_rate(edge_reader *edge)
{
    jani_reader *reader = edge->reader;
    if (!jani_parse_wrapped(reader, edge->node, "rate", &edge->rate))
        return false;
    if (edge->rate == NULL)
        return true;
    if (reader->network->kind != ONUS_CTMC)
        return JANI_FAIL(reader->context, edge->node, "only the edges of a ctmc have a rate");
    edge->rate_term = prism_translate(&reader->scope, edge->rate, TERM_REAL, "a rate");
    return edge->rate_term != NULL;
}

/* ONUS_NONE for the silent action, which is written as nothing. */
static bool find_action(jani_reader *reader, const jani_node *node, uint32_t *action)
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

static bool add_edge(jani_reader *reader, const jani_node *node)
{
    onus_network *network = reader->network;
    const uint32_t variable = reader->instances.items[reader->instance].location_variable;
    source_file *source = jani_source(reader, node, "");
    edge_reader edge = {reader, node,
                        variable == ONUS_NONE ? NULL : &network->variables.items[variable],
                        .place = {source, 0}, .text = onus_text_open(reader->pool)};
    const jani_node location = jani_member(node, "location");
    const jani_node label = jani_member(node, "action");
    jani_node destinations;
    uint32_t action = ONUS_NONE;
    if (!jani_object(reader->context, node,
                     "location action rate guard destinations assignments") ||
        !find_location(reader, &location, &edge.location) ||
        !find_action(reader, &label, &action) ||
        !jani_list(reader->context, node, "destinations", &destinations) || !read_rate(&edge))
        return false;
    if (json_array_size(destinations.json) == 0)
        return JANI_FAIL(reader->context, &destinations, "an edge needs a destination");
    onus_text_format(&edge.text, "[%s] ",
                     action == ONUS_NONE ? "" : network->actions.items[action]);
    const onus_term *guard = read_guard(&edge);
    for (JANI_EACH(destination, &destinations))
        if (guard == NULL || !add_destination(&edge, &destination))
            return false;
    onus_text_add(&edge.text, ";");
    const onus_command command = {reader->instance, .text = onus_text_finish(&edge.text)};
    if (command.text == NULL)
        return false;
    source->text = command.text;
    source->length = (uint32_t)edge.text.bytes.count;
    return prism_count_part(&reader->scope, edge.place) &&
           network_add_edge(reader->pool, network, command, action, guard, edge.place);
}

/* ------------------------------------------------------------------------------------ vectors */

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
        if (!find_action(reader, &item, &action) ||
            (action != ONUS_NONE &&
             !ONUS_PUSH(reader->pool, &network->participants,
                        (network_participant){(uint32_t)item.index, action})))
            return false;
    if (network->participants.count == first)
        return JANI_FAIL(reader->context, &actions, "a vector needs an action");
    return find_action(reader, &result, &action) &&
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
        !jani_for_each(reader, "edges", NULL, add_edge) || !add_vectors(reader))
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
