#include "frontends/prism/expression.h"

#include "base/spelling.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* From loose to tight. */
typedef enum precedence {
    CONDITIONAL,
    IMPLICATION,
    EQUIVALENCE,
    DISJUNCTION,
    CONJUNCTION,
    NEGATION,
    EQUALITY,
    ORDER,
    ADDITION,
    MULTIPLICATION,
    EXPONENTIATION,
    SIGN,
} precedence;

typedef struct infix {
    const char *spelling;
    precedence level;
    term_operator operation;
    unsigned comparison;
    bool chains; /* A run of such operators becomes one expression with many operands. */
    bool inverse;
    bool associates_right;
} infix;

static const infix infixes[] = {
    {"=", EQUALITY, TERM_COMPARE, .comparison = TERM_EQUAL},
    {"&", CONJUNCTION, TERM_AND, .chains = true},
    {"|", DISJUNCTION, TERM_OR, .chains = true},
    {"!=", EQUALITY, TERM_COMPARE, .comparison = TERM_UNEQUAL},
    {"<", ORDER, TERM_COMPARE, .comparison = TERM_LESS},
    {"<=", ORDER, TERM_COMPARE, .comparison = TERM_LESS | TERM_EQUAL},
    {">", ORDER, TERM_COMPARE, .comparison = TERM_GREATER},
    {">=", ORDER, TERM_COMPARE, .comparison = TERM_GREATER | TERM_EQUAL},
    {"+", ADDITION, TERM_SUM, .chains = true},
    {"-", ADDITION, TERM_SUM, .chains = true, .inverse = true},
    {"*", MULTIPLICATION, TERM_PRODUCT, .chains = true},
    {"/", MULTIPLICATION, TERM_PRODUCT, .chains = true, .inverse = true},
    {"mod", MULTIPLICATION, TERM_MOD, .chains = false},
    {"%", MULTIPLICATION, TERM_MOD, .chains = false},
    {"^", EXPONENTIATION, TERM_POWER, .associates_right = true},
    {"<=>", EQUIVALENCE, TERM_IFF, .comparison = TERM_EQUAL},
    {"=>", IMPLICATION, TERM_OR, .associates_right = true},
};

typedef struct function {
    const char *name;
    term_operator operation;
    uint32_t arity; /* 0 for any. */
} function;

static const function functions[] = {
    {"min", TERM_MIN, 0},   {"max", TERM_MAX, 0},     {"floor", TERM_FLOOR, 1},
    {"ceil", TERM_CEIL, 1}, {"round", TERM_ROUND, 1}, {"pow", TERM_POWER, 2},
    {"mod", TERM_MOD, 2},   {"log", TERM_LOG, 2},
};

static prism_expression *parse_level(prism_reader *reader, precedence level);

prism_expression *prism_expression_new(onus_pool *pool, term_operator operation, source_place place)
{
    prism_expression *expression = ONUS_NEW(pool, prism_expression, 1);
    if (expression != NULL)
        *expression = (prism_expression){.operation = operation, .place = place};
    return expression;
}

prism_expression *prism_expression_add(prism_expression *parent, prism_expression *operand,
                                       bool inverse)
{
    if (parent == NULL || operand == NULL)
        return NULL;
    operand->inverse = inverse;
    *(parent->first == NULL ? &parent->first : &parent->last->next) = operand;
    parent->last = operand;
    parent->operand_count++;
    return parent;
}

static prism_expression *wrap(prism_reader *reader, term_operator operation,
                              prism_expression *operand)
{
    if (operand == NULL)
        return NULL;
    return prism_expression_add(prism_expression_new(reader->pool, operation, operand->place),
                                operand, false);
}

prism_expression *prism_mark_text(const prism_reader *reader, uint32_t start,
                                  prism_expression *expression)
{
    if (expression != NULL) {
        expression->start = start;
        expression->end = reader->tokens.items[reader->next - 1].end;
    }
    return expression;
}

