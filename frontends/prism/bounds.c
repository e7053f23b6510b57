#include "frontends/prism/bounds.h"

/* Anything, or no value at all. */
static const prism_interval unknown = {PRISM_NO_VALUE, INT64_MAX};

static prism_interval bounds(prism_box *box, const prism_term *term);

static prism_interval exactly(int64_t value)
{
    return (prism_interval){value, value};
}

static bool is_known(prism_interval interval)
{
    return interval.low != PRISM_NO_VALUE;
}

static prism_interval range_bounds(prism_box *box, const prism_term *term)
{
    const prism_interval values = box->ranges[term->variable];
    const prism_interval range = term->range;
    if (values.high < range.low || values.low > range.high)
        return exactly(0);
    if (box->cuts != NULL && values.low < range.low)
        box->cuts[box->cut_count++] = (prism_cut){term->variable, range.low - 1};
    if (box->cuts != NULL && values.high > range.high)
        box->cuts[box->cut_count++] = (prism_cut){term->variable, range.high};
    return (prism_interval){values.low >= range.low && values.high <= range.high, 1};
}

static prism_interval junction_bounds(prism_box *box, const prism_term *term)
{
    const int64_t decisive = term->operation == PRISM_OR;
    prism_interval result = exactly(!decisive);
    for (uint32_t at = 0; at < term->operand_count; at++) {
        const prism_interval operand = bounds(box, term->operands[at].term);
        if (operand.low == decisive && operand.high == decisive)
            return operand;
        if (operand.low != operand.high && is_known(result))
            result = operand;
    }
    return result;
}

static prism_interval comparison_bounds(prism_box *box, const prism_term *term)
{
    const prism_interval left = bounds(box, term->operands[0].term);
    const prism_interval right = bounds(box, term->operands[1].term);
    if (!is_known(left) || !is_known(right))
        return unknown;
    const unsigned possible = (left.low < right.high ? PRISM_LESS : 0) |
                              (left.high > right.low ? PRISM_GREATER : 0) |
                              (left.low <= right.high && left.high >= right.low ? PRISM_EQUAL : 0);
    return (prism_interval){(possible & ~term->comparison) == 0,
                            (possible & term->comparison) != 0};
}

/* Both operations take their extremes where each operand is at one of its ends. */
static prism_interval combine(const prism_box *box, prism_operator operation, prism_interval left,
                              prism_interval right)
{
    prism_interval result = {INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        const int64_t a = corner / 2 == 0 ? left.low : left.high;
        const int64_t b = corner % 2 == 0 ? right.low : right.high;
        int64_t value = 0;
        if ((operation == PRISM_PRODUCT ? __builtin_mul_overflow(a, b, &value)
                                        : __builtin_add_overflow(a, b, &value)) ||
            value < box->integers.low || value > box->integers.high)
            return unknown;
        result.low = value < result.low ? value : result.low;
        result.high = value > result.high ? value : result.high;
    }
    return result;
}

static prism_interval arithmetic_bounds(prism_box *box, const prism_term *term)
{
    prism_interval result = exactly(term->operation == PRISM_PRODUCT);
    for (uint32_t at = 0; at < term->operand_count && is_known(result); at++) {
        prism_interval operand = bounds(box, term->operands[at].term);
        if (!is_known(operand))
            return unknown;
        if (term->operands[at].inverse)
            operand = (prism_interval){-operand.high, -operand.low};
        result = combine(box, term->operation, result, operand);
    }
    return result;
}

static prism_interval operator_bounds(prism_box *box, const prism_term *term)
{
    switch (term->operation) {
    case PRISM_CONSTANT:
        return exactly(term->integer);
    case PRISM_VARIABLE:
        return box->ranges[term->variable];
    case PRISM_RANGE:
        return range_bounds(box, term);
    case PRISM_NOT: {
        const prism_interval operand = bounds(box, term->operands[0].term);
        return is_known(operand) ? (prism_interval){!operand.high, !operand.low} : unknown;
    }
    case PRISM_AND:
    case PRISM_OR:
        return junction_bounds(box, term);
    case PRISM_IFF:
    case PRISM_COMPARE:
        return comparison_bounds(box, term);
    case PRISM_SUM:
    case PRISM_STEP:
    case PRISM_PRODUCT:
        return arithmetic_bounds(box, term);
    default:
        return unknown;
    }
}

static prism_interval bounds(prism_box *box, const prism_term *term)
{
    const size_t earlier_cuts = box->cut_count;
    const prism_interval result = term->type == PRISM_REAL ? unknown : operator_bounds(box, term);
    if (result.low == result.high)
        box->cut_count = earlier_cuts;
    return result;
}

prism_verdict prism_decide(prism_box *box, const prism_term *condition)
{
    const prism_interval result = bounds(box, condition);
    return result.low != result.high ? PRISM_OPEN : result.low == 0 ? PRISM_NEVER : PRISM_ALWAYS;
}
