/* Games on which plain value iteration stops too early, or never. */
#include "games/stochastic/solution.h"
#include "tests/stochastic/arenas.h"
#include "tests/support/runner.h"

#include <math.h>

static const double rounding = 1e-15; /* Of the expected values. */

static onus_bracket solve(onus_pool *pool, const onus_arena *arena, onus_bits coalition,
                          double precision, double expected)
{
    onus_stochastic_solution solution;
    REQUIRE(onus_solve_stochastic(pool, arena, &coalition, precision, &solution));
    const onus_bracket value = solution.values[arena->initial];
    CU_ASSERT(value.low <= expected + rounding && expected - rounding <= value.high);
    return value;
}

/* `expected` has the values of all coalitions of two actors. */
static void check_game(onus_pool *pool, const onus_arena *arena, const double *expected)
{
    const onus_settings settings = default_settings();
    for (onus_bits coalition = 0; coalition < 4; coalition++) {
        const onus_bracket value =
            solve(pool, arena, coalition, settings.precision, expected[coalition]);
        CU_ASSERT(value.high - value.low <= settings.precision);
    }
    const onus_values values = compute_values(pool, arena, &settings);
    for (uint32_t actor = 0; actor < 2; actor++) {
        const double exact =
            (expected[1 + actor] - expected[0] + expected[3] - expected[2 - actor]) / 2;
        CU_ASSERT(values.low[actor] <= exact + rounding && exact - rounding <= values.high[actor]);
        CU_ASSERT(values.high[actor] - values.low[actor] <= settings.precision);
    }
}

/* Takes 2^length tries on average, each of which starts at FIRST. Returns its first node. */
static uint32_t add_gauntlet(onus_builder *builder, uint32_t length, uint32_t end)
{
    for (uint32_t step = 0; step < length; step++) {
        add_toss(builder, 0.5, FIRST, end);
        end = (uint32_t)builder->owners.count - 1;
    }
    return end;
}

/* The chain of Haddad and Monmege: whichever arm is entered more often wins as much more often.
 * Actor 0 decides at every return whether actor 1 picks the odds, if `both` play. */
static onus_arena haddad_monmege(onus_pool *pool, uint32_t length, bool both)
{
    onus_builder builder = start_arena(pool);
    const uint32_t good = FIRST + 4 + length;
    const uint32_t bad = good + length;
    add_choice(&builder, 0, FIRST + 2, both ? FIRST + 1 : FIRST + 3);
    add_choice(&builder, 1, FIRST + 3, FIRST + 4);
    add_toss(&builder, 0.5, good, bad);
    add_toss(&builder, 0.75, good, bad);
    add_toss(&builder, 0.125, good, bad);
    REQUIRE(add_gauntlet(&builder, length, WON) == good);
    REQUIRE(add_gauntlet(&builder, length, LOST) == bad);
    return finish_arena(&builder, length % 2 ? ONUS_REACH : ONUS_AVOID, 2, FIRST);
}

TEST(haddad_monmege_chains_of_any_length)
{
    static const uint32_t lengths[] = {20, 61, 300, 1201};
    for (size_t at = 0; at < ONUS_COUNT_OF(lengths); at++) {
        onus_arena arena = haddad_monmege(pool, lengths[at], false);
        check_game(pool, &arena, (double[]){0.5, 0.75, 0.5, 0.75});
        if (lengths[at] > 300 && !long_tests())
            continue;
        arena = haddad_monmege(pool, lengths[at], true);
        check_game(pool, &arena, (double[]){0.125, 0.5, 0.5, 0.75});
    }
}

TEST(cycle_through_both_players_that_is_left_once_in_a_billion_rounds)
{
    const double rare = 0x1p-30;
    onus_builder builder = start_arena(pool);
    add_choice(&builder, 0, FIRST + 2, FIRST + 3);
    add_choice(&builder, 1, FIRST + 4, FIRST + 5);
    add_toss(&builder, rare, WON, FIRST + 1);
    add_toss(&builder, 2 * rare, WON, FIRST + 1);
    add_toss(&builder, rare, LOST, FIRST);
    add_toss(&builder, 4 * rare, LOST, FIRST);
    double expected[4];
    for (unsigned coalition = 0; coalition < 4; coalition++) {
        const double win = coalition & 1 ? 2 * rare : rare;
        const double lose = coalition & 2 ? rare : 4 * rare;
        expected[coalition] = win / (win + (1 - win) * lose);
    }
    const onus_arena arena = finish_arena(&builder, ONUS_REACH, 2, FIRST);
    check_game(pool, &arena, expected);
}

