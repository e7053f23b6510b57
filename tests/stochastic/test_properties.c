/* Seeded random games against the naive solver. */
#include "games/stochastic/reduction.h"
#include "games/stochastic/solution.h"
#include "shapley/graded/gains.h"
#include "tests/stochastic/arenas.h"
#include "tests/stochastic/naive.h"
#include "tests/support/runner.h"

#include <stdio.h>

/* Says whether the game was more than a trivial case for the property. */
typedef bool property(onus_pool *pool, const naive_game *game, uint64_t seed);

static void check_on_random_games(onus_pool *pool, property *check, uint64_t seeds)
{
    seeds = seed_count(seeds);
    uint64_t telling = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = random_arena(&scratch, seed);
        naive_game game;
        naive_init(&scratch, &game, &arena);
        const unsigned failures = CU_get_number_of_failures();
        telling += check(&scratch, &game, seed);
        naive_clear(&game);
        if (CU_get_number_of_failures() > failures)
            printf("\n    with seed %llu", (unsigned long long)seed);
    }
    CU_ASSERT(telling > seeds / 5);
}

static double precision_for(uint64_t seed)
{
    static const double precisions[] = {1e-6, 1e-2, 1e-11};
    return precisions[seed % ONUS_COUNT_OF(precisions)];
}

static onus_bits everyone(const onus_arena *arena)
{
    return (UINT64_C(1) << arena->actor_count) - 1;
}

static bool solution_holds(onus_pool *pool, const naive_game *game, uint64_t seed)
{
    const onus_arena *arena = game->arena;
    const onus_bits coalition = seed / 3 & everyone(arena);
    onus_stochastic_solution solution;
    REQUIRE(onus_solve_stochastic(pool, arena, &coalition, precision_for(seed), &solution));
    bool graded = false;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const onus_bracket value = solution.values[node];
        CU_ASSERT(naive_within(value.low, naive_value(game, coalition, node, NULL), value.high));
        CU_ASSERT(value.high - value.low <= precision_for(seed));
        CU_ASSERT(
            naive_within(value.low, naive_value(game, coalition, node, solution.strategy), 1));
        graded |= value.low > 0 && value.high < 1;
    }
    return graded;
}

TEST(solutions_bracket_every_node_and_their_strategy_attains_it)
{
    check_on_random_games(pool, solution_holds, 600);
}

static bool reduction_holds(onus_pool *pool, const naive_game *game, uint64_t seed)
{
    (void)seed;
    const onus_arena *arena = game->arena;
    onus_stochastic_reduction reduction;
    REQUIRE(onus_reduce_stochastic(pool, arena, &reduction));
    for (uint32_t node = 0; node < arena->node_count; node++) {
        CU_ASSERT((reduction.regions[node] == ONUS_WON) ==
                  naive_within(1, naive_value(game, 0, node, NULL), 1));
        CU_ASSERT((reduction.regions[node] == ONUS_LOST) ==
                  naive_within(0, naive_value(game, everyone(arena), node, NULL), 0));
    }
    naive_game reduced;
    naive_init(pool, &reduced, &reduction.arena);
    for (onus_bits coalition = 0; coalition <= everyone(arena); coalition++) {
        onus_bits image = 0;
        for (uint32_t actor = 0; actor < reduction.arena.actor_count; actor++)
            image |= (coalition >> reduction.actors[actor] & 1) << actor;
        CU_ASSERT(mpq_equal(naive_value(game, coalition, arena->initial, NULL),
                            naive_value(&reduced, image, reduction.arena.initial, NULL)));
    }
    naive_clear(&reduced);
    return reduction.arena.actor_count > 0 && reduction.arena.node_count < arena->node_count;
}

TEST(reduction_finds_the_regions_and_keeps_every_value_exactly)
{
    check_on_random_games(pool, reduction_holds, 300);
}

