/* From JSON expressions to trees, and to text in the PRISM language's notation.
 *
 * A parameter or a call is a TERM_LABEL with its `number`, for jani_look_up(). */
#include "frontends/jani/reader.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* From loose to tight. */
typedef enum level {
    CONDITIONAL,
    IMPLICATION,
    DISJUNCTION,
    CONJUNCTION,
    NEGATION,
    COMPARISON,
    ADDITION,
    MULTIPLICATION,
    OPERAND,
} level;

typedef enum form { INFIX, CHAIN, UNARY, BINARY, ABSOLUTE, SIGN, TRUNCATION, OTHER } form;

static const struct operation {
    const char *name, *spelling;
    form form;
    level level;
    term_operator operation;
    unsigned comparison;
    bool inverse;
} operations[] = {
    {"=", "=", INFIX, COMPARISON, TERM_COMPARE, .comparison = TERM_EQUAL},
    {"∧", " & ", CHAIN, CONJUNCTION, .operation = TERM_AND},
    {"∨", " | ", CHAIN, DISJUNCTION, .operation = TERM_OR},
    {"+", "+", CHAIN, ADDITION, .operation = TERM_SUM},
    {"-", "-", CHAIN, ADDITION, TERM_SUM, .inverse = true},
    {"*", "*", CHAIN, MULTIPLICATION, .operation = TERM_PRODUCT},
    {"/", "/", CHAIN, MULTIPLICATION, TERM_PRODUCT, .inverse = true},
    {"≠", "!=", INFIX, COMPARISON, TERM_COMPARE, .comparison = TERM_UNEQUAL},
    {"<", "<", INFIX, COMPARISON, TERM_COMPARE, .comparison = TERM_LESS},
    {"≤", "<=", INFIX, COMPARISON, TERM_COMPARE, .comparison = TERM_LESS | TERM_EQUAL},
    {">", ">", INFIX, COMPARISON, TERM_COMPARE, .comparison = TERM_GREATER},
    {"≥", ">=", INFIX, COMPARISON, TERM_COMPARE, .comparison = TERM_GREATER | TERM_EQUAL},
    {"⇒", " => ", INFIX, IMPLICATION, .operation = TERM_OR},
    {"¬", "!", OTHER, NEGATION, .operation = TERM_NOT},
    {"ite", " ? ", OTHER, CONDITIONAL, .operation = TERM_CASES},
    {"call", "", OTHER, OPERAND, .operation = TERM_LABEL},
    {"min", "min", BINARY, OPERAND, .operation = TERM_MIN},
    {"max", "max", BINARY, OPERAND, .operation = TERM_MAX},
    {"%", "mod", BINARY, OPERAND, .operation = TERM_MOD},
    {"pow", "pow", BINARY, OPERAND, .operation = TERM_POWER},
    {"log", "log", BINARY, OPERAND, .operation = TERM_LOG},
    {"floor", "floor", UNARY, OPERAND, .operation = TERM_FLOOR},
    {"ceil", "ceil", UNARY, OPERAND, .operation = TERM_CEIL},
    {"abs", "abs", ABSOLUTE, OPERAND, .operation = TERM_MAX},
    {"sgn", "sgn", SIGN, OPERAND, .operation = TERM_CASES},
    {"trc", "trc", TRUNCATION, OPERAND, .operation = TERM_CASES},
};

typedef struct parser {
    jani_reader *reader;
    source_file *source; /* Gets its text at the end. */
    onus_text text;
} parser;

static prism_expression *parse(parser *parser, const jani_node *node, level least);

static const struct operation *operation_of(const json_t *json)
{
    /* Not in the standard, but Storm writes it. */
    static const struct operation minus = {"-", "-", OTHER, ADDITION, TERM_SUM, .inverse = true};
    const char *name = json_string_value(json_object_get(json, "op"));
    if (name != NULL && strcmp(name, "-") == 0 && json_object_get(json, "exp") != NULL)
        return &minus;
    for (size_t at = 0; name != NULL && at < ONUS_COUNT_OF(operations); at++)
        if (strcmp(operations[at].name, name) == 0)
            return &operations[at];
    return NULL;
}

