/* Formulas as text, for reports. Baselines compare this text, so its form must not change. */
#include "frontends/properties/file.h"

typedef struct writer {
    onus_text *text;
    const property_file *file; /* NULL to leave names as they are. */
} writer;

static bool write_tokens(writer writer, const prism_reader *reader, size_t first, size_t end,
                         size_t depth);

bool property_report_undefined(onus_context *context, const prism_definition *constant)
{
    return SOURCE_FAIL(context, constant->name.place,
                       "no value for the constant '%s'; add --const %s=VALUE", constant->name.text,
                       constant->name.text);
}

static bool write_definition(writer writer, const prism_definition *definition, size_t depth)
{
    const property_file *file = writer.file;
    onus_context *context = writer.text->pool->context;
    const prism_name name = definition->name;
    if (definition->value == NULL)
        return property_report_undefined(context, definition);
    if (depth > file->definitions.count)
        return SOURCE_FAIL(context, name.place, "'%s' is defined in terms of itself", name.text);
    if (writer.text->bytes.count > TERM_MAX_SIZE)
        return SOURCE_REFUSE(context, name.place,
                             "with its definitions written out, the property is over %d bytes long",
                             TERM_MAX_SIZE);
    const prism_reader *reader =
        definition->value->place.source == file->given.source ? &file->given : &file->text.reader;
    const bool compound = definition->end_token - definition->first_token > 1;
    onus_text_add(writer.text, compound ? "(" : "");
    if (!source_check_nesting(context, name.place, depth) || !onus_poll(context) ||
        !write_tokens(writer, reader, definition->first_token, definition->end_token, depth))
        return false;
    onus_text_add(writer.text, compound ? ")" : "");
    return true;
}

/* A function, an operator or a reward structure can have the name of a definition. */
static bool may_be_defined(const prism_reader *reader, size_t at)
{
    prism_reader ahead = *reader;
    ahead.next = at;
    const bool questioned = prism_sees(&ahead, 1, "=") && prism_sees(&ahead, 2, "?");
    const bool braced = at > 0 && reader->source->text[reader->tokens.items[at - 1].start] == '{' &&
                        prism_peek(&ahead, 0)->kind == PRISM_TOKEN_STRING;
    return !prism_sees_call(&ahead, 0) && !questioned && !braced;
}

static bool write_tokens(writer writer, const prism_reader *reader, size_t first, size_t end,
                         size_t depth)
{
    for (size_t at = first; at < end; at++) {
        const prism_token *token = &reader->tokens.items[at];
        const char *written = reader->source->text + token->start;
        const size_t length = token->end - token->start;
        const uint32_t number = writer.file == NULL || !may_be_defined(reader, at)
                                    ? ONUS_NONE
                                    : onus_table_find(&writer.file->names, written, length);
        if (at > first && token[-1].end < token->start)
            onus_text_add(writer.text, " ");
        if (number == ONUS_NONE)
            onus_text_append(writer.text, written, length);
        else if (!write_definition(writer, &writer.file->definitions.items[number], depth + 1))
            return false;
    }
    return true;
}

void property_write_tokens(onus_text *text, const prism_reader *reader, size_t first, size_t end)
{
    (void)write_tokens((writer){text, NULL}, reader, first, end, 0);
}

/* The first token that starts at the offset or after it. */
static size_t token_at(const prism_reader *reader, uint32_t offset)
{
    size_t low = 0;
    for (size_t high = reader->tokens.count - 1; low < high;) {
        const size_t middle = (low + high) / 2;
        if (reader->tokens.items[middle].start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A formula that nobody wrote as such: a connective, `F`, `G` or a filter. */
static bool write_composed(onus_text *text, const property_file *file,
                           const prism_expression *formula, bool expand)
{
    const bool filter = property_is(formula, PROPERTY_FILTER);
    const char *between = filter ? ", " : formula->operation == TERM_AND ? " & " : " | ";
    if (formula->property != NULL)
        onus_text_format(text, filter ? "filter(%s, " : "%s ", formula->property->name);
    onus_text_add(text, formula->operation == TERM_NOT ? "!" : "");
    for (const prism_expression *operand = formula->first; operand != NULL;
         operand = operand->next) {
        const bool implies = operand == formula->first && formula->operation == TERM_OR &&
                             property_is_negation(operand);
        const prism_expression *shown = implies ? operand->first : operand;
        const bool bracketed = !filter && shown->first != NULL && shown->operation != TERM_NOT;
        onus_text_add(text, bracketed ? "(" : "");
        if (!property_write(text, file, shown, expand))
            return false;
        onus_text_add(text, bracketed ? ")" : "");
        onus_text_add(text, operand->next == NULL ? "" : implies ? " => " : between);
    }
    onus_text_add(text, filter ? ")" : "");
    return true;
}

bool property_write(onus_text *text, const property_file *file, const prism_expression *formula,
                    bool expand)
{
    const prism_reader *reader = &file->text.reader;
    if (formula->start == formula->end)
        return write_composed(text, file, formula, expand);
    if (formula->place.source == reader->source)
        return write_tokens((writer){text, expand ? file : NULL}, reader,
                            token_at(reader, formula->start), token_at(reader, formula->end), 0);
    onus_text_append(text, formula->place.source->text + formula->start,
                     formula->end - formula->start);
    return true;
}

char *property_text(onus_pool *pool, const property_file *file, const prism_expression *formula,
                    bool expand)
{
    onus_text text = onus_text_open(pool);
    return property_write(&text, file, formula, expand) ? onus_text_finish(&text) : NULL;
}
