#include "shapley/decide/gains.h"

#include "base/hash.h"
#include "games/batch.h"
#include "shapley/enumerate/brackets.h"

#include <math.h>

enum {
    PAIRS = ONUS_NUMBER_LANES / 2, /* Lane 2p is a coalition without the actor, lane 2p + 1 with. */
    MOST_LISTED = 12, /* With up to so many actors it can try all coalitions, by size. */
    RANDOM_TRIES = 1024,
    PATIENCE = 30, /* Times the tries in which one gain is expected, by the actor's estimate. */
    WORK_PER_METHOD = 1 << 26,
    RUN_FACTOR = 16, /* A run may take so many times the work of v(empty) and v(all) besides. */
};

typedef struct search {
    onus_batch batch;
    uint32_t actor_count;
    size_t bytes;             /* Of a coalition. */
    onus_bits *trials[PAIRS]; /* The coalitions to solve next. */
    onus_bracket utilities[ONUS_NUMBER_LANES];
    uint32_t actor;
    uint64_t work_end;
    uint32_t taken;       /* Of the last trials, the first with a certain gain, or ONUS_NONE. */
    onus_bits *coalition; /* That of the last gain, without the actor. */
    onus_witness *witness;
} search;

static bool goes_on(const search *search)
{
    return search->taken == ONUS_NONE && onus_solver_work(search->batch.solver) < search->work_end;
}

static void allow_work(search *search, uint64_t work)
{
    search->work_end = onus_solver_work(search->batch.solver) + work;
}

