#include "frontends/properties/formula.h"

/* Operands are linked through their `next`, so a new parent gets copies of them. */
static prism_expression *adopt(onus_pool *pool, prism_expression *parent,
                               const prism_expression *operand)
{
    if (operand == NULL)
        return parent;
    prism_expression *copy = ONUS_NEW(pool, prism_expression, 1);
    if (copy != NULL) {
        *copy = *operand;
        copy->next = NULL;
    }
    return prism_expression_add(parent, copy, false);
}

prism_expression *property_node(onus_pool *pool, property_operator head,
                                const prism_expression *first, const prism_expression *second)
{
    prism_expression *node = prism_expression_new(pool, TERM_LABEL, head.place);
    property_operator *copy = ONUS_NEW(pool, property_operator, 1);
    if (node == NULL || copy == NULL || !onus_poll(pool->context))
        return NULL;
    *copy = head;
    node->name = "";
    node->property = copy;
    return adopt(pool, adopt(pool, node, first), second);
}

const prism_expression *property_connect(onus_pool *pool, term_operator operation,
                                         const prism_expression *first,
                                         const prism_expression *second)
{
    if (!onus_poll(pool->context))
        return NULL;
    if (operation != TERM_NOT && (first == NULL || second == NULL))
        return first == NULL ? second : first;
    if (operation == TERM_NOT && property_is_negation(first))
        return first->first;
    prism_expression *node = prism_expression_new(pool, operation, first->place);
    return adopt(pool, adopt(pool, node, first), second);
}

static const prism_expression *find_operator(const prism_expression *formula, size_t depth)
{
    if (formula->property != NULL)
        return formula;
    const prism_expression *found = NULL;
    for (const prism_expression *operand = formula->first;
         operand != NULL && found == NULL && depth <= SOURCE_MAX_NESTING; operand = operand->next)
        found = find_operator(operand, depth + 1);
    return found;
}

const prism_expression *property_find_operator(const prism_expression *formula)
{
    return find_operator(formula, 0);
}

bool property_refuse_nested(onus_context *context, const property_operator *head)
{
    if (head->kind == PROPERTY_TEMPORAL)
        return SOURCE_FAIL(context, head->place,
                           "'%s' speaks of paths, and here a condition on one state is needed",
                           head->name);
    return SOURCE_FAIL(context, head->place,
                       "a nested '%s' is not supported\n"
                       "A property is one operator, over conditions on single states",
                       head->kind == PROPERTY_FILTER ? "filter" : head->name);
}
