/* For a level t, "the utility is at least t" is a yes-or-no game, and a quantitative game is the
 * mean of those over all t between v(empty) and v(all). So a draw takes a level too, and is then
 * made as in a yes-or-no game. A level inside a bracket leaves it undecided. */
#include "shapley/sample/draws.h"

#include "base/hash.h"

#include <math.h>

typedef struct draw {
    uint64_t random;
    double level;
    bool undecided;
    uint32_t *order;       /* Of the actors. */
    uint32_t below, above; /* Beginnings of these lengths are below the level and reach it. */
} draw;

uint64_t onus_level_range(const onus_coalition_game *game)
{
    const onus_bracket range = onus_utility_range(game);
    const double share = ldexp(range.high - range.low, -onus_scale_exponent(game));
    return share > 0 ? (uint64_t)ceil(fmin(nextafter(share, 2), 1) * (double)ONUS_FIXED_ONE) : 0;
}

static void start_draws(const onus_drawer *drawer, uint64_t block, draw *draws)
{
    const onus_coalition_game *game = drawer->batch.game;
    const double range = ldexp((double)onus_level_range(game), onus_scale_exponent(game) - 62);
    for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++) {
        uint64_t random = onus_hash_number(drawer->seed, block * ONUS_NUMBER_LANES + lane);
        const double height = (double)((onus_random(&random) >> 11) + 1) * 0x1p-53;
        draws[lane] =
            (draw){.random = random,
                   .level = onus_utility_range(game).low + range * height,
                   .order = drawer->order + (size_t)lane * game->reduced.arena.actor_count};
    }
}

/* Says which lanes' coalitions reach their levels, a bit for each. */
static bool compare_with_levels(onus_drawer *drawer, draw *draws, unsigned *reached)
{
    double levels[ONUS_NUMBER_LANES];
    onus_bracket utilities[ONUS_NUMBER_LANES];
    for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++)
        levels[lane] = draws[lane].level;
    if (!onus_solve_batch(&drawer->batch, ONUS_NUMBER_LANES, levels, utilities))
        return false;
    *reached = 0;
    for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++) {
        *reached |= (unsigned)(utilities[lane].low >= levels[lane]) << lane;
        draws[lane].undecided |=
            utilities[lane].low < levels[lane] && levels[lane] <= utilities[lane].high;
    }
    return true;
}

static bool shuffle(onus_context *context, draw *draw, uint32_t actor_count)
{
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        const uint32_t place = onus_random_below(&draw->random, actor + 1);
        draw->order[actor] = draw->order[place];
        draw->order[place] = actor;
        if (!onus_tick(context, actor))
            return false;
    }
    return true;
}

static bool bisect(onus_drawer *drawer, draw *draws)
{
    const onus_coalition_game *game = drawer->batch.game;
    const uint32_t actor_count = game->reduced.arena.actor_count;
    for (draw *draw = draws; draw < draws + ONUS_NUMBER_LANES; draw++) {
        if (!shuffle(game->pool->context, draw, actor_count))
            return false;
        draw->above = actor_count;
        draw->undecided = draw->level <= onus_utility(game, &game->none).high ||
                          draw->level > onus_utility(game, &game->all).low;
    }
    for (uint32_t longest = actor_count; longest > 1; longest -= longest / 2) {
        memset(drawer->batch.members, 0, actor_count);
        for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++)
            for (uint32_t at = 0; at < (draws[lane].below + draws[lane].above) / 2; at++)
                drawer->batch.members[draws[lane].order[at]] |= 1U << lane;
        unsigned reached = 0;
        if (!compare_with_levels(drawer, draws, &reached))
            return false;
        for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++) {
            draw *draw = &draws[lane];
            const uint32_t middle = (draw->below + draw->above) / 2;
            if (middle > draw->below)
                *(reached >> lane & 1 ? &draw->above : &draw->below) = middle;
        }
    }
    return true;
}

/* Draws that the deadline cuts short count as undecided, since dropping the slow ones would bias
 * the rest. Returns the decided lanes, a bit for each. */
static unsigned count_undecided(onus_drawer *drawer, const draw *draws, uint32_t count, bool done)
{
    unsigned decided = 0;
    for (uint32_t lane = 0; done && lane < count; lane++)
        decided |= (unsigned)!draws[lane].undecided << lane;
    uint64_t *counts = drawer->counter.counts;
    counts[ONUS_UNDECIDED_AT] += count - (uint32_t)__builtin_popcount(decided);
    counts[ONUS_HITS_AT + (size_t)2 * drawer->batch.game->reduced.arena.actor_count +
           ONUS_TRAILER_LENGTH - 1] = drawer->batch.ties;
    drawer->counter.samples += done ? 0 : count;
    return decided;
}

bool onus_draw_pivots_at_levels(onus_drawer *drawer, uint64_t block, uint32_t count)
{
    draw draws[ONUS_NUMBER_LANES];
    start_draws(drawer, block, draws);
    const bool done = bisect(drawer, draws);
    const unsigned decided = count_undecided(drawer, draws, count, done);
    for (uint32_t lane = 0; lane < count; lane++)
        if (decided >> lane & 1)
            drawer->counter.counts[ONUS_HITS_AT + draws[lane].order[draws[lane].below]]++;
    return done;
}

bool onus_draw_coalitions_at_levels(onus_drawer *drawer, uint64_t block, uint32_t count)
{
    const uint32_t actor_count = drawer->batch.game->reduced.arena.actor_count;
    uint8_t *members = drawer->batch.members;
    draw draws[ONUS_NUMBER_LANES];
    start_draws(drawer, block, draws);
    for (uint32_t actor = 0; actor < actor_count; actor++)
        members[actor] = (uint8_t)onus_random(&draws[0].random);
    unsigned reached = 0;
    const bool done = compare_with_levels(drawer, draws, &reached);
    const unsigned decided = count_undecided(drawer, draws, count, done);
    for (uint32_t actor = 0; actor < actor_count; actor++)
        drawer->counter.counts[ONUS_HITS_AT + actor] +=
            (uint64_t)__builtin_popcount(~(members[actor] ^ reached) & decided);
    return done;
}
