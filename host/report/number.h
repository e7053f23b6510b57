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

/** A value from 0 to 1 for people: with that many places, or as "2.4e-09" if it would vanish. */
onus_numeral onus_decimal(double value, int places);

/** "[0.1660, 0.1674]", rounded outwards so that it still holds what the interval holds. */
onus_numeral onus_interval(double low, double high, int places);

#endif
