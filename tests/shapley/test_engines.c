/* The engines against each other, on games too large for a naive solver. */
#include "shapley/rational.h"
#include "shapley/sample/draws.h"
#include "shapley/sample/intervals.h"
#include "shapley/shapley.h"
#include "tests/support/arenas.h"
#include "tests/support/runner.h"

#include <string.h>

static onus_values run(onus_pool *pool, const onus_coalition_game *game, onus_settings settings)
{
    onus_strings notes = {0};
    onus_values values;
    settings.shard_count = 1;
    REQUIRE(onus_compute_values(pool, game, &settings, &notes, &values));
    return values;
}

static onus_coalition_game random_game(onus_pool *pool, uint64_t seed, uint32_t actor_count)
{
    return open_arena(pool, random_arena(pool, seed, 3 * actor_count, actor_count));
}

/* Every other one has chance, a horizon or many priorities. */
static onus_coalition_game any_game(onus_pool *pool, uint64_t seed, uint32_t actor_count)
{
    onus_coalition_game game = random_game(pool, seed, actor_count);
    for (uint64_t tries = 0; seed % 2 == 1 && (tries == 0 || game.verdict != ONUS_AVOIDABLE);
         tries++)
        game =
            open_arena(pool, varied_arena(pool, seed + 999 * tries, 3 * actor_count, actor_count));
    return game;
}

static bool equal_values(const onus_values *left, const onus_values *right)
{
    for (uint32_t actor = 0; actor < left->actor_count; actor++)
        if (left->value[actor] != right->value[actor] ||
            (left->exact != NULL && strcmp(left->exact[actor], right->exact[actor]) != 0))
            return false;
    return true;
}

TEST(enumeration_and_decision_diagrams_agree_on_every_kernel)
{
    uint32_t most_actors = 0;
    for (uint64_t seed = 0; seed < seed_count(120); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        onus_coalition_game game = any_game(&scratch, seed, 8 + seed % 14);
        const onus_index index = (onus_index)(seed / 3 % 2);
        const onus_values table =
            run(&scratch, &game, (onus_settings){.engine = ONUS_ENUMERATE, .index = index});
        for (game.kernel = ONUS_PORTABLE; game.kernel <= onus_widest_kernel(); game.kernel++) {
            const onus_engine engine = (onus_engine)((seed / 2 + game.kernel) % 3);
            const onus_values other =
                run(&scratch, &game, (onus_settings){.engine = engine, .index = index});
            REQUIRE_FOR(seed, equal_values(&table, &other));
        }
        most_actors = table.actor_count > most_actors ? table.actor_count : most_actors;
    }
    CU_ASSERT(most_actors >= 18);
}

TEST(enumeration_spans_several_blocks)
{
    uint64_t seed = 0;
    onus_coalition_game game = {0};
    while (game.reduced.arena.actor_count != 25 || game.reduced.cycle_count > 0)
        game = random_game(pool, seed++, 27);
    const onus_values table = run(pool, &game, (onus_settings){.engine = ONUS_ENUMERATE});
    const onus_values diagram = run(pool, &game, (onus_settings){.engine = ONUS_SYMBOLIC});
    CU_ASSERT(equal_values(&table, &diagram));
}

TEST(values_of_many_actors_sum_to_exactly_one)
{
    uint32_t most_actors = 0;
    for (uint64_t seed = 0; seed < seed_count(9); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        onus_arena arena = random_arena(&scratch, seed, 150, 150);
        /* A ladder with short steps, whose diagram is narrow, between the two sinks at its end. */
        for (uint32_t node = 0; node + 2 < arena.node_count; node++) {
            arena.flags[node] &= ONUS_ON_PATH;
            arena.owners[node] = node;
            arena.priorities[node] = 0;
            for (uint32_t edge = arena.offsets[node]; edge < arena.offsets[node + 1]; edge++) {
                const uint32_t next = node + 1 + edge - arena.offsets[node];
                arena.successors[edge] = next < arena.node_count ? next : node + 1;
            }
        }
        const onus_coalition_game game = open_arena(&scratch, arena);
        const onus_values values = run(&scratch, &game, (onus_settings){.engine = ONUS_SYMBOLIC});
        mpq_t sum;
        mpq_t term;
        mpq_inits(sum, term, NULL);
        for (uint32_t actor = 0; actor < values.actor_count; actor++) {
            onus_read_fraction(term, values.exact[actor]);
            mpq_add(sum, sum, term);
        }
        const int order = mpq_cmp_ui(sum, values.actor_count > 0, 1);
        mpq_clears(sum, term, NULL);
        REQUIRE_FOR(seed, order == 0);
        most_actors = values.actor_count > most_actors ? values.actor_count : most_actors;
    }
    CU_ASSERT(most_actors > 100);
}

