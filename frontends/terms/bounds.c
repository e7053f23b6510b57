#include "frontends/terms/bounds.h"

#include <math.h>

/* Anything, or no value at all. */
static const term_range unknown = {TERM_NO_VALUE, INT64_MAX};

static term_range bounds(term_box *box, const onus_term *term);

static term_range exactly(int64_t value)
{
    return (term_range){value, value};
}

static bool is_known(term_range interval)
{
    return interval.low != TERM_NO_VALUE;
}

static term_range range_bounds(term_box *box, const onus_term *term)
{
    const term_range values = box->ranges[term->variable];
    const term_range range = term->range;
    if (values.high < range.low || values.low > range.high)
        return exactly(0);
    if (box->cuts != NULL && values.low < range.low)
        box->cuts[box->cut_count++] = (term_cut){term->variable, range.low - 1};
    if (box->cuts != NULL && values.high > range.high)
        box->cuts[box->cut_count++] = (term_cut){term->variable, range.high};
    return (term_range){values.low >= range.low && values.high <= range.high, 1};
}

static term_range junction_bounds(term_box *box, const onus_term *term)
{
    const int64_t decisive = term->operation == TERM_OR;
    term_range result = exactly(!decisive);
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const term_range operand = bounds(box, term->operands[at].term);
        if (operand.low == decisive && operand.high == decisive)
            return operand;
        if (operand.low != operand.high && is_known(result))
            result = operand;
    }
    return result;
}

/* Both ends are not a number if the term may be infinite, or may have no value. */
typedef struct real_range {
    double low, high;
} real_range;

/* Moves `*at` from a condition on to the next value that may be selected, and sets `*last` if none
 * after that may. False if a condition may have no value. */
static bool next_case(term_box *box, const onus_term *term, uint32_t *at, bool *last)
{
    term_range holds = exactly(0);
    for (; holds.high == 0; *at += holds.high == 0 ? 2 : *at + 1 < term->operand_count)
        holds = *at + 1 < term->operand_count ? bounds(box, term->operands[*at].term) : exactly(1);
    *last = holds.low == 1;
    return is_known(holds);
}

static real_range real_bounds(term_box *box, const onus_term *term)
{
    const real_range anything = {NAN, NAN};
    if (term->type != TERM_REAL) {
        const term_range range = bounds(box, term);
        return is_known(range) ? (real_range){(double)range.low, (double)range.high} : anything;
    }
    if (term->operation == TERM_CONSTANT)
        return isfinite(term->real) ? (real_range){term->real, term->real} : anything;
    if (term->operand_count == 0 || term->operation == TERM_POWER || term->operation == TERM_LOG)
        return anything;
    real_range result = {INFINITY, -INFINITY};
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const bool inverse = term->operands[at].inverse;
        bool last = false;
        if (term->operation == TERM_CASES && !next_case(box, term, &at, &last))
            return anything;
        const real_range next = real_bounds(box, term->operands[at].term);
        if (isnan(next.low) ||
            (term->operation == TERM_PRODUCT && inverse && next.low <= 0 && next.high >= 0))
            return anything;
        const real_range left = result;
        if (term->operation == TERM_CASES || at == 0) {
            result.low = fmin(result.low, inverse ? -next.high : next.low);
            result.high = fmax(result.high, inverse ? -next.low : next.high);
        }
        /* Rounding keeps order, so these are the very bounds of what the machine computes. */
        for (int corner = 0; term->operation != TERM_CASES && at > 0 && corner < 4; corner++) {
            const double value =
                term_combine_reals(term->operation, corner / 2 == 0 ? left.low : left.high,
                                   corner % 2 == 0 ? next.low : next.high, inverse);
            result = corner == 0 ? (real_range){value, value}
                                 : (real_range){fmin(result.low, value), fmax(result.high, value)};
        }
        if (!isfinite(result.low) || !isfinite(result.high))
            return anything;
        if (last)
            break;
    }
    return result;
}

#define POSSIBLE_OUTCOMES(left, right)                                                             \
    (((left).low < (right).high ? TERM_LESS : 0) |                                                 \
     ((left).high > (right).low ? TERM_GREATER : 0) |                                              \
     ((left).low <= (right).high && (left).high >= (right).low ? TERM_EQUAL : 0))

