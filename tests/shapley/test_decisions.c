/* Positivity and thresholds against the exact values. */
#include "shapley/decide/difference.h"
#include "shapley/shapley.h"
#include "tests/support/arenas.h"
#include "tests/support/runner.h"

enum { ACTORS = 16 };

typedef struct solved_game {
    onus_coalition_game game;
    onus_settings settings;
    onus_values values;
} solved_game;

static solved_game solve_random_game(onus_pool *pool, uint64_t seed)
{
    const onus_arena arena =
        (seed % 2 ? varied_arena : random_arena)(pool, seed, ACTORS + seed % 30, ACTORS);
    solved_game solved = {open_arena(pool, arena),
                          .settings = {.index = (onus_index)(seed / 6 % 2), .shard_count = 1}};
    onus_strings notes = {0};
    REQUIRE(onus_compute_values(pool, &solved.game, &solved.settings, &notes, &solved.values));
    return solved;
}

TEST(exactly_the_responsible_actors_get_a_witness)
{
    for (uint64_t seed = 0; seed < seed_count(400); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const solved_game solved = solve_random_game(&scratch, seed);
        const onus_arena *arena = solved.game.arena;
        const uint32_t *actors = solved.game.reduced.actors;
        onus_witness witnesses[ACTORS] = {0};
        REQUIRE(onus_decide_positivity(&scratch, &solved.game, &solved.settings, NULL,
                                       &(onus_bits){UINT64_MAX}, false, witnesses));
        for (uint32_t actor = 0; actor < solved.values.actor_count; actor++) {
            onus_bits coalition = 0;
            for (uint32_t at = 0; at < witnesses[actor].size; at++)
                onus_bits_add(&coalition, actors[witnesses[actor].members[at]]);
            REQUIRE_FOR(seed, (coalition != 0) == (solved.values.value[actor] > 0));
            REQUIRE_FOR(seed, witnesses[actor].cleared == (coalition == 0));
            REQUIRE_FOR(seed, coalition == 0 || actor % 4 != seed / 2 % 4 ||
                                  (wins_naively(arena, coalition) &&
                                   !wins_naively(arena, coalition ^ 1U << actors[actor])));
        }
    }
}

TEST(the_search_alone_tells_whether_an_actor_is_responsible)
{
    uint64_t null_actors = 0;
    for (uint64_t seed = 0; seed < seed_count(150); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const solved_game game = solve_random_game(&scratch, seed);
        onus_lanes lanes;
        REQUIRE(onus_lanes_init(&scratch, &lanes, &game.game.reduced, game.game.kernel));
        for (uint32_t actor = 0; actor < game.values.actor_count; actor++) {
            onus_difference search;
            onus_indices coalition = {(uint32_t[ACTORS]){0}, 0, ACTORS};
            REQUIRE(onus_difference_init(&scratch, &search, &lanes));
            for (uint32_t other = 0; other < game.values.actor_count; other++)
                REQUIRE(other == actor || onus_difference_dismiss(&search, other));
            REQUIRE(onus_difference_find(&search, &coalition));
            REQUIRE_FOR(seed, (coalition.count > 0) == (game.values.value[actor] > 0));
            null_actors += coalition.count == 0;
        }
    }
    CU_ASSERT(null_actors > 20);
}

static bool reaches(onus_pool *pool, const solved_game *game, uint32_t actor, const char *threshold,
                    uint64_t *early)
{
    onus_strings notes = {0};
    onus_answer answer = ONUS_UNKNOWN;
    onus_values values;
    REQUIRE(threshold != NULL && onus_decide_at_least(pool, &game->game, &game->settings, actor,
                                                      threshold, &notes, &answer, &values));
    CU_ASSERT(answer != ONUS_UNKNOWN);
    *early += values.value == NULL;
    return answer == ONUS_YES;
}

TEST(a_threshold_is_met_at_the_value_and_missed_just_above)
{
    uint64_t early = 0;
    for (uint64_t seed = 0; seed < seed_count(150); seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const solved_game game = solve_random_game(&scratch, seed);
        if (game.values.actor_count == 0)
            continue;
        const uint32_t actor = seed % game.values.actor_count;
        const char *above = onus_format(&scratch, "%.15f", game.values.value[actor] + 1e-12);
        REQUIRE_FOR(seed, reaches(&scratch, &game, actor, game.values.exact[actor], &early));
        REQUIRE_FOR(seed, !reaches(&scratch, &game, actor, above, &early));
    }
    CU_ASSERT(early > 50);
}

/* Enough conflicts to restart and to clean the learned clauses. */
TEST(pigeons_fit_as_many_holes_but_no_fewer)
{
    enum { HOLES = 8 };
    onus_sat *sat = onus_sat_new(pool, (size_t)HOLES * (HOLES + 1));
    REQUIRE(sat != NULL);
    for (uint32_t pigeon = 0; pigeon <= HOLES; pigeon++) {
        onus_literal somewhere[HOLES];
        for (uint32_t hole = 0; hole < HOLES; hole++) {
            somewhere[hole] = 2 * (pigeon * HOLES + hole);
            for (uint32_t other = 0; other < pigeon; other++) {
                const onus_literal apart[] = {onus_not(somewhere[hole]),
                                              onus_not(2 * (other * HOLES + hole))};
                REQUIRE(onus_sat_add(sat, apart, 2));
            }
        }
        bool satisfiable = false;
        REQUIRE(onus_sat_add(sat, somewhere, HOLES) && onus_sat_solve(sat, &satisfiable));
        CU_ASSERT_EQUAL(satisfiable, pigeon < HOLES);
    }
}
