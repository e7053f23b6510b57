/* Turns the hits of a sample into estimates. The actors of an orbit pool theirs. */
#include "shapley/rational.h"
#include "shapley/sample/draws.h"
#include "shapley/sample/intervals.h"
#include "shapley/sample/sample.h"

#include <float.h>
#include <math.h>

typedef struct orbit {
    uint64_t size;
    double hits;
} orbit;

/* What both kinds of tally say. */
typedef struct hits {
    const uint64_t *counts;  /* Per actor. */
    const uint64_t *leaders; /* Per actor; NULL if each is an orbit. */
    uint32_t orbit_count;
    uint64_t undecided;
    double range;    /* Of the levels. */
    double rounding; /* Of a level. */
    onus_trailer trailer;
} hits;

static bool read_levels(const onus_tally *tally, hits *hits)
{
    const size_t short_length = ONUS_HITS_AT + (size_t)tally->actor_count;
    if (tally->length != short_length) {
        if (tally->length != short_length + tally->actor_count + ONUS_TRAILER_LENGTH ||
            !onus_read_trailer(tally, short_length + tally->actor_count, &hits->trailer))
            return false;
        hits->leaders = tally->counts + short_length;
    }
    hits->counts += ONUS_HITS_AT;
    hits->undecided = tally->counts[ONUS_UNDECIDED_AT];
    hits->range = ldexp((double)tally->counts[ONUS_RANGE_AT], hits->trailer.exponent - 62);
    hits->rounding = hits->range > 0 ? ldexp(32 * DBL_EPSILON, hits->trailer.exponent) : 0;
    return hits->undecided <= tally->samples && tally->counts[ONUS_RANGE_AT] <= ONUS_FIXED_ONE;
}

static bool read_hits(const onus_tally *tally, hits *hits)
{
    *hits = (struct hits){tally->counts, .orbit_count = tally->actor_count, .range = 1};
    if (tally->samples > ONUS_MAX_SAMPLES ||
        !(tally->kind == ONUS_TALLY_HITS ? read_levels(tally, hits)
                                         : tally->length == tally->actor_count))
        return false;
    uint64_t left = tally->samples - hits->undecided;
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        const uint64_t leader = hits->leaders != NULL ? hits->leaders[actor] : actor;
        if (hits->counts[actor] > left || leader > actor ||
            (leader < actor && hits->leaders[leader] != leader))
            return false;
        left -= tally->index == ONUS_SHAPLEY ? hits->counts[actor] : 0;
        hits->orbit_count -= leader < actor;
    }
    return tally->index == ONUS_BANZHAF || left == 0;
}

/* An orbit's Shapley values are equal parts of its share of the hits. A Banzhaf value is how much
 * more often than every second time a member has a hit. */
static void weigh_orbit(const onus_tally *tally, const hits *hits, orbit orbit, double *ends)
{
    const bool shapley = tally->index == ONUS_SHAPLEY;
    const double samples = fmax((double)tally->samples, 1);
    const double fewest = orbit.hits / samples / (shapley ? 1 : (double)orbit.size);
    const double most = fmin(fewest + (double)hits->undecided / samples, 1);
    const double shares[] = {
        onus_confidence_interval(fewest, tally->samples, hits->orbit_count).low, fewest,
        onus_confidence_interval(most, tally->samples, hits->orbit_count).high};
    for (size_t at = 0; at < ONUS_COUNT_OF(shares); at++)
        ends[at] =
            hits->range * (shapley ? shares[at] / (double)orbit.size : fmax(2 * shares[at] - 1, 0));
    ends[0] = fmax(ends[0] - hits->rounding, 0);
    ends[2] = fmin(ends[2] + hits->rounding, ldexp(1, hits->trailer.exponent));
}

bool onus_weigh_draws(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    ONUS_SCRATCH(scratch, pool->context);
    enum { REMEMBERED = 1024 }; /* Among millions of actors, few counts are distinct. */
    struct {
        orbit orbit;
        double ends[3];
    } remembered[REMEMBERED] = {0};
    hits hits;
    if (!read_hits(tally, &hits))
        return onus_reject_tally(pool->context);
    *values =
        (onus_values){.engine = ONUS_SAMPLE,
                      .accuracy = tally->samples > hits.undecided ? ONUS_ESTIMATED : ONUS_BRACKETED,
                      .samples = tally->samples,
                      .tied = hits.trailer.tied};
    if (tally->actor_count == 0 && tally->kind == ONUS_TALLY_DRAWS)
        return onus_exact_values(pool, values, 0);
    orbit *orbits = ONUS_NEW(&scratch, orbit, tally->actor_count);
    if (orbits == NULL || !onus_values_allocate(pool, values, tally->actor_count))
        return false;
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        orbit *own = &orbits[hits.leaders != NULL ? hits.leaders[actor] : actor];
        *own = (orbit){own->size + 1, own->hits + (double)hits.counts[actor]};
    }
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        const orbit own = orbits[hits.leaders != NULL ? hits.leaders[actor] : actor];
        __auto_type known = &remembered[(uint64_t)fmod(own.hits, REMEMBERED)];
        if (known->orbit.size != own.size || known->orbit.hits != own.hits) {
            weigh_orbit(tally, &hits, known->orbit = own, known->ends);
            if (!onus_poll(pool->context))
                return false;
        }
        values->low[actor] = known->ends[0];
        values->value[actor] = known->ends[1];
        values->high[actor] = known->ends[2];
    }
    return true;
}
