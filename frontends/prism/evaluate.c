#include "frontends/prism/evaluate.h"

#include <math.h>

static int64_t no_value(prism_machine *machine, const prism_term *term, const char *reason)
{
    machine->fault = (prism_fault){term, reason};
    return PRISM_NO_VALUE;
}

static int64_t overflow(prism_machine *machine, const prism_term *term)
{
    return no_value(machine, term,
                    machine->integers.high == INT32_MAX ? "the result overflows a 32-bit integer"
                                                        : "the result overflows a 64-bit integer");
}

static int64_t junction(prism_machine *machine, const prism_term *term)
{
    const int64_t decisive = term->operation == PRISM_OR;
    prism_fault first = {0};
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const int64_t value = prism_evaluate(machine, term->operands[at].term);
        if (value == decisive)
            return decisive;
        if (value == PRISM_NO_VALUE && first.term == NULL)
            first = machine->fault;
    }
    return first.term == NULL ? !decisive : no_value(machine, first.term, first.reason);
}

static int64_t compare(prism_machine *machine, const prism_term *term)
{
    const prism_term *left = term->operands[0].term;
    const prism_term *right = term->operands[1].term;
    unsigned outcome = 0;
    if (left->type == PRISM_REAL || right->type == PRISM_REAL) {
        double a = 0;
        double b = 0;
        if (!prism_evaluate_real(machine, left, &a) || !prism_evaluate_real(machine, right, &b))
            return PRISM_NO_VALUE;
        outcome = a < b    ? PRISM_LESS
                  : a > b  ? PRISM_GREATER
                  : a == b ? PRISM_EQUAL
                           : PRISM_UNORDERED;
    } else {
        const int64_t a = prism_evaluate(machine, left);
        const int64_t b = a == PRISM_NO_VALUE ? a : prism_evaluate(machine, right);
        if (b == PRISM_NO_VALUE)
            return b;
        outcome = a < b ? PRISM_LESS : a > b ? PRISM_GREATER : PRISM_EQUAL;
    }
    return (term->comparison & outcome) != 0;
}

static int64_t sum(prism_machine *machine, const prism_term *term)
{
    int64_t total = 0;
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const int64_t value = prism_evaluate(machine, term->operands[at].term);
        if (value == PRISM_NO_VALUE)
            return value;
        if (__builtin_add_overflow(total, term->operands[at].inverse ? -value : value, &total) ||
            !prism_fits(machine, total))
            return overflow(machine, term);
    }
    return total;
}

static bool multiply(const prism_machine *machine, int64_t *product, int64_t factor)
{
    return !__builtin_mul_overflow(*product, factor, product) && prism_fits(machine, *product);
}

static int64_t power(prism_machine *machine, const prism_term *term, int64_t base, int64_t exponent)
{
    if (exponent < 0)
        return no_value(machine, term, "an integer is raised to a negative power");
    int64_t result = 1;
    for (; exponent > 0; exponent /= 2)
        if ((exponent % 2 == 1 && !multiply(machine, &result, base)) ||
            (exponent > 1 && !multiply(machine, &base, base)))
            return overflow(machine, term);
    return result;
}

static int64_t combine_integers(prism_machine *machine, const prism_term *term, int64_t left,
                                int64_t right)
{
    switch (term->operation) {
    case PRISM_PRODUCT:
        return multiply(machine, &left, right) ? left : overflow(machine, term);
    case PRISM_MIN:
        return left < right ? left : right;
    case PRISM_MAX:
        return left > right ? left : right;
    case PRISM_MOD:
        if (right <= 0)
            return no_value(machine, term, "the divisor of mod is not positive");
        return left % right + (left % right < 0 ? right : 0);
    default:
        return power(machine, term, left, right);
    }
}

static int64_t fold_integers(prism_machine *machine, const prism_term *term)
{
    int64_t result = prism_evaluate(machine, term->operands[0].term);
    for (uint32_t at = 1; at < term->operand_count && result != PRISM_NO_VALUE; at++) {
        const int64_t value = prism_evaluate(machine, term->operands[at].term);
        result = value == PRISM_NO_VALUE ? value : combine_integers(machine, term, result, value);
    }
    return result;
}

