#include "frontends/prism/scope.h"

#include "base/spelling.h"
#include "frontends/prism/typing.h"

static const onus_term *translate(prism_scope *scope, const prism_expression *expression);
static onus_term *translate_constant(prism_scope *scope, const prism_expression *expression,
                                     term_type type, const char *role);

prism_symbol *prism_find_symbol(const prism_symbols *symbols, const char *name)
{
    const uint32_t number = onus_table_find(&symbols->names, name, strlen(name));
    return number < symbols->list.count ? &symbols->list.items[number] : NULL;
}

bool prism_declare(prism_scope *scope, const char *name, prism_symbol symbol)
{
    prism_symbols *symbols = &scope->symbols;
    const uint32_t number = onus_table_add(scope->pool, &symbols->names, name, strlen(name));
    if (number < symbols->list.count)
        return SOURCE_FAIL(scope->pool->context, symbol.place, "'%s' is also declared on line %u",
                           name, source_line(symbols->list.items[number].place));
    return number != ONUS_NONE && ONUS_PUSH(scope->pool, &symbols->list, symbol) &&
           prism_count_part(scope, symbol.place);
}

prism_name prism_rename(prism_renaming renaming, prism_name name)
{
    for (size_t step = renaming.count; step-- > 0;) {
        const prism_module_syntax *copy = renaming.steps[step];
        const uint32_t number = onus_table_find(&copy->old_names, name.text, strlen(name.text));
        if (number != ONUS_NONE)
            name = copy->new_names.items[number];
    }
    return name;
}

bool prism_count_part(prism_scope *scope, source_place place)
{
    if (++scope->size > NETWORK_MAX_SIZE)
        return SOURCE_REFUSE(scope->pool->context, place,
                             "the program has more than %d operators and operands",
                             NETWORK_MAX_SIZE);
    return term_spend(&scope->machine, 20 * (1 + scope->renaming.count));
}

/* Constants and formulas are translated through here, which finds circles. */
static const onus_term *translate_definition(prism_scope *scope, prism_symbol *symbol,
                                             prism_name use)
{
    if (symbol->translating) {
        source_report(scope->pool->context, ONUS_INVALID, use.place,
                      "'%s' is defined in terms of itself", use.text);
        return NULL;
    }
    symbol->translating = true;
    const onus_term *term = NULL;
    if (symbol->kind == PRISM_SYMBOL_FORMULA) {
        term = translate(scope, symbol->value);
    } else {
        char *role = onus_format(scope->pool, "the constant '%s'", use.text);
        onus_term *constant =
            role == NULL ? NULL : translate_constant(scope, symbol->value, symbol->type, role);
        if (constant != NULL)
            constant->variable = (uint32_t)(symbol - scope->symbols.list.items);
        symbol->quantity |= symbol->value->operand_count > 1;
        term = constant;
        onus_release(scope->pool, role);
    }
    symbol->translating = false;
    return term;
}

/* Not inlined, to keep its locals out of the recursion. */
__attribute__((noinline)) bool prism_find_listed(onus_context *context, const onus_table *names,
                                                 const char *what, prism_name name,
                                                 uint32_t *number)
{
    *number = onus_table_find(names, name.text, strlen(name.text));
    if (*number != ONUS_NONE)
        return true;
    onus_spelling spelling = {.typo = name.text};
    for (uint32_t at = 0; at < names->count && onus_poll(context); at++)
        onus_spelling_offer(&spelling, onus_table_key(names, at));
    return SOURCE_FAIL(context, name.place, "unknown %s '%s'%s", what, name.text,
                       onus_spelling_hint(&spelling));
}

const onus_term *prism_translate_name(prism_scope *scope, prism_name name)
{
    uint32_t number = 0;
    if (!prism_find_listed(scope->pool->context, &scope->symbols.names, "name", name, &number))
        return NULL;
    prism_symbol *symbol = &scope->symbols.list.items[number];
    if (symbol->term == NULL) {
        const prism_renaming renaming = scope->renaming;
        scope->renaming = (prism_renaming){0};
        symbol->term = translate_definition(scope, symbol, name);
        scope->renaming = renaming;
    }
    return symbol->term;
}

