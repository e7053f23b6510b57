#include "shapley/symbolic/field.h"

#include <stdbool.h>

uint32_t onus_power(uint32_t base, uint32_t exponent, uint32_t prime)
{
    uint32_t power = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            power = onus_multiply(power, base, prime);
        base = onus_multiply(base, base, prime);
    }
    return power;
}

static bool is_strong_probable_prime(uint32_t number, uint32_t base)
{
    const int twos = __builtin_ctz(number - 1);
    uint32_t power = onus_power(base, (number - 1) >> twos, number);
    if (power == 1)
        return true;
    for (int step = 1; step < twos && power != number - 1; step++)
        power = onus_multiply(power, power, number);
    return power == number - 1;
}

uint32_t onus_prime_below(uint32_t bound, uint32_t order)
{
    /* No composite number below 2^32 passes the test for all of these three bases. */
    for (uint32_t number = (bound - 2) / order * order + 1; number > UINT32_C(1) << ONUS_PRIME_BITS;
         number -= order)
        if (number % 2 == 1 && is_strong_probable_prime(number, 2) &&
            is_strong_probable_prime(number, 7) && is_strong_probable_prime(number, 61))
            return number;
    return 0;
}

uint32_t onus_root_of_unity(uint32_t order, uint32_t prime)
{
    for (uint32_t base = 2;; base++) {
        const uint32_t root = onus_power(base, (prime - 1) / order, prime);
        uint32_t period = 1;
        for (uint32_t power = root; power != 1; period++)
            power = onus_multiply(power, root, prime);
        if (period == order)
            return root;
    }
}