TEST(intervals_cover_the_exact_values_and_meet_epsilon)
{
    const uint64_t runs = seed_count(200);
    uint64_t misses = 0;
    for (uint64_t seed = 0; seed < runs; seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_coalition_game game = any_game(&scratch, seed, 10);
        onus_settings settings = {
            .index = (onus_index)(seed / 3 % 2), .epsilon = 0.02, .seed = seed};
        const onus_values exact = run(&scratch, &game, settings);
        settings.engine = ONUS_SAMPLE;
        const onus_values estimate = run(&scratch, &game, settings);
        bool covered = true;
        for (uint32_t actor = 0; actor < exact.actor_count; actor++) {
            covered = covered && estimate.low[actor] <= exact.value[actor] &&
                      exact.value[actor] <= estimate.high[actor];
            REQUIRE_FOR(seed, estimate.high[actor] - estimate.value[actor] <= 0.02 &&
                                  estimate.value[actor] - estimate.low[actor] <= 0.02);
        }
        misses += !covered;
    }
    CU_ASSERT(misses <= runs / 100);
}

TEST(orders_drawn_by_attractor_cover_the_exact_values)
{
    enum { DRAWS = 4000 };
    for (uint64_t seed = 0; seed < 60; seed += seed % 3 + 1) { /* Never a Buechi game. */
        const onus_coalition_game game = random_game(pool, seed, 9);
        const onus_values exact = run(pool, &game, (onus_settings){0});
        onus_predecessors predecessors;
        onus_predecessors nodes_of_actors;
        uint64_t counts[9] = {0};
        onus_drawer drawer = {.counter.counts = counts,
                              .nodes_of_actors = &nodes_of_actors,
                              .coalition = &(onus_bits){0},
                              .order = (uint32_t[9]){0}};
        REQUIRE(onus_find_predecessors(pool, &game.reduced.arena, &predecessors) &&
                onus_list_nodes_of_actors(pool, &game.reduced.arena, &nodes_of_actors) &&
                onus_attractor_init(pool, &drawer.attractor, &game.reduced.arena, &predecessors,
                                    drawer.coalition) &&
                onus_find_seeker(&game.reduced, &drawer.attractor.player));
        for (uint64_t draw = 0; draw < DRAWS; draw++)
            REQUIRE(onus_draw_order(&drawer, draw, 1));
        for (uint32_t actor = 0; actor < exact.actor_count; actor++) {
            const onus_interval interval =
                onus_confidence_interval((double)counts[actor] / DRAWS, DRAWS, 1000);
            REQUIRE_FOR(seed,
                        interval.low <= exact.value[actor] && exact.value[actor] <= interval.high);
        }
    }
}

TEST(a_sample_depends_on_the_seed_but_not_on_threads_or_kernel)
{
    uint64_t seed = 0;
    onus_coalition_game game = {0};
    while (game.reduced.arena.actor_count < 20)
        game = random_game(pool, seed++, 30);
    for (onus_index index = ONUS_SHAPLEY; index <= ONUS_BANZHAF; index++) {
        onus_settings settings = {.engine = ONUS_SAMPLE, .index = index, .samples = 300001};
        pool->context->threads = 1;
        const onus_values first = run(pool, &game, settings);
        CU_ASSERT_EQUAL(first.samples, 300001);
        for (game.kernel = ONUS_PORTABLE; game.kernel <= onus_widest_kernel(); game.kernel++) {
            pool->context->threads += 2;
            const onus_values again = run(pool, &game, settings);
            CU_ASSERT(equal_values(&first, &again));
        }
        game.kernel = ONUS_PORTABLE;
        settings.seed = 1;
        const onus_values other = run(pool, &game, settings);
        CU_ASSERT_FALSE(equal_values(&first, &other));
    }
}

TEST(fractions_are_read_exactly_and_rounded_to_nearest)
{
    static const char *const faulty[] = {"",  "1/0", "1/",      "/2",    "-1",
                                         ".", "1e",  "1e99999", "0.5/2", "1 "};
    for (size_t at = 0; at < ONUS_COUNT_OF(faulty); at++)
        CU_ASSERT_FALSE(onus_is_fraction(faulty[at]));
    int order = 1;
    REQUIRE(onus_is_fraction("2.50e-1") &&
            onus_compare_fractions(pool->context, "2.50e-1", "3/12", &order));
    CU_ASSERT_EQUAL(order, 0);
    REQUIRE(onus_compare_to_fraction(pool->context, 0.1, "1/10", &order));
    CU_ASSERT(order > 0);
    onus_values values;
    mpq_t tenth;
    mpq_init(tenth);
    onus_read_fraction(tenth, ".1");
    const bool stored =
        onus_exact_values(pool, &values, 1) && onus_set_exact(pool, &values, 0, tenth);
    mpq_clear(tenth);
    REQUIRE(stored);
    CU_ASSERT(values.value[0] == 0.1);
}
