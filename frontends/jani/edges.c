/* Edges, with a text like that of a PRISM command. */
#include "frontends/jani/reader.h"

#include <stdlib.h>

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
    const char *name = jani_object(reader->context, node, "ref value index")
                           ? jani_read_reference(reader, node)
                           : NULL;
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
    if (!jani_find_location(reader, &node, &location))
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

bool jani_add_edge(jani_reader *reader, const jani_node *node)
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
        !jani_find_location(reader, &location, &edge.location) ||
        !jani_find_action(reader, &label, &action) ||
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
