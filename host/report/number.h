/* number.h: numbers as short texts, which are returned by value. Nothing here can fail. */
#ifndef ONUS_HOST_REPORT_NUMBER_H
#define ONUS_HOST_REPORT_NUMBER_H

#include <stdint.h>

typedef struct onus_numeral {
    char text[64];
} onus_numeral;

/** The shortest decimal that reads back as the same finite double. */
onus_numeral onus_shortest(double value);

/** "1,460,287". */
onus_numeral onus_grouped(uint64_t count);

/** An exact value from 0 to 1: with that many places, or as "2.4e-09" if it would vanish. */
onus_numeral onus_decimal(double value, int places);

/* The rest is for numbers of any size that are not negative: "0.25", "3e-8", "1572862", "infinite".
 * It shows at most `digits` significant ones, but for those of a whole part. */
enum { ONUS_DIGITS = 7 };

/** "[4.233334e-4, 4.233335e-4]", rounded outwards, and no finer than two digits of its width. */
onus_numeral onus_outwards(double low, double high, int digits);

/** The number in the bracket that has the fewest digits, or else its middle, rounded. */
onus_numeral onus_within(double low, double high, int digits);

/** A value with as many places as its interval gets; onus_within() if that is narrow or endless. */
onus_numeral onus_estimate(double value, double low, double high);

#endif
