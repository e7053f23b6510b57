/* Games on which plain value iteration stops too early, or never. */
#include "tests/quantitative/arenas.h"
#include "tests/support/runner.h"

#include <math.h>

static const double rounding = 1e-14; /* Of the expected values, relatively. */

static bool holds(onus_bracket value, double expected)
{
    return value.low <= expected * (1 + rounding) && expected * (1 - rounding) <= value.high;
}

static bool is_narrow(onus_bracket value, double precision)
{
    return value.low >= value.high * (1 - precision);
}

static onus_bracket solve(onus_pool *pool, const onus_arena *arena, onus_bits coalition,
                          double precision, double expected)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_bracket *values = NULL;
    uint32_t *moves = NULL;
    REQUIRE(onus_solve_numbers(&scratch, arena, &coalition, precision, &values, &moves));
    CU_ASSERT(holds(values[arena->initial], expected));
    return values[arena->initial];
}

/* `expected` has the values of all coalitions of two actors. */
static void check_game(onus_pool *pool, const onus_arena *arena, const double *expected)
{
    const onus_goal goal = {.relative = 1e-6, .clear = {0, INFINITY}};
    onus_bracket values[4];
    solve_lanes(pool, arena, onus_widest_kernel(), 0, 4, goal, values);
    for (onus_bits coalition = 0; coalition < 4; coalition++) {
        CU_ASSERT(holds(values[coalition], expected[coalition]));
        CU_ASSERT(is_narrow(values[coalition], goal.relative));
        CU_ASSERT(is_narrow(solve(pool, arena, coalition, 1e-9, expected[coalition]), 1e-9));
    }
}

/* Is passed with the probability `onwards` to the power of `length`; each failure leads to FIRST.
 */
static uint32_t add_gauntlet(onus_writer *writer, uint32_t length, double onwards, uint32_t end)
{
    for (uint32_t step = 0; step < length; step++)
        end = add_toss(writer, onwards, end, FIRST);
    return end;
}

/* The chain of Haddad and Monmege: whichever arm is entered more often wins as much more often.
 * Actor 0 decides at every return whether actor 1 picks the odds, if `both` play. */
static onus_arena haddad_monmege(onus_pool *pool, uint32_t length, double onwards, bool both)
{
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 5 + 2 * (size_t)length);
    const uint32_t good = FIRST + 4 + length;
    const uint32_t bad = good + length;
    add_choice(&writer, 0, FIRST + 2, both ? FIRST + 1 : FIRST + 3);
    add_choice(&writer, 1, FIRST + 3, FIRST + 4);
    add_toss(&writer, 0.5, good, bad);
    add_toss(&writer, 0.75, good, bad);
    add_toss(&writer, 0.125, good, bad);
    REQUIRE(add_gauntlet(&writer, length, onwards, TOP) == good);
    REQUIRE(add_gauntlet(&writer, length, onwards, BOTTOM) == bad);
    return finish_arena(&writer, length % 2 ? REACHING : AVOIDING, 2, FIRST);
}

TEST(haddad_monmege_chains_of_any_length)
{
    static const uint32_t lengths[] = {20, 61, 300, 1201};
    for (size_t at = 0; at < ONUS_COUNT_OF(lengths); at++) {
        onus_arena arena = haddad_monmege(pool, lengths[at], 0.5, false);
        check_game(pool, &arena, (double[]){0.5, 0.75, 0.5, 0.75});
        if (lengths[at] > 300 && !long_tests())
            continue;
        arena = haddad_monmege(pool, lengths[at], 0.5, true);
        check_game(pool, &arena, (double[]){0.125, 0.5, 0.5, 0.75});
    }
}

TEST(expected_tosses_for_a_long_run_of_heads)
{
    onus_writer writer = start_arena(pool, ONUS_TOTAL_REWARD, 302);
    add_choice(&writer, 0, FIRST + 1, FIRST + 301);
    add_choice(&writer, 1, FIRST + 101, FIRST + 21);
    add_gauntlet(&writer, 300, 0.5, BOTTOM);
    const onus_arena arena = finish_arena(&writer, REACHING, 2, FIRST);
    check_game(pool, &arena, (double[]){0x1p21 - 2, 0x1p301, 0x1p101, 0x1p301});
}

TEST(cycle_through_both_players_that_is_left_once_in_a_billion_rounds)
{
    const double rare = 0x1p-30;
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 6);
    add_choice(&writer, 0, FIRST + 2, FIRST + 3);
    add_choice(&writer, 1, FIRST + 4, FIRST + 5);
    add_toss(&writer, rare, TOP, FIRST + 1);
    add_toss(&writer, 2 * rare, TOP, FIRST + 1);
    add_toss(&writer, rare, BOTTOM, FIRST);
    add_toss(&writer, 4 * rare, BOTTOM, FIRST);
    double expected[4];
    for (unsigned coalition = 0; coalition < 4; coalition++) {
        const double win = coalition & 1 ? 2 * rare : rare;
        const double lose = coalition & 2 ? rare : 4 * rare;
        expected[coalition] = win / (win + (1 - win) * lose);
    }
    const onus_arena arena = finish_arena(&writer, REACHING, 2, FIRST);
    check_game(pool, &arena, expected);
}

