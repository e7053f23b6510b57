/* Constants, functions and variables. */
#include "base/spelling.h"
#include "frontends/jani/reader.h"

#include <inttypes.h>

/* What the builder can store. */
static const int64_t largest_bound = (INT64_C(1) << 61) - 1;

static bool read_type(jani_reader *reader, const jani_node *declaration, term_type *type)
{
    static const char *const names[] = {"bool", "int", "real"};
    const jani_node node = jani_member(declaration, "type");
    const bool compound = json_is_object(node.json);
    const char *name =
        compound ? jani_name_at(reader->context, &node, "kind") : jani_name(reader->context, &node);
    if (name != NULL && compound && strcmp(name, "bounded") == 0)
        name = jani_object(reader->context, &node, "kind base lower-bound upper-bound")
                   ? jani_name_at(reader->context, &node, "base")
                   : NULL;
    if (name == NULL)
        return false;
    for (*type = TERM_BOOLEAN; *type <= TERM_REAL; ++*type)
        if (strcmp(names[*type], name) == 0)
            return true;
    return JANI_FAIL(reader->context, &node, "the type '%.80s' is not supported", name);
}

const char *jani_add_name(jani_reader *reader, onus_table *table, const jani_node *declaration)
{
    const char *name = jani_name_at(reader->context, declaration, "name");
    const uint32_t count = table->count;
    if (name == NULL || onus_table_add(reader->scratch, table, name, strlen(name)) == count)
        return name;
    jani_report(reader->context, declaration, "'%.80s' is declared twice", name);
    return NULL;
}

bool jani_for_each(jani_reader *reader, const char *key, bool enter(jani_reader *),
                   bool step(jani_reader *, const jani_node *))
{
    for (size_t at = 0; at <= reader->instances.count; at++) {
        reader->instance = (uint32_t)at - 1;
        jani_node list;
        if (at == 0 && jani_is_among(key, "locations edges"))
            continue;
        if (!jani_list(reader->context,
                       at == 0 ? &reader->root : &reader->instances.items[at - 1].automaton, key,
                       &list) ||
            (at > 0 && enter != NULL && !enter(reader)))
            return false;
        for (JANI_EACH(declaration, &list))
            if (!step(reader, &declaration))
                return false;
    }
    reader->instance = ONUS_NONE;
    return true;
}

/* ---------------------------------------------------------------------------------- functions */

/* An instance's own functions have its number in front, and the others that of none. */
static const char *function_key(const jani_reader *reader, uint32_t instance, const char *name)
{
    return onus_format(reader->scratch, "%u %s", instance, name);
}

uint32_t jani_find_function(const jani_reader *reader, const char *name)
{
    for (uint32_t instance = reader->instance;; instance = ONUS_NONE) {
        const char *key = function_key(reader, instance, name);
        const uint32_t found =
            key == NULL ? ONUS_NONE : onus_table_find(&reader->function_keys, key, strlen(key));
        if (found != ONUS_NONE || instance == ONUS_NONE)
            return found;
    }
}

static bool declare_function(jani_reader *reader, const jani_node *declaration)
{
    jani_function function = {.name = jani_name_at(reader->context, declaration, "name")};
    const char *key =
        function.name == NULL ? NULL : function_key(reader, reader->instance, function.name);
    if (key == NULL || !jani_object(reader->context, declaration, "name type parameters body") ||
        !read_type(reader, declaration, &function.type))
        return false;
    if (onus_table_add(reader->scratch, &reader->function_keys, key, strlen(key)) !=
        reader->functions.count)
        return JANI_FAIL(reader->context, declaration, "'%.80s' is declared twice", function.name);
    return ONUS_PUSH(reader->scratch, &reader->functions, function);
}

