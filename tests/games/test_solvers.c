/* Every way to solve an arena, against the naive one. */
#include "base/hash.h"
#include "games/coalition.h"
#include "games/components.h"
#include "games/lanes.h"
#include "tests/support/arenas.h"
#include "tests/support/runner.h"

#include <string.h>

enum { NODES = 40, ACTORS = 7 };

TEST(components_come_successors_first)
{
    uint32_t offsets[] = {0, 1, 3, 4, 5, 6};
    uint32_t successors[] = {1, 0, 2, 3, 2, 0};
    const onus_arena arena = {.node_count = 5, .offsets = offsets, .successors = successors};
    onus_components found;
    REQUIRE(onus_find_components(pool, &arena, 0, NULL, &found) && found.count == 2);
    CU_ASSERT(memcmp(found.order, (uint32_t[]){3, 2, 1, 0}, 4 * sizeof(uint32_t)) == 0);
    REQUIRE(onus_find_components(pool, &arena, ONUS_NONE, (uint8_t[]){0, 1, 0, 0, 0}, &found));
    CU_ASSERT(found.count == 3 && found.offsets[3] == 4);
}

/* The arena in which one player has only the solution's moves. */
static onus_arena hold_to_moves(onus_pool *pool, const onus_arena *arena,
                                const onus_solution *solution, bool safe)
{
    onus_arena held = *arena;
    held.successors = ONUS_NEW(pool, uint32_t, onus_edge_count(arena));
    held.steps = onus_bits_new(pool, onus_edge_count(arena));
    REQUIRE(held.successors != NULL && held.steps != NULL);
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const bool bound = arena->owners[node] != ONUS_CHANCE &&
                           onus_safe_moves(arena, solution->coalition, node) == safe;
        uint32_t move = arena->offsets[node];
        while (bound && arena->successors[move] != solution->moves[node])
            REQUIRE(++move < onus_edges_end(arena, solution->coalition, node));
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            held.successors[edge] = arena->successors[bound ? move : edge];
            if (onus_bits_has(arena->steps, bound ? move : edge))
                onus_bits_add(held.steps, edge);
        }
    }
    return held;
}

TEST(one_coalitions_solution_agrees_with_the_naive_solver_and_has_winning_moves)
{
    for (uint64_t seed = 0; seed < seed_count(2000); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = varied_arena(&scratch, seed, 5 + seed % NODES, ACTORS);
        const onus_bits coalition = seed * 37 % (1 << ACTORS);
        onus_coalition_game game = {.pool = &scratch, .arena = &arena};
        onus_solution solution;
        REQUIRE(onus_solve_coalition(&scratch, &game, &coalition, &solution));
        bool won[MOST_NAIVE_NODES];
        solve_naively(&arena, &coalition, won);
        REQUIRE_FOR(seed, memcmp(won, solution.won, arena.node_count) == 0);
        for (int safe = 0; safe < 2 && arena.payoff.first_step == 0; safe++) {
            const onus_arena held = hold_to_moves(&scratch, &arena, &solution, safe);
            solve_naively(&held, &coalition, won);
            REQUIRE_FOR(seed, memcmp(won, solution.won, arena.node_count) == 0);
        }
    }
}

/* Each rung may wait or toss for the target, and the last toss may lose. So rung after rung turns
 * out to be lost, which takes more rounds than the whole arena gets. */
TEST(a_row_of_end_components_is_solved_one_by_one)
{
    enum { RUNGS = 100000 };
    const onus_arena like = {.payoff.measure = ONUS_ALMOST_SURE, .initial = 2 * RUNGS + 1};
    onus_writer writer;
    REQUIRE(onus_writer_init(pool, &writer, &like, (size_t)2 * RUNGS, (size_t)4 * RUNGS));
    for (uint32_t rung = 0, below = ONUS_BOTTOM_NODE; rung < RUNGS; rung++) {
        onus_write_edge(&writer, (onus_edge){.successor = ONUS_TOP_NODE});
        onus_write_edge(&writer, (onus_edge){.successor = below});
        const uint32_t toss = onus_write_node(&writer, ONUS_CHANCE, 0, 1);
        onus_write_edge(&writer, (onus_edge){.successor = toss});
        onus_write_edge(&writer, (onus_edge){.successor = toss + 1});
        below = onus_write_node(&writer, ONUS_HELPERS, 0, 1);
    }
    const uint8_t *regions = onus_find_regions(pool, &writer.arena);
    REQUIRE(regions != NULL);
    CU_ASSERT(regions[like.initial] == ONUS_LOST && regions[ONUS_TOP_NODE] == ONUS_WON);
}

static void check_coalitions(uint64_t seed, const onus_arena *arena, onus_lanes *lanes)
{
    const onus_reduced *reduced = lanes->fixpoint.reduced;
    for (uint32_t actor = 0; actor < reduced->arena.actor_count; actor++)
        for (uint32_t coalition = 0; coalition < 1 << ACTORS; coalition++)
            if (coalition >> reduced->actors[actor] & 1)
                onus_bits_add(lanes->members[actor].bits, (size_t)coalition * 4 + 3);
    const onus_vector *wins = onus_solve_coalitions(lanes);
    REQUIRE(wins != NULL);
    for (uint32_t coalition = seed % 9; coalition < 1 << ACTORS; coalition += 9)
        REQUIRE_FOR(seed, onus_bits_has(wins->bits, (size_t)coalition * 4 + 3) ==
                              wins_naively(arena, coalition));
}

