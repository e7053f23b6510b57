#include "shapley/rational.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_EXPONENT_DIGITS = 4, SPARE_BYTES = 64 << 10, TEMPORARIES = 64 };

static const char digits[] = "0123456789";

size_t onus_reserve_numbers(onus_context *context, size_t bits)
{
    const size_t bytes = SPARE_BYTES + TEMPORARIES * (bits / 8);
    return onus_charge_checked(context, bytes) ? bytes : 0;
}

bool onus_exact_values(onus_pool *pool, onus_values *values, uint32_t actor_count)
{
    values->accuracy = ONUS_EXACT;
    values->exact = ONUS_NEW(pool, char *, actor_count);
    for (uint32_t actor = 0; values->exact != NULL && actor < actor_count; actor++)
        values->exact[actor] = "0";
    return values->exact != NULL && onus_values_allocate(pool, values, actor_count);
}

/* mpq_get_d() rounds towards 0. */
static double nearest_double(mpq_srcptr value)
{
    const double below = mpq_get_d(value);
    const double above = nextafter(below, INFINITY);
    mpq_t middle;
    mpq_t other;
    mpq_inits(middle, other, NULL);
    mpq_set_d(middle, below);
    mpq_set_d(other, above);
    mpq_add(middle, middle, other);
    mpq_div_2exp(middle, middle, 1);
    const bool round_up = mpq_cmp(value, middle) > 0;
    mpq_clears(middle, other, NULL);
    return round_up ? above : below;
}

bool onus_set_exact(onus_pool *pool, onus_values *values, uint32_t actor, mpq_srcptr value)
{
    char *text =
        ONUS_NEW(pool, char,
                 mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) + 3);
    if (text == NULL)
        return false;
    values->exact[actor] = mpq_get_str(text, 10, value);
    values->value[actor] = values->low[actor] = values->high[actor] = nearest_double(value);
    return true;
}

bool onus_is_fraction(const char *text)
{
    if (strlen(text) > ONUS_MAX_FRACTION_LENGTH)
        return false;
    size_t count = strspn(text, digits);
    text += count;
    if (*text == '/')
        return count > 0 && text[1 + strspn(text + 1, digits)] == '\0' &&
               text[1 + strspn(text + 1, "0")] != '\0';
    if (*text == '.') {
        count += strspn(text + 1, digits);
        text += 1 + strspn(text + 1, digits);
    }
    if (*text == 'e' || *text == 'E') {
        text += text[1] == '-' || text[1] == '+' ? 2 : 1;
        const size_t length = strspn(text, digits);
        count = length == 0 || length > MAX_EXPONENT_DIGITS ? 0 : count;
        text += length;
    }
    return count > 0 && *text == '\0';
}

size_t onus_fraction_bits(const char *text)
{
    return 4 * (strlen(text) + (strpbrk(text, "eE") == NULL ? 0 : 10000));
}

void onus_read_fraction(mpq_ptr number, const char *text)
{
    if (strchr(text, '/') != NULL) {
        mpq_set_str(number, text, 10);
        mpq_canonicalize(number);
        return;
    }
    mpq_set_ui(number, 0, 1);
    long exponent = 0;
    for (bool after_point = false; *text != '\0' && *text != 'e' && *text != 'E'; text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        mpz_mul_ui(mpq_numref(number), mpq_numref(number), 10);
        mpz_add_ui(mpq_numref(number), mpq_numref(number), (unsigned long)(*text - '0'));
        exponent -= after_point;
    }
    exponent += *text == '\0' ? 0 : strtol(text + 1, NULL, 10);
    mpz_ui_pow_ui(mpq_denref(number), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(number), mpq_numref(number), mpq_denref(number));
        mpz_set_ui(mpq_denref(number), 1);
    }
    mpq_canonicalize(number);
}

/* The left side is the sum of a text and a double. */
static bool compare(onus_context *context, const char *left, double addend, const char *right,
                    int *order)
{
    const size_t reserved =
        onus_reserve_numbers(context, onus_fraction_bits(left) + onus_fraction_bits(right));
    if (reserved == 0)
        return false;
    mpq_t first;
    mpq_t second;
    mpq_inits(first, second, NULL);
    onus_read_fraction(first, left);
    mpq_set_d(second, addend);
    mpq_add(first, first, second);
    onus_read_fraction(second, right);
    *order = mpq_cmp(first, second);
    mpq_clears(first, second, NULL);
    onus_refund(context, reserved);
    return true;
}

bool onus_compare_fractions(onus_context *context, const char *left, const char *right, int *order)
{
    return compare(context, left, 0, right, order);
}

bool onus_compare_to_fraction(onus_context *context, double left, const char *right, int *order)
{
    return compare(context, "0", left, right, order);
}

void onus_coalition_weight(mpq_ptr weight, onus_index index, uint32_t inside, uint32_t outside)
{
    const unsigned long others = (unsigned long)inside + outside;
    mpq_set_ui(weight, 1, 1);
    if (index == ONUS_BANZHAF) {
        mpq_div_2exp(weight, weight, others);
        return;
    }
    /* inside! outside! / (others + 1)! */
    mpz_bin_uiui(mpq_denref(weight), others, inside);
    mpz_mul_ui(mpq_denref(weight), mpq_denref(weight), others + 1);
}