static bool parse_function(jani_reader *reader, const jani_node *declaration)
{
    const uint32_t number =
        jani_find_function(reader, jani_name_at(reader->context, declaration, "name"));
    jani_node parameters;
    if (!onus_poll(reader->context) ||
        !jani_list(reader->context, declaration, "parameters", &parameters))
        return false;
    jani_function *function = &reader->functions.items[number];
    onus_table names = {0};
    for (JANI_EACH(parameter, &parameters)) {
        term_type type = TERM_BOOLEAN;
        if (jani_add_name(reader, &names, &parameter) == NULL ||
            !read_type(reader, &parameter, &type) ||
            !ONUS_PUSH(reader->scratch, &function->parameters, type))
            return false;
    }
    const jani_node body = jani_member(declaration, "body");
    reader->parameters = &names;
    function->body = jani_parse(reader, &body);
    reader->parameters = NULL;
    return function->body != NULL;
}

/* ---------------------------------------------------------------------------------- constants */

static bool declare_constant(jani_reader *reader, const jani_node *declaration,
                             const prism_definitions *given)
{
    const char *name = jani_add_name(reader, &reader->taken, declaration);
    const jani_node value = jani_member(declaration, "value");
    prism_symbol symbol = {.kind = PRISM_SYMBOL_CONSTANT};
    if (name == NULL || !jani_object(reader->context, declaration, "name type value") ||
        !read_type(reader, declaration, &symbol.type))
        return false;
    for (size_t at = 0; at < given->count; at++) {
        const prism_name written = given->items[at].name;
        if (strcmp(written.text, name) == 0 && value.json != NULL)
            return SOURCE_FAIL(reader->context, written.place,
                               "'%s' has a value already, in %s; only undefined constants take one",
                               name, reader->root.key);
        if (strcmp(written.text, name) == 0)
            symbol.value = given->items[at].value;
    }
    if (value.json == NULL && symbol.value == NULL)
        return onus_table_add(reader->scratch, &reader->undefined, name, strlen(name)) != ONUS_NONE;
    if (symbol.value == NULL)
        symbol.value = jani_parse(reader, &value);
    if (symbol.value == NULL)
        return false;
    symbol.place = symbol.value->place;
    return prism_declare(&reader->scope, name, symbol);
}

static bool report_no_constant(const jani_reader *reader, prism_name name)
{
    onus_spelling spelling = {.typo = name.text};
    for (uint32_t at = 0; at < reader->undefined.count; at++)
        onus_spelling_offer(&spelling, onus_table_key(&reader->undefined, at));
    return SOURCE_FAIL(reader->context, name.place, "%s has no constant '%s'%s", reader->root.key,
                       name.text, onus_spelling_hint(&spelling));
}

static bool declare_constants(jani_reader *reader, const char *constants, prism_definitions *given)
{
    /* Not in scratch memory: the constants' terms point at places in this text. */
    prism_reader text;
    jani_node list;
    if (!prism_parse_given_constants(reader->pool, constants, &text, given) ||
        !jani_list(reader->context, &reader->root, "constants", &list))
        return false;
    for (JANI_EACH(declaration, &list))
        if (!declare_constant(reader, &declaration, given))
            return false;
    for (size_t at = 0; at < given->count; at++) {
        prism_definition *value = &given->items[at];
        if (prism_find_symbol(&reader->scope.symbols, value->name.text) == NULL)
            return report_no_constant(reader, value->name);
    }
    return true;
}

/* ---------------------------------------------------------------------------------- variables */

const char *jani_resolve(const jani_reader *reader, const char *name)
{
    if (reader->instance == ONUS_NONE)
        return name;
    const jani_instance *instance = &reader->instances.items[reader->instance];
    const uint32_t local = onus_table_find(&instance->locals, name, strlen(name));
    return local == ONUS_NONE ? name : instance->local_names.items[local];
}

