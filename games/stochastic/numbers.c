#include "games/stochastic/numbers.h"

#include <float.h>

mpf_t *onus_new_numbers(onus_pool *pool, size_t count, uint32_t bits)
{
    /* As "Float Internals" in GMP's manual lays them out: the precision has a limb to spare, as
     * the highest may be nearly empty, and the storage has another for a carry. */
    const size_t precision = bits / GMP_NUMB_BITS + 1;
    mpf_t *numbers =
        onus_allocate(pool, count, sizeof(mpf_t) + (precision + 1) * sizeof(mp_limb_t));
    if (numbers == NULL)
        return NULL;
    mp_limb_t *limbs = (mp_limb_t *)(numbers + count);
    for (size_t at = 0; at < count; at++) {
        numbers[at]->_mp_prec = (int)precision;
        numbers[at]->_mp_d = limbs + at * (precision + 1);
        if (!onus_tick(pool->context, at))
            return NULL;
    }
    return numbers;
}

void onus_set_probability(mpf_ptr number, double probability)
{
    mpf_set_d(number, probability > 0 ? probability : DBL_TRUE_MIN);
}

void onus_shrink(mpf_ptr number, uint32_t bits, mpf_ptr spare)
{
    mpf_div_2exp(spare, number, bits);
    mpf_sub(number, number, spare);
}

double onus_round_down(mpf_srcptr number)
{
    return mpf_cmp_d(number, DBL_MIN) < 0 ? 0 : mpf_get_d(number);
}
