/* Lists of properties: reading a file of them, and picking one. */
#include "base/spelling.h"
#include "frontends/properties/question.h"

#include <stdlib.h>

typedef struct lister {
    onus_pool *pool;
    property_file *file;
    /* These two run in parallel. */
    ONUS_LIST(onus_property) properties;
    ONUS_LIST(const prism_expression *) formulas;
} lister;

static bool add_definition(onus_pool *pool, property_file *file)
{
    if (!prism_parse_definition(&file->text.reader, &file->definitions))
        return false;
    const prism_definition added = file->definitions.items[file->definitions.count - 1];
    const prism_name name = added.name;
    const bool label = added.kind == PRISM_DEFINES_LABEL;
    const uint32_t number =
        onus_table_add(pool, &file->names, name.place.source->text + name.place.offset,
                       strlen(name.text) + (label ? 2 : 0));
    if (number >= file->definitions.count - 1)
        return number != ONUS_NONE;
    if (!label)
        return SOURCE_FAIL(pool->context, name.place, "'%s' is defined twice", name.text);
    file->definitions.count--;
    file->definitions.items[number] = added;
    return onus_poll(pool->context) &&
           onus_note(pool, &file->notes,
                     "%s:%u defines the label \"%s\" a second time; this definition is used",
                     name.place.source->name, source_line(name.place), name.text);
}

/* `"name":`, or the `(name):` that Storm prints, where a number stands for none. */
static const char *read_name(prism_reader *reader)
{
    const bool printed =
        prism_sees(reader, 0, "(") && prism_sees(reader, 2, ")") && prism_sees(reader, 3, ":");
    const prism_token_kind kind = prism_peek(reader, printed)->kind;
    if (!printed && (kind != PRISM_TOKEN_STRING || !prism_sees(reader, 1, ":")))
        return NULL;
    const char *name = prism_spelling(reader, printed);
    reader->next += printed ? 4 : 2;
    return kind == PRISM_TOKEN_INTEGER ? NULL : name;
}

static char *text_as_written(const lister *lister, const prism_expression *formula, size_t first)
{
    const prism_reader *reader = &lister->file->text.reader;
    const bool sentence =
        strcmp(onus_table_key(&reader->spellings, reader->tokens.items[first].spelling),
               "Obtain") == 0;
    if (formula != NULL && sentence)
        return property_text(lister->pool, lister->file, formula, false);
    onus_text text = onus_text_open(lister->pool);
    property_write_tokens(&text, reader, first, reader->next);
    return onus_text_finish(&text);
}

static bool add_property(lister *lister)
{
    onus_pool *pool = lister->pool;
    property_file *file = lister->file;
    prism_reader *reader = &file->text.reader;
    if (lister->properties.count == PROPERTY_MAX_COUNT)
        return SOURCE_REFUSE(pool->context, prism_here(reader),
                             "a file is limited to %d properties", PROPERTY_MAX_COUNT);
    onus_property property = {read_name(reader), .number = (uint32_t)lister->properties.count + 1};
    const size_t first = reader->next;
    const prism_expression *formula = property_parse(&file->text);
    if (formula == NULL) {
        if (!property_give_up(pool, &property))
            return false;
        property_skip(&file->text, first);
    }
    property.text = text_as_written(lister, formula, first);
    if (property.name != NULL &&
        onus_table_add(pool, &file->property_names, property.name, strlen(property.name)) ==
            file->named.count &&
        !ONUS_PUSH(pool, &file->named, formula))
        return false;
    return onus_poll(pool->context) && ONUS_PUSH(pool, &lister->properties, property) &&
           ONUS_PUSH(pool, &lister->formulas, formula);
}

/* The file's undefined constants take their values, and the rest is left for the model. */
static bool give_values(onus_pool *pool, property_file *file, const char *constants,
                        const char **left)
{
    prism_definitions given = {0};
    onus_text rest = onus_text_open(pool);
    if (!prism_parse_given_constants(pool, constants, &file->given, &given))
        return false;
    for (size_t at = 0; at < given.count; at++) {
        const prism_definition *value = &given.items[at];
        const prism_name name = value->name;
        const uint32_t number = onus_table_find(&file->names, name.text, strlen(name.text));
        if (number == ONUS_NONE) {
            onus_text_format(&rest, "%s%s=", rest.bytes.count == 0 ? "" : ",", name.text);
            property_write_tokens(&rest, &file->given, value->first_token, value->end_token);
            continue;
        }
        prism_definition *constant = &file->definitions.items[number];
        if (constant->value != NULL)
            return SOURCE_FAIL(pool->context, name.place, "'%s' has a value already, at %s:%u",
                               name.text, constant->name.place.source->name,
                               source_line(constant->name.place));
        constant->value = value->value;
        constant->first_token = value->first_token;
        constant->end_token = value->end_token;
    }
    *left = rest.bytes.count == 0 ? NULL : onus_text_finish(&rest);
    return !rest.failed;
}

bool onus_is_property_name(const char *text)
{
    const bool filter = strstr(text, "filter") != NULL && strchr(text, '(') != NULL;
    return strpbrk(text, "[?") == NULL && !filter;
}