static const function *find_function(const char *name)
{
    for (size_t at = 0; at < ONUS_COUNT_OF(functions); at++)
        if (strcmp(functions[at].name, name) == 0)
            return &functions[at];
    return NULL;
}

bool prism_sees_call(const prism_reader *reader, size_t ahead)
{
    return prism_sees(reader, ahead + 1, "(") && prism_sees_name(reader, ahead) &&
           (prism_sees(reader, ahead, "func") || find_function(prism_spelling(reader, ahead)));
}

bool prism_find_function(onus_context *context, prism_name name, uint32_t operand_count,
                         term_operator *operation)
{
    const function *found = find_function(name.text);
    if (found == NULL) {
        onus_spelling spelling = {.typo = name.text};
        for (size_t at = 0; at < ONUS_COUNT_OF(functions); at++)
            onus_spelling_offer(&spelling, functions[at].name);
        return SOURCE_FAIL(context, name.place, "unknown function '%s'%s", name.text,
                           onus_spelling_hint(&spelling));
    }
    *operation = found->operation;
    return found->arity == 0 || found->arity == operand_count ||
           SOURCE_FAIL(context, name.place, "%s takes %s", name.text,
                       found->arity == 1 ? "one argument" : "two arguments");
}

/* `name(arguments)` or `func(name, arguments)`. */
static prism_expression *parse_call(prism_reader *reader)
{
    prism_expression *call = prism_expression_new(reader->pool, TERM_MIN, prism_here(reader));
    const bool old_style = prism_accept(reader, "func") && prism_accept(reader, "(");
    prism_name name;
    if (call == NULL || !prism_expect_name(reader, "a function", &name) ||
        !prism_expect(reader, old_style ? "," : "("))
        return NULL;
    do {
        if (prism_expression_add(call, parse_level(reader, CONDITIONAL), false) == NULL)
            return NULL;
    } while (prism_accept(reader, ","));
    call->function = name.text;
    if (!prism_expect(reader, ")") ||
        !prism_find_function(reader->pool->context, name, call->operand_count, &call->operation))
        return NULL;
    return call;
}

static bool read_leaf(prism_reader *reader, prism_expression *leaf)
{
    const prism_token_kind kind = prism_peek(reader, 0)->kind;
    const char *spelling = prism_spelling(reader, 0);
    bool fits = true;
    if (kind == PRISM_TOKEN_INTEGER) {
        errno = 0;
        leaf->type = TERM_INTEGER;
        leaf->integer = strtoll(spelling, NULL, 10);
        fits = errno == 0;
    } else if (kind == PRISM_TOKEN_REAL) {
        leaf->type = TERM_REAL;
        leaf->real = strtod(spelling, NULL);
        fits = isfinite(leaf->real);
    } else if (kind == PRISM_TOKEN_STRING || prism_sees_name(reader, 0)) {
        leaf->operation = kind == PRISM_TOKEN_STRING ? TERM_LABEL : TERM_NAME;
        leaf->name = spelling;
    } else if (prism_sees(reader, 0, "true") || prism_sees(reader, 0, "false")) {
        leaf->type = TERM_BOOLEAN;
        leaf->integer = spelling[0] == 't';
    } else {
        return PRISM_UNEXPECTED(reader, "an expression", "");
    }
    reader->next++;
    return fits || SOURCE_FAIL(reader->pool->context, leaf->place, "this number is too large");
}

prism_expression *prism_parse_leaf(prism_reader *reader)
{
    prism_expression *leaf = prism_expression_new(reader->pool, TERM_CONSTANT, prism_here(reader));
    if (leaf == NULL || !read_leaf(reader, leaf))
        return NULL;
    return prism_mark_text(reader, leaf->place.offset, leaf);
}