/* Notes the names that more than one declaration has. */
static bool count_name(jani_reader *reader, const jani_node *declaration)
{
    if (!jani_object(reader->context, declaration, "name type transient initial-value"))
        return false;
    if (reader->instance == ONUS_NONE)
        return jani_add_name(reader, &reader->taken, declaration) != NULL;
    const char *name =
        jani_add_name(reader, &reader->instances.items[reader->instance].locals, declaration);
    if (name == NULL)
        return false;
    const bool known = onus_table_find(&reader->taken, name, strlen(name)) != ONUS_NONE;
    return onus_table_add(reader->scratch, known ? &reader->shared : &reader->taken, name,
                          strlen(name)) != ONUS_NONE;
}

/* "Host_x" for the current instance's x, made unique; or NULL. */
static char *qualify(jani_reader *reader, const char *name)
{
    return jani_unique_name(reader, &reader->taken,
                            onus_format(reader->scratch, "%s_%s",
                                        reader->network->automata.items[reader->instance], name));
}

char *jani_unique_name(jani_reader *reader, onus_table *taken, const char *name)
{
    const uint32_t count = taken->count;
    /* Past 100 it leaps, or many copies of one name would take quadratic time. */
    for (uint32_t number = 1; name != NULL; number = number < 100 ? number + 1 : number + count) {
        char *tried = onus_format(reader->pool, number == 1 ? "%s" : "%s_%u", name, number);
        if (tried == NULL || !onus_poll(reader->context) ||
            onus_table_add(reader->scratch, taken, tried, strlen(tried)) == count)
            return onus_poll(reader->context) ? tried : NULL;
        onus_release(reader->pool, tried);
    }
    return NULL;
}

static bool add_variable(jani_reader *reader, const jani_node *node, network_variable variable)
{
    onus_network *network = reader->network;
    const source_place place = {jani_source(reader, node, variable.name), 0};
    if (place.source == NULL)
        return false;
    if (network->variables.count == ONUS_MAX_VARIABLES)
        return SOURCE_REFUSE(reader->context, place, "there are more than %d variables",
                             ONUS_MAX_VARIABLES);
    const prism_symbol symbol = {PRISM_SYMBOL_VARIABLE, place,
                                 .term = term_of_variable(reader->pool,
                                                          (uint32_t)network->variables.count,
                                                          variable.boolean, place)};
    variable.automaton = reader->instance;
    return symbol.term != NULL && prism_declare(&reader->scope, variable.name, symbol) &&
           ONUS_PUSH(reader->pool, &network->variables, variable);
}

static bool declare_location_variable(jani_reader *reader)
{
    jani_instance *instance = &reader->instances.items[reader->instance];
    jani_node locations;
    if (!jani_list(reader->context, &instance->automaton, "locations", &locations))
        return false;
    network_variable variable = {0};
    for (JANI_EACH(location, &locations)) {
        const char *name = jani_add_name(reader, &instance->locations, &location);
        if (name == NULL || !onus_note(reader->pool, &variable.value_names, "%s", name))
            return false;
    }
    instance->location_variable = ONUS_NONE;
    if (instance->locations.count < 2)
        return true;
    instance->location_variable = (uint32_t)reader->network->variables.count;
    variable.name = qualify(reader, "location");
    variable.range = variable.initial = (term_range){0, instance->locations.count - 1};
    return add_variable(reader, &locations, variable);
}

static bool declare_variable(jani_reader *reader, const jani_node *declaration)
{
    const char *written = jani_name_at(reader->context, declaration, "name");
    const bool local = reader->instance != ONUS_NONE;
    char *name = local && onus_table_find(&reader->shared, written, strlen(written)) != ONUS_NONE
                     ? qualify(reader, written)
                     : onus_format(reader->pool, "%s", written);
    term_type type = TERM_BOOLEAN;
    bool transient = false;
    if (name == NULL || !read_type(reader, declaration, &type) ||
        !jani_flag(reader->context, declaration, "transient", &transient) ||
        (local &&
         !ONUS_PUSH(reader->scratch, &reader->instances.items[reader->instance].local_names, name)))
        return false;
    if (transient)
        return onus_table_add(reader->scratch, &reader->transient_names, name, strlen(name)) !=
                   ONUS_NONE &&
               ONUS_PUSH(reader->scratch, &reader->transients, (jani_transient){.type = type});
    if (type == TERM_REAL)
        return JANI_FAIL(reader->context, declaration,
                         "a real variable is supported only if it is transient");
    return add_variable(reader, declaration,
                        (network_variable){name, .boolean = type == TERM_BOOLEAN});
}

