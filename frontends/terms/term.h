/* term.h: typed expressions, with names resolved and constants folded.
 *
 * Terms never change, and a formula's term is shared by all that use it. */
#ifndef ONUS_FRONTENDS_TERMS_TERM_H
#define ONUS_FRONTENDS_TERMS_TERM_H

#include "frontends/terms/source.h"

typedef enum term_type { TERM_BOOLEAN, TERM_INTEGER, TERM_REAL } term_type;

typedef enum term_operator {
    TERM_CONSTANT,
    TERM_NAME,     /* Only before names are resolved. */
    TERM_LABEL,    /* Likewise. */
    TERM_VARIABLE, /* An integer variable, or a real one whose bits the machine holds. */
    TERM_RANGE,    /* Whether a variable lies in a range. Also a Boolean variable. */
    TERM_LOOKUP,   /* The entry of a table of reals that a variable points at. */
    TERM_NOT,
    TERM_AND,
    TERM_OR,
    TERM_IFF,
    TERM_COMPARE,
    TERM_SUM,     /* Inverse operands are subtracted. */
    TERM_STEP,    /* The most common sum: a variable, and a constant that adds `integer`. */
    TERM_PRODUCT, /* Inverse operands divide. */
    TERM_CASES,   /* Condition, value, condition, value, ..., value. */
    TERM_MIN,
    TERM_MAX,
    TERM_MOD,
    TERM_POWER,
    TERM_LOG,
    TERM_FLOOR,
    TERM_CEIL,
    TERM_ROUND,
} term_operator;

/** A comparison is the set of outcomes for which it holds. */
enum {
    TERM_LESS = 1,
    TERM_EQUAL = 2,
    TERM_GREATER = 4,
    TERM_UNORDERED = 8, /* One side is not a number. */
    TERM_UNEQUAL = TERM_LESS | TERM_GREATER | TERM_UNORDERED,
};

typedef struct term_range {
    int64_t low, high;
} term_range;

typedef struct term_operand {
    const struct onus_term *term;
    bool inverse;
} term_operand;

typedef struct onus_term {
    term_operator operation;
    term_type type;
    uint32_t variable; /* In a named constant, the number of its symbol. */
    uint32_t size;     /* Operators and operands, with shared terms counted each time. */
    union {
        int64_t integer; /* Also 0 or 1 for a Boolean. */
        struct {
            double real;
            const struct term_fraction *fraction; /* See exact.h; may be NULL. */
        };
        term_range range;
        const double *table;
        unsigned comparison;
    };
    source_place place;
    uint16_t depth;
    bool varies; /* It reads a variable. */
    uint32_t operand_count;
    term_operand operands[];
} onus_term;

typedef ONUS_LIST(const onus_term *) term_list;

/** A term of size 1 whose value and operands are still to be set, or NULL. */
onus_term *term_new(onus_pool *pool, term_operator operation, term_type type, source_place place,
                    uint32_t operand_count);

/** The term that reads an integer or Boolean variable, or NULL. */
onus_term *term_of_variable(onus_pool *pool, uint32_t variable, bool boolean, source_place place);

#endif
