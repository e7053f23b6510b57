#include "host/report/number.h"

#include <assert.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

onus_numeral onus_shortest(double value)
{
    onus_numeral numeral;
    /* %g drops trailing zeros, so whatever fits in DBL_DIG digits comes out shortest at once. */
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, value);
        if (strtod(numeral.text, NULL) == value)
            break;
    }
    return numeral;
}

onus_numeral onus_grouped(uint64_t count)
{
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    onus_numeral numeral = {""};
    char *end = numeral.text;
    for (int at = 0; at < length; at++) {
        if (at > 0 && (length - at) % 3 == 0)
            *end++ = ',';
        *end++ = digits[at];
    }
    return numeral;
}

onus_numeral onus_decimal(double value, int places)
{
    onus_numeral numeral;
    if (value > 0 && value < pow(10, -places))
        (void)snprintf(numeral.text, sizeof numeral.text, "%.1e", value);
    else
        (void)snprintf(numeral.text, sizeof numeral.text, "%.*f", places, value);
    return numeral;
}

enum { LEAST_PLAIN_POWER = -3, MOST_PLAIN_POWER = 14 };

/* The relative width up to which a bracket gives its number digits to spare. */
static const double narrow = 1e-4;

/* How the numbers of one bracket are written. */
typedef struct notation {
    int power;  /* Of the last digit. */
    bool plain; /* Without an exponent. */
} notation;

static onus_numeral spell(uint64_t count, notation notation)
{
    static const char zeros[] = "00000000000000000000";
    for (; count % 10 == 0 && count > 0; count /= 10)
        notation.power++;
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    const int leading = count == 0 ? 0 : length - 1 + notation.power;
    onus_numeral numeral;
    char *text = numeral.text;
    if (!notation.plain && count > 0)
        (void)snprintf(text, sizeof numeral, "%c%s%se%d", *digits, length > 1 ? "." : "",
                       digits + 1, leading);
    else if (leading < 0)
        (void)snprintf(text, sizeof numeral, "0.%.*s%s", -leading - 1, zeros, digits);
    else if (leading + 1 >= length)
        (void)snprintf(text, sizeof numeral, "%s%.*s", digits, leading + 1 - length, zeros);
    else
        (void)snprintf(text, sizeof numeral, "%.*s.%s", leading + 1, digits, digits + leading + 1);
    return numeral;
}

/* The nearest number; with a `side` of -1 or 1, the nearest that does not read back as above or
 * below the value. */
static onus_numeral round_to(double value, notation notation, int side)
{
    if (isinf(value))
        return (onus_numeral){"infinite"};
    const uint64_t count = value > 0 ? (uint64_t)roundl(value / powl(10, notation.power)) : 0;
    const onus_numeral nearest = spell(count, notation);
    const double error = strtod(nearest.text, NULL) - fmax(value, 0);
    if (side < 0 ? error > 0 : side > 0 && error < 0)
        return spell(side < 0 ? count - 1 : count + 1, notation);
    return nearest;
}

static int leading_power(double value)
{
    return value > 0 && isfinite(value) ? (int)floor(log10(value)) : 0;
}

static notation notation_for(double low, double high, int digits)
{
    assert(digits <= DBL_DIG);
    const int leading = leading_power(isfinite(high) ? high : low);
    const bool plain = leading >= LEAST_PLAIN_POWER && leading <= MOST_PLAIN_POWER;
    const int by_digits = plain && leading >= digits ? 0 : leading + 1 - digits;
    const int by_width = high > low && isfinite(high) ? leading_power(high - low) - 1 : by_digits;
    return (notation){by_width > by_digits ? by_width : by_digits, plain};
}

onus_numeral onus_outwards(double low, double high, int digits)
{
    const notation notation = notation_for(low, high, digits);
    onus_numeral numeral;
    (void)snprintf(numeral.text, sizeof numeral.text, "[%.28s, %.28s]",
                   round_to(low, notation, -1).text, round_to(high, notation, 1).text);
    return numeral;
}

onus_numeral onus_within(double low, double high, int digits)
{
    const double middle = isfinite(high) ? low + (high - low) / 2 : low;
    const notation finest = notation_for(low, high, digits);
    for (int power = leading_power(middle) + 2; power > finest.power && isfinite(high); power--) {
        const onus_numeral numeral = round_to(middle, (notation){power, finest.plain}, 0);
        const double value = strtod(numeral.text, NULL);
        if (value >= low && value <= high)
            return numeral;
    }
    return round_to(middle, finest, 0);
}

onus_numeral onus_estimate(double value, double low, double high)
{
    if (high - low <= narrow * high)
        return onus_within(low, high, ONUS_DIGITS);
    const notation notation = notation_for(low, high, ONUS_DIGITS);
    value = fmin(fmax(value, low), high); /* A file may say anything. */
    onus_numeral numeral = round_to(value, notation, 0);
    if (notation.power < 0 && notation.plain) /* With its trailing zeros. */
        (void)snprintf(numeral.text, sizeof numeral.text, "%.*f", -notation.power, value);
    return numeral;
}