static const onus_term *translate_reference(prism_scope *scope, const prism_expression *expression)
{
    const prism_name name = {expression->name, expression->place};
    prism_symbol *symbol = prism_find_symbol(&scope->symbols, name.text);
    if (scope->look_up != NULL && (symbol == NULL || expression->operation == TERM_LABEL))
        return scope->look_up(scope->user, expression);
    if (expression->operation == TERM_LABEL) {
        source_report(scope->pool->context, ONUS_INVALID, name.place,
                      "a program cannot refer to a label; define a formula and use that");
        return NULL;
    }
    /* Formulas are expanded first, so that the renaming reaches the names in them. */
    if (scope->renaming.count == 0 || symbol == NULL || symbol->kind != PRISM_SYMBOL_FORMULA)
        return prism_translate_name(scope, prism_rename(scope->renaming, name));
    if (symbol->renamed_in != scope->renaming.steps[0]) {
        symbol->renamed_term = translate_definition(scope, symbol, name);
        symbol->renamed_in = scope->renaming.steps[0];
    }
    return symbol->renamed_term;
}

static const onus_term *translate_literal(prism_scope *scope, const prism_expression *literal)
{
    if (literal->type == TERM_INTEGER && literal->integer > scope->machine.integers.high) {
        source_report(scope->pool->context, ONUS_INVALID, literal->place,
                      "this number overflows a 32-bit integer");
        return NULL;
    }
    onus_term *term = term_new(scope->pool, TERM_CONSTANT, literal->type, literal->place, 0);
    if (term != NULL && literal->type == TERM_REAL)
        term->real = literal->real;
    else if (term != NULL)
        term->integer = literal->integer;
    return term;
}

__attribute__((noinline)) static bool rename_function(const prism_scope *scope,
                                                      const prism_expression *call, onus_term *term)
{
    const prism_name name =
        prism_rename(scope->renaming, (prism_name){call->function, call->place});
    return prism_find_function(scope->pool->context, name, call->operand_count, &term->operation);
}

static const onus_term *translate_operation(prism_scope *scope, const prism_expression *expression)
{
    onus_term *term = term_new(scope->pool, expression->operation, TERM_BOOLEAN, expression->place,
                               expression->operand_count);
    if (term == NULL)
        return NULL;
    term->comparison = expression->comparison;
    if (expression->function != NULL && scope->renaming.count > 0 &&
        !rename_function(scope, expression, term))
        return NULL;
    term_operand *operand = term->operands;
    for (const prism_expression *next = expression->first; next != NULL; next = next->next) {
        *operand = (term_operand){translate(scope, next), next->inverse};
        if (operand++->term == NULL)
            return NULL;
    }
    return prism_note_uses(scope, term) &&
                   prism_finish_term(scope->pool, &scope->machine, expression, term)
               ? term
               : NULL;
}

static const onus_term *translate(prism_scope *scope, const prism_expression *expression)
{
    if (!source_check_nesting(scope->pool->context, expression->place, scope->depth) ||
        !prism_count_part(scope, expression->place))
        return NULL;
    scope->depth++;
    const onus_term *term = NULL;
    if (expression->operation == TERM_CONSTANT)
        term = translate_literal(scope, expression);
    else if (expression->operation == TERM_NAME || expression->operation == TERM_LABEL)
        term = translate_reference(scope, expression);
    else
        term = translate_operation(scope, expression);
    scope->depth--;
    return term;
}

const onus_term *prism_translate(prism_scope *scope, const prism_expression *expression,
                                 term_type type, const char *role)
{
    const onus_term *term = translate(scope, expression);
    if (term == NULL ||
        !prism_check_type(scope->pool->context, expression->place, term, type, role))
        return NULL;
    return term;
}

static onus_term *translate_constant(prism_scope *scope, const prism_expression *expression,
                                     term_type type, const char *role)
{
    const onus_term *term = prism_translate(scope, expression, type, role);
    if (term == NULL)
        return NULL;
    if (term->varies) {
        source_report(scope->pool->context, ONUS_INVALID, expression->place,
                      "%s cannot depend on a variable", role);
        return NULL;
    }
    onus_term *constant = term_new(scope->pool, TERM_CONSTANT, type, expression->place, 0);
    if (constant != NULL && term_fold(scope->pool, &scope->machine, term, constant))
        return constant;
    term_report_fault(&scope->machine, NULL);
    return NULL;
}

const onus_term *prism_translate_constant(prism_scope *scope, const prism_expression *expression,
                                          term_type type, const char *role)
{
    const prism_name name = {expression->operation == TERM_NAME ? expression->name : "",
                             expression->place};
    prism_symbol *symbol =
        prism_find_symbol(&scope->symbols, prism_rename(scope->renaming, name).text);
    if (symbol != NULL)
        symbol->declares = true;
    return translate_constant(scope, expression, type, role);
}
