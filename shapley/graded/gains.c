#include "shapley/graded/gains.h"

#include "base/hash.h"
#include "shapley/graded/survey.h"

#include <string.h>

enum {
    PAIRS = ONUS_BOARD_LANES / 2, /* Lane 2p is a coalition without the actor, lane 2p + 1 with. */
    MOST_LISTED = 12, /* With up to so many actors it can try all coalitions, by size. */
    RANDOM_TRIES = 1024,
    WORK_PER_ACTOR = 1 << 26,
};

struct onus_gain_search {
    onus_plan plan;
    onus_solver solver;
    uint32_t actor_count;
    size_t bytes;             /* Of a coalition. */
    onus_bits *trials[PAIRS]; /* The coalitions to solve next. */
};

onus_gain_search *onus_gain_search_new(onus_pool *pool, const onus_arena *arena,
                                       const onus_settings *settings)
{
    onus_gain_search *search = ONUS_NEW(pool, onus_gain_search, 1);
    if (search == NULL || !onus_make_plan(pool, arena, false, &search->plan) ||
        !onus_solver_init(pool, &search->solver, &search->plan, ONUS_BOARD_LANES, settings->kernel,
                          settings->precision / 4))
        return NULL;
    search->actor_count = arena->actor_count;
    search->bytes = onus_bits_words(arena->actor_count) * sizeof(onus_bits);
    for (size_t pair = 0; pair < PAIRS; pair++)
        if ((search->trials[pair] = onus_bits_new(pool, arena->actor_count)) == NULL)
            return NULL;
    return search;
}

/* Takes the first of `count` trials with a certain gain, and says which that was, if any. */
static bool try_trials(onus_gain_search *search, uint32_t actor, uint32_t count, onus_gain *gain,
                       uint32_t *taken)
{
    onus_solver *solver = &search->solver;
    for (uint32_t other = 0; other < search->actor_count; other++) {
        unsigned lanes = 0;
        for (uint32_t pair = 0; pair < count; pair++)
            lanes |= (other == actor ? 2U : 3U * onus_bits_has(search->trials[pair], other))
                     << 2 * pair;
        solver->members[other] = (uint8_t)lanes;
    }
    if (!onus_solver_run(solver))
        return false;
    *taken = ONUS_NONE;
    for (uint32_t pair = 0; *taken == ONUS_NONE && pair < count; pair++) {
        const onus_gain trial = {gain->coalition, onus_lane_value(solver, 2 * pair),
                                 onus_lane_value(solver, 2 * pair + 1)};
        if (trial.without_actor.high < trial.with_actor.low) {
            *gain = trial;
            memcpy(gain->coalition, search->trials[pair], search->bytes);
            onus_bits_remove(gain->coalition, actor);
            *taken = pair;
        }
    }
    return true;
}

/* The next larger mask with as many members, or the first with one more; 0 after the last. */
static uint32_t next_by_size(uint32_t mask, uint32_t actor_count)
{
    const uint32_t carried = mask + (mask & -mask);
    const uint32_t next = carried | (carried ^ mask) >> (__builtin_ctz(mask) + 2);
    if (next >> actor_count == 0)
        return next;
    const uint32_t first = (2U << __builtin_popcount(mask)) - 1;
    return first >> actor_count == 0 ? first : 0;
}

/* Tries the coalitions by size, so the first that is found is a smallest. */
static bool try_by_size(onus_gain_search *search, uint32_t actor, onus_gain *gain, uint32_t *taken)
{
    const uint64_t limit = search->solver.effort.done + WORK_PER_ACTOR;
    search->trials[0][0] = 0;
    uint32_t count = 1;
    for (uint32_t mask = 1; mask != 0 && *taken == ONUS_NONE && search->solver.effort.done < limit;
         count = 0) {
        for (; mask != 0 && count < PAIRS; mask = next_by_size(mask, search->actor_count))
            if (!(mask >> actor & 1))
                search->trials[count++][0] = mask;
        if (!try_trials(search, actor, count, gain, taken))
            return false;
    }
    return true;
}

/* Tries nobody, everybody, and then coalitions of random sizes. */
static bool try_at_random(onus_gain_search *search, uint32_t actor, uint32_t tries, onus_gain *gain,
                          uint32_t *taken)
{
    const uint64_t limit = search->solver.effort.done + WORK_PER_ACTOR;
    uint64_t random = actor;
    for (uint32_t tried = 0;
         tried < tries && *taken == ONUS_NONE && search->solver.effort.done < limit;) {
        for (uint32_t pair = 0; pair < PAIRS; pair++, tried++) {
            const uint64_t density = tried == 0   ? 0
                                     : tried == 1 ? UINT64_MAX
                                                  : onus_random(&random);
            memset(search->trials[pair], 0, search->bytes);
            for (uint32_t other = 0; other < search->actor_count; other++)
                if (onus_random(&random) < density)
                    onus_bits_add(search->trials[pair], other);
        }
        if (!try_trials(search, actor, PAIRS, gain, taken))
            return false;
    }
    return true;
}

/* Takes up to `count` members, from `first` on, out of a coalition. Returns where it stopped. */
static uint32_t drop_members(const onus_gain_search *search, onus_bits *coalition, uint32_t first,
                             size_t count)
{
    for (; first < search->actor_count && (count > 0 || !onus_bits_has(coalition, first));
         first++) {
        count -= onus_bits_has(coalition, first);
        onus_bits_remove(coalition, first);
    }
    return first;
}

/* One pass over the members, `chunk` at a time. */
static bool drop_chunks(onus_gain_search *search, uint32_t actor, size_t chunk, onus_gain *gain)
{
    for (uint32_t first = drop_members(search, gain->coalition, 0, 0);
         first < search->actor_count;) {
        uint32_t ends[PAIRS];
        uint32_t count = 0;
        for (; count < PAIRS && first < search->actor_count; count++) {
            memcpy(search->trials[count], gain->coalition, search->bytes);
            first = ends[count] = drop_members(search, search->trials[count], first, chunk);
        }
        uint32_t taken = ONUS_NONE;
        if (!try_trials(search, actor, count, gain, &taken))
            return false;
        if (taken != ONUS_NONE)
            first = ends[taken];
    }
    return true;
}

bool onus_find_gain(onus_pool *pool, onus_gain_search *search, uint32_t actor, onus_gain *gain)
{
    *gain = (onus_gain){.coalition = onus_bits_new(pool, search->actor_count)};
    const bool few = search->actor_count <= MOST_LISTED;
    uint32_t taken = ONUS_NONE;
    if (gain->coalition == NULL || (few && !try_by_size(search, actor, gain, &taken)) ||
        !try_at_random(search, actor, few ? PAIRS : RANDOM_TRIES, gain, &taken))
        return false;
    if (taken == ONUS_NONE) {
        onus_release(pool, gain->coalition);
        gain->coalition = NULL;
        return true;
    }
    /* Gains are not monotone, so a member can become needless when another leaves. */
    size_t size = onus_bits_count(gain->coalition, search->actor_count);
    for (size_t chunk = (size + 1) / 2; size > 0; chunk = (chunk + 1) / 2) {
        const size_t before = size;
        if (!drop_chunks(search, actor, chunk, gain))
            return false;
        size = onus_bits_count(gain->coalition, search->actor_count);
        if (chunk == 1 && size == before)
            break;
    }
    return true;
}
