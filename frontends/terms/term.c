#include "frontends/terms/term.h"

onus_term *term_new(onus_pool *pool, term_operator operation, term_type type, source_place place,
                    uint32_t operand_count)
{
    onus_term *term = onus_allocate(pool, 1, sizeof *term + operand_count * sizeof(term_operand));
    if (term == NULL)
        return NULL;
    term->operation = operation;
    term->type = type;
    term->size = 1;
    term->place = place;
    term->operand_count = operand_count;
    return term;
}

onus_term *term_of_variable(onus_pool *pool, uint32_t variable, bool boolean, source_place place)
{
    onus_term *term = boolean ? term_new(pool, TERM_RANGE, TERM_BOOLEAN, place, 0)
                              : term_new(pool, TERM_VARIABLE, TERM_INTEGER, place, 0);
    if (term == NULL)
        return NULL;
    term->variable = variable;
    term->range = (term_range){1, INT64_MAX};
    term->varies = true;
    return term;
}
