#include "frontends/properties/properties_file.h"

#include "base/spelling.h"

#include <stdlib.h>

static const char *const openers[] = {"(", "[", "{", NULL};
static const char *const closers[] = {")", "]", "}", NULL};

/* Whether a line break between the last token and the next one separates two properties. */
static bool at_break(const prism_reader *reader)
{
    const prism_token *last = &reader->tokens.items[reader->next - 1];
    const prism_token *next = prism_peek(reader, 0);
    const char *text = reader->source->text;
    return memchr(text + last->end, '\n', next->start - last->end) != NULL &&
           (last->kind != PRISM_TOKEN_SYMBOL || strchr(")]}", text[last->start]) != NULL) &&
           (next->kind != PRISM_TOKEN_SYMBOL || prism_sees(reader, 0, "!") ||
            prism_sees(reader, 0, "("));
}

static bool list_property(prism_properties_file *file)
{
    prism_reader *reader = &file->reader;
    prism_listed_property property = {0};
    if (prism_peek(reader, 0)->kind == PRISM_TOKEN_STRING && prism_sees(reader, 1, ":")) {
        property.name = prism_spelling(reader, 0);
        reader->next += 2;
    }
    property.tokens.first = reader->next;
    size_t depth = 0;
    while (prism_peek(reader, 0)->kind != PRISM_TOKEN_END && !prism_sees(reader, 0, ";")) {
        depth += prism_sees_any(reader, 0, openers);
        depth -= depth > 0 && prism_sees_any(reader, 0, closers);
        if (!onus_tick(reader->pool->context, reader->next++))
            return false;
        if (depth == 0 && at_break(reader))
            break;
    }
    property.tokens.end = reader->next;
    return ONUS_PUSH(reader->pool, &file->properties, property);
}

static bool add_definition(prism_properties_file *file)
{
    onus_pool *pool = file->reader.pool;
    if (!prism_parse_definition(&file->reader, &file->definitions))
        return false;
    const size_t number = file->definitions.count - 1;
    const prism_name name = file->definitions.items[number].name;
    const size_t quotes = file->definitions.items[number].kind == PRISM_DEFINES_LABEL ? 2 : 0;
    return onus_table_add(pool, &file->names, name.place.source->text + name.place.offset,
                          strlen(name.text) + quotes) == number ||
           SOURCE_FAIL(pool->context, name.place, "'%s' is defined twice", name.text);
}

static prism_definition *find_definition(const prism_properties_file *file, const char *written,
                                         size_t length)
{
    const uint32_t number = onus_table_find(&file->names, written, length);
    return number == ONUS_NONE ? NULL : &file->definitions.items[number];
}

/* An undefined constant takes over the given value, whose place tells which reader has it. */
static bool give_values(prism_properties_file *file)
{
    for (size_t at = 0; at < file->given.count; at++) {
        const prism_definition *given = &file->given.items[at];
        prism_definition *constant =
            find_definition(file, given->name.text, strlen(given->name.text));
        if (constant != NULL && constant->value != NULL)
            return SOURCE_FAIL(file->reader.pool->context, given->name.place,
                               "'%s' has a value already, at %s:%u", given->name.text,
                               file->reader.source->name, source_line(constant->name.place));
        if (constant != NULL)
            *constant = *given;
    }
    return true;
}

bool prism_read_properties_file(onus_pool *pool, const source_file *source, const char *constants,
                                prism_properties_file *file)
{
    *file = (prism_properties_file){0};
    prism_reader *reader = &file->reader;
    if (!prism_reader_open(pool, source, reader) ||
        !prism_parse_given_constants(pool, constants, &file->given_reader, &file->given))
        return false;
    while (prism_peek(reader, 0)->kind != PRISM_TOKEN_END) {
        if (prism_accept(reader, ";"))
            continue;
        if (!(prism_sees_definition(reader) ? add_definition(file) : list_property(file)))
            return false;
    }
    return give_values(file);
}

static void report_no_pick(const prism_properties_file *file, const char *name)
{
    enum { MOST_LISTED = 12 };
    const prism_reader *reader = &file->reader;
    onus_text list = onus_text_open(reader->pool);
    onus_spelling spelling = {.typo = name == NULL ? "" : name};
    for (size_t at = 0; at < file->properties.count; at++) {
        const prism_listed_property *property = &file->properties.items[at];
        if (property->name != NULL)
            onus_spelling_offer(&spelling, property->name);
        if (at == MOST_LISTED)
            onus_text_format(&list, "\n  and %zu more", file->properties.count - at);
        if (at >= MOST_LISTED)
            continue;
        onus_text_format(&list, "\n  %zu  ", at + 1);
        if (property->name != NULL)
            onus_text_format(&list, "\"%s\": ", property->name);
        prism_write_tokens(&list, reader, property->tokens);
    }
    if (onus_text_finish(&list) == NULL)
        return;
    onus_context *context = reader->pool->context;
    if (file->properties.count == 0)
        onus_record_failure(context, ONUS_INVALID, "", "%s: there is no property",
                            reader->source->name);
    else if (name == NULL)
        onus_record_failure(context, ONUS_INVALID, "",
                            "%s: there are %zu properties; pick one by its name or number:%s",
                            reader->source->name, file->properties.count, list.bytes.items);
    else
        onus_record_failure(context, ONUS_INVALID, "", "%s: there is no property '%s'%s%s",
                            reader->source->name, name, onus_spelling_hint(&spelling),
                            list.bytes.items);
}

