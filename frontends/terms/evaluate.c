#include "frontends/terms/evaluate.h"

#include <math.h>
#include <string.h>

static int64_t no_value(term_machine *machine, const onus_term *term, const char *reason)
{
    machine->fault = (term_fault){term, reason};
    return TERM_NO_VALUE;
}

static int64_t overflow(term_machine *machine, const onus_term *term)
{
    return no_value(machine, term,
                    machine->integers.high == INT32_MAX ? "the result overflows a 32-bit integer"
                                                        : "the result overflows a 64-bit integer");
}

static int64_t junction(term_machine *machine, const onus_term *term)
{
    const int64_t decisive = term->operation == TERM_OR;
    term_fault first = {0};
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const int64_t value = term_evaluate(machine, term->operands[at].term);
        if (value == decisive)
            return decisive;
        if (value == TERM_NO_VALUE && first.term == NULL)
            first = machine->fault;
    }
    return first.term == NULL ? !decisive : no_value(machine, first.term, first.reason);
}

static int64_t compare(term_machine *machine, const onus_term *term)
{
    const onus_term *left = term->operands[0].term;
    const onus_term *right = term->operands[1].term;
    unsigned outcome = 0;
    if (left->type == TERM_REAL || right->type == TERM_REAL) {
        double a = 0;
        double b = 0;
        if (!term_evaluate_real(machine, left, &a) || !term_evaluate_real(machine, right, &b))
            return TERM_NO_VALUE;
        outcome = a < b ? TERM_LESS : a > b ? TERM_GREATER : a == b ? TERM_EQUAL : TERM_UNORDERED;
    } else {
        const int64_t a = term_evaluate(machine, left);
        const int64_t b = a == TERM_NO_VALUE ? a : term_evaluate(machine, right);
        if (b == TERM_NO_VALUE)
            return b;
        outcome = a < b ? TERM_LESS : a > b ? TERM_GREATER : TERM_EQUAL;
    }
    return (term->comparison & outcome) != 0;
}

static int64_t sum(term_machine *machine, const onus_term *term)
{
    int64_t total = 0;
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const int64_t value = term_evaluate(machine, term->operands[at].term);
        if (value == TERM_NO_VALUE)
            return value;
        if (__builtin_add_overflow(total, term->operands[at].inverse ? -value : value, &total) ||
            !term_fits(machine, total))
            return overflow(machine, term);
    }
    return total;
}

static bool multiply(const term_machine *machine, int64_t *product, int64_t factor)
{
    return !__builtin_mul_overflow(*product, factor, product) && term_fits(machine, *product);
}

static int64_t power(term_machine *machine, const onus_term *term, int64_t base, int64_t exponent)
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

int64_t term_combine_integers(term_machine *machine, const onus_term *term, int64_t left,
                              int64_t right)
{
    switch (term->operation) {
    case TERM_SUM:
    case TERM_STEP:
        return !__builtin_add_overflow(left, right, &left) && term_fits(machine, left)
                   ? left
                   : overflow(machine, term);
    case TERM_PRODUCT:
        return multiply(machine, &left, right) ? left : overflow(machine, term);
    case TERM_MIN:
        return left < right ? left : right;
    case TERM_MAX:
        return left > right ? left : right;
    case TERM_MOD:
        if (right <= 0)
            return no_value(machine, term, "the divisor of mod is not positive");
        return left % right + (left % right < 0 ? right : 0);
    default:
        return power(machine, term, left, right);
    }
}

static int64_t fold_integers(term_machine *machine, const onus_term *term)
{
    int64_t result = term_evaluate(machine, term->operands[0].term);
    for (uint32_t at = 1; at < term->operand_count && result != TERM_NO_VALUE; at++) {
        const int64_t value = term_evaluate(machine, term->operands[at].term);
        result =
            value == TERM_NO_VALUE ? value : term_combine_integers(machine, term, result, value);
    }
    return result;
}

double term_round(term_operator operation, double value)
{
    const double whole = operation == TERM_CEIL ? ceil(value) : floor(value);
    return whole + (operation == TERM_ROUND && value - whole >= 0.5);
}

static int64_t to_integer(term_machine *machine, const onus_term *term)
{
    double value = 0;
    if (!term_evaluate_real(machine, term->operands[0].term, &value))
        return TERM_NO_VALUE;
    if (!isfinite(value))
        return no_value(machine, term, "the number to round is infinite or undefined");
    const double whole = term_round(term->operation, value);
    return fabs(whole) < 0x1p63 && term_fits(machine, (int64_t)whole) ? (int64_t)whole
                                                                      : overflow(machine, term);
}

