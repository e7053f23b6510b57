/* Seeded random games against the naive solver. */
#include "tests/quantitative/arenas.h"
#include "tests/quantitative/naive.h"
#include "tests/support/runner.h"

#include <math.h>
#include <string.h>

static double precision_for(uint64_t seed)
{
    static const double precisions[] = {1e-6, 1e-2, 1e-11};
    return precisions[seed % ONUS_COUNT_OF(precisions)];
}

static onus_bits coalition_for(const onus_arena *arena, uint64_t seed)
{
    return seed / 3 % (UINT64_C(1) << arena->actor_count);
}

/* Says whether the graph alone does not decide the value. */
static bool check_bracket(const onus_arena *arena, onus_bracket bracket, mpq_srcptr value,
                          double precision)
{
    const double top = arena->payoff.measure == ONUS_PROBABILITY ? 1 : INFINITY;
    const bool decided = naive_within(0, value, 0) || naive_within(top, value, top);
    CU_ASSERT(naive_within(bracket.low, value, bracket.high));
    CU_ASSERT(decided ? bracket.low == bracket.high
                      : bracket.high - bracket.low <= precision * bracket.low / (1 - precision));
    return !decided;
}

static bool solution_holds(onus_pool *pool, naive_game *game, uint64_t seed)
{
    const onus_arena *arena = game->arena;
    const onus_bits coalition = coalition_for(arena, seed);
    onus_bracket *values = NULL;
    uint32_t *moves = NULL;
    REQUIRE(onus_solve_numbers(pool, arena, &coalition, precision_for(seed), &values, &moves));
    bool telling = false;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const onus_bracket value = values[node];
        telling |=
            check_bracket(arena, value, naive_value(game, coalition, node), precision_for(seed));
        for (onus_player player = 0; !arena->payoff.has_horizon && player < 2; player++)
            CU_ASSERT(naive_within(value.low, naive_guarantee(game, coalition, node, moves, player),
                                   value.high));
    }
    return telling;
}

static bool lanes_hold(onus_pool *pool, naive_game *game, uint64_t seed)
{
    const onus_arena *arena = game->arena;
    const onus_bits first = coalition_for(arena, seed);
    const uint32_t count = 1 + seed % ONUS_NUMBER_LANES;
    const onus_goal goal = {.relative = precision_for(seed), .clear = {0, INFINITY}};
    onus_bracket values[ONUS_NUMBER_LANES];
    solve_lanes(pool, arena, ONUS_PORTABLE, first, count, goal, values);
    bool telling = false;
    for (uint32_t lane = 0; lane < count; lane++)
        telling |= check_bracket(arena, values[lane],
                                 naive_value(game, first + lane, arena->initial), goal.relative);
    for (onus_kernel kernel = ONUS_AVX2; kernel <= onus_widest_kernel(); kernel++) {
        onus_bracket others[ONUS_NUMBER_LANES];
        solve_lanes(pool, arena, kernel, first, count, goal, others);
        for (uint32_t lane = 0; lane < count; lane++)
            CU_ASSERT(others[lane].low == values[lane].low &&
                      others[lane].high == values[lane].high);
    }
    return telling;
}

/* The level is the first lane's value, or near it. */
static bool levels_hold(onus_pool *pool, naive_game *game, uint64_t seed)
{
    const onus_arena *arena = game->arena;
    const double level =
        fabs(mpq_get_d(naive_value(game, 0, arena->initial))) * (1 + (double)(seed % 3) * 1e-4);
    const onus_goal goal = {.relative = 1e-10, .clear = {level * (1 - 1e-9), level * (1 + 1e-9)}};
    onus_bracket values[ONUS_NUMBER_LANES];
    solve_lanes(pool, arena, onus_widest_kernel(), 0, ONUS_NUMBER_LANES, goal, values);
    bool telling = false;
    for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++) {
        const onus_bracket value = values[lane];
        CU_ASSERT(naive_within(value.low, naive_value(game, lane, arena->initial), value.high));
        CU_ASSERT(value.low > goal.clear.high || value.high < goal.clear.low ||
                  value.low >= value.high * (1 - goal.relative));
        telling |= value.low < value.high;
    }
    return telling;
}

static bool all_holds(onus_pool *pool, naive_game *game, uint64_t seed)
{
    const bool solution = solution_holds(pool, game, seed);
    const bool lanes = lanes_hold(pool, game, seed);
    const bool levels = levels_hold(pool, game, seed);
    return solution && lanes && levels;
}

TEST(probabilities_of_reaching_and_avoiding)
{
    check_on_random_games(pool, all_holds, ONUS_PROBABILITY, false, 500);
}

TEST(total_rewards)
{
    check_on_random_games(pool, all_holds, ONUS_TOTAL_REWARD, false, 500);
}

TEST(probabilities_within_a_horizon)
{
    check_on_random_games(pool, all_holds, ONUS_PROBABILITY, true, 200);
}

TEST(cumulative_rewards)
{
    check_on_random_games(pool, all_holds, ONUS_CUMULATIVE_REWARD, true, 200);
}
