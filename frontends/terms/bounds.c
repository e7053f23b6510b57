#include "frontends/terms/bounds.h"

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

static term_range comparison_bounds(term_box *box, const onus_term *term)
{
    const term_range left = bounds(box, term->operands[0].term);
    const term_range right = bounds(box, term->operands[1].term);
    if (!is_known(left) || !is_known(right))
        return unknown;
    const unsigned possible = (left.low < right.high ? TERM_LESS : 0) |
                              (left.high > right.low ? TERM_GREATER : 0) |
                              (left.low <= right.high && left.high >= right.low ? TERM_EQUAL : 0);
    return (term_range){(possible & ~term->comparison) == 0, (possible & term->comparison) != 0};
}

/* Both operations take their extremes where each operand is at one of its ends. */
static term_range combine(const term_box *box, term_operator operation, term_range left,
                          term_range right)
{
    term_range result = {INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        const int64_t a = corner / 2 == 0 ? left.low : left.high;
        const int64_t b = corner % 2 == 0 ? right.low : right.high;
        int64_t value = 0;
        if ((operation == TERM_PRODUCT ? __builtin_mul_overflow(a, b, &value)
                                       : __builtin_add_overflow(a, b, &value)) ||
            value < box->integers.low || value > box->integers.high)
            return unknown;
        result.low = value < result.low ? value : result.low;
        result.high = value > result.high ? value : result.high;
    }
    return result;
}

static term_range arithmetic_bounds(term_box *box, const onus_term *term)
{
    term_range result = exactly(term->operation == TERM_PRODUCT);
    for (uint32_t at = 0; at < term->operand_count && is_known(result); at++) {
        term_range operand = bounds(box, term->operands[at].term);
        if (!is_known(operand))
            return unknown;
        if (term->operands[at].inverse)
            operand = (term_range){-operand.high, -operand.low};
        result = combine(box, term->operation, result, operand);
    }
    return result;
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
    case TERM_SUM:
    case TERM_STEP:
    case TERM_PRODUCT:
        return arithmetic_bounds(box, term);
    default:
        return unknown;
    }
}

static term_range bounds(term_box *box, const onus_term *term)
{
    const size_t earlier_cuts = box->cut_count;
    const term_range result = term->type == TERM_REAL ? unknown : operator_bounds(box, term);
    if (result.low == result.high)
        box->cut_count = earlier_cuts;
    return result;
}

term_verdict term_decide(term_box *box, const onus_term *condition)
{
    const term_range result = bounds(box, condition);
    return result.low != result.high ? TERM_OPEN : result.low == 0 ? TERM_NEVER : TERM_ALWAYS;
}