static bool try_trials(search *search, uint32_t count)
{
    for (uint32_t other = 0; other < search->actor_count; other++) {
        unsigned lanes = 0;
        for (uint32_t pair = 0; pair < count; pair++)
            lanes |= (other == search->actor ? 2U : 3U * onus_bits_has(search->trials[pair], other))
                     << 2 * pair;
        search->batch.members[other] = (uint8_t)lanes;
    }
    if (!onus_solve_batch(&search->batch, 2 * count, NULL, search->utilities))
        return false;
    search->taken = ONUS_NONE;
    for (uint32_t pair = 0; search->taken == ONUS_NONE && pair < count; pair++) {
        const onus_bracket *utilities = &search->utilities[(size_t)2 * pair];
        if (utilities[0].high >= utilities[1].low)
            continue;
        search->taken = pair;
        search->witness->without_actor = onus_orient(search->batch.game, utilities[0]);
        search->witness->with_actor = onus_orient(search->batch.game, utilities[1]);
        memcpy(search->coalition, search->trials[pair], search->bytes);
        onus_bits_remove(search->coalition, search->actor);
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
static bool try_by_size(search *search)
{
    allow_work(search, WORK_PER_METHOD);
    search->trials[0][0] = 0;
    for (uint32_t mask = 1, count = 1; mask != 0 && goes_on(search); count = 0) {
        for (; mask != 0 && count < PAIRS; mask = next_by_size(mask, search->actor_count))
            if (!(mask >> search->actor & 1))
                search->trials[count++][0] = mask;
        if (count > 0 && !try_trials(search, count))
            return false;
    }
    return true;
}

/* Tries nobody, everybody, and then coalitions of random sizes. */
static bool try_at_random(search *search, double tries, uint64_t work)
{
    allow_work(search, work);
    uint64_t random = search->actor;
    for (uint64_t tried = 0; (double)tried < tries && goes_on(search);) {
        for (uint32_t pair = 0; pair < PAIRS; pair++, tried++) {
            const uint64_t density = tried < 2 ? -tried : onus_random(&random);
            memset(search->trials[pair], 0, search->bytes);
            for (uint32_t other = 0; other < search->actor_count; other++)
                if (onus_random(&random) < density)
                    onus_bits_add(search->trials[pair], other);
        }
        if (!try_trials(search, PAIRS))
            return false;
    }
    return true;
}

/* Branch and bound over the cubes between two coalitions, which agree on the actors below some
 * depth. No gain in a cube exceeds what its greatest coalition with the actor has over its least
 * without. If that is nothing in every cube, the actor is cleared. */
static bool try_all(search *search, uint64_t work)
{
    onus_bits *least = search->trials[0];
    onus_bits *greatest = search->trials[1];
    memset(least, 0, search->bytes);
    memset(greatest, 0xff, search->bytes);
    allow_work(search, work);
    bool proved = true;
    for (uint32_t depth = 0; goes_on(search);) {
        if (!try_trials(search, 2))
            return false;
        const double most = search->utilities[3].high - search->utilities[0].low;
        depth += depth == search->actor;
        if (most > 2 * search->batch.width && depth < search->actor_count) {
            onus_bits_remove(greatest, depth++);
            continue;
        }
        proved = proved && most <= 0;
        while (depth > 0 && (depth - 1 == search->actor || onus_bits_has(least, depth - 1)))
            onus_bits_remove(least, --depth);
        if (depth == 0) {
            search->witness->cleared = proved;
            break;
        }
        onus_bits_add(least, depth - 1);
        onus_bits_add(greatest, depth - 1);
    }
    return true;
}

/* Takes up to `count` members, from `first` on, out of a coalition. Returns where it stopped. */
static uint32_t drop_members(const search *search, onus_bits *coalition, uint32_t first,
                             size_t count)
{
    for (; first < search->actor_count && (count > 0 || !onus_bits_has(coalition, first));
         first++) {
        count -= onus_bits_has(coalition, first);
        onus_bits_remove(coalition, first);
    }
    return first;
}

/* One pass over the members, `chunk` at a time. Counts the chunks that could go. */
static bool drop_chunks(search *search, size_t chunk, size_t *dropped)
{
    for (uint32_t first = drop_members(search, search->coalition, 0, 0);
         first < search->actor_count;) {
        uint32_t ends[PAIRS];
        uint32_t count = 0;
        for (; count < PAIRS && first < search->actor_count; count++) {
            memcpy(search->trials[count], search->coalition, search->bytes);
            first = ends[count] = drop_members(search, search->trials[count], first, chunk);
        }
        if (!try_trials(search, count))
            return false;
        if (search->taken != ONUS_NONE) {
            first = ends[search->taken];
            ++*dropped;
        }
    }
    return true;
}

/* Gains are not monotone, so a member can become needless when another leaves. */
static bool record_witness(onus_pool *pool, search *search)
{
    size_t chunk = onus_bits_count(search->coalition, search->actor_count);
    for (size_t dropped = 1; chunk > 1 || dropped > 0;) {
        chunk = chunk / 2 + (chunk % 2 > 0 || chunk == 0);
        dropped = 0;
        if (!drop_chunks(search, chunk, &dropped))
            return false;
    }
    onus_indices members = {0};
    for (uint32_t other = 0; other < search->actor_count; other++)
        if ((other == search->actor || onus_bits_has(search->coalition, other)) &&
            !ONUS_PUSH(pool, &members, other))
            return false;
    search->witness->size = (uint32_t)members.count;
    search->witness->members = members.items;
    return true;
}

static bool find_gain(onus_pool *pool, search *search, const onus_values *values, double width)
{
    const onus_coalition_game *game = search->batch.game;
    const bool few = search->actor_count <= MOST_LISTED;
    const double value = values != NULL ? values->value[search->actor] : 0;
    const bool estimated = values != NULL && value > 0 && values->accuracy == ONUS_ESTIMATED;
    const double scale = onus_utility_scale(game);
    search->taken = ONUS_NONE;
    search->batch.width = width;
    search->batch.work_limit =
        value > 0 ? ONUS_RUN_WORK : WORK_PER_METHOD + RUN_FACTOR * game->work;
    /* With many actors, branch and bound ends soon or never. */
    const uint64_t bounded_work =
        WORK_PER_METHOD / (1 + search->actor_count / ONUS_MAX_BRACKETED_ACTORS);
    if ((few && !try_by_size(search)) ||
        !try_at_random(search, few ? PAIRS : RANDOM_TRIES, WORK_PER_METHOD) ||
        (estimated && !try_at_random(search, PATIENCE * scale / value, game->budget)))
        return false;
    if (search->taken == ONUS_NONE) {
        search->batch.width = fmin(width, ONUS_FINEST_PRECISION * scale);
        if (!try_all(search, value > 0 && !estimated ? UINT64_MAX / 2 : bounded_work))
            return false;
    }
    return search->taken == ONUS_NONE || record_witness(pool, search);
}

bool onus_find_gains(onus_pool *pool, const onus_coalition_game *game, const onus_values *values,
                     const onus_bits *suspects, onus_witness *witnesses)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint32_t count = game->reduced.arena.actor_count;
    search search = {.actor_count = count,
                     .bytes = onus_bits_words(count) * sizeof(onus_bits),
                     .coalition = onus_bits_new(&scratch, count)};
    for (size_t pair = 0; pair < PAIRS; pair++)
        search.trials[pair] = onus_bits_new(&scratch, count);
    if (!onus_poll(pool->context) ||
        !onus_batch_init(&scratch, &search.batch, game, ONUS_NUMBER_LANES))
        return false;
    const double width = search.batch.width;
    for (; search.actor < count; search.actor++) {
        search.witness = &witnesses[search.actor];
        if (!onus_bits_has(suspects, search.actor) || onus_is_answered(search.witness))
            continue;
        onus_progress(pool->context, "searching", (double)search.actor / count);
        if (!find_gain(pool, &search, values, width))
            return false;
    }
    return true;
}