static bool values_hold(onus_pool *pool, const naive_game *game, uint64_t seed)
{
    const uint32_t actors = game->arena->actor_count;
    onus_settings settings = default_settings();
    settings.index = seed % 2 ? ONUS_BANZHAF : ONUS_SHAPLEY;
    settings.precision = precision_for(seed);
    const onus_values values = compute_values(pool, game->arena, &settings);
    CU_ASSERT(values.accuracy == ONUS_BRACKETED && values.engine == ONUS_ENUMERATE);
    uint32_t responsible = 0;
    mpq_t exact;
    mpq_init(exact);
    for (uint32_t actor = 0; actor < actors; actor++) {
        naive_responsibility(game, settings.index, actor, exact);
        CU_ASSERT(naive_within(values.low[actor], exact, values.high[actor]));
        CU_ASSERT(values.high[actor] - values.low[actor] <= settings.precision);
        CU_ASSERT(values.low[actor] <= values.value[actor] &&
                  values.value[actor] <= values.high[actor]);
        responsible += values.low[actor] > 0;
    }
    mpq_clear(exact);
    while (settings.kernel-- > ONUS_PORTABLE) {
        const onus_values other = compute_values(pool, game->arena, &settings);
        for (uint32_t actor = 0; actor < actors; actor++)
            CU_ASSERT(other.low[actor] == values.low[actor] &&
                      other.high[actor] == values.high[actor]);
    }
    return responsible > 1;
}

TEST(values_are_bracketed_alike_by_every_kernel)
{
    check_on_random_games(pool, values_hold, 400);
}

static bool estimates_hold(onus_pool *pool, const naive_game *game, uint64_t seed)
{
    onus_settings settings = default_settings();
    settings.engine = ONUS_SAMPLE;
    settings.index = seed % 2 ? ONUS_BANZHAF : ONUS_SHAPLEY;
    settings.epsilon = 0.1;
    settings.seed = seed;
    const onus_values values = compute_values(pool, game->arena, &settings);
    static uint64_t misses;
    bool missed = false;
    mpq_t exact;
    mpq_init(exact);
    for (uint32_t actor = 0; actor < values.actor_count; actor++) {
        naive_responsibility(game, settings.index, actor, exact);
        missed |= !naive_within(values.low[actor], exact, values.high[actor]);
        CU_ASSERT(values.high[actor] - values.value[actor] <= settings.epsilon &&
                  values.value[actor] - values.low[actor] <= settings.epsilon);
    }
    mpq_clear(exact);
    misses += missed;
    CU_ASSERT((double)misses <= 1 + (1 - ONUS_CONFIDENCE) * (double)seed);
    return values.accuracy == ONUS_ESTIMATED;
}

TEST(intervals_cover_the_values_and_meet_epsilon)
{
    check_on_random_games(pool, estimates_hold, 150);
}

static double exact_gain(const naive_game *game, onus_bits coalition, uint32_t actor)
{
    const uint32_t initial = game->arena->initial;
    return mpq_get_d(naive_value(game, coalition | 1U << actor, initial, NULL)) -
           mpq_get_d(naive_value(game, coalition, initial, NULL));
}

static bool gains_hold(onus_pool *pool, const naive_game *game, uint64_t seed)
{
    (void)seed;
    const onus_arena *arena = game->arena;
    const onus_settings settings = default_settings();
    onus_gain_search *search = onus_gain_search_new(pool, arena, &settings);
    REQUIRE(search != NULL);
    bool found = false;
    for (uint32_t actor = 0; actor < arena->actor_count; actor++) {
        onus_gain gain;
        REQUIRE(onus_find_gain(pool, search, actor, &gain));
        const int size =
            gain.coalition == NULL ? NAIVE_ACTORS : __builtin_popcountll(*gain.coalition);
        for (onus_bits other = 0; other <= everyone(arena); other++)
            CU_ASSERT(__builtin_popcountll(other) >= size ||
                      exact_gain(game, other, actor) <= settings.precision);
        if (gain.coalition == NULL)
            continue;
        const onus_bits coalition = *gain.coalition;
        CU_ASSERT(gain.without_actor.high < gain.with_actor.low && !(coalition >> actor & 1));
        CU_ASSERT(naive_within(gain.without_actor.low,
                               naive_value(game, coalition, arena->initial, NULL),
                               gain.without_actor.high));
        CU_ASSERT(naive_within(gain.with_actor.low,
                               naive_value(game, coalition | 1U << actor, arena->initial, NULL),
                               gain.with_actor.high));

        found = true;
    }
    return found;
}

TEST(gains_are_certain_and_their_coalitions_smallest)
{
    check_on_random_games(pool, gains_hold, 300);
}