TEST(end_component_that_only_one_side_must_leave)
{
    for (int priority = AVOIDING; priority <= REACHING; priority++) {
        onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 4);
        add_choice(&writer, 0, FIRST + 1, FIRST + 2);
        add_choice(&writer, 1, FIRST, FIRST + 3);
        add_toss(&writer, 0.25, TOP, BOTTOM);
        add_toss(&writer, 0.625, TOP, BOTTOM);
        const onus_arena arena = finish_arena(&writer, (uint8_t)priority, 2, FIRST);
        check_game(pool, &arena,
                   priority == REACHING ? (double[]){0, 0.25, 0.25, 0.625}
                                        : (double[]){0.25, 0.625, 0.25, 1});
    }
}

TEST(free_cycle_is_no_way_to_the_target)
{
    onus_writer writer = start_arena(pool, ONUS_TOTAL_REWARD, 4);
    add_choice(&writer, 0, FIRST + 1, FIRST + 2);
    add_choice(&writer, 1, FIRST, FIRST + 3);
    add_toss(&writer, 0.25, BOTTOM, FIRST + 2);
    add_toss(&writer, 0.5, BOTTOM, FIRST + 3);
    onus_arena arena = finish_arena(&writer, REACHING, 2, FIRST);
    arena.payoff.minimise = true;
    check_game(pool, &arena, (double[]){INFINITY, 4, 4, 2});
}

static uint32_t walk_node(uint32_t position, uint32_t length, uint32_t stride)
{
    return position == 0 ? BOTTOM : position == length ? TOP : FIRST + (position - 1) * stride;
}

TEST(long_random_walk_from_a_chosen_start)
{
    const uint32_t length = long_tests() ? 200000 : 20000;
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, length + 1);
    for (uint32_t at = 1; at < length; at++)
        add_toss(&writer, 0.5, walk_node(at - 1, length, 1), walk_node(at + 1, length, 1));
    const uint32_t second =
        add_choice(&writer, 1, walk_node(length / 4, length, 1), walk_node(length / 2, length, 1));
    add_choice(&writer, 0, second, walk_node(length / 8, length, 1));
    const onus_arena arena = finish_arena(&writer, REACHING, 2, second + 1);
    check_game(pool, &arena, (double[]){0.125, 0.25, 0.125, 0.5});
}

/* Actor 0 sets the drift in the lower half and actor 1 in the upper. If they pull against each
 * other towards the middle, a play takes time exponential in the length. */
static onus_arena tug_of_war(onus_pool *pool, uint32_t length, double drift, double *expected)
{
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 3 * (size_t)length);
    for (uint32_t at = 1; at < length; at++) {
        const uint32_t node = walk_node(at, length, 3);
        add_choice(&writer, at > length / 2, node + 1, node + 2);
        for (int side = -1; side <= 1; side += 2)
            add_toss(&writer, 0.5 + side * drift, walk_node(at - 1, length, 3),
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
    return finish_arena(&writer, AVOIDING, 2, walk_node(length / 2, length, 3));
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
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 2 * (size_t)length);
    for (uint32_t at = 1; at < length; at++) {
        const uint32_t node = walk_node(at, length, 2);
        add_choice(&writer, at % 2, node, node + 1);
        add_toss(&writer, 0.5, walk_node(at - 1, length, 2), walk_node(at + 1, length, 2));
    }
    const onus_arena arena = finish_arena(&writer, REACHING, 2, walk_node(length / 4, length, 2));
    check_game(pool, &arena, (double[]){0, 0, 0, 0.25});
}

TEST(precision_beyond_doubles_gives_wider_brackets_that_hold)
{
    double expected[4];
    const onus_arena arena = tug_of_war(pool, 20, 0.125, expected);
    CU_ASSERT(is_narrow(solve(pool, &arena, 1, 1e-300, expected[1]), 1e-12));
}

/* A play takes 2^(1000 * length) steps, and the longest numbers have 8192 bits. */
TEST(game_beyond_the_longest_numbers_ends_with_brackets_that_hold)
{
    for (uint32_t length = 8; length <= 9; length++) {
        const onus_arena arena = haddad_monmege(pool, length, 0x1p-1000, true);
        CU_ASSERT(is_narrow(solve(pool, &arena, 3, 1e-6, 0.75), 1e-6) == (length == 8));
    }
}