const onus_term *term_selected_case(term_machine *machine, const onus_term *term)
{
    for (uint32_t at = 0; at + 1 < term->operand_count; at += 2) {
        const int64_t holds = term_evaluate(machine, term->operands[at].term);
        if (holds != 0)
            return holds == TERM_NO_VALUE ? NULL : term->operands[at + 1].term;
    }
    return term->operands[term->operand_count - 1].term;
}

static int64_t cases(term_machine *machine, const onus_term *term)
{
    const onus_term *selected = term_selected_case(machine, term);
    return selected == NULL ? TERM_NO_VALUE : term_evaluate(machine, selected);
}

static int64_t in_range(term_machine *machine, const onus_term *term)
{
    const int64_t value = machine->values[term->variable];
    return value >= term->range.low && value <= term->range.high;
}

static int64_t negation(term_machine *machine, const onus_term *term)
{
    const int64_t value = term_evaluate(machine, term->operands[0].term);
    return value == TERM_NO_VALUE ? value : !value;
}

int64_t term_compute(term_machine *machine, const onus_term *term)
{
    /* With a switch, the simple cases would pay for the registers that the others need. */
    static int64_t (*const operators[])(term_machine *, const onus_term *) = {
        [TERM_RANGE] = in_range,
        [TERM_NOT] = negation,
        [TERM_AND] = junction,
        [TERM_OR] = junction,
        [TERM_IFF] = compare,
        [TERM_COMPARE] = compare,
        [TERM_SUM] = sum,
        [TERM_STEP] = sum,
        [TERM_PRODUCT] = fold_integers,
        [TERM_CASES] = cases,
        [TERM_MIN] = fold_integers,
        [TERM_MAX] = fold_integers,
        [TERM_MOD] = fold_integers,
        [TERM_POWER] = fold_integers,
        [TERM_FLOOR] = to_integer,
        [TERM_CEIL] = to_integer,
        [TERM_ROUND] = to_integer,
    };
    return operators[term->operation](machine, term);
}

double term_combine_reals(term_operator operation, double left, double right, bool inverse)
{
    switch (operation) {
    case TERM_SUM:
        return inverse ? left - right : left + right;
    case TERM_PRODUCT:
        return inverse ? left / right : left * right;
    case TERM_MIN:
        return left < right || isnan(left) ? left : right;
    case TERM_MAX:
        return left > right || isnan(left) ? left : right;
    case TERM_LOG:
        return log(left) / log(right);
    default:
        return pow(left, right);
    }
}

bool term_evaluate_real(term_machine *machine, const onus_term *term, double *value)
{
    if (term->type != TERM_REAL) {
        const int64_t integer = term_evaluate(machine, term);
        *value = (double)integer;
        return integer != TERM_NO_VALUE;
    }
    if (term->operation == TERM_CONSTANT || term->operation == TERM_LOOKUP) {
        *value = term->varies ? term->table[machine->values[term->variable]] : term->real;
        return true;
    }
    if (term->operation == TERM_VARIABLE) {
        memcpy(value, &machine->values[term->variable], sizeof *value);
        return true;
    }
    if (term->operation == TERM_CASES) {
        const onus_term *selected = term_selected_case(machine, term);
        return selected != NULL && term_evaluate_real(machine, selected, value);
    }
    double largest = 0;
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const term_operand operand = term->operands[at];
        double next = 0;
        if (!term_evaluate_real(machine, operand.term, &next))
            return false;
        if (at == 0)
            *value = operand.inverse ? -next : next;
        else
            *value = term_combine_reals(term->operation, *value, next, operand.inverse);
        largest = fabs(next) > largest ? fabs(next) : largest;
    }
    machine->cancelled |= (term->operation == TERM_SUM || term->operation == TERM_LOG) &&
                          fabs(*value) < 0x1p-12 * largest;
    return true;
}

void term_report_fault(const term_machine *machine, const char *state)
{
    if (machine->fault.term != NULL)
        source_report(machine->context, ONUS_INVALID, machine->fault.term->place, "%s%s%s",
                      machine->fault.reason, state == NULL ? "" : " in state ",
                      state == NULL ? "" : state);
}