static void check_rankings(uint64_t seed, const onus_arena *arena, onus_lanes *lanes)
{
    const onus_reduced *reduced = lanes->fixpoint.reduced;
    for (uint32_t actor = 0; actor < reduced->arena.actor_count; actor++)
        for (uint32_t lane = 0; lane < ONUS_RANK_LANES; lane++)
            lanes->members[actor].ranks[lane] = (actor + 1) * (2 * lane + 1) * 0x9e3779b9;
    const onus_vector *pivots = onus_solve_rankings(lanes);
    REQUIRE(pivots != NULL);
    for (uint32_t lane = seed % 5; lane < ONUS_RANK_LANES; lane += 5) {
        const uint32_t pivot = pivots->ranks[lane];
        onus_bits from = 0;
        onus_bits above = 0;
        for (uint32_t actor = 0; actor < reduced->arena.actor_count; actor++) {
            const uint32_t rank = lanes->members[actor].ranks[lane];
            from |= (onus_bits)(rank >= pivot) << reduced->actors[actor];
            above |= (onus_bits)(rank > pivot) << reduced->actors[actor];
        }
        REQUIRE_FOR(seed, wins_naively(arena, from) == (pivot > 0));
        REQUIRE_FOR(seed, wins_naively(arena, above) == (pivot == UINT32_MAX));
    }
}

TEST(every_kernel_solves_the_reduced_arena_as_the_naive_solver_does_the_whole)
{
    uint64_t cyclic = 0;
    for (uint64_t seed = 0; seed < seed_count(600); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = varied_arena(&scratch, seed, 6 + seed % 25, ACTORS);
        const onus_reduced reduced = open_arena(&scratch, arena).reduced;
        cyclic += reduced.cycle_count > 0;
        onus_lanes lanes;
        const onus_kernel kernel = ONUS_PORTABLE + seed / 3 % onus_widest_kernel();
        REQUIRE(onus_lanes_init(&scratch, &lanes, &reduced, kernel));
        check_coalitions(seed, &arena, &lanes);
        check_rankings(seed, &arena, &lanes);
    }
    CU_ASSERT(cyclic > 60);
}

/* More than the naive solver can take. The two algorithms share nothing but the reduction's sinks.
 */
TEST(the_fixpoint_and_zielonkas_algorithm_agree_on_many_priorities)
{
    uint64_t open = 0;
    for (uint64_t seed = 2; seed < seed_count(300); seed += 3) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = varied_arena(&scratch, seed, 60, ACTORS);
        uint64_t random = seed;
        for (uint32_t node = 0; node + 2 < arena.node_count; node++)
            arena.priorities[node] = (uint8_t)(239 + onus_random_below(&random, 12));
        onus_coalition_game game = open_arena(&scratch, arena);
        onus_lanes lanes;
        REQUIRE(onus_lanes_init(&scratch, &lanes, &game.reduced, game.kernel));
        const onus_bits coalition = onus_random(&random);
        for (uint32_t actor = 0; actor < game.reduced.arena.actor_count; actor++)
            lanes.members[actor].bits[0] = coalition >> game.reduced.actors[actor] & 1;
        const onus_vector *wins = onus_solve_coalitions(&lanes);
        onus_solution solution;
        REQUIRE(wins != NULL && onus_solve_coalition(&scratch, &game, &coalition, &solution));
        REQUIRE_FOR(seed, (wins->bits[0] & 1) == solution.won[arena.initial]);
        open += game.reduced.cycle_count > 0;
    }
    CU_ASSERT(open > 30);
}

TEST(reduction_drops_actors_without_a_decision_and_merges_equal_nodes)
{
    /* Actor 0 picks between two copies of actor 1's choice between bad and safe. */
    uint32_t offsets[] = {0, 2, 4, 6, 7, 8};
    uint32_t successors[] = {1, 2, 3, 4, 4, 3, 3, 4};
    uint32_t owners[] = {0, 1, 1, 2, 2};
    uint8_t flags[] = {0, 0, 0, ONUS_TARGET, 0};
    const onus_arena arena = {.node_count = 5,
                              .actor_count = 3,
                              .offsets = offsets,
                              .successors = successors,
                              .owners = owners,
                              .flags = flags,
                              .priorities = (uint8_t[]){0, 0, 0, 1, 0}};
    const onus_reduced reduced = open_arena(pool, arena).reduced;
    CU_ASSERT_EQUAL(reduced.arena.node_count, ONUS_FIRST_OPEN_NODE + 1);
    REQUIRE(reduced.arena.actor_count == 1);
    CU_ASSERT_EQUAL(reduced.actors[0], 1);
}
