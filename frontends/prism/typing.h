/* typing.h: the types of operators, and the simplification of terms. */
#ifndef ONUS_FRONTENDS_PRISM_TYPING_H
#define ONUS_FRONTENDS_PRISM_TYPING_H

#include "frontends/prism/expression.h"
#include "frontends/terms/exact.h"

/** Fails unless the term has the type; an integer passes for a real. `role` starts the message. */
bool prism_check_type(onus_context *context, source_place place, const onus_term *term,
                      term_type type, const char *role);

/** Completes a term whose operands are those of `expression`: checks their types and its size,
 *  finds its own type, and turns it into a constant, a range or a step if it can. */
bool prism_finish_term(onus_pool *pool, term_machine *machine, const prism_expression *expression,
                       onus_term *term);

#endif
