/* numbers.h: one arithmetic for doubles and for longer numbers, so that one algorithm serves both.
 *
 * The longer ones are GMP's floats with their digits in a pool, since GMP aborts if it runs out of
 * memory. Up to ONUS_MOST_BITS its operations keep their temporaries on the stack. Each is off by
 * a relative 2^(1-bits) at most, and none underflows. */
#ifndef ONUS_GAMES_QUANTITATIVE_NUMBERS_H
#define ONUS_GAMES_QUANTITATIVE_NUMBERS_H

#include "base/pool.h"

#include <float.h>
#include <gmp.h>

/** A number's `bits` are DBL_MANT_DIG for a double, or a multiple of 64. */
enum { ONUS_FEWEST_LONG_BITS = 128, ONUS_MOST_BITS = 8192 };

/** Only pointers to it are used, to one number or to an array. */
typedef struct onus_number onus_number;

#define ONUS_PLAIN(number) (*(double *)(number))
#define ONUS_LONG(number) ((mpf_ptr)(number))

/** With this and a constant DBL_MANT_DIG for `bits`, a function is as fast as one for doubles. */
#define ONUS_GENERIC static inline __attribute__((always_inline))
#define ONUS_FOR_BITS(function, bits, ...)                                                         \
    ((bits) == DBL_MANT_DIG ? function(DBL_MANT_DIG, __VA_ARGS__) : function((bits), __VA_ARGS__))

/** As "Float Internals" in GMP's manual lays them out: the precision has a limb to spare, as the
 *  highest may be nearly empty, and the storage has another for a carry. */
ONUS_GENERIC size_t onus_number_size(uint32_t bits)
{
    return bits == DBL_MANT_DIG ? sizeof(double)
                                : sizeof(mpf_t) + (bits / GMP_NUMB_BITS + 2) * sizeof(mp_limb_t);
}

ONUS_GENERIC onus_number *onus_number_at(uint32_t bits, onus_number *numbers, size_t index)
{
    return (onus_number *)((char *)numbers + index * onus_number_size(bits));
}

/** Resizes an array of this pool, or NULL. The first `kept` numbers stay, and the others are 0. */
onus_number *onus_resize_numbers(onus_pool *pool, uint32_t bits, onus_number *numbers, size_t kept,
                                 size_t count);

/** What an operation costs, in the units of effort.h. */
ONUS_GENERIC uint64_t onus_operation_work(uint32_t bits)
{
    const uint64_t words = bits / 64;
    return bits == DBL_MANT_DIG ? 1 : 12 + words + words * words / 8;
}

ONUS_GENERIC void onus_number_set(uint32_t bits, onus_number *result, double value)
{
    if (bits == DBL_MANT_DIG)
        ONUS_PLAIN(result) = value;
    else
        mpf_set_d(ONUS_LONG(result), value);
}

ONUS_GENERIC void onus_number_copy(uint32_t bits, onus_number *result, onus_number *value)
{
    if (bits == DBL_MANT_DIG)
        ONUS_PLAIN(result) = ONUS_PLAIN(value);
    else
        mpf_set(ONUS_LONG(result), ONUS_LONG(value));
}

#define ONUS_DEFINE_OPERATION(name, operator, function)                                            \
    ONUS_GENERIC void name(uint32_t bits, onus_number *result, onus_number *left,                  \
                           onus_number *right)                                                     \
    {                                                                                              \
        if (bits == DBL_MANT_DIG)                                                                  \
            ONUS_PLAIN(result) = ONUS_PLAIN(left) operator ONUS_PLAIN(right);                      \
        else                                                                                       \
            function(ONUS_LONG(result), ONUS_LONG(left), ONUS_LONG(right));                        \
    }

ONUS_DEFINE_OPERATION(onus_number_add, +, mpf_add)
ONUS_DEFINE_OPERATION(onus_number_subtract, -, mpf_sub)
ONUS_DEFINE_OPERATION(onus_number_multiply, *, mpf_mul)
ONUS_DEFINE_OPERATION(onus_number_divide, /, mpf_div)

ONUS_GENERIC bool onus_number_less(uint32_t bits, onus_number *left, onus_number *right)
{
    return bits == DBL_MANT_DIG ? ONUS_PLAIN(left) < ONUS_PLAIN(right)
                                : mpf_cmp(ONUS_LONG(left), ONUS_LONG(right)) < 0;
}

ONUS_GENERIC bool onus_number_positive(uint32_t bits, onus_number *number)
{
    return bits == DBL_MANT_DIG ? ONUS_PLAIN(number) > DBL_MIN : mpf_sgn(ONUS_LONG(number)) > 0;
}

/** Adds `factor` times each of `count` numbers to as many others. `spare` is overwritten. */
void onus_number_add_multiple(uint32_t bits, onus_number *sums, onus_number *numbers, size_t count,
                              onus_number *factor, onus_number *spare);

/** Sets a number to `whole` + `fraction` * 2^-shift. */
void onus_number_set_near(uint32_t bits, onus_number *result, unsigned whole, double fraction,
                          uint32_t shift);

/** A double within an epsilon of a number; 0 or an infinity if there is none. */
double onus_number_read(uint32_t bits, onus_number *number);

#endif
