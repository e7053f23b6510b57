#include "frontends/prism/term.h"

prism_term *prism_term_new(onus_pool *pool, prism_operator operation, prism_type type,
                           prism_place place, uint32_t operand_count)
{
    prism_term *term = onus_allocate(pool, 1, sizeof *term + operand_count * sizeof(prism_operand));
    if (term == NULL)
        return NULL;
    term->operation = operation;
    term->type = type;
    term->size = 1;
    term->place = place;
    term->operand_count = operand_count;
    return term;
}

prism_term *prism_term_of_variable(onus_pool *pool, uint32_t variable, bool boolean,
                                   prism_place place)
{
    prism_term *term = boolean ? prism_term_new(pool, PRISM_RANGE, PRISM_BOOLEAN, place, 0)
                               : prism_term_new(pool, PRISM_VARIABLE, PRISM_INTEGER, place, 0);
    if (term == NULL)
        return NULL;
    term->variable = variable;
    term->range = (prism_interval){1, INT64_MAX};
    term->varies = true;
    return term;
}
