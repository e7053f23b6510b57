/* formula.h: properties as trees, which both languages' readers build.
 *
 * A formula is a prism_expression in which some nodes are property operators. To the translation
 * into terms such a node looks like a label, so that select.c gets to refuse it. */
#ifndef ONUS_FRONTENDS_PROPERTIES_FORMULA_H
#define ONUS_FRONTENDS_PROPERTIES_FORMULA_H

#include "frontends/automata/automata.h"
#include "frontends/prism/expression.h"
#include "proto/onus.pb-c.h"

/** A reward structure by name or by number from 1; with neither, the first. */
typedef struct property_rewards {
    const char *name;
    const prism_expression *number;
    source_place place;
} property_rewards;

typedef enum property_counter {
    PROPERTY_TIME, /* Steps, unless the model is a CTMC. */
    PROPERTY_STEPS,
    PROPERTY_REWARDS,
} property_counter;

#define PROPERTY_TIME_BOUND_REFUSAL "a time bound on '%s' is not supported in a CTMC"

/** The bounds of a temporal operator. Either end may be NULL. */
typedef struct property_window {
    property_counter counter;
    property_rewards rewards;
    const prism_expression *least, *most;
    bool least_strict, most_strict;
} property_window;

/** `<<p,q>>`, or with `dual` `[[p,q]]`. */
typedef struct property_coalition {
    source_place place; /* Without a source if there is none. */
    bool dual, everyone;
    ONUS_LIST(prism_name) players; /* Names, or numbers from 1. */
} property_coalition;

typedef enum property_kind {
    PROPERTY_MEASURE,    /* `A`, `E`, `P`, `R` or `T`, of its operand. */
    PROPERTY_FILTER,     /* Of a property, and perhaps a set of states. */
    PROPERTY_TEMPORAL,   /* With one or two operands. */
    PROPERTY_CUMULATIVE, /* These two have one window and no operand. */
    PROPERTY_INSTANT,
} property_kind;

typedef struct property_operator {
    property_kind kind;
    const char *name; /* "Pmax" or "U"; of a filter, its function. */
    source_place place;

    onus_ltl_kind temporal;
    ONUS_LIST(property_window) windows;

    Onus__Measure measure;
    Onus__Optimum optimum;
    Onus__Comparison comparison;
    const prism_expression *bound; /* With a comparison. */
    property_rewards rewards;
    property_coalition coalition;
} property_operator;

/** A node for a copy of the operator, with those of the operands that are not NULL. NULL on
 *  failure, and if the context has failed before. */
prism_expression *property_node(onus_pool *pool, property_operator head,
                                const prism_expression *first, const prism_expression *second);

/** Likewise for TERM_NOT, TERM_AND or TERM_OR. A double negation cancels, and a conjunction or
 *  disjunction of one operand is that operand. */
const prism_expression *property_connect(onus_pool *pool, term_operator operation,
                                         const prism_expression *first,
                                         const prism_expression *second);

static inline bool property_is(const prism_expression *formula, property_kind kind)
{
    return formula->property != NULL && formula->property->kind == kind;
}

static inline bool property_is_temporal(const prism_expression *formula, onus_ltl_kind kind)
{
    return property_is(formula, PROPERTY_TEMPORAL) && formula->property->temporal == kind;
}

static inline bool property_is_true(const prism_expression *formula)
{
    return formula->operation == TERM_CONSTANT && formula->type == TERM_BOOLEAN &&
           formula->integer != 0;
}

/** Whether the formula is a negation whose operand has a text of its own. */
static inline bool property_is_negation(const prism_expression *formula)
{
    return formula->operation == TERM_NOT && formula->first->start < formula->first->end;
}

/** The first operator in a formula, or NULL if it is a plain expression. It does not look deeper
 *  than expressions may nest. Takes linear time. */
const prism_expression *property_find_operator(const prism_expression *formula);

/** Records that the operator must not stand inside another, and returns false. */
bool property_refuse_nested(onus_context *context, const property_operator *head);

#endif