static int64_t to_integer(prism_machine *machine, const prism_term *term)
{
    double value = 0;
    if (!prism_evaluate_real(machine, term->operands[0].term, &value))
        return PRISM_NO_VALUE;
    if (!isfinite(value))
        return no_value(machine, term, "the number to round is infinite or undefined");
    double whole = term->operation == PRISM_CEIL ? ceil(value) : floor(value);
    if (term->operation == PRISM_ROUND && value - whole >= 0.5)
        whole++;
    return fabs(whole) < 0x1p63 && prism_fits(machine, (int64_t)whole) ? (int64_t)whole
                                                                       : overflow(machine, term);
}

/* The value that the first true condition selects, or NULL if one before it has no value. */
static const prism_term *selected_case(prism_machine *machine, const prism_term *term)
{
    for (uint32_t at = 0; at + 1 < term->operand_count; at += 2) {
        const int64_t holds = prism_evaluate(machine, term->operands[at].term);
        if (holds != 0)
            return holds == PRISM_NO_VALUE ? NULL : term->operands[at + 1].term;
    }
    return term->operands[term->operand_count - 1].term;
}

static int64_t cases(prism_machine *machine, const prism_term *term)
{
    const prism_term *selected = selected_case(machine, term);
    return selected == NULL ? PRISM_NO_VALUE : prism_evaluate(machine, selected);
}

static int64_t in_range(prism_machine *machine, const prism_term *term)
{
    const int64_t value = machine->values[term->variable];
    return value >= term->range.low && value <= term->range.high;
}

static int64_t negation(prism_machine *machine, const prism_term *term)
{
    const int64_t value = prism_evaluate(machine, term->operands[0].term);
    return value == PRISM_NO_VALUE ? value : !value;
}

int64_t prism_compute(prism_machine *machine, const prism_term *term)
{
    /* With a switch, the simple cases would pay for the registers that the others need. */
    static int64_t (*const operators[])(prism_machine *, const prism_term *) = {
        [PRISM_RANGE] = in_range,
        [PRISM_NOT] = negation,
        [PRISM_AND] = junction,
        [PRISM_OR] = junction,
        [PRISM_IFF] = compare,
        [PRISM_COMPARE] = compare,
        [PRISM_SUM] = sum,
        [PRISM_STEP] = sum,
        [PRISM_PRODUCT] = fold_integers,
        [PRISM_CASES] = cases,
        [PRISM_MIN] = fold_integers,
        [PRISM_MAX] = fold_integers,
        [PRISM_MOD] = fold_integers,
        [PRISM_POWER] = fold_integers,
        [PRISM_FLOOR] = to_integer,
        [PRISM_CEIL] = to_integer,
        [PRISM_ROUND] = to_integer,
    };
    return operators[term->operation](machine, term);
}

static double combine_reals(prism_operator operation, double left, double right, bool inverse)
{
    switch (operation) {
    case PRISM_SUM:
        return inverse ? left - right : left + right;
    case PRISM_PRODUCT:
        return inverse ? left / right : left * right;
    case PRISM_MIN:
        return left < right || isnan(left) ? left : right;
    case PRISM_MAX:
        return left > right || isnan(left) ? left : right;
    case PRISM_LOG:
        return log(left) / log(right);
    default:
        return pow(left, right);
    }
}

bool prism_evaluate_real(prism_machine *machine, const prism_term *term, double *value)
{
    if (term->type != PRISM_REAL) {
        const int64_t integer = prism_evaluate(machine, term);
        *value = (double)integer;
        return integer != PRISM_NO_VALUE;
    }
    if (term->operation == PRISM_CONSTANT || term->operation == PRISM_LOOKUP) {
        *value = term->varies ? term->table[machine->values[term->variable]] : term->real;
        return true;
    }
    if (term->operation == PRISM_CASES) {
        const prism_term *selected = selected_case(machine, term);
        return selected != NULL && prism_evaluate_real(machine, selected, value);
    }
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const prism_operand operand = term->operands[at];
        double next = 0;
        if (!prism_evaluate_real(machine, operand.term, &next))
            return false;
        if (at == 0)
            *value = operand.inverse ? -next : next;
        else
            *value = combine_reals(term->operation, *value, next, operand.inverse);
    }
    return true;
}

void prism_report_fault(const prism_machine *machine, const char *state)
{
    if (machine->fault.term != NULL)
        prism_report(machine->context, ONUS_INVALID, machine->fault.term->place, "%s%s%s",
                     machine->fault.reason, state == NULL ? "" : " in state ",
                     state == NULL ? "" : state);
}