/* NULL on failure. */
static const onus_term *constant_at(jani_reader *reader, const jani_node *node, term_type type,
                                    const char *role)
{
    const prism_expression *expression = jani_parse(reader, node);
    return expression == NULL ? NULL
                              : prism_translate_constant(&reader->scope, expression, type, role);
}

/* Leaves `*value` alone if the member is absent. */
static bool read_integer(jani_reader *reader, const jani_node *object, const char *key,
                         bool boolean, int64_t *value)
{
    const jani_node member = jani_member(object, key);
    if (member.json == NULL)
        return true;
    const onus_term *term =
        constant_at(reader, &member, boolean ? TERM_BOOLEAN : TERM_INTEGER, "this value");
    if (term == NULL)
        return false;
    *value = term->integer;
    return (*value >= -largest_bound && *value <= largest_bound) ||
           SOURCE_REFUSE(reader->context, term->place, "a variable is limited to 62 bits");
}

static bool define_variable(jani_reader *reader, const jani_node *declaration)
{
    onus_network *network = reader->network;
    const char *name = jani_resolve(reader, jani_name_at(reader->context, declaration, "name"));
    const jani_node initial = jani_member(declaration, "initial-value");
    const prism_symbol *symbol = prism_find_symbol(&reader->scope.symbols, name);
    if (symbol == NULL) {
        const onus_term *value =
            constant_at(reader, &initial, reader->transients.items[network->transients.count].type,
                        "this value");
        return value != NULL && ONUS_PUSH(reader->pool, &network->transients, value);
    }
    network_variable *variable = &network->variables.items[symbol->term->variable];
    const jani_node type = jani_member(declaration, "type");
    term_range range = variable->boolean ? (term_range){0, 1} : TERM_32_BITS;
    int64_t start = 0;
    if ((!variable->boolean && (!read_integer(reader, &type, "lower-bound", false, &range.low) ||
                                !read_integer(reader, &type, "upper-bound", false, &range.high))) ||
        !read_integer(reader, declaration, "initial-value", variable->boolean, &start))
        return false;
    variable->range = range;
    variable->initial = initial.json == NULL ? range : (term_range){start, start};
    if (range.low > range.high)
        return JANI_FAIL(reader->context, &type,
                         "the range [%" PRId64 "..%" PRId64 "] of '%s' is empty", range.low,
                         range.high, name);
    return initial.json == NULL || (start >= range.low && start <= range.high) ||
           JANI_FAIL(reader->context, &initial,
                     "'%s' starts at %" PRId64 ", outside its range [%" PRId64 "..%" PRId64 "]",
                     name, start, range.low, range.high);
}

bool jani_declare_names(jani_reader *reader, const char *constants)
{
    prism_definitions given = {0};
    if (!jani_for_each(reader, "functions", NULL, declare_function) ||
        !declare_constants(reader, constants, &given) ||
        !jani_for_each(reader, "variables", NULL, count_name) ||
        !jani_for_each(reader, "variables", declare_location_variable, declare_variable) ||
        !jani_for_each(reader, "functions", NULL, parse_function))
        return false;
    for (size_t at = 0; at < given.count; at++)
        if (prism_translate_name(&reader->scope, given.items[at].name) == NULL)
            return false;
    return jani_for_each(reader, "variables", NULL, define_variable);
}
