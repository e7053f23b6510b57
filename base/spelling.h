/* spelling.h: finds the name that a typo was meant to be. Allocates nothing and cannot fail. */
#ifndef ONUS_BASE_SPELLING_H
#define ONUS_BASE_SPELLING_H

#include <stddef.h>

/** Start with `{.typo = name}`. Both strings are borrowed. */
typedef struct onus_spelling {
    const char *typo;
    const char *nearest; /* NULL while nothing is near enough. */
    size_t distance;
    char hint[160];
} onus_spelling;

/** Considers one more name. Takes time quadratic in its length; long names are passed over. */
void onus_spelling_offer(onus_spelling *spelling, const char *name);

/** "; did you mean 'NAME'?" to end a message with, or "". It lives in `spelling`. */
const char *onus_spelling_hint(onus_spelling *spelling);

#endif
