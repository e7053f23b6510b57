#include "frontends/formats/input/weights.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* A run of digits, worth `leading` times 10 to the number of those `dropped` after it. */
typedef struct digits {
    uint64_t leading;
    size_t count, dropped;
} digits;

static void take_digits(const char **cursor, digits *run)
{
    const uint64_t full = UINT64_MAX / 10 - 1;
    for (; onus_is_digit(**cursor); ++*cursor, run->count++) {
        if (run->leading < full)
            run->leading = 10 * run->leading + (uint64_t)(**cursor - '0');
        else
            run->dropped++;
    }
}

double onus_scaled_weight(double value, double base, double exponent)
{
    if (value == 0 || exponent == 0)
        return value;
    const double scaled = (double)(value * powl(base, exponent));
    return fabs(scaled) < DBL_MIN ? copysign(DBL_MIN, value) : scaled;
}

static bool take_denominator(const char **cursor, digits numerator, double *value)
{
    digits denominator = {0};
    take_digits(cursor, &denominator);
    if (denominator.leading == 0)
        return false;
    *value = onus_scaled_weight((double)numerator.leading / (double)denominator.leading, 10,
                                (double)numerator.dropped - (double)denominator.dropped);
    return true;
}

/* Reads an unsigned decimal or fraction. Most decimals are the quotient of two exact doubles,
 * which rounds as the much slower strtod() does. */
static bool take_quantity(const char **cursor, char point, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const char *start = *cursor;
    digits run = {0};
    take_digits(cursor, &run);
    const size_t whole = run.count;
    if (whole > 0 && **cursor == '/') {
        ++*cursor;
        return take_denominator(cursor, run, value);
    }
    if (**cursor == point) {
        ++*cursor;
        take_digits(cursor, &run);
    }
    if (run.count == 0)
        return false;
    double exponent = 0;
    if ((**cursor | 0x20) == 'e') {
        char *end = NULL;
        exponent = (double)strtol(*cursor + 1, &end, 10);
        if (end == *cursor + 1 || onus_is_blank((*cursor)[1]))
            return false;
        *cursor = end;
    }
    if (exponent == 0 && run.leading >> DBL_MANT_DIG == 0 &&
        run.count - whole < ONUS_COUNT_OF(powers)) {
        *value = (double)run.leading / powers[run.count - whole];
        return true;
    }
    *value = point == '.' ? strtod(start, NULL) : 0;
    if (*value < DBL_MIN)
        *value = onus_scaled_weight((double)run.leading, 10,
                                    exponent + (double)run.dropped - (double)(run.count - whole));
    return true;
}

static bool is_quantity(onus_word word, char point, double *value)
{
    const char *cursor = word.start;
    return take_quantity(&cursor, point, value) && cursor == word.start + word.length;
}

/* A spreadsheet may have saved 0.5 as "0,5". But "1,500" can as well be a thousand times more. */
static bool is_decimal_with_comma(onus_word word, double *value)
{
    const bool grouped = word.length > 4 && word.start[word.length - 4] == ',';
    return (!grouped || word.start[0] == '0') && is_quantity(word, ',', value);
}

static bool is_interval(onus_word word, double *high)
{
    const char *cursor = word.start;
    double low = 0;
    if (!(onus_take(&cursor, '[') || onus_take(&cursor, '(')) || !take_quantity(&cursor, '.', &low))
        return false;
    cursor = onus_skip_blanks(cursor);
    if (!onus_take(&cursor, ',') || !take_quantity(&cursor, '.', high))
        return false;
    cursor = onus_skip_blanks(cursor);
    return (*cursor == ']' || *cursor == ')') && cursor + 1 == word.start + word.length &&
           low <= *high;
}

static bool names_no_number(const char *name, size_t length)
{
    return (length == 3 && strncasecmp(name, "nan", length) == 0) ||
           ((length == 3 || length == 8) && strncasecmp(name, "infinity", length) == 0);
}

/* Whether the word is made of numbers, operators and at least one name. */
static bool is_expression(onus_word word)
{
    bool named = false;
    const char *end = word.start + word.length;
    for (const char *cursor = word.start; cursor < end;) {
        const char *start = cursor;
        double number = 0;
        if (onus_is_letter(*cursor) || *cursor == '$') {
            do
                cursor++;
            while (onus_is_letter(*cursor) || onus_is_digit(*cursor));
            if (names_no_number(start, (size_t)(cursor - start)))
                return false;
            named = true;
        } else if (onus_is_digit(*cursor)) {
            /* In "1/p" the number ends early, after the slash. */
            if (take_quantity(&cursor, '.', &number) ? onus_is_letter(*cursor) : cursor[-1] != '/')
                return false;
        } else if (strchr("+-*/^() \t", *cursor++) == NULL) {
            return false;
        }
    }
    return named;
}

/* Storm prints a constant of a parametric model as "(1)/(2)". */
static bool is_bracketed_fraction(onus_word word, double *value)
{
    const char *cursor = word.start;
    double denominator = 0;
    if (!onus_take(&cursor, '(') || !take_quantity(&cursor, '.', value) ||
        !onus_starts_with(cursor, ")/("))
        return false;
    cursor += 3;
    if (!take_quantity(&cursor, '.', &denominator) || denominator == 0)
        return false;
    *value /= denominator;
    return *cursor == ')' && cursor + 1 == word.start + word.length;
}

bool onus_parse_weight(onus_word word, onus_branch_weight *weight)
{
    weight->kind = ONUS_WEIGHTS_NUMERIC;
    if (is_quantity(word, '.', &weight->value) || is_decimal_with_comma(word, &weight->value) ||
        is_bracketed_fraction(word, &weight->value))
        return isfinite(weight->value);
    weight->kind = ONUS_WEIGHTS_INTERVAL;
    if (is_interval(word, &weight->value))
        return isfinite(weight->value);
    *weight = (onus_branch_weight){ONUS_WEIGHTS_PARAMETRIC, 1};
    return is_expression(word);
}

double onus_parse_reward(onus_word word)
{
    const bool negative = word.length > 0 && word.start[0] == '-';
    const onus_word magnitude = {word.start + negative, word.length - negative};
    onus_branch_weight weight;
    if (!onus_parse_weight(magnitude, &weight) || weight.kind != ONUS_WEIGHTS_NUMERIC)
        return NAN;
    return negative ? -weight.value : weight.value;
}
