#include "frontends/prism/typing.h"

bool prism_check_type(onus_context *context, prism_place place, const prism_term *term,
                      prism_type type, const char *role)
{
    static const char *const wanted[] = {"true or false", "an integer", "a number"};
    static const char *const found[] = {"a Boolean", "an integer", "a double"};
    if (term->type == type || (term->type == PRISM_INTEGER && type == PRISM_REAL))
        return true;
    const bool roundable = term->type == PRISM_REAL && type == PRISM_INTEGER;
    return PRISM_FAIL(
        context, place, "%s must be %s, but this is %s%s", role, wanted[type], found[term->type],
        roundable ? " (as is any quotient); floor, ceil and round give integers" : "");
}

static bool is_condition(const prism_term *term, uint32_t at)
{
    return term->operation == PRISM_CASES && at % 2 == 0 && at + 1 < term->operand_count;
}

/* Where Booleans and numbers are both allowed, the first operand says which it is. */
static prism_type like(const prism_operand *operand)
{
    return operand->term->type == PRISM_BOOLEAN ? PRISM_BOOLEAN : PRISM_REAL;
}

static prism_type operand_type(const prism_term *term, uint32_t at)
{
    switch (term->operation) {
    case PRISM_NOT:
    case PRISM_AND:
    case PRISM_OR:
    case PRISM_IFF:
        return PRISM_BOOLEAN;
    case PRISM_COMPARE:
        return term->comparison == PRISM_EQUAL || term->comparison == PRISM_UNEQUAL
                   ? like(&term->operands[0])
                   : PRISM_REAL;
    case PRISM_CASES:
        return is_condition(term, at) ? PRISM_BOOLEAN : like(&term->operands[1]);
    case PRISM_MOD:
        return PRISM_INTEGER;
    default:
        return PRISM_REAL;
    }
}

static prism_type result_type(const prism_term *term)
{
    switch (term->operation) {
    case PRISM_COMPARE:
        return PRISM_BOOLEAN;
    case PRISM_FLOOR:
    case PRISM_CEIL:
    case PRISM_ROUND:
        return PRISM_INTEGER;
    case PRISM_LOG:
        return PRISM_REAL;
    default:
        break;
    }
    prism_type widest = PRISM_BOOLEAN;
    for (uint32_t at = 0; at < term->operand_count; at++) {
        if (term->operation == PRISM_PRODUCT && term->operands[at].inverse)
            return PRISM_REAL;
        if (term->operands[at].term->type > widest)
            widest = term->operands[at].term->type;
    }
    return widest;
}

bool prism_fold(prism_machine *machine, const prism_term *term, prism_term *constant)
{
    if (constant->type == PRISM_REAL) {
        double real = 0;
        if (!prism_evaluate_real(machine, term, &real))
            return false;
        constant->real = real;
    } else {
        const int64_t integer = prism_evaluate(machine, term);
        if (integer == PRISM_NO_VALUE)
            return false;
        constant->integer = integer;
    }
    constant->operation = PRISM_CONSTANT;
    constant->size = 1;
    constant->depth = 0;
    constant->operand_count = 0;
    return true;
}

/* Ranges are what an index can split on. `x != 3` becomes "not in [3, 3]". */
static bool compare_as_range(onus_pool *pool, prism_term *term)
{
    const bool swapped = term->operands[0].term->operation == PRISM_CONSTANT;
    const prism_term *variable = term->operands[swapped].term;
    const prism_term *constant = term->operands[!swapped].term;
    if (variable->operation != PRISM_VARIABLE || constant->operation != PRISM_CONSTANT ||
        constant->type != PRISM_INTEGER || constant->integer == INT64_MAX)
        return true;
    const bool negated = term->comparison == PRISM_UNEQUAL;
    const unsigned holds = negated ? PRISM_EQUAL : term->comparison;
    const bool below = (holds & (swapped ? PRISM_GREATER : PRISM_LESS)) != 0;
    const bool above = (holds & (swapped ? PRISM_LESS : PRISM_GREATER)) != 0;
    const bool strict = (holds & PRISM_EQUAL) == 0;

    prism_term *range = prism_term_of_variable(pool, variable->variable, true, term->place);
    if (range == NULL)
        return false;
    range->range = (prism_interval){below ? INT64_MIN : constant->integer + strict,
                                    above ? INT64_MAX : constant->integer - strict};
    if (negated) {
        term->operation = PRISM_NOT;
        term->operand_count = 1;
        term->operands[0].term = range;
    } else {
        *term = *range;
        onus_release(pool, range);
    }
    return true;
}

static void sum_as_step(prism_term *term)
{
    const prism_operand *operands = term->operands;
    if (term->type != PRISM_INTEGER || term->operand_count != 2 ||
        operands[0].term->operation != PRISM_VARIABLE ||
        operands[1].term->operation != PRISM_CONSTANT)
        return;
    term->operation = PRISM_STEP;
    term->variable = operands[0].term->variable;
    term->integer = operands[1].inverse ? -operands[1].term->integer : operands[1].term->integer;
}

bool prism_finish_term(onus_pool *pool, prism_machine *machine, const prism_expression *expression,
                       prism_term *term)
{
    const prism_expression *written = expression->first;
    for (uint32_t at = 0; at < term->operand_count; at++, written = written->next) {
        const prism_term *operand = term->operands[at].term;
        if (!prism_check_type(pool->context, written->place, operand, operand_type(term, at),
                              is_condition(term, at) ? "a condition" : "the operand"))
            return false;
        term->size += operand->size;
        if (term->size > PRISM_MAX_EXPRESSION_SIZE)
            return PRISM_REFUSE(pool->context, term->place,
                                "with its formulas written out, this has more than %d operators "
                                "and operands",
                                PRISM_MAX_EXPRESSION_SIZE);
        term->depth = operand->depth < term->depth ? term->depth : (uint16_t)(operand->depth + 1);
        term->varies |= operand->varies;
    }
    if (!prism_check_nesting(pool->context, term->place, term->depth))
        return false;
    term->type = result_type(term);
    /* A constant term without a value stays as it is: it may never be evaluated. */
    if (!term->varies)
        return prism_fold(machine, term, term) || prism_spend(machine, term->size);
    if (term->operation == PRISM_SUM)
        sum_as_step(term);
    return term->operation != PRISM_COMPARE || compare_as_range(pool, term);
}
