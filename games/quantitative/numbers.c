#include "games/quantitative/numbers.h"

#include <limits.h>
#include <math.h>
#include <string.h>

onus_number *onus_resize_numbers(onus_pool *pool, uint32_t bits, onus_number *numbers, size_t kept,
                                 size_t count)
{
    const size_t size = onus_number_size(bits);
    numbers = onus_resize(pool, numbers, count, size);
    if (numbers == NULL || !onus_set_bytes(pool->context, onus_number_at(bits, numbers, kept), 0,
                                           (count - kept) * size))
        return NULL;
    for (size_t at = 0; bits != DBL_MANT_DIG && at < count; at++) {
        mpf_ptr number = ONUS_LONG(onus_number_at(bits, numbers, at));
        number->_mp_prec = (int)(bits / GMP_NUMB_BITS + 1);
        number->_mp_d = (mp_limb_t *)(number + 1);
    }
    return numbers;
}

void onus_number_add_multiple(uint32_t bits, onus_number *sums, onus_number *numbers, size_t count,
                              onus_number *factor, onus_number *spare)
{
    if (bits == DBL_MANT_DIG) {
        const double times = ONUS_PLAIN(factor);
        for (size_t at = 0; at < count; at++)
            ((double *)sums)[at] += times * ((double *)numbers)[at];
        return;
    }
    for (size_t at = 0; at < count; at++) {
        onus_number *sum = onus_number_at(bits, sums, at);
        onus_number_multiply(bits, spare, factor, onus_number_at(bits, numbers, at));
        onus_number_add(bits, sum, sum, spare);
    }
}

void onus_number_set_near(uint32_t bits, onus_number *result, unsigned whole, double fraction,
                          uint32_t shift)
{
    if (bits == DBL_MANT_DIG) {
        ONUS_PLAIN(result) = whole + ldexp(fraction, -(int)shift);
        return;
    }
    mpf_set_d(ONUS_LONG(result), fraction);
    mpf_div_2exp(ONUS_LONG(result), ONUS_LONG(result), shift);
    mpf_add_ui(ONUS_LONG(result), ONUS_LONG(result), whole);
}

double onus_number_read(uint32_t bits, onus_number *number)
{
    if (bits == DBL_MANT_DIG)
        return ONUS_PLAIN(number);
    long exponent = 0;
    const double fraction = mpf_get_d_2exp(&exponent, ONUS_LONG(number));
    return exponent < DBL_MIN_EXP ? 0
                                  : ldexp(fraction, exponent > INT_MAX ? INT_MAX : (int)exponent);
}
