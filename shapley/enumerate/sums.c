#include "shapley/enumerate/sums.h"

#include "shapley/enumerate/brackets.h"
#include "shapley/enumerate/enumerate.h"

#include <float.h>
#include <math.h>

/* More than rounding can add to a sum of 32 weighted gains, relatively. */
static const double rounding = 32 * DBL_EPSILON;

/* A sum of utilities, with the carry done. */
typedef struct sum {
    int64_t upper, lower;
} sum;

static sum read_sum(uint64_t upper, uint64_t lower)
{
    return (sum){(int64_t)(upper + lower / ONUS_DIGIT_BASE), (int64_t)(lower % ONUS_DIGIT_BASE)};
}

/* Only the result is rounded, so its sign is right. */
static double subtract(sum left, sum right)
{
    return ((double)(left.upper - right.upper) * ONUS_DIGIT_BASE +
            (double)(left.lower - right.lower)) /
           (double)ONUS_FIXED_ONE;
}

/* Over the coalitions of that size with the actor; `end` is the upper digit's index. */
static sum sum_with(const onus_tally *tally, uint32_t actor, uint32_t size, size_t end)
{
    const uint64_t *own = tally->counts + onus_sums_at(tally->actor_count, actor, size) + end;
    return read_sum(own[0], own[1]);
}

static sum sum_without(const onus_tally *tally, uint32_t actor, uint32_t size, size_t end)
{
    const uint32_t actors = tally->actor_count;
    const uint64_t *own = tally->counts + onus_sums_at(actors, actor, size) + end;
    const uint64_t *all = tally->counts + onus_sums_at(actors, actors, size) + end;
    return read_sum(all[0] - own[0], all[1] - own[1]);
}

static bool sums_are_possible(const onus_tally *tally)
{
    const uint32_t actors = tally->actor_count;
    if (tally->samples != UINT64_C(1) << actors)
        return false;
    for (uint32_t size = 0; size <= actors; size++) {
        for (size_t digit = 0; digit < ONUS_SUM_DIGITS; digit++) {
            const uint64_t all = tally->counts[onus_sums_at(actors, actors, size) + digit];
            if (all > onus_ways(actors, size) * ONUS_DIGIT_BASE)
                return false;
            /* Each coalition is counted once for each of its members. */
            uint64_t left = all * size;
            for (uint32_t actor = 0; actor < actors; actor++) {
                const uint64_t own = tally->counts[onus_sums_at(actors, actor, size) + digit];
                if (own > all)
                    return false;
                left -= own;
            }
            if (left != 0)
                return false;
        }
    }
    return true;
}

static void weigh_actor(const onus_tally *tally, uint32_t actor, int exponent, onus_values *values)
{
    const uint32_t actors = tally->actor_count;
    double low = 0;
    double high = 0;
    for (uint32_t size = 0; size < actors; size++) {
        const double pairs =
            (double)(tally->index == ONUS_BANZHAF ? UINT64_C(1) << (actors - 1)
                                                  : actors * onus_ways(actors - 1, size));
        const double least = subtract(sum_with(tally, actor, size + 1, ONUS_LOW_UPPER),
                                      sum_without(tally, actor, size, ONUS_HIGH_UPPER));
        const double most = subtract(sum_with(tally, actor, size + 1, ONUS_HIGH_UPPER),
                                     sum_without(tally, actor, size, ONUS_LOW_UPPER));
        low += fmax(least, 0) / pairs; /* No actor does harm. */
        high += fmax(most, 0) / pairs;
    }
    values->low[actor] = ldexp(low * (1 - rounding), exponent);
    values->high[actor] = ldexp(fmin(high * (1 + rounding), 1), exponent);
    /* An actor that may have no part in it is not shown as having one. */
    values->value[actor] = low > 0 ? ldexp(fmin((low + high) / 2, 1), exponent) : 0;
}

/* Fills in the counts of a yes-or-no game's winners, and says whether all outcomes are known. */
static bool count_winners(const onus_tally *tally, onus_tally *winners)
{
    for (size_t at = 0; at < winners->length; at++) {
        const uint64_t *sums = tally->counts + at * ONUS_SUM_DIGITS;
        if (sums[ONUS_LOW_UPPER] != sums[ONUS_HIGH_UPPER])
            return false;
        winners->counts[at] = sums[ONUS_LOW_UPPER] / ONUS_DIGIT_BASE;
    }
    return true;
}

bool onus_weigh_sums(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    enum { ROWS = ONUS_MAX_BRACKETED_ACTORS + 1 };
    const uint32_t count = tally->actor_count;
    onus_trailer trailer;
    if (count >= ROWS || !onus_read_trailer(tally, onus_sums_at(count, count + 1, 0), &trailer) ||
        !sums_are_possible(tally))
        return onus_reject_tally(pool->context);
    onus_tally winners = {ONUS_TALLY_WINNERS, tally->index, count,
                          .length = (size_t)(count + 1) * (count + 1),
                          .counts = (uint64_t[ROWS * ROWS]){0}};
    const bool exact = trailer.yes_or_no && count_winners(tally, &winners);
    *values = (onus_values){.engine = ONUS_ENUMERATE, .accuracy = ONUS_BRACKETED};
    if (exact ? !onus_weigh_winners(pool, &winners, values)
              : !onus_values_allocate(pool, values, count))
        return false;
    values->tied = trailer.tied;
    for (uint32_t actor = 0; !exact && actor < count; actor++) {
        weigh_actor(tally, actor, trailer.exponent, values);
        if (values->low[actor] > values->high[actor])
            return onus_reject_tally(pool->context);
    }
    return true;
}
