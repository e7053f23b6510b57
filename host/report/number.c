#include "host/report/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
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

onus_numeral onus_interval(double low, double high, int places)
{
    const double scale = pow(10, places);
    onus_numeral numeral;
    (void)snprintf(numeral.text, sizeof numeral.text, "[%.*f, %.*f]", places,
                   floor(low * scale) / scale, places, ceil(high * scale) / scale);
    return numeral;
}
