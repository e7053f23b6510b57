/* Large games with known values: small random ones, of whose nodes there are many copies. */
#include "base/hash.h"
#include "games/quantitative/plan.h"
#include "tests/quantitative/arenas.h"
#include "tests/quantitative/naive.h"
#include "tests/support/faults.h"
#include "tests/support/runner.h"

#include <math.h>

enum { MOST_PIECES = 4 };

static const onus_goal fine = {.relative = 1e-7, .clear = {0, INFINITY}};

static uint32_t copy_of(uint32_t node, uint32_t copies, uint32_t copy)
{
    return node < FIRST ? node : FIRST + (node - FIRST) * copies + copy;
}

/* Each edge leads to a random copy. If `unlike`, an outcome is halved a random number of times, and
 * the pieces lead to different copies: that keeps the values, but no two copies are bisimilar. */
static onus_arena multiply(onus_pool *pool, const onus_arena *small, uint32_t copies, bool unlike,
                           uint64_t random)
{
    onus_writer writer;
    REQUIRE(onus_writer_init(pool, &writer, small, (size_t)small->node_count * copies,
                             (size_t)onus_edge_count(small) * copies * MOST_PIECES));
    for (uint32_t at = FIRST * copies; at < small->node_count * copies; at++) {
        const uint32_t node = at / copies;
        const bool split = unlike && small->owners[node] == ONUS_CHANCE;
        for (uint32_t edge = small->offsets[node]; edge < small->offsets[node + 1]; edge++) {
            onus_edge piece = onus_edge_at(small, edge);
            for (uint32_t left = split ? 1 + onus_random_below(&random, MOST_PIECES) : 1; left > 0;
                 left--) {
                piece.probability /= left > 1 ? 2 : 1;
                piece.successor =
                    copy_of(small->successors[edge], copies, onus_random_below(&random, copies));
                onus_write_edge(&writer, piece);
            }
        }
        onus_write_node(&writer, small->owners[node], small->flags[node], small->priorities[node]);
    }
    for (uint32_t sink = 0; sink < FIRST; sink++) {
        writer.arena.flags[sink] = small->flags[sink];
        writer.arena.priorities[sink] = small->priorities[sink];
    }
    writer.arena.initial = copy_of(small->initial, copies, 0);
    return writer.arena;
}

static void check_value(onus_bracket bracket, mpq_srcptr value)
{
    CU_ASSERT(naive_within(bracket.low, value, bracket.high));
    CU_ASSERT(bracket.low >= bracket.high * (1 - fine.relative));
}

static bool copies_have_the_values(onus_pool *pool, naive_game *game, uint64_t seed)
{
    const onus_arena *small = game->arena;
    const bool unlike = seed % 2;
    const uint32_t copies = unlike ? 24 : 100;
    const onus_arena large = multiply(pool, small, copies, unlike, seed);
    const onus_bits coalition = seed / 2 % (UINT64_C(1) << small->actor_count);
    onus_bracket *values = NULL;
    uint32_t *moves = NULL;
    REQUIRE(onus_solve_numbers(pool, &large, &coalition, fine.relative, &values, &moves));
    bool telling = false;
    for (uint32_t node = FIRST; node < small->node_count; node++) {
        const uint32_t copy = copy_of(node, copies, seed % copies);
        check_value(values[copy], naive_value(game, coalition, node));
        telling |= values[copy].low < values[copy].high;
        if (large.owners[copy] == ONUS_CHANCE || large.payoff.has_horizon)
            continue;
        const onus_edge move = onus_edge_at(&large, moves[copy]);
        const onus_bracket next = values[move.successor];
        CU_ASSERT(moves[copy] >= large.offsets[copy] && moves[copy] < large.offsets[copy + 1]);
        CU_ASSERT((next.low + move.reward) * (1 - 2 * fine.relative) <= values[copy].high &&
                  (next.high + move.reward) * (1 + 2 * fine.relative) >= values[copy].low);
    }
    onus_bracket lanes[2];
    solve_lanes(pool, &large, onus_widest_kernel(), coalition, 2, fine, lanes);
    for (uint32_t lane = 0; lane < 2; lane++)
        check_value(lanes[lane], naive_value(game, coalition + lane, small->initial));
    return telling;
}

TEST(copies_of_a_node_have_its_value)
{
    check_on_random_games(pool, copies_have_the_values, ONUS_PROBABILITY, false, 60);
    check_on_random_games(pool, copies_have_the_values, ONUS_TOTAL_REWARD, false, 60);
    check_on_random_games(pool, copies_have_the_values, ONUS_PROBABILITY, true, 20);
}

/* Actor 0 picks the odds of each round, which ends the play unless it fails. */
static onus_arena retry_arena(onus_pool *pool, onus_measure measure, double failure)
{
    onus_writer writer = start_arena(pool, measure, 5);
    const uint32_t goal = measure == ONUS_PROBABILITY ? TOP : BOTTOM;
    add_choice(&writer, 0, FIRST + 1, FIRST + 2);
    add_toss(&writer, 0.5, FIRST + 3, FIRST + 4);
    add_toss(&writer, 0.25, FIRST + 3, FIRST + 4);
    add_toss(&writer, failure, FIRST, goal);
    add_toss(&writer, failure, FIRST, BOTTOM);
    return finish_arena(&writer, REACHING, 1, FIRST);
}