const prism_listed_property *prism_pick_property(const prism_properties_file *file,
                                                 const char *name)
{
    const prism_listed_property *properties = file->properties.items;
    const size_t count = file->properties.count;
    if (name == NULL && count == 1)
        return properties;
    if (name != NULL) {
        for (size_t at = 0; at < count; at++)
            if (properties[at].name != NULL && strcmp(properties[at].name, name) == 0)
                return &properties[at];
        char *end = NULL;
        const unsigned long number = strtoul(name, &end, 10);
        if (*end == '\0' && number >= 1 && number <= count)
            return &properties[number - 1];
    }
    report_no_pick(file, name);
    return NULL;
}

/* One blank stands for whatever separates the token from the one before. */
static void write_gap(onus_text *text, const prism_reader *reader, prism_span span, size_t at)
{
    if (at > span.first && reader->tokens.items[at - 1].end < reader->tokens.items[at].start)
        onus_text_add(text, " ");
}

void prism_write_tokens(onus_text *text, const prism_reader *reader, prism_span span)
{
    for (size_t at = span.first; at < span.end; at++) {
        const prism_token *token = &reader->tokens.items[at];
        write_gap(text, reader, span, at);
        onus_text_append(text, reader->source->text + token->start, token->end - token->start);
    }
}

static bool expand(onus_text *text, const prism_properties_file *file, const prism_reader *reader,
                   prism_span span, size_t depth);

static bool expand_definition(onus_text *text, const prism_properties_file *file,
                              const prism_definition *definition, size_t depth)
{
    onus_context *context = text->pool->context;
    const prism_name name = definition->name;
    if (definition->value == NULL)
        return SOURCE_FAIL(context, name.place,
                           "no value for the constant '%s'; add --const %s=VALUE", name.text,
                           name.text);
    if (depth > file->definitions.count)
        return SOURCE_FAIL(context, name.place, "'%s' is defined in terms of itself", name.text);
    if (text->bytes.count > TERM_MAX_SIZE)
        return SOURCE_REFUSE(context, name.place,
                             "with its definitions written out, the property is over %d bytes long",
                             TERM_MAX_SIZE);
    const prism_reader *reader =
        name.place.source == file->reader.source ? &file->reader : &file->given_reader;
    const prism_span value = {definition->first_token, definition->end_token};
    const bool compound = value.end - value.first > 1;
    onus_text_add(text, compound ? "(" : "");
    if (!source_check_nesting(context, name.place, depth) || !onus_poll(context) ||
        !expand(text, file, reader, value, depth))
        return false;
    onus_text_add(text, compound ? ")" : "");
    return true;
}

static bool expand(onus_text *text, const prism_properties_file *file, const prism_reader *reader,
                   prism_span span, size_t depth)
{
    for (size_t at = span.first; at < span.end; at++) {
        const prism_token *token = &reader->tokens.items[at];
        const char *written = reader->source->text + token->start;
        const bool called = reader->source->text[token[1].start] == '(';
        const prism_definition *definition =
            called ? NULL : find_definition(file, written, token->end - token->start);
        write_gap(text, reader, span, at);
        if (definition == NULL)
            onus_text_append(text, written, token->end - token->start);
        else if (!expand_definition(text, file, definition, depth + 1))
            return false;
    }
    return true;
}

bool prism_write_expanded(onus_text *text, const prism_properties_file *file, prism_span span)
{
    return expand(text, file, &file->reader, span, 0);
}

void prism_write_model_constants(onus_text *text, const prism_properties_file *file)
{
    for (size_t at = 0; at < file->given.count; at++) {
        const prism_definition *given = &file->given.items[at];
        if (find_definition(file, given->name.text, strlen(given->name.text)) != NULL)
            continue;
        onus_text_format(text, "%s%s=", text->bytes.count == 0 ? "" : ",", given->name.text);
        prism_write_tokens(text, &file->given_reader,
                           (prism_span){given->first_token, given->end_token});
    }
}
