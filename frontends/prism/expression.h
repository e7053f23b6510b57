/* expression.h: expressions as they are written, and their parser. */
#ifndef ONUS_FRONTENDS_PRISM_EXPRESSION_H
#define ONUS_FRONTENDS_PRISM_EXPRESSION_H

#include "frontends/prism/tokens.h"
#include "frontends/terms/term.h"

typedef struct prism_expression {
    term_operator operation;
    term_type type;     /* Of a constant. */
    source_place place; /* Where it starts. */
    /* Its text, without the brackets around it. Equal if it was never written, as the negation in
     * `a => b`. */
    uint32_t start, end;
    union {
        int64_t integer;
        double real;
        const char *name;
        unsigned comparison;
    };
    struct prism_expression *first, *last; /* Its operands. */
    struct prism_expression *next;         /* The next operand of its parent. */
    /* In a property: the temporal or other operator that this TERM_LABEL really is, or NULL. */
    const struct property_operator *property;
    const char *function; /* The name in a call, which a renaming may change; else NULL. */
    uint32_t number;      /* In JANI: of the parameter or function that a TERM_LABEL is. */
    uint32_t operand_count;
    bool inverse; /* As an operand of a sum or product. */
} prism_expression;

/** Parses as much as makes an expression, in linear time; NULL on failure. */
prism_expression *prism_parse_expression(prism_reader *reader);

/** Likewise for no more than a sum, one operand of an infix operator, and a literal or name. */
prism_expression *prism_parse_sum(prism_reader *reader);
prism_expression *prism_parse_operand(prism_reader *reader);
prism_expression *prism_parse_leaf(prism_reader *reader);

/** An expression without operands, or NULL. */
prism_expression *prism_expression_new(onus_pool *pool, term_operator operation,
                                       source_place place);

/** Adds an operand that has no parent yet. Returns `parent`, or NULL if either is NULL. */
prism_expression *prism_expression_add(prism_expression *parent, prism_expression *operand,
                                       bool inverse);

/** Records that the expression, which may be NULL, runs from `start` to the last token read. */
prism_expression *prism_mark_text(const prism_reader *reader, uint32_t start,
                                  prism_expression *expression);

/** The operation of the function with that name; fails if there is none for so many operands. */
bool prism_find_function(onus_context *context, prism_name name, uint32_t operand_count,
                         term_operator *operation);

/** Whether the call of a known function starts at that token. */
bool prism_sees_call(const prism_reader *reader, size_t ahead);

/** Whether an assignment starts at that token: `x'=`, `x:=`, or either after a bracket. */
bool prism_sees_assignment(const prism_reader *reader, size_t ahead);

#endif
