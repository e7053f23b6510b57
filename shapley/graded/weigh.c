#include "shapley/graded/graded.h"

#include "shapley/graded/layout.h"
#include "shapley/intervals.h"

#include <float.h>
#include <math.h>

/* More than rounding can add to a sum of 32 weighted gains, relatively, or to a level. */
static const double rounding = 32 * DBL_EPSILON;

/* A sum of probabilities, with the carry done. */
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
           ONUS_FIXED_ONE;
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
    if (tally->kind != ONUS_TALLY_GRADED || actors > ONUS_GRADED_MAX_ENUMERATED ||
        tally->samples != UINT64_C(1) << actors ||
        tally->length != onus_sums_at(actors, actors + 1, 0))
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

static bool hits_are_possible(const onus_tally *tally)
{
    if (tally->length != ONUS_HITS_AT + (size_t)tally->actor_count ||
        tally->counts[ONUS_RANGE_AT] > (uint64_t)ONUS_FIXED_ONE ||
        tally->counts[ONUS_UNDECIDED_AT] > tally->samples)
        return false;
    uint64_t left = tally->samples - tally->counts[ONUS_UNDECIDED_AT];
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        const uint64_t hits = tally->counts[ONUS_HITS_AT + actor];
        if (hits > left)
            return false;
        left -= tally->index == ONUS_SHAPLEY ? hits : 0;
    }
    return tally->index == ONUS_BANZHAF || left == 0;
}

static void weigh_sums(const onus_tally *tally, uint32_t actor, onus_values *values)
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
    values->low[actor] = low * (1 - rounding);
    values->high[actor] = fmin(high * (1 + rounding), 1);
    /* An actor that may have no part in it is not shown as having one. */
    values->value[actor] = low > 0 ? fmin((low + high) / 2, 1) : 0;
}

/* A Banzhaf value is how much more often than every second time the actor has a hit. */
static double share_to_value(const onus_tally *tally, double share)
{
    const double range = (double)tally->counts[ONUS_RANGE_AT] / ONUS_FIXED_ONE;
    return range * (tally->index == ONUS_BANZHAF ? fmax(2 * share - 1, 0) : share);
}

static void weigh_hits(const onus_tally *tally, uint32_t actor, onus_values *values)
{
    const double samples = fmax((double)tally->samples, 1);
    const double fewest = (double)tally->counts[ONUS_HITS_AT + actor] / samples;
    const double most = fmin(fewest + (double)tally->counts[ONUS_UNDECIDED_AT] / samples, 1);
    const double low = onus_confidence_interval(fewest, tally->samples, tally->actor_count).low;
    const double high = onus_confidence_interval(most, tally->samples, tally->actor_count).high;
    values->low[actor] = fmax(share_to_value(tally, low) - rounding, 0);
    values->high[actor] = fmin(share_to_value(tally, high) + rounding, 1);
    values->value[actor] = share_to_value(tally, fewest);
}

/* Most actors of a large game have no hit, so runs of equal counts share one interval. */
static bool weigh_all_hits(onus_context *context, const onus_tally *tally, onus_values *values)
{
    const uint64_t *hits = tally->counts + ONUS_HITS_AT;
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        if (actor > 0 && hits[actor] == hits[actor - 1]) {
            values->low[actor] = values->low[actor - 1];
            values->high[actor] = values->high[actor - 1];
            values->value[actor] = values->value[actor - 1];
            continue;
        }
        weigh_hits(tally, actor, values);
        if (!onus_poll(context))
            return false;
    }
    return true;
}

bool onus_graded_weigh(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    const bool sampled = tally->kind == ONUS_TALLY_GRADED_SAMPLES;
    if ((tally->index != ONUS_SHAPLEY && tally->index != ONUS_BANZHAF) ||
        !(sampled ? hits_are_possible(tally) : sums_are_possible(tally)))
        return onus_reject_tally(pool->context);
    *values = (onus_values){.engine = sampled ? ONUS_SAMPLE : ONUS_ENUMERATE,
                            .accuracy = sampled ? ONUS_ESTIMATED : ONUS_BRACKETED,
                            .samples = sampled ? tally->samples : 0};
    if (!onus_values_allocate(pool, values, tally->actor_count))
        return false;
    if (sampled)
        return weigh_all_hits(pool->context, tally, values);
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        weigh_sums(tally, actor, values);
        if (values->low[actor] > values->high[actor])
            return onus_reject_tally(pool->context);
    }
    return true;
}