static prism_expression *new_node(parser *parser, term_operator operation)
{
    const source_place here = {parser->source, (uint32_t)parser->text.bytes.count};
    return prism_expression_new(parser->reader->scratch, operation, here);
}

static bool add_member(parser *parser, prism_expression *parent, const jani_node *node,
                       const char *key, level least)
{
    const jani_node member = jani_member(node, key);
    return prism_expression_add(parent, parse(parser, &member, least), false) != NULL;
}

/* ------------------------------------------------------------------------------------- leaves */

static void become_real(parser *parser, prism_expression *leaf, double real)
{
    char text[32] = "0";
    for (int digits = 15; digits <= 17 && strtod(text, NULL) != real; digits++)
        (void)snprintf(text, sizeof text, "%.*g", digits, real);
    onus_text_add(&parser->text, text);
    leaf->type = TERM_REAL;
    leaf->real = real;
}

static void become_name(parser *parser, prism_expression *leaf, const char *name)
{
    const onus_table *parameters = parser->reader->parameters;
    const uint32_t parameter =
        parameters == NULL ? ONUS_NONE : onus_table_find(parameters, name, strlen(name));
    leaf->operation = parameter == ONUS_NONE ? TERM_NAME : TERM_LABEL;
    leaf->name = parameter == ONUS_NONE ? jani_resolve(parser->reader, name) : name;
    leaf->number = parameter;
    onus_text_add(&parser->text, leaf->name);
}

static bool report_no_expression(onus_context *context, const jani_node *node)
{
    const char *name = json_string_value(json_object_get(node->json, "op"));
    if (name != NULL)
        return JANI_FAIL(context, node, "the operator '%.80s' is not supported", name);
    if (json_object_get(node->json, "distribution") != NULL)
        return JANI_FAIL(context, node, "sampling from a distribution is not supported");
    return JANI_FAIL(context, node, "%s",
                     node->json == NULL ? "this is missing; expected an expression"
                                        : "this is not an expression");
}

__attribute__((noinline)) static prism_expression *parse_leaf(parser *parser, const jani_node *node)
{
    const json_t *json = node->json;
    const char *constant = json_string_value(json_object_get(json, "constant"));
    prism_expression *leaf = new_node(parser, TERM_CONSTANT);
    if (leaf == NULL)
        return NULL;
    if (json_is_string(json)) {
        become_name(parser, leaf, json_string_value(json));
    } else if (json_is_boolean(json)) {
        leaf->integer = json_is_true(json);
        onus_text_add(&parser->text, json_is_true(json) ? "true" : "false");
    } else if (json_is_integer(json) && json_integer_value(json) != TERM_NO_VALUE) {
        leaf->type = TERM_INTEGER;
        leaf->integer = json_integer_value(json);
        onus_text_format(&parser->text, "%" PRId64, leaf->integer);
    } else if (json_is_number(json)) {
        become_real(parser, leaf, json_number_value(json));
    } else if (constant != NULL && jani_is_among(constant, "e π")) {
        become_real(parser, leaf, *constant == 'e' ? M_E : M_PI);
    } else {
        report_no_expression(parser->reader->context, node);
        return NULL;
    }
    return leaf;
}

/* ---------------------------------------------------------------------------------- operators */

/* Adds the operands of a run of one operator, which so counts as one level however long it is.
 * Arithmetic runs only to the left, to keep its order of rounding. */
static bool add_chain(parser *parser, prism_expression *chain, const jani_node *node,
                      const struct operation *operation)
{
    for (int right = 0; right < 2; right++) {
        const jani_node side = jani_member(node, right ? "right" : "left");
        const struct operation *inner = operation_of(side.json);
        const bool continues = inner != NULL && inner->form == CHAIN &&
                               inner->operation == operation->operation &&
                               (!right || operation->level < ADDITION);
        onus_text_add(&parser->text, right ? operation->spelling : "");
        if (continues ? !add_chain(parser, chain, &side, inner)
                      : prism_expression_add(chain, parse(parser, &side, operation->level + 1),
                                             right && operation->inverse) == NULL)
            return false;
    }
    return true;
}