static term_range comparison_bounds(term_box *box, const onus_term *term)
{
    const onus_term *one = term->operands[0].term;
    const onus_term *other = term->operands[1].term;
    unsigned possible = 0;
    if (one->type == TERM_REAL || other->type == TERM_REAL) {
        const real_range left = real_bounds(box, one);
        const real_range right = real_bounds(box, other);
        possible = POSSIBLE_OUTCOMES(left, right);
    } else {
        const term_range left = bounds(box, one);
        const term_range right = bounds(box, other);
        possible = is_known(left) && is_known(right) ? POSSIBLE_OUTCOMES(left, right) : 0;
    }
    return possible == 0 ? unknown
                         : (term_range){(possible & ~term->comparison) == 0,
                                        (possible & term->comparison) != 0};
}

static term_range join(term_range one, term_range other)
{
    return (term_range){one.low < other.low ? one.low : other.low,
                        one.high > other.high ? one.high : other.high};
}

static term_range cases_bounds(term_box *box, const onus_term *term)
{
    term_range result = {INT64_MAX, INT64_MIN};
    bool last = false;
    for (uint32_t at = 0; !last; at++) {
        if (!next_case(box, term, &at, &last))
            return unknown;
        result = join(result, bounds(box, term->operands[at].term));
    }
    return is_known(result) ? result : unknown;
}

/* These operations take their extremes where each operand is at one of its ends. */
static term_range combine(const term_box *box, const onus_term *term, term_range left,
                          term_range right)
{
    term_machine machine = {.integers = box->integers};
    const bool points = left.low == left.high && right.low == right.high;
    if (!points && term->operation == TERM_MOD)
        return right.low > 0 ? (term_range){0, right.high - 1} : unknown;
    if (!points && term->operation == TERM_POWER && left.low < 0)
        return unknown;
    term_range result = {INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++)
        result = join(result, exactly(term_combine_integers(
                                  &machine, term, corner / 2 == 0 ? left.low : left.high,
                                  corner % 2 == 0 ? right.low : right.high)));
    return is_known(result) ? result : unknown;
}

static term_range arithmetic_bounds(term_box *box, const onus_term *term)
{
    const bool sum = term->operation == TERM_SUM || term->operation == TERM_STEP;
    term_range result = exactly(0);
    for (uint32_t at = 0; at < term->operand_count && is_known(result); at++) {
        term_range operand = bounds(box, term->operands[at].term);
        if (!is_known(operand))
            return unknown;
        if (term->operands[at].inverse)
            operand = (term_range){-operand.high, -operand.low};
        result = at == 0 && !sum ? operand : combine(box, term, result, operand);
    }
    return result;
}

static term_range rounding_bounds(term_box *box, const onus_term *term)
{
    const real_range real = real_bounds(box, term->operands[0].term);
    const double low = term_round(term->operation, real.low);
    const double high = term_round(term->operation, real.high);
    const bool fits = low > (double)box->integers.low && high < (double)box->integers.high;
    return fits ? (term_range){(int64_t)low, (int64_t)high} : unknown;
}

static term_range operator_bounds(term_box *box, const onus_term *term)
{
    switch (term->operation) {
    case TERM_CONSTANT:
        return exactly(term->integer);
    case TERM_VARIABLE:
        return box->ranges[term->variable];
    case TERM_RANGE:
        return range_bounds(box, term);
    case TERM_NOT: {
        const term_range operand = bounds(box, term->operands[0].term);
        return is_known(operand) ? (term_range){!operand.high, !operand.low} : unknown;
    }
    case TERM_AND:
    case TERM_OR:
        return junction_bounds(box, term);
    case TERM_IFF:
    case TERM_COMPARE:
        return comparison_bounds(box, term);
    case TERM_CASES:
        return cases_bounds(box, term);
    case TERM_FLOOR:
    case TERM_CEIL:
    case TERM_ROUND:
        return rounding_bounds(box, term);
    default:
        return arithmetic_bounds(box, term);
    }
}

static term_range bounds(term_box *box, const onus_term *term)
{
    const size_t earlier_cuts = box->cut_count;
    const term_range result = operator_bounds(box, term);
    if (result.low == result.high)
        box->cut_count = earlier_cuts;
    return result;
}

term_verdict term_decide(term_box *box, const onus_term *condition)
{
    const term_range result = bounds(box, condition);
    return result.low != result.high ? TERM_OPEN : result.low == 0 ? TERM_NEVER : TERM_ALWAYS;
}
