#include "frontends/prism/typing.h"

bool prism_check_type(onus_context *context, source_place place, const onus_term *term,
                      term_type type, const char *role)
{
    static const char *const wanted[] = {"true or false", "an integer", "a number"};
    static const char *const found[] = {"a Boolean", "an integer", "a double"};
    if (term->type == type || (term->type == TERM_INTEGER && type == TERM_REAL))
        return true;
    const bool roundable = term->type == TERM_REAL && type == TERM_INTEGER;
    return SOURCE_FAIL(
        context, place, "%s must be %s, but this is %s%s", role, wanted[type], found[term->type],
        roundable ? " (as is any quotient); floor, ceil and round give integers" : "");
}

static bool is_condition(const onus_term *term, uint32_t at)
{
    return term->operation == TERM_CASES && at % 2 == 0 && at + 1 < term->operand_count;
}

/* Where Booleans and numbers are both allowed, the first operand says which it is. */
static term_type like(const term_operand *operand)
{
    return operand->term->type == TERM_BOOLEAN ? TERM_BOOLEAN : TERM_REAL;
}

static term_type operand_type(const onus_term *term, uint32_t at)
{
    switch (term->operation) {
    case TERM_NOT:
    case TERM_AND:
    case TERM_OR:
    case TERM_IFF:
        return TERM_BOOLEAN;
    case TERM_COMPARE:
        return term->comparison == TERM_EQUAL || term->comparison == TERM_UNEQUAL
                   ? like(&term->operands[0])
                   : TERM_REAL;
    case TERM_CASES:
        return is_condition(term, at) ? TERM_BOOLEAN : like(&term->operands[1]);
    case TERM_MOD:
        return TERM_INTEGER;
    default:
        return TERM_REAL;
    }
}

static term_type result_type(const onus_term *term)
{
    switch (term->operation) {
    case TERM_COMPARE:
        return TERM_BOOLEAN;
    case TERM_FLOOR:
    case TERM_CEIL:
    case TERM_ROUND:
        return TERM_INTEGER;
    case TERM_LOG:
        return TERM_REAL;
    default:
        break;
    }
    term_type widest = TERM_BOOLEAN;
    for (uint32_t at = 0; at < term->operand_count; at++) {
        if (term->operation == TERM_PRODUCT && term->operands[at].inverse)
            return TERM_REAL;
        if (term->operands[at].term->type > widest)
            widest = term->operands[at].term->type;
    }
    return widest;
}

/* Ranges are what an index can split on. `x != 3` becomes "not in [3, 3]". */
static bool compare_as_range(onus_pool *pool, onus_term *term)
{
    const bool swapped = term->operands[0].term->operation == TERM_CONSTANT;
    const onus_term *variable = term->operands[swapped].term;
    const onus_term *constant = term->operands[!swapped].term;
    if (variable->operation != TERM_VARIABLE || constant->operation != TERM_CONSTANT ||
        constant->type != TERM_INTEGER || constant->integer == INT64_MAX)
        return true;
    const bool negated = term->comparison == TERM_UNEQUAL;
    const unsigned holds = negated ? TERM_EQUAL : term->comparison;
    const bool below = (holds & (swapped ? TERM_GREATER : TERM_LESS)) != 0;
    const bool above = (holds & (swapped ? TERM_LESS : TERM_GREATER)) != 0;
    const bool strict = (holds & TERM_EQUAL) == 0;

    onus_term *range = term_of_variable(pool, variable->variable, true, term->place);
    if (range == NULL)
        return false;
    range->range = (term_range){below ? INT64_MIN : constant->integer + strict,
                                above ? INT64_MAX : constant->integer - strict};
    if (negated) {
        term->operation = TERM_NOT;
        term->operand_count = 1;
        term->operands[0].term = range;
    } else {
        *term = *range;
        onus_release(pool, range);
    }
    return true;
}

static void sum_as_step(onus_term *term)
{
    const term_operand *operands = term->operands;
    if (term->type != TERM_INTEGER || term->operand_count != 2 ||
        operands[0].term->operation != TERM_VARIABLE ||
        operands[1].term->operation != TERM_CONSTANT)
        return;
    term->operation = TERM_STEP;
    term->variable = operands[0].term->variable;
    term->integer = operands[1].inverse ? -operands[1].term->integer : operands[1].term->integer;
}

bool prism_finish_term(onus_pool *pool, term_machine *machine, const prism_expression *expression,
                       onus_term *term)
{
    const prism_expression *written = expression->first;
    for (uint32_t at = 0; at < term->operand_count; at++, written = written->next) {
        const onus_term *operand = term->operands[at].term;
        if (!prism_check_type(pool->context, written->place, operand, operand_type(term, at),
                              is_condition(term, at) ? "a condition" : "the operand"))
            return false;
        term->size += operand->size;
        if (term->size > TERM_MAX_SIZE)
            return SOURCE_REFUSE(pool->context, term->place,
                                 "with its formulas written out, this has more than %d operators "
                                 "and operands",
                                 TERM_MAX_SIZE);
        term->depth = operand->depth < term->depth ? term->depth : (uint16_t)(operand->depth + 1);
        term->varies |= operand->varies;
    }
    if (!source_check_nesting(pool->context, term->place, term->depth))
        return false;
    term->type = result_type(term);
    /* A constant term without a value stays as it is: it may never be evaluated. */
    if (!term->varies)
        return term_fold(pool, machine, term, term) ||
               (pool->context->status == ONUS_OK && term_spend(machine, term->size));
    if (term->operation == TERM_SUM)
        sum_as_step(term);
    return term->operation != TERM_COMPARE || compare_as_range(pool, term);
}
