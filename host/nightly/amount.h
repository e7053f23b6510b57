/* amount.h: responsibility values as far as they are known, compared without rounding. */
#ifndef ONUS_HOST_NIGHTLY_AMOUNT_H
#define ONUS_HOST_NIGHTLY_AMOUNT_H

#include "base/text.h"

/** The limit on a number's text. It also bounds what GMP allocates. */
enum { ONUS_MAX_NUMBER_BYTES = 1000000 };

/** An exact fraction, or else an interval with the best guess inside it. Its ends may be infinite.
 */
typedef struct onus_amount {
    const char *exact; /* NULL, or one that onus_is_fraction() accepts. */
    double value, low, high;
} onus_amount;

typedef enum onus_end { ONUS_LOW, ONUS_HIGH } onus_end;

/** Whether the text is like "2/3" or "1": digits only, and not over 0. */
bool onus_is_fraction(const char *text);

/** Reads "2/3", "1", "0.25" or "1e-3" as an exact amount, which lives in the pool.
 *  For other texts it fails with ONUS_INVALID, calling the number `what`. */
bool onus_read_amount(onus_pool *pool, const char *what, const char *text, onus_amount *amount);

/** The sign of one end of `left`, minus one end of `right`, minus the fraction `margin`. */
int onus_compare_ends(const onus_amount *left, onus_end left_end, const onus_amount *right,
                      onus_end right_end, const char *margin);

/** Whether `left` is above `right` by more than `margin`, wherever in their intervals they are. */
bool onus_exceeds(const onus_amount *left, const onus_amount *right, const char *margin);

/** For people: "2/3", "0.001234" or "~0.667 [0.657, 0.678]". NULL on failure. */
char *onus_describe_amount(onus_pool *pool, const onus_amount *amount);

#endif