prism_expression *prism_parse_operand(prism_reader *reader)
{
    const source_place place = prism_here(reader);
    if (prism_accept(reader, "(")) {
        prism_expression *inner = parse_level(reader, CONDITIONAL);
        return inner != NULL && prism_expect(reader, ")") ? inner : NULL;
    }
    const bool minus = prism_accept(reader, "-");
    if (minus || prism_accept(reader, "!")) {
        prism_expression *operand = parse_level(reader, minus ? SIGN : NEGATION);
        prism_expression *prefix =
            prism_expression_new(reader->pool, minus ? TERM_SUM : TERM_NOT, place);
        return prism_mark_text(reader, place.offset, prism_expression_add(prefix, operand, minus));
    }
    if (prism_sees(reader, 1, "(") && prism_sees_name(reader, 0))
        return prism_mark_text(reader, place.offset, parse_call(reader));
    return prism_parse_leaf(reader);
}

bool prism_sees_assignment(const prism_reader *reader, size_t ahead)
{
    ahead += prism_sees(reader, ahead, "(");
    return prism_peek(reader, ahead)->kind == PRISM_TOKEN_NAME &&
           (prism_sees(reader, ahead + 1, "'") || prism_sees(reader, ahead + 1, ":="));
}

static const infix *next_infix(const prism_reader *reader)
{
    /* In the paper's `x:=1 & y:=2` the `&` is no part of the first value. */
    if (prism_sees(reader, 0, "&") && prism_sees_assignment(reader, 1))
        return NULL;
    for (size_t at = 0; at < ONUS_COUNT_OF(infixes); at++)
        if (prism_sees(reader, 0, infixes[at].spelling))
            return &infixes[at];
    return NULL;
}

static prism_expression *parse_infixes(prism_reader *reader, precedence level)
{
    const uint32_t start = prism_here(reader).offset;
    prism_expression *left =
        reader->parse_operand == NULL ? prism_parse_operand(reader) : reader->parse_operand(reader);
    const infix *previous = NULL;
    while (left != NULL) {
        const infix *next = next_infix(reader);
        if (next == NULL || next->level < level)
            break;
        reader->next++;
        if (next->level == IMPLICATION)
            left = wrap(reader, TERM_NOT, left);
        if (!next->chains || previous == NULL || previous->operation != next->operation)
            left = wrap(reader, next->operation, left);
        if (left == NULL)
            break;
        left->comparison = next->comparison;
        left = prism_expression_add(
            left, parse_level(reader, next->level + !next->associates_right), next->inverse);
        prism_mark_text(reader, start, left);
        previous = next;
    }
    return left;
}

/* What follows the first `?` of `a ? x : b ? y : z`. */
static prism_expression *parse_cases(prism_reader *reader, prism_expression *condition)
{
    prism_expression *cases = wrap(reader, TERM_CASES, condition);
    do {
        if (cases == NULL ||
            prism_expression_add(cases, parse_level(reader, CONDITIONAL), false) == NULL ||
            !prism_expect(reader, ":") ||
            prism_expression_add(cases, parse_level(reader, IMPLICATION), false) == NULL)
            return NULL;
    } while (prism_accept(reader, "?"));
    return cases;
}

/* An expression whose operators bind at least as tightly as `level`. */
static prism_expression *parse_level(prism_reader *reader, precedence level)
{
    onus_context *context = reader->pool->context;
    if (!source_check_nesting(context, prism_here(reader), reader->depth) || !onus_poll(context))
        return NULL;
    const uint32_t start = prism_here(reader).offset;
    reader->depth++;
    prism_expression *expression = parse_infixes(reader, level);
    if (expression != NULL && level == CONDITIONAL && prism_accept(reader, "?"))
        expression = prism_mark_text(reader, start, parse_cases(reader, expression));
    reader->depth--;
    return expression;
}

prism_expression *prism_parse_expression(prism_reader *reader)
{
    return parse_level(reader, CONDITIONAL);
}

prism_expression *prism_parse_sum(prism_reader *reader)
{
    return parse_level(reader, ADDITION);
}
