#include "host/nightly/amount.h"

#include "host/report/report.h"

#include <gmp.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_EXPONENT_DIGITS = 3, FINE_DIGITS = 9 };

static const char digits[] = "0123456789";

bool onus_is_fraction(const char *text)
{
    const char *rest = text + strspn(text, digits);
    if (rest == text || strlen(text) > ONUS_MAX_NUMBER_BYTES)
        return false;
    return *rest == '\0' || (*rest == '/' && rest[1 + strspn(rest + 1, digits)] == '\0' &&
                             rest[1 + strspn(rest + 1, "0")] != '\0');
}

/* Appends "0.25" as "025/100"; nothing if the text is not a decimal. */
static void write_as_fraction(onus_text *fraction, const char *text)
{
    const size_t whole = strspn(text, digits);
    const char *decimals = text + whole + (text[whole] == '.');
    const size_t places = strspn(decimals, digits);
    const char *rest = decimals + places;
    long exponent = 0;
    if (*rest == 'e' || *rest == 'E') {
        const char *number = rest + 1 + (rest[1] == '-' || rest[1] == '+');
        const size_t length = strspn(number, digits);
        if (length == 0 || length > MOST_EXPONENT_DIGITS)
            return;
        exponent = strtol(rest + 1, NULL, 10);
        rest = number + length;
    }
    if (*rest != '\0' || whole + places == 0)
        return;
    onus_text_append(fraction, text, whole);
    onus_text_append(fraction, decimals, places);
    for (exponent -= (long)places; exponent > 0; exponent--)
        onus_text_add(fraction, "0");
    for (onus_text_add(fraction, "/1"); exponent < 0; exponent++)
        onus_text_add(fraction, "0");
}

bool onus_read_amount(onus_pool *pool, const char *what, const char *text, onus_amount *amount)
{
    onus_text fraction = onus_text_open(pool);
    if (strchr(text, '/') != NULL)
        onus_text_add(&fraction, text);
    else
        write_as_fraction(&fraction, text);
    *amount = (onus_amount){.exact = onus_text_finish(&fraction)};
    if (amount->exact == NULL)
        return false;
    return onus_is_fraction(amount->exact) ||
           ONUS_FAIL(pool->context, ONUS_INVALID,
                     "%s must be a number from 0 up, such as 1/2 or 0.25, not '%s'", what, text);
}

static bool is_infinite(const onus_amount *amount, onus_end end)
{
    return amount->exact == NULL && isinf(end == ONUS_HIGH ? amount->high : amount->low);
}

static void open_end(mpq_t number, const onus_amount *amount, onus_end end)
{
    mpq_init(number);
    if (amount->exact == NULL) {
        mpq_set_d(number, end == ONUS_HIGH ? amount->high : amount->low);
        return;
    }
    mpq_set_str(number, amount->exact, 10);
    mpq_canonicalize(number);
}

int onus_compare_ends(const onus_amount *left, onus_end left_end, const onus_amount *right,
                      onus_end right_end, const char *margin)
{
    if (is_infinite(left, left_end) || is_infinite(right, right_end))
        return is_infinite(left, left_end) - is_infinite(right, right_end);
    mpq_t minuend;
    mpq_t subtrahend;
    mpq_t allowed;
    open_end(minuend, left, left_end);
    open_end(subtrahend, right, right_end);
    open_end(allowed, &(onus_amount){.exact = margin}, ONUS_LOW);
    mpq_sub(minuend, minuend, subtrahend);
    const int order = mpq_cmp(minuend, allowed);
    mpq_clears(minuend, subtrahend, allowed, NULL);
    return (order > 0) - (order < 0);
}

bool onus_exceeds(const onus_amount *left, const onus_amount *right, const char *margin)
{
    return onus_compare_ends(left, ONUS_LOW, right, ONUS_HIGH, margin) > 0;
}

char *onus_describe_amount(onus_pool *pool, const onus_amount *amount)
{
    if (amount->exact != NULL && onus_is_legible(amount->exact))
        return onus_format(pool, "%s", amount->exact);
    if (amount->exact != NULL)
        return onus_format(pool, "%.*g", FINE_DIGITS, amount->value);
    if (amount->low == amount->high)
        return onus_describe_bracket(
            pool, &(Onus__Bracket){.low = amount->low, .high = amount->high}, ONUS_DIGITS);
    const onus_numeral value = onus_estimate(amount->value, amount->low, amount->high);
    return onus_format(pool, "~%s %s", value.text,
                       onus_outwards(amount->low, amount->high, ONUS_DIGITS).text);
}
