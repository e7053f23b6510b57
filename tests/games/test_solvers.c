/* Every way to solve an arena, against the naive one. */
#include "games/components.h"
#include "games/lanes.h"
#include "games/solve.h"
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
static onus_arena hold_to_moves(onus_pool *pool, const onus_arena *arena, onus_bits coalition,
                                const onus_winners *solution, bool safe)
{
    onus_arena held = *arena;
    held.successors = ONUS_NEW(pool, uint32_t, onus_edge_count(arena));
    REQUIRE(held.successors != NULL);
    for (uint32_t node = 0; node < arena->node_count; node++)
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
            held.successors[edge] = onus_safe_moves(arena, &coalition, node) == safe
                                        ? solution->moves[node]
                                        : arena->successors[edge];
    return held;
}

TEST(attractors_agree_with_the_naive_solver_and_give_winning_moves)
{
    for (uint64_t seed = 0; seed < seed_count(1500); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = random_arena(&scratch, seed, NODES, ACTORS);
        const onus_bits coalition = seed * 37 % (1 << ACTORS);
        onus_predecessors predecessors;
        onus_winners solution;
        REQUIRE(onus_find_predecessors(&scratch, &arena, &predecessors) &&
                onus_solve(&scratch, &arena, &predecessors, &coalition, true, &solution));
        bool won[NODES];
        solve_naively(&arena, &coalition, won);
        REQUIRE_FOR(seed, memcmp(won, solution.won, NODES) == 0);
        for (int safe = 0; safe < 2; safe++) {
            const onus_arena held = hold_to_moves(&scratch, &arena, coalition, &solution, safe);
            solve_naively(&held, &coalition, won);
            REQUIRE_FOR(seed, memcmp(won, solution.won, NODES) == 0);
        }
    }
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
    for (uint32_t coalition = 0; coalition < 1 << ACTORS; coalition++)
        REQUIRE_FOR(seed, onus_bits_has(wins->bits, (size_t)coalition * 4 + 3) ==
                              wins_naively(arena, coalition));
}

static void check_rankings(uint64_t seed, onus_lanes *lanes)
{
    const onus_arena *arena = &lanes->fixpoint.reduced->arena;
    for (uint32_t actor = 0; actor < arena->actor_count; actor++)
        for (uint32_t lane = 0; lane < ONUS_RANK_LANES; lane++)
            lanes->members[actor].ranks[lane] = (actor + 1) * (2 * lane + 1) * 0x9e3779b9;
    const onus_vector *pivots = onus_solve_rankings(lanes);
    REQUIRE(pivots != NULL);
    for (uint32_t lane = 0; arena->actor_count > 0 && lane < ONUS_RANK_LANES; lane++) {
        onus_bits from = 0;
        onus_bits above = 0;
        for (uint32_t actor = 0; actor < arena->actor_count; actor++) {
            from |= (onus_bits)(lanes->members[actor].ranks[lane] >= pivots->ranks[lane]) << actor;
            above |= (onus_bits)(lanes->members[actor].ranks[lane] > pivots->ranks[lane]) << actor;
        }
        REQUIRE_FOR(seed, wins_naively(arena, from) && !wins_naively(arena, above));
    }
}

TEST(every_kernel_solves_the_reduced_arena_as_the_naive_solver_does_the_whole)
{
    uint64_t cyclic = 0;
    for (uint64_t seed = 0; seed < seed_count(200); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = random_arena(&scratch, seed, 10 + seed % 90, ACTORS);
        const onus_reduced reduced = reduce_arena(&scratch, &arena);
        cyclic += reduced.cycle_count > 0;
        for (onus_kernel kernel = ONUS_PORTABLE; kernel <= onus_widest_kernel(); kernel++) {
            onus_lanes lanes;
            REQUIRE(onus_lanes_init(&scratch, &lanes, &reduced, kernel));
            check_coalitions(seed, &arena, &lanes);
            check_rankings(seed, &lanes);
        }
    }
    CU_ASSERT(cyclic > 50);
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
                              .flags = flags};
    const onus_reduced reduced = reduce_arena(pool, &arena);
    CU_ASSERT_EQUAL(reduced.arena.node_count, ONUS_FIRST_OPEN_NODE + 1);
    REQUIRE(reduced.arena.actor_count == 1);
    CU_ASSERT_EQUAL(reduced.actors[0], 1);
}
