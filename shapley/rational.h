/* rational.h: exact fractions, through GMP.
 *
 * GMP aborts when it runs out of memory. So its numbers are only ever temporaries of a bounded
 * size, for which onus_reserve_numbers() has found room; what is kept is text in a pool. */
#ifndef ONUS_SHAPLEY_RATIONAL_H
#define ONUS_SHAPLEY_RATIONAL_H

#include "shapley/values.h"

#include <gmp.h>

enum { ONUS_MAX_FRACTION_LENGTH = 100000 };

/** Charges the budget for a few dozen numbers of that many bits. Returns the bytes to refund when
 *  they are cleared, or 0 on failure. */
size_t onus_reserve_numbers(onus_context *context, size_t bits);

/** Allocates exact values, which are all 0. */
bool onus_exact_values(onus_pool *pool, onus_values *values, uint32_t actor_count);

/** Sets one actor's value, as text and as the nearest double. */
bool onus_set_exact(onus_pool *pool, onus_values *values, uint32_t actor, mpq_srcptr value);

/** Whether the text spells a number like "2/3", "1", "0.25" or "1e-3", with no sign. */
bool onus_is_fraction(const char *text);

/** Reads such a text into an initialised number, which needs at most onus_fraction_bits(). */
void onus_read_fraction(mpq_ptr number, const char *text);
size_t onus_fraction_bits(const char *text);

/** Sets `*order` below, at or above 0 as the fraction `left` is below, at or above `right`. */
bool onus_compare_fractions(onus_context *context, const char *left, const char *right, int *order);

/** Likewise for a finite double on the left. */
bool onus_compare_to_fraction(onus_context *context, double left, const char *right, int *order);

/** The probability that `inside` given actors are in the coalition that an actor joins, and
 *  `outside` others are not. Needs two bits per actor. */
void onus_coalition_weight(mpq_ptr weight, onus_index index, uint32_t inside, uint32_t outside);

#endif
