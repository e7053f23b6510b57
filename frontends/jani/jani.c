/* From text to a network: the order of the steps, and what properties can refer to. */
#include "frontends/jani/reader.h"

static bool check_header(jani_reader *reader)
{
    onus_context *context = reader->context;
    const jani_node version = jani_member(&reader->root, "jani-version");
    const jani_node type = jani_member(&reader->root, "type");
    jani_node features;
    if (version.json == NULL)
        return JANI_FAIL(context, &reader->root,
                         "a JANI model is a JSON object with \"jani-version\"");
    if (json_number_value(version.json) != 1)
        return JANI_FAIL(context, &version, "only version 1 is supported");
    const char *name = jani_name(context, &type);
    if (name == NULL || !jani_list(context, &reader->root, "features", &features))
        return false;
    if (!jani_is_among(name, "lts mdp dtmc ctmc"))
        return JANI_FAIL(context, &type,
                         "the model type '%.80s' is not supported; lts, dtmc, ctmc and mdp are",
                         name);
    reader->network->kind = *name == 'd' ? ONUS_DTMC : *name == 'c' ? ONUS_CTMC : ONUS_MDP;
    for (JANI_EACH(feature, &features)) {
        name = jani_name(context, &feature);
        if (name == NULL)
            return false;
        /* The last two concern only properties, which are refused one by one. */
        if (!jani_is_among(name,
                           "derived-operators functions state-exit-rewards tradeoff-properties "
                           "multi-objective-properties"))
            return JANI_FAIL(context, &feature, "the feature '%.80s' is not supported", name);
    }
    return true;
}

/* A name whose term is NULL, as for want of a constant, fails again where a property uses it. */
static bool offer(jani_reader *reader, const char *name, const onus_term *term)
{
    if (term == NULL)
        return source_take_fault(reader->scratch) != NULL;
    return network_meaning(reader->network, name) != NULL ||
           network_define(reader->pool, reader->network, name, term);
}

static bool export_transients(jani_reader *reader)
{
    onus_network *network = reader->network;
    for (uint32_t at = 0; at < reader->transients.count; at++) {
        const char *name = onus_table_key(&reader->transient_names, at);
        const onus_term *term = jani_transient_in_state(reader, at);
        if (!offer(reader, name, term))
            return false;
        if (term != NULL && term->type == TERM_BOOLEAN && !jani_is_among(name, "init deadlock") &&
            (!ONUS_PUSH(reader->pool, &network->labels, term) ||
             !onus_note(reader->pool, &network->label_names, "%s", name)))
            return false;
    }
    return true;
}

/* A location's name stands for its number, unless automata disagree on that. */
static bool export_locations(jani_reader *reader)
{
    onus_table names = {0};
    onus_indices numbers = {0};
    for (size_t at = 0; at < reader->instances.count; at++) {
        const onus_table *locations = &reader->instances.items[at].locations;
        for (uint32_t location = 0; locations->count > 1 && location < locations->count;
             location++) {
            const char *name = onus_table_key(locations, location);
            const uint32_t known = onus_table_add(reader->scratch, &names, name, strlen(name));
            if (known == ONUS_NONE ||
                (known == numbers.count && !ONUS_PUSH(reader->scratch, &numbers, location)))
                return false;
            if (known < numbers.count && numbers.items[known] != location)
                numbers.items[known] = ONUS_NONE;
        }
    }
    const source_place place = {reader->network->source, 0};
    for (uint32_t at = 0; at < numbers.count; at++)
        if (numbers.items[at] != ONUS_NONE &&
            !offer(reader, onus_table_key(&names, at),
                   jani_constant(reader, TERM_INTEGER, numbers.items[at], place)))
            return false;
    return true;
}

static bool export_names(jani_reader *reader)
{
    const prism_symbols *symbols = &reader->scope.symbols;
    for (uint32_t at = 0; at < symbols->list.count; at++) {
        const prism_name name = {onus_table_key(&symbols->names, at),
                                 symbols->list.items[at].place};
        if (prism_translate_name(&reader->scope, name) == NULL &&
            source_take_fault(reader->scratch) == NULL)
            return false;
    }
    if (!prism_export_names(&reader->scope, reader->network) || !export_transients(reader))
        return false;
    for (size_t at = 0; at < reader->functions.count; at++) {
        const jani_function *function = &reader->functions.items[at];
        if (function->parameters.count == 0 && jani_find_function(reader, function->name) == at &&
            !offer(reader, function->name,
                   prism_translate(&reader->scope, function->body, function->type, "this")))
            return false;
    }
    return export_locations(reader);
}

bool onus_jani_parse(onus_pool *pool, const char *file_name, const char *text, size_t length,
                     const char *constants, onus_network **network, onus_properties *properties)
{
    __attribute__((cleanup(jani_close))) jani_document document = {0};
    ONUS_SCRATCH(scratch, pool->context);
    *network = ONUS_NEW(pool, onus_network, 1);
    if (*network == NULL || !jani_open(pool->context, file_name, text, length, &document))
        return false;
    jani_reader reader = {pool->context,
                          pool,
                          &scratch,
                          .root = {document.root, .key = file_name},
                          .network = *network,
                          .instance = ONUS_NONE};
    reader.scope = (prism_scope){
        pool, {pool->context, .integers = TERM_64_BITS}, .look_up = jani_look_up, .user = &reader};
    **network = (onus_network){jani_source(&reader, &reader.root, ""), .integers = TERM_64_BITS};
    return (*network)->source != NULL && check_header(&reader) && jani_find_instances(&reader) &&
           jani_declare_names(&reader, constants) && jani_add_automata(&reader) &&
           export_names(&reader) && jani_add_rewards(&reader) &&
           jani_add_properties(&reader, properties);
}