static const onus_plan *plan_for(onus_pool *pool, const onus_arena *arena)
{
    onus_reduced reduced;
    uint32_t *places = ONUS_NEW(pool, uint32_t, arena->node_count);
    REQUIRE(places != NULL && onus_lay_out(pool, arena, ONUS_NONE, &reduced, places) &&
            onus_find_predecessors(pool, &reduced.arena, &reduced.predecessors));
    const onus_plan *plan = onus_plan_new(pool, &reduced);
    REQUIRE(plan != NULL);
    return plan;
}

static onus_bracket run(onus_pool *pool, const onus_plan *plan, uint64_t work_limit, bool succeeds,
                        uint64_t *work)
{
    onus_solver *solver = onus_solver_new(pool, plan, onus_widest_kernel(), 1);
    REQUIRE(solver != NULL);
    onus_bracket value;
    CU_ASSERT(onus_solver_run(solver, &(uint8_t){1}, 1, &fine, work_limit, &value) == succeeds);
    *work = onus_solver_work(solver);
    return value;
}

TEST(bisimilar_copies_become_one_node_and_others_do_not)
{
    const onus_arena small = retry_arena(pool, ONUS_PROBABILITY, 0.5);
    onus_arena large = multiply(pool, &small, 1000, false, 1);
    CU_ASSERT(plan_for(pool, &large)->game.arena.node_count == small.node_count);
    large = multiply(pool, &small, 1000, true, 1);
    CU_ASSERT(plan_for(pool, &large)->game.arena.node_count == large.node_count);
}

TEST(rare_restarts_take_few_sweeps)
{
    const onus_arena small = retry_arena(pool, ONUS_PROBABILITY, 0x1p-10);
    const onus_arena large = multiply(pool, &small, 1000, true, 1);
    const onus_plan *plan = plan_for(pool, &large);
    uint64_t work = 0;
    const onus_bracket value = run(pool, plan, UINT64_MAX, true, &work);
    CU_ASSERT(value.low <= 0.5 && 0.5 <= value.high && value.high - value.low <= 1e-7);
    CU_ASSERT(plan->sweep_order != NULL && work < 20 * (uint64_t)onus_edge_count(&large));
}

TEST(a_limit_on_work_or_time_leaves_brackets_that_hold)
{
    for (onus_measure measure = ONUS_PROBABILITY; measure <= ONUS_TOTAL_REWARD; measure++) {
        const onus_arena small = retry_arena(pool, measure, 1 - 0x1p-12);
        const onus_arena large = multiply(pool, &small, 2000, true, 1);
        const onus_plan *plan = plan_for(pool, &large);
        const double expected = measure == ONUS_PROBABILITY ? 0.5 : 0x1p13;
        uint64_t work = 0;
        onus_bracket value = run(pool, plan, 1, true, &work);
        CU_ASSERT(value.low > 0 && value.low < expected / 2 && expected < value.high);
        pool->context->deadline = 0;
        value = run(pool, plan, UINT64_MAX, false, &work);
        CU_ASSERT(pool->context->status == ONUS_TIME_LIMIT);
        CU_ASSERT(value.low > 0 && value.low < expected && expected < value.high);
        onus_enter_overtime(pool->context);
    }
}

TEST(a_long_horizon_takes_no_more_memory_than_a_short_one)
{
    size_t used[2];
    for (size_t at = 0; at < 2; at++) {
        ONUS_SCRATCH(scratch, pool->context);
        onus_arena arena = retry_arena(&scratch, ONUS_CUMULATIVE_REWARD, 1);
        arena.payoff.has_horizon = true;
        arena.payoff.last_step = at == 0 ? 1 : 100000;
        arena.steps = onus_bits_new(&scratch, onus_edge_count(&arena));
        REQUIRE(arena.steps != NULL);
        arena.steps[0] = ~(UINT64_C(3) << arena.offsets[FIRST]);
        uint64_t work = 0;
        const onus_bracket value = run(&scratch, plan_for(&scratch, &arena), 1, true, &work);
        used[at] = pool->context->memory_used;
        CU_ASSERT(value.low <= arena.payoff.last_step && arena.payoff.last_step <= value.high);
        CU_ASSERT(value.low >= value.high * (1 - 1e-9));
        if (at == 0)
            continue;
        const onus_plan *plan = plan_for(&scratch, &arena);
        pool->context->deadline = 0;
        const onus_bracket cut_short = run(&scratch, plan, 1, false, &work);
        CU_ASSERT(cut_short.low > 1 && cut_short.low < value.low && isinf(cut_short.high));
        onus_enter_overtime(pool->context);
    }
    CU_ASSERT(used[0] == used[1]);
}

TEST(every_allocation_of_a_large_game_may_fail)
{
    const onus_arena small = retry_arena(pool, ONUS_TOTAL_REWARD, 1 - 0x1p-40);
    for (int unlike = 0; unlike < 2; unlike++) {
        const onus_arena large = multiply(pool, &small, unlike ? 30 : 300, unlike, 1);
        for (long successes = 0, failed = true; failed; successes++) {
            ONUS_SCRATCH(scratch, pool->context);
            onus_bracket *values = NULL;
            uint32_t *moves = NULL;
            fail_allocation_after(successes);
            const bool done =
                onus_solve_numbers(&scratch, &large, &(onus_bits){1}, 1e-6, &values, &moves);
            failed = allocation_failed();
            CU_ASSERT(done != failed);
            CU_ASSERT(pool->context->status == (failed ? ONUS_NO_MEMORY : ONUS_OK));
            onus_recover(pool->context);
        }
    }
}
