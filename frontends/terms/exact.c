#include "frontends/terms/exact.h"

#include <ctype.h>
#include <gmp.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BITS = 4096, MOST_DIGITS = 400, COST_OF_AN_OPERATOR = 200 };

/* A double that is closer than this to the fraction, relatively, stays as it is. */
static const double tolerance = 0x1p-30;

typedef struct term_fraction {
    int32_t numerator_size, denominator_size; /* As in GMP, the first has the sign. */
    mp_limb_t limbs[];
} term_fraction;

/* Reads a decimal such as "12.5e-3", unless it is too long. */
static bool read_decimal(mpq_t number, const char *text)
{
    long exponent = 0;
    bool after_point = false;
    mpq_set_ui(number, 0, 1);
    for (int length = 0; isdigit((unsigned char)*text) || (*text == '.' && !after_point); text++) {
        if (++length > MOST_DIGITS)
            return false;
        if (*text != '.') {
            mpz_mul_ui(mpq_numref(number), mpq_numref(number), 10);
            mpz_add_ui(mpq_numref(number), mpq_numref(number), (unsigned long)(*text - '0'));
            exponent -= after_point;
        }
        after_point |= *text == '.';
    }
    const long shift = *text == 'e' || *text == 'E' ? strtol(text + 1, NULL, 10) : 0;
    if (shift < -MOST_DIGITS || shift > MOST_DIGITS)
        return false;
    mpz_ui_pow_ui(mpq_denref(number), 10, (unsigned long)labs(exponent + shift));
    if (exponent + shift > 0) {
        mpz_mul(mpq_numref(number), mpq_numref(number), mpq_denref(number));
        mpz_set_ui(mpq_denref(number), 1);
    }
    mpq_canonicalize(number);
    return true;
}

static bool shortest_decimal(mpq_t number, double real)
{
    char text[32] = "";
    for (int digits = 15; digits <= 17 && strtod(text, NULL) != fabs(real); digits++)
        (void)snprintf(text, sizeof text, "%.*g", digits, fabs(real));
    if (!isfinite(real) || !read_decimal(number, text))
        return false;
    if (real < 0)
        mpq_neg(number, number);
    return true;
}

static bool constant_value(mpq_t number, const onus_term *term)
{
    const term_fraction *fraction = term->fraction;
    if (fraction != NULL) {
        mpz_t part;
        mpq_set_num(number, mpz_roinit_n(part, fraction->limbs, fraction->numerator_size));
        mpq_set_den(number, mpz_roinit_n(part, fraction->limbs + abs(fraction->numerator_size),
                                         fraction->denominator_size));
        return true;
    }
    const char *text =
        term->place.source == NULL ? "" : term->place.source->text + term->place.offset;
    const bool literal = term->real > 0 && (isdigit((unsigned char)*text) || *text == '.') &&
                         strtod(text, NULL) == term->real;
    return (literal && read_decimal(number, text)) || shortest_decimal(number, term->real);
}

static size_t bits_of(const mpq_t number)
{
    return mpz_sizeinbase(mpq_numref(number), 2) + mpz_sizeinbase(mpq_denref(number), 2);
}

/* GMP truncates, but a division of two doubles rounds to nearest. */
static double rounded(const mpq_t number)
{
    if (mpz_sizeinbase(mpq_numref(number), 2) <= 53 && mpz_sizeinbase(mpq_denref(number), 2) <= 53)
        return mpz_get_d(mpq_numref(number)) / mpz_get_d(mpq_denref(number));
    return mpq_get_d(number);
}

