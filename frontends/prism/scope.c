#include "frontends/prism/scope.h"

#include "base/spelling.h"
#include "frontends/prism/typing.h"

static const prism_term *translate(prism_scope *scope, const prism_expression *expression);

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
        return PRISM_FAIL(scope->pool->context, symbol.place, "'%s' is also declared on line %u",
                          name, prism_line(symbols->list.items[number].place));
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

bool prism_count_part(prism_scope *scope, prism_place place)
{
    if (++scope->size > PRISM_MAX_PROGRAM_SIZE)
        return PRISM_REFUSE(scope->pool->context, place,
                            "the program has more than %d operators and operands",
                            PRISM_MAX_PROGRAM_SIZE);
    return prism_spend(&scope->machine, 20 * (1 + scope->renaming.count));
}

/* Constants and formulas are translated through here, which finds circles. */
static const prism_term *translate_definition(prism_scope *scope, prism_symbol *symbol,
                                              prism_name use)
{
    if (symbol->translating) {
        prism_report(scope->pool->context, ONUS_INVALID, use.place,
                     "'%s' is defined in terms of itself", use.text);
        return NULL;
    }
    symbol->translating = true;
    const prism_term *term = NULL;
    if (symbol->kind == PRISM_SYMBOL_FORMULA) {
        term = translate(scope, symbol->value);
    } else {
        char *role = onus_format(scope->pool, "the constant '%s'", use.text);
        if (role != NULL)
            term = prism_translate_constant(scope, symbol->value, symbol->type, role);
        onus_release(scope->pool, role);
    }
    symbol->translating = false;
    return term;
}

/* Not inlined, to keep its locals out of the recursion. */
__attribute__((noinline)) static void report_unknown(const prism_scope *scope, prism_name name)
{
    onus_spelling spelling = {.typo = name.text};
    for (uint32_t at = 0; at < scope->symbols.names.count; at++) {
        if (!onus_poll(scope->pool->context))
            return;
        onus_spelling_offer(&spelling, onus_table_key(&scope->symbols.names, at));
    }
    prism_report(scope->pool->context, ONUS_INVALID, name.place, "unknown name '%s'%s", name.text,
                 onus_spelling_hint(&spelling));
}

const prism_term *prism_translate_name(prism_scope *scope, prism_name name)
{
    prism_symbol *symbol = prism_find_symbol(&scope->symbols, name.text);
    if (symbol == NULL) {
        report_unknown(scope, name);
        return NULL;
    }
    if (symbol->term == NULL) {
        const prism_renaming renaming = scope->renaming;
        scope->renaming = (prism_renaming){0};
        symbol->term = translate_definition(scope, symbol, name);
        scope->renaming = renaming;
    }
    return symbol->term;
}

static const prism_term *translate_reference(prism_scope *scope, const prism_expression *expression)
{
    if (scope->look_up != NULL)
        return scope->look_up(scope->user, expression);
    const prism_name name = {expression->name, expression->place};
    if (expression->operation == PRISM_LABEL) {
        prism_report(scope->pool->context, ONUS_INVALID, name.place,
                     "a program cannot refer to a label; define a formula and use that");
        return NULL;
    }
    /* Formulas are expanded first, so that the renaming reaches the names in them. */
    prism_symbol *symbol = prism_find_symbol(&scope->symbols, name.text);
    if (scope->renaming.count == 0 || symbol == NULL || symbol->kind != PRISM_SYMBOL_FORMULA)
        return prism_translate_name(scope, prism_rename(scope->renaming, name));
    if (symbol->renamed_in != scope->renaming.steps[0]) {
        symbol->renamed_term = translate_definition(scope, symbol, name);
        symbol->renamed_in = scope->renaming.steps[0];
    }
    return symbol->renamed_term;
}

static const prism_term *translate_literal(prism_scope *scope, const prism_expression *literal)
{
    if (literal->type == PRISM_INTEGER && literal->integer > scope->machine.integers.high) {
        prism_report(scope->pool->context, ONUS_INVALID, literal->place,
                     "this number overflows a 32-bit integer");
        return NULL;
    }
    prism_term *term =
        prism_term_new(scope->pool, PRISM_CONSTANT, literal->type, literal->place, 0);
    if (term != NULL && literal->type == PRISM_REAL)
        term->real = literal->real;
    else if (term != NULL)
        term->integer = literal->integer;
    return term;
}

static const prism_term *translate_operation(prism_scope *scope, const prism_expression *expression)
{
    prism_term *term = prism_term_new(scope->pool, expression->operation, PRISM_BOOLEAN,
                                      expression->place, expression->operand_count);
    if (term == NULL)
        return NULL;
    term->comparison = expression->comparison;
    prism_operand *operand = term->operands;
    for (const prism_expression *next = expression->first; next != NULL; next = next->next) {
        *operand = (prism_operand){translate(scope, next), next->inverse};
        if (operand++->term == NULL)
            return NULL;
    }
    return prism_finish_term(scope->pool, &scope->machine, expression, term) ? term : NULL;
}

static const prism_term *translate(prism_scope *scope, const prism_expression *expression)
{
    if (!prism_check_nesting(scope->pool->context, expression->place, scope->depth) ||
        !prism_count_part(scope, expression->place))
        return NULL;
    scope->depth++;
    const prism_term *term = NULL;
    if (expression->operation == PRISM_CONSTANT)
        term = translate_literal(scope, expression);
    else if (expression->operation == PRISM_NAME || expression->operation == PRISM_LABEL)
        term = translate_reference(scope, expression);
    else
        term = translate_operation(scope, expression);
    scope->depth--;
    return term;
}

const prism_term *prism_translate(prism_scope *scope, const prism_expression *expression,
                                  prism_type type, const char *role)
{
    const prism_term *term = translate(scope, expression);
    if (term == NULL ||
        !prism_check_type(scope->pool->context, expression->place, term, type, role))
        return NULL;
    return term;
}

const prism_term *prism_translate_constant(prism_scope *scope, const prism_expression *expression,
                                           prism_type type, const char *role)
{
    const prism_term *term = prism_translate(scope, expression, type, role);
    if (term == NULL)
        return NULL;
    if (term->varies) {
        prism_report(scope->pool->context, ONUS_INVALID, expression->place,
                     "%s cannot depend on a variable", role);
        return NULL;
    }
    prism_term *constant = prism_term_new(scope->pool, PRISM_CONSTANT, type, expression->place, 0);
    if (constant != NULL && prism_fold(&scope->machine, term, constant))
        return constant;
    prism_report_fault(&scope->machine, NULL);
    return NULL;
}
