#include "base/hash.h"
#include "frontends/formats/input/weights.h"
#include "tests/support/runner.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool reads_as(const char *text, onus_weight_kind kind, double value)
{
    onus_branch_weight weight;
    return onus_parse_weight(onus_word_of(text), &weight) && weight.kind == kind &&
           fabs(weight.value - value) <= value * 1e-15;
}

TEST(weights_come_in_every_spelling)
{
    CU_ASSERT(reads_as(".5", ONUS_WEIGHTS_NUMERIC, 0.5));
    CU_ASSERT(reads_as("1.0E-7", ONUS_WEIGHTS_NUMERIC, 1e-7));
    CU_ASSERT(reads_as("0,125", ONUS_WEIGHTS_NUMERIC, 0.125));
    CU_ASSERT(reads_as("0.000", ONUS_WEIGHTS_NUMERIC, 0));
    CU_ASSERT(reads_as("1/3", ONUS_WEIGHTS_NUMERIC, 1.0 / 3));
    CU_ASSERT(reads_as("(1)/(4)", ONUS_WEIGHTS_NUMERIC, 0.25));
    CU_ASSERT(reads_as("(1/5, 2/5]", ONUS_WEIGHTS_INTERVAL, 0.4));
    CU_ASSERT(reads_as("[0,0]", ONUS_WEIGHTS_INTERVAL, 0));
    CU_ASSERT(reads_as("1/p^2 - 0.5*q_1", ONUS_WEIGHTS_PARAMETRIC, 1));
}

TEST(a_tiny_weight_stays_above_zero)
{
    CU_ASSERT(reads_as("1e-400", ONUS_WEIGHTS_NUMERIC, DBL_MIN));
    CU_ASSERT(reads_as(onus_format(pool, "1/1%06000d", 0), ONUS_WEIGHTS_NUMERIC, DBL_MIN));
    CU_ASSERT(reads_as(onus_format(pool, "3%06000d/4%06000d", 0, 0), ONUS_WEIGHTS_NUMERIC, 0.75));
}

TEST(what_is_no_weight_is_refused)
{
    static const char *const texts[] = {"",      "-0.5",  "1/0",  "NaN",   "Infinity",
                                        "1e999", "0.5x",  "1e",   "1,500", "[0.4,0.2]",
                                        "[0.2,", "0.5.5", "0x10", "1 2",   "p?"};
    onus_branch_weight weight;
    for (size_t at = 0; at < ONUS_COUNT_OF(texts); at++)
        CHECK_TEXT(onus_parse_weight(onus_word_of(texts[at]), &weight) ? "read" : texts[at],
                   texts[at]);
}

TEST(decimals_round_as_strtod_does)
{
    uint64_t seed = 1;
    size_t differences = 0;
    for (int round = 0; round < 20000; round++) {
        char text[64];
        (void)snprintf(text, sizeof text, "%.*g", 1 + round % 20,
                       ldexp((double)onus_random(&seed), -50 - round % 41));
        onus_branch_weight weight;
        differences +=
            !onus_parse_weight(onus_word_of(text), &weight) || weight.value != strtod(text, NULL);
    }
    CU_ASSERT_EQUAL(differences, 0);
}