static bool combine(term_operator operation, mpq_t left, const mpq_t right, bool inverse)
{
    const double power = operation == TERM_POWER ? rounded(right) : 0;
    if (operation == TERM_SUM) {
        (inverse ? mpq_sub : mpq_add)(left, left, right);
    } else if (operation == TERM_PRODUCT && !(inverse && mpq_sgn(right) == 0)) {
        (inverse ? mpq_div : mpq_mul)(left, left, right);
    } else if (operation == TERM_MIN || operation == TERM_MAX) {
        if ((mpq_cmp(right, left) < 0) == (operation == TERM_MIN))
            mpq_set(left, right);
    } else if (operation == TERM_POWER && mpz_cmp_ui(mpq_denref(right), 1) == 0 &&
               mpq_sgn(left) != 0 && fabs(power) * (double)bits_of(left) <= MOST_BITS) {
        mpz_pow_ui(mpq_numref(left), mpq_numref(left), (unsigned long)fabs(power));
        mpz_pow_ui(mpq_denref(left), mpq_denref(left), (unsigned long)fabs(power));
        if (power < 0)
            mpq_inv(left, left);
    } else {
        return shortest_decimal(
            left, term_combine_reals(operation, rounded(left), rounded(right), inverse));
    }
    return bits_of(left) <= MOST_BITS || shortest_decimal(left, rounded(left));
}

/* Of a term that has a value. False if it, or a part of it, is not finite. */
static bool exact_value(term_machine *machine, const onus_term *term, mpq_t number)
{
    if (!term_spend(machine, COST_OF_AN_OPERATOR))
        return false;
    if (term->type != TERM_REAL) {
        mpq_set_si(number, term_evaluate(machine, term), 1);
        return true;
    }
    if (term->operation == TERM_CONSTANT)
        return constant_value(number, term);
    if (term->operation == TERM_CASES)
        return exact_value(machine, term_selected_case(machine, term), number);
    double real = 0;
    if (term->operand_count == 0)
        return term_evaluate_real(machine, term, &real) && shortest_decimal(number, real);
    bool finite = exact_value(machine, term->operands[0].term, number);
    if (term->operands[0].inverse)
        mpq_neg(number, number);
    mpq_t next;
    mpq_init(next);
    for (uint32_t at = 1; finite && at < term->operand_count; at++)
        finite = exact_value(machine, term->operands[at].term, next) &&
                 combine(term->operation, number, next, term->operands[at].inverse);
    mpq_clear(next);
    return finite;
}

/* Returns whether there is a fraction. */
static bool mend(term_machine *machine, const onus_term *term, mpq_t number, double *value)
{
    if (!exact_value(machine, term, number))
        return false;
    const double exact = rounded(number);
    if (!(fabs(*value - exact) <= tolerance * fabs(exact)))
        *value = exact;
    return true;
}

bool term_evaluate_as_written(term_machine *machine, const onus_term *term, double *value)
{
    machine->cancelled = false;
    if (!term_evaluate_real(machine, term, value))
        return false;
    if (machine->cancelled) {
        mpq_t number;
        mpq_init(number);
        (void)mend(machine, term, number, value);
        mpq_clear(number);
    }
    return true;
}

static const term_fraction *keep(onus_pool *pool, const mpq_t number)
{
    const size_t above = mpz_size(mpq_numref(number));
    const size_t below = mpz_size(mpq_denref(number));
    term_fraction *fraction =
        onus_allocate(pool, 1, sizeof *fraction + (above + below) * sizeof(mp_limb_t));
    if (fraction == NULL)
        return NULL;
    *fraction = (term_fraction){mpq_sgn(number) * (int32_t)above, (int32_t)below};
    memcpy(fraction->limbs, mpz_limbs_read(mpq_numref(number)), above * sizeof(mp_limb_t));
    memcpy(fraction->limbs + above, mpz_limbs_read(mpq_denref(number)), below * sizeof(mp_limb_t));
    return fraction;
}

bool term_fold(onus_pool *pool, term_machine *machine, const onus_term *term, onus_term *constant)
{
    onus_term folded = {TERM_CONSTANT, constant->type, .size = 1, .place = constant->place};
    if (constant->type == TERM_REAL) {
        if (!term_evaluate_real(machine, term, &folded.real))
            return false;
        mpq_t number;
        mpq_init(number);
        folded.fraction = mend(machine, term, number, &folded.real) ? keep(pool, number) : NULL;
        mpq_clear(number);
    } else {
        folded.integer = term_evaluate(machine, term);
        if (folded.integer == TERM_NO_VALUE)
            return false;
    }
    *constant = folded;
    return pool->context->status == ONUS_OK;
}
