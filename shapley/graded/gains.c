#include "shapley/graded/gains.h"

#include "model/hash.h"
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

/* Yields the coalitions to try: the empty one, everyone else, and then all by size or random ones.
 */
typedef struct candidates {
    uint32_t actor;
    uint64_t count;
    uint64_t random;
    uint32_t mask; /* The last one listed. */
} candidates;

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

static bool next_candidate(const onus_gain_search *search, candidates *candidates,
                           onus_bits *coalition)
{
    const uint32_t actors = search->actor_count;
    const uint64_t number = candidates->count++;
    memset(coalition, 0, search->bytes);
    if (number == 0)
        return true;
    if (number > 1 && actors <= MOST_LISTED) {
        while (candidates->mask != 0 && candidates->mask >> candidates->actor & 1)
            candidates->mask = next_by_size(candidates->mask, actors);
        coalition[0] = candidates->mask;
        if (candidates->mask != 0)
            candidates->mask = next_by_size(candidates->mask, actors);
        return coalition[0] != 0;
    }
    const uint64_t density = number == 1 ? UINT64_MAX : onus_random(&candidates->random);
    for (uint32_t other = 0; other < actors; other++)
        if (onus_random(&candidates->random) <= density)
            onus_bits_add(coalition, other);
    return number < RANDOM_TRIES;
}

static bool find_any(onus_gain_search *search, uint32_t actor, onus_gain *gain, bool *found)
{
    const uint64_t limit = search->solver.effort.done + WORK_PER_ACTOR;
    candidates candidates = {.actor = actor, .random = actor, .mask = 1};
    uint32_t taken = ONUS_NONE;
    for (uint32_t count = PAIRS;
         count == PAIRS && taken == ONUS_NONE && search->solver.effort.done < limit;) {
        for (count = 0;
             count < PAIRS && next_candidate(search, &candidates, search->trials[count]);)
            count++;
        if (!try_trials(search, actor, count, gain, &taken))
            return false;
    }
    *found = taken != ONUS_NONE;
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
    bool found = false;
    if (gain->coalition == NULL || !find_any(search, actor, gain, &found))
        return false;
    if (!found) {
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