static bool add_cases(parser *parser, prism_expression *cases, const jani_node *node)
{
    if (!add_member(parser, cases, node, "if", IMPLICATION))
        return false;
    onus_text_add(&parser->text, " ? ");
    if (!add_member(parser, cases, node, "then", IMPLICATION))
        return false;
    onus_text_add(&parser->text, " : ");
    const jani_node rest = jani_member(node, "else");
    return operation_of(rest.json) == operation_of(node->json)
               ? add_cases(parser, cases, &rest)
               : add_member(parser, cases, node, "else", CONDITIONAL);
}

static bool add_infix(parser *parser, prism_expression *whole, const jani_node *node,
                      const struct operation *operation)
{
    const bool implies = operation->level == IMPLICATION;
    prism_expression *left = implies ? new_node(parser, TERM_NOT) : whole;
    if (!add_member(parser, left, node, "left", operation->level + 1) ||
        (implies && prism_expression_add(whole, left, false) == NULL))
        return false;
    onus_text_add(&parser->text, operation->spelling);
    return add_member(parser, whole, node, "right", operation->level + 1);
}

__attribute__((noinline)) static bool add_call(parser *parser, prism_expression *call,
                                               const jani_node *node)
{
    const jani_reader *reader = parser->reader;
    jani_node arguments;
    call->name = call->function = jani_name_at(reader->context, node, "function");
    if (call->function == NULL || !jani_list(reader->context, node, "args", &arguments))
        return false;
    call->number = jani_find_function(reader, call->function);
    if (call->number == ONUS_NONE)
        return JANI_FAIL(reader->context, node, "unknown function '%.80s'", call->function);
    onus_text_format(&parser->text, "%s(", call->function);
    for (JANI_EACH(argument, &arguments)) {
        onus_text_add(&parser->text, argument.index == 0 ? "" : ", ");
        if (prism_expression_add(call, parse(parser, &argument, CONDITIONAL), false) == NULL)
            return false;
    }
    onus_text_add(&parser->text, ")");
    return true;
}

/* A node with a copy of `operand`, or with the integer `value` if that is NULL. */
static prism_expression *copy_of(parser *parser, const prism_expression *operand, int64_t value)
{
    prism_expression *copy = new_node(parser, TERM_CONSTANT);
    if (copy != NULL && operand != NULL) {
        *copy = *operand;
        copy->next = NULL;
    } else if (copy != NULL) {
        copy->type = TERM_INTEGER;
        copy->integer = value;
    }
    return copy;
}

static prism_expression *apply(parser *parser, term_operator operation, unsigned comparison,
                               const prism_expression *operand)
{
    prism_expression *whole =
        prism_expression_new(parser->reader->scratch, operation, operand->place);
    whole = prism_expression_add(whole, copy_of(parser, operand, 0), operation == TERM_SUM);
    if (whole == NULL || operation != TERM_COMPARE)
        return whole;
    whole->comparison = comparison;
    return prism_expression_add(whole, copy_of(parser, NULL, 0), false);
}

/* abs(x) = max(x, -x), sgn(x) = x<0 ? -1 : x>0 ? 1 : 0, and trc(x) = x<0 ? ceil(x) : floor(x). */
__attribute__((noinline)) static bool derive(parser *parser, prism_expression *whole, form form)
{
    const prism_expression *x = whole->first;
    prism_expression *parts[5] = {0};
    if (form == ABSOLUTE)
        return prism_expression_add(whole, apply(parser, TERM_SUM, 0, x), false) != NULL;
    parts[0] = apply(parser, TERM_COMPARE, TERM_LESS, x);
    parts[1] = form == SIGN ? copy_of(parser, NULL, -1) : apply(parser, TERM_CEIL, 0, x);
    parts[2] = apply(parser, form == SIGN ? TERM_COMPARE : TERM_FLOOR, TERM_GREATER, x);
    parts[3] = copy_of(parser, NULL, 1);
    parts[4] = copy_of(parser, NULL, 0);
    whole->first = NULL;
    whole->operand_count = 0;
    for (size_t at = 0; at < (form == SIGN ? 5 : 3); at++)
        whole = prism_expression_add(whole, parts[at], false);
    return whole != NULL;
}

