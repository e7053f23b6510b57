/* term.h: typed expressions, with names resolved and constants folded.
 *
 * Terms never change, and a formula's term is shared by all that use it. */
#ifndef ONUS_FRONTENDS_PRISM_TERM_H
#define ONUS_FRONTENDS_PRISM_TERM_H

#include "frontends/prism/source.h"

typedef enum prism_type { PRISM_BOOLEAN, PRISM_INTEGER, PRISM_REAL } prism_type;

typedef enum prism_operator {
    PRISM_CONSTANT,
    PRISM_NAME,     /* Only before names are resolved. */
    PRISM_LABEL,    /* Likewise. */
    PRISM_VARIABLE, /* An integer variable. */
    PRISM_RANGE,    /* Whether a variable lies in a range. Also a Boolean variable. */
    PRISM_LOOKUP,   /* The entry of a table of reals that a variable points at. */
    PRISM_NOT,
    PRISM_AND,
    PRISM_OR,
    PRISM_IFF,
    PRISM_COMPARE,
    PRISM_SUM,     /* Inverse operands are subtracted. */
    PRISM_STEP,    /* The most common sum: a variable, and a constant that adds `integer`. */
    PRISM_PRODUCT, /* Inverse operands divide. */
    PRISM_CASES,   /* Condition, value, condition, value, ..., value. */
    PRISM_MIN,
    PRISM_MAX,
    PRISM_MOD,
    PRISM_POWER,
    PRISM_LOG,
    PRISM_FLOOR,
    PRISM_CEIL,
    PRISM_ROUND,
} prism_operator;

/** A comparison is the set of outcomes for which it holds. */
enum {
    PRISM_LESS = 1,
    PRISM_EQUAL = 2,
    PRISM_GREATER = 4,
    PRISM_UNORDERED = 8, /* One side is not a number. */
    PRISM_UNEQUAL = PRISM_LESS | PRISM_GREATER | PRISM_UNORDERED,
};

typedef struct prism_interval {
    int64_t low, high;
} prism_interval;

typedef struct prism_operand {
    const struct prism_term *term;
    bool inverse;
} prism_operand;

typedef struct prism_term {
    prism_operator operation;
    prism_type type;
    uint32_t variable;
    uint32_t size; /* Operators and operands, with shared terms counted each time. */
    union {
        int64_t integer; /* Also 0 or 1 for a Boolean. */
        double real;
        prism_interval range;
        const double *table;
        unsigned comparison;
    };
    prism_place place;
    uint16_t depth;
    bool varies; /* It reads a variable. */
    uint32_t operand_count;
    prism_operand operands[];
} prism_term;

/** A term of size 1 whose value and operands are still to be set, or NULL. */
prism_term *prism_term_new(onus_pool *pool, prism_operator operation, prism_type type,
                           prism_place place, uint32_t operand_count);

/** The term that reads an integer or Boolean variable, or NULL. */
prism_term *prism_term_of_variable(onus_pool *pool, uint32_t variable, bool boolean,
                                   prism_place place);

#endif