bool onus_read_properties(onus_pool *pool, const char *file_name, const char *text, size_t length,
                          const char *constants, onus_properties *properties)
{
    *properties = (onus_properties){0};
    property_file *file = ONUS_NEW(pool, property_file, 1);
    lister lister = {.pool = pool, .file = file};
    if (file == NULL ||
        !property_reader_open(pool, source_new(pool, file_name, text, length), &file->text))
        return false;
    prism_reader *reader = &file->text.reader;
    while (prism_peek(reader, 0)->kind != PRISM_TOKEN_END) {
        if (prism_accept(reader, ";"))
            continue;
        if (!(prism_sees_definition(reader) ? add_definition(pool, file) : add_property(&lister)))
            return false;
    }
    for (size_t at = 0; at < lister.formulas.count; at++)
        if (lister.formulas.items[at] != NULL &&
            !property_understand(pool, file, lister.formulas.items[at],
                                 &lister.properties.items[at]))
            return false;
    properties->file_name = reader->source->name;
    properties->items = lister.properties.items;
    properties->count = lister.properties.count;
    return give_values(pool, file, constants, &properties->model_constants);
}

bool onus_read_automaton_property(onus_pool *pool, const char *file_name, const char *text,
                                  size_t length, const char *constants, onus_properties *properties)
{
    static const property_file no_definitions;
    onus_hoa *automaton = ONUS_NEW(pool, onus_hoa, 1);
    onus_property *property = ONUS_NEW(pool, onus_property, 1);
    property_question *question = ONUS_NEW(pool, property_question, 1);
    if (automaton == NULL || property == NULL || question == NULL ||
        !onus_read_hoa(pool, file_name, text, length, automaton))
        return false;
    if (properties->count > 1)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "%s: an automaton goes with one property; pick it by its name or number",
                         properties->file_name);
    if (properties->count == 1) {
        *property = properties->items[0];
        if (property->unsupported != NULL)
            return ONUS_FAIL(pool->context, ONUS_INVALID, "%s", property->unsupported);
        *question = *property->question;
    } else {
        *property = (onus_property){.number = 1, .text = automaton->name};
        question->file = &no_definitions;
        *properties = (onus_properties){automaton->name, .count = 1, .model_constants = constants};
    }
    if (question->measure.measure >= ONUS__MEASURE__MEASURE_REWARD || question->rewritten)
        return SOURCE_FAIL(pool->context, question->measure.place,
                           "an automaton goes only with 'A', 'E' or 'P' of the initial states");
    const char *slash = strrchr(file_name, '/');
    question->automaton_file = onus_format(pool, "%s", slash == NULL ? file_name : slash + 1);
    question->automaton = automaton;
    question->objective = ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON;
    property->question = question;
    properties->items = property;
    return question->automaton_file != NULL;
}

static bool report_no_pick(onus_pool *pool, const onus_properties *properties, const char *name)
{
    enum { MOST_LISTED = 12 };
    onus_text list = onus_text_open(pool);
    onus_spelling spelling = {.typo = name};
    for (size_t at = 0; at < properties->count; at++) {
        const onus_property *property = &properties->items[at];
        if (property->name != NULL)
            onus_spelling_offer(&spelling, property->name);
        if (at == MOST_LISTED)
            onus_text_format(&list, "\n  and %zu more", properties->count - at);
        if (at >= MOST_LISTED)
            continue;
        onus_text_format(&list, "\n  %u  ", property->number);
        if (property->name != NULL)
            onus_text_format(&list, "\"%s\": ", property->name);
        onus_text_format(&list, "%.120s", property->text);
    }
    return onus_text_finish(&list) != NULL &&
           ONUS_FAIL(pool->context, ONUS_INVALID, "%s: there is no property '%s'%s%s",
                     properties->file_name, name, onus_spelling_hint(&spelling), list.bytes.items);
}

static onus_property *find_property(const onus_properties *properties, const char *name)
{
    for (size_t at = 0; at < properties->count; at++)
        if (properties->items[at].name != NULL && strcmp(properties->items[at].name, name) == 0)
            return &properties->items[at];
    char *end = NULL;
    const unsigned long number = strtoul(name, &end, 10);
    for (size_t at = 0; *end == '\0' && at < properties->count; at++)
        if (properties->items[at].number == number)
            return &properties->items[at];
    return NULL;
}

bool onus_pick_property(onus_pool *pool, const char *name, onus_properties *properties)
{
    if (properties->count == 0)
        return ONUS_FAIL(pool->context, ONUS_INVALID, "%s: there is no property",
                         properties->file_name);
    if (name != NULL) {
        onus_property *found = find_property(properties, name);
        if (found == NULL)
            return report_no_pick(pool, properties, name);
        properties->items = found;
        properties->count = 1;
    }
    return properties->count > 1 || properties->items->unsupported == NULL ||
           ONUS_FAIL(pool->context, ONUS_INVALID, "%s", properties->items->unsupported);
}
