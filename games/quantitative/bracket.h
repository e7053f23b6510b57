/* bracket.h: two numbers between which a third certainly lies, rounding included. */
#ifndef ONUS_GAMES_QUANTITATIVE_BRACKET_H
#define ONUS_GAMES_QUANTITATIVE_BRACKET_H

/** Neither end is negative. An infinite number has both infinite. */
typedef struct onus_bracket {
    double low, high;
} onus_bracket;

#endif