static bool add_arguments(parser *parser, prism_expression *whole, const jani_node *node,
                          const struct operation *operation)
{
    const bool binary = operation->form == BINARY;
    onus_text_format(&parser->text, "%s(", operation->spelling);
    if (!add_member(parser, whole, node, binary ? "left" : "exp", CONDITIONAL))
        return false;
    onus_text_add(&parser->text, binary ? ", " : "");
    if (binary && !add_member(parser, whole, node, "right", CONDITIONAL))
        return false;
    onus_text_add(&parser->text, ")");
    /* The PRISM language has no integer to a negative power, and JANI means the fraction. */
    prism_expression *last = whole->last;
    if (whole->operation == TERM_POWER && last->type == TERM_INTEGER && last->integer < 0) {
        last->real = (double)last->integer;
        last->type = TERM_REAL;
    }
    return operation->form <= BINARY || derive(parser, whole, operation->form);
}

static bool add_operands(parser *parser, prism_expression *whole, const jani_node *node,
                         const struct operation *operation)
{
    whole->comparison = operation->comparison;
    if (operation->form == CHAIN)
        return add_chain(parser, whole, node, operation);
    if (operation->form == INFIX)
        return add_infix(parser, whole, node, operation);
    if (operation->form != OTHER)
        return add_arguments(parser, whole, node, operation);
    if (operation->operation == TERM_CASES)
        return add_cases(parser, whole, node);
    if (operation->operation == TERM_LABEL)
        return add_call(parser, whole, node);
    onus_text_add(&parser->text, operation->spelling);
    if (!add_member(parser, whole, node, "exp", OPERAND))
        return false;
    whole->first->inverse = operation->inverse;
    return true;
}

/* Recurses as deep as the JSON is nested, which Jansson limits. */
static prism_expression *parse(parser *parser, const jani_node *node, level least)
{
    const struct operation *operation = operation_of(node->json);
    const bool bracketed = operation != NULL
                               ? operation->level < least
                               : least > ADDITION && json_number_value(node->json) < 0;
    onus_text_add(&parser->text, bracketed ? "(" : "");
    prism_expression *whole =
        operation == NULL ? parse_leaf(parser, node) : new_node(parser, operation->operation);
    if (whole == NULL || (operation != NULL && (!onus_poll(parser->reader->context) ||
                                                !add_operands(parser, whole, node, operation))))
        return NULL;
    onus_text_add(&parser->text, bracketed ? ")" : "");
    return whole;
}

const char *jani_become_operator(const json_t *json, prism_expression *expression)
{
    const struct operation *operation = operation_of(json);
    if (operation == NULL)
        return NULL;
    expression->operation = operation->operation;
    expression->comparison = operation->comparison;
    return operation->spelling;
}

source_file *jani_source(jani_reader *reader, const jani_node *node, const char *text)
{
    source_file *source = ONUS_NEW(reader->pool, source_file, 1);
    onus_text path = onus_text_open(reader->pool);
    jani_write_path(&path, node);
    if (source == NULL || text == NULL || onus_text_finish(&path) == NULL)
        return NULL;
    *source = (source_file){path.bytes.items, text, (uint32_t)strlen(text), .unnumbered = true};
    return source;
}

const prism_expression *jani_parse(jani_reader *reader, const jani_node *node)
{
    parser parser = {reader, jani_source(reader, node, ""), onus_text_open(reader->pool)};
    const prism_expression *expression =
        parser.source == NULL ? NULL : parse(&parser, node, CONDITIONAL);
    if (expression == NULL || onus_text_finish(&parser.text) == NULL)
        return NULL;
    parser.source->text = parser.text.bytes.items;
    parser.source->length = (uint32_t)parser.text.bytes.count;
    return expression;
}

bool jani_parse_wrapped(jani_reader *reader, const jani_node *object, const char *key,
                        const prism_expression **expression)
{
    const jani_node wrapper = jani_member(object, key);
    const jani_node inner = jani_member(&wrapper, "exp");
    *expression = NULL;
    if (wrapper.json != NULL && jani_object(reader->context, &wrapper, "exp"))
        *expression = jani_parse(reader, &inner);
    return wrapper.json == NULL || *expression != NULL;
}

void jani_write_conjunct(onus_text *text, const prism_expression *expression)
{
    const bool loose = expression->operation == TERM_OR || expression->operation == TERM_CASES;
    onus_text_format(text, loose ? "(%s)" : "%s", expression->place.source->text);
}
