/* Constants and formulas, and the values that the user gives to the undefined constants. */
#include "frontends/prism/checker.h"

#include "base/spelling.h"

static bool is_undefined(const prism_definition *definition)
{
    return definition->kind == PRISM_DEFINES_CONSTANT && definition->value == NULL;
}

static bool reject_unknown(const prism_checker *checker, prism_name name)
{
    const prism_definitions *definitions = &checker->syntax->definitions;
    onus_spelling spelling = {.typo = name.text};
    onus_text undefined = onus_text_open(checker->scratch);
    for (size_t at = 0; at < definitions->count; at++) {
        if (!is_undefined(&definitions->items[at]))
            continue;
        onus_spelling_offer(&spelling, definitions->items[at].name.text);
        onus_text_add(&undefined, undefined.bytes.count == 0 ? "; it leaves undefined: " : ", ");
        onus_text_add(&undefined, definitions->items[at].name.text);
    }
    const char *hint =
        spelling.nearest != NULL ? onus_spelling_hint(&spelling) : onus_text_finish(&undefined);
    return hint != NULL &&
           SOURCE_FAIL(checker->pool->context, name.place, "%s has no constant '%s'%s",
                       checker->syntax->source->name, name.text, hint);
}

static bool give_value(prism_checker *checker, const prism_definition *given)
{
    prism_symbol *symbol = prism_find_symbol(&checker->scope.symbols, given->name.text);
    if (symbol == NULL || symbol->kind != PRISM_SYMBOL_CONSTANT)
        return reject_unknown(checker, given->name);
    if (symbol->value != NULL)
        return SOURCE_FAIL(checker->pool->context, given->name.place,
                           "'%s' has a value already, at %s:%u; only undefined constants take one",
                           given->name.text, symbol->place.source->name,
                           source_line(symbol->place));
    symbol->value = given->value;
    symbol->quantity = true;
    return true;
}

static bool check_none_missing(const prism_checker *checker)
{
    static const char *const placeholders[] = {"BOOL", "INT", "DOUBLE"};
    const prism_symbols *symbols = &checker->scope.symbols;
    onus_text names = onus_text_open(checker->scratch);
    onus_text option = onus_text_open(checker->scratch);
    const prism_symbol *first = NULL;
    size_t count = 0;
    for (uint32_t at = 0; at < symbols->list.count; at++) {
        const prism_symbol *symbol = &symbols->list.items[at];
        if (symbol->value != NULL)
            continue;
        const char *name = onus_table_key(&symbols->names, at);
        onus_text_format(&names, "%s'%s'", count == 0 ? "" : ", ", name);
        onus_text_format(&option, "%s%s=%s", count == 0 ? "" : ",", name,
                         placeholders[symbol->type]);
        if (count++ == 0)
            first = symbol;
    }
    if (first == NULL)
        return true;
    return onus_text_finish(&names) != NULL && onus_text_finish(&option) != NULL &&
           SOURCE_FAIL(checker->pool->context, first->place,
                       "no value for the constant%s %.400s; add --const %s", onus_plural(count),
                       names.bytes.items, option.bytes.items);
}

bool prism_declare_definitions(prism_checker *checker, const char *constants)
{
    const prism_definitions *definitions = &checker->syntax->definitions;
    for (size_t at = 0; at < definitions->count; at++) {
        const prism_definition *definition = &definitions->items[at];
        const prism_symbol symbol = {
            .kind = definition->kind == PRISM_DEFINES_FORMULA ? PRISM_SYMBOL_FORMULA
                                                              : PRISM_SYMBOL_CONSTANT,
            .place = definition->name.place,
            .type = definition->type,
            .value = definition->value,
        };
        if (definition->kind != PRISM_DEFINES_LABEL &&
            !prism_declare(&checker->scope, definition->name.text, symbol))
            return false;
    }
    /* Not in scratch memory: the constants' terms point at places in this text. */
    prism_reader reader;
    prism_definitions given = {0};
    if (!prism_parse_given_constants(checker->pool, constants, &reader, &given))
        return false;
    for (size_t at = 0; at < given.count; at++)
        if (!give_value(checker, &given.items[at]))
            return false;
    return check_none_missing(checker);
}