TEST(end_component_that_only_the_seeker_must_leave)
{
    for (onus_objective objective = ONUS_AVOID; objective <= ONUS_REACH; objective++) {
        onus_builder builder = start_arena(pool);
        add_choice(&builder, 0, FIRST + 1, FIRST + 2);
        add_choice(&builder, 1, FIRST, FIRST + 3);
        add_toss(&builder, 0.25, WON, LOST);
        add_toss(&builder, 0.625, WON, LOST);
        const onus_arena arena = finish_arena(&builder, objective, 2, FIRST);
        check_game(pool, &arena,
                   objective == ONUS_REACH ? (double[]){0, 0.25, 0.25, 0.625}
                                           : (double[]){0.25, 0.625, 0.25, 1});
    }
}

static uint32_t walk_node(uint32_t position, uint32_t length, uint32_t stride)
{
    return position == 0 ? LOST : position == length ? WON : FIRST + (position - 1) * stride;
}

TEST(long_random_walk_from_a_chosen_start)
{
    const uint32_t length = long_tests() ? 1000000 : 20000;
    onus_builder builder = start_arena(pool);
    for (uint32_t at = 1; at < length; at++)
        add_toss(&builder, 0.5, walk_node(at - 1, length, 1), walk_node(at + 1, length, 1));
    const uint32_t second = (uint32_t)builder.owners.count;
    add_choice(&builder, 1, walk_node(length / 4, length, 1), walk_node(length / 2, length, 1));
    add_choice(&builder, 0, second, walk_node(length / 8, length, 1));
    const onus_arena arena = finish_arena(&builder, ONUS_REACH, 2, second + 1);
    check_game(pool, &arena, (double[]){0.125, 0.25, 0.125, 0.5});
}

/* Actor 0 sets the drift in the lower half and actor 1 in the upper. If they pull against each
 * other towards the middle, a play takes time exponential in the length. */
static onus_arena tug_of_war(onus_pool *pool, uint32_t length, double drift, double *expected)
{
    onus_builder builder = start_arena(pool);
    for (uint32_t at = 1; at < length; at++) {
        const uint32_t node = walk_node(at, length, 3);
        add_choice(&builder, at > length / 2, node + 1, node + 2);
        for (int side = -1; side <= 1; side += 2)
            add_toss(&builder, 0.5 + side * drift, walk_node(at - 1, length, 3),
                     walk_node(at + 1, length, 3));
    }
    for (unsigned coalition = 0; coalition < 4; coalition++) {
        long double step = 1;
        long double below = 0;
        long double total = 0;
        for (uint32_t at = 1; at <= length; at++) {
            total += step;
            below += at <= length / 2 ? step : 0;
            const long double up = coalition >> (at > length / 2) & 1 ? 0.5 + drift : 0.5 - drift;
            step *= (1 - up) / up;
        }
        expected[coalition] = (double)(below / total);
    }
    return finish_arena(&builder, ONUS_AVOID, 2, walk_node(length / 2, length, 3));
}

TEST(random_walks_with_a_decision_at_every_step)
{
    double expected[4];
    onus_arena arena = tug_of_war(pool, long_tests() ? 10000 : 1000, 0x1p-12, expected);
    check_game(pool, &arena, expected);
    arena = tug_of_war(pool, long_tests() ? 1000 : 200, 0.25, expected);
    check_game(pool, &arena, expected);
}

/* The even positions are actor 0's and the odd ones actor 1's. Reach waits for ever. */
TEST(random_walk_in_which_the_players_may_wait)
{
    const uint32_t length = 2000;
    onus_builder builder = start_arena(pool);
    for (uint32_t at = 1; at < length; at++) {
        const uint32_t node = walk_node(at, length, 2);
        add_choice(&builder, at % 2, node, node + 1);
        add_toss(&builder, 0.5, walk_node(at - 1, length, 2), walk_node(at + 1, length, 2));
    }
    const onus_arena arena =
        finish_arena(&builder, ONUS_REACH, 2, walk_node(length / 4, length, 2));
    check_game(pool, &arena, (double[]){0, 0, 0, 0.25});
}

TEST(precision_beyond_doubles_gives_wider_brackets_that_hold)
{
    double expected[4];
    const onus_arena arena = tug_of_war(pool, 20, 0.125, expected);
    const onus_bracket value = solve(pool, &arena, 1, 1e-300, expected[1]);
    CU_ASSERT(value.high - value.low < 1e-12);
}

TEST(game_beyond_the_longest_numbers_ends_with_brackets_that_hold)
{
    const uint32_t length = long_tests() ? 7000 : 70;
    const onus_arena arena = haddad_monmege(pool, length, true);
    const onus_bracket value = solve(pool, &arena, 3, 1e-6, 0.75);
    CU_ASSERT((value.high - value.low > 1e-6) == long_tests());
}
