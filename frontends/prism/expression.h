/* expression.h: expressions as they are written, and their parser. */
#ifndef ONUS_FRONTENDS_PRISM_EXPRESSION_H
#define ONUS_FRONTENDS_PRISM_EXPRESSION_H

#include "frontends/prism/term.h"
#include "frontends/prism/tokens.h"

typedef struct prism_expression {
    prism_operator operation;
    prism_type type;   /* Of a constant. */
    prism_place place; /* Where it starts. */
    union {
        int64_t integer;
        double real;
        const char *name;
        unsigned comparison;
    };
    struct prism_expression *first, *last; /* Its operands. */
    struct prism_expression *next;         /* The next operand of its parent. */
    uint32_t operand_count;
    bool inverse; /* As an operand of a sum or product. */
} prism_expression;

/** Parses as much as makes an expression, in linear time; NULL on failure. */
prism_expression *prism_parse_expression(prism_reader *reader);

/** Whether an assignment starts at that token: `x'=`, `x:=`, or either after a bracket. */
bool prism_sees_assignment(const prism_reader *reader, size_t ahead);

#endif
