/* weights.h: reads probabilities and rates as Storm and PRISM write them. */
#ifndef ONUS_FRONTENDS_FORMATS_INPUT_WEIGHTS_H
#define ONUS_FRONTENDS_FORMATS_INPUT_WEIGHTS_H

#include "frontends/formats/input/words.h"
#include "model/model.h"

typedef struct onus_branch_weight {
    onus_weight_kind kind;
    double value; /* Finite, and 0 only if the branch is impossible. Of an interval, its top. */
} onus_branch_weight;

/** Reads a decimal, a fraction of any length, an interval or an expression over parameters.
 *  False for anything else and for a negative number; nothing is recorded. The word must be
 *  followed by a blank, a colon or the end of its line. */
bool onus_parse_weight(onus_word word, onus_branch_weight *weight);

/** Reads a decimal or a fraction, which may be negative; NAN for anything else. */
double onus_parse_reward(onus_word word);

/** `value` times `base` to the `exponent`, but not 0 unless `value` is. */
double onus_scaled_weight(double value, double base, double exponent);

#endif
