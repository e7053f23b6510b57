/* The engines on quantitative games: against the naive solver, then shards, limits and failures. */
#include "games/batch.h"
#include "shapley/enumerate/brackets.h"
#include "shapley/rational.h"
#include "shapley/sample/symmetry.h"
#include "shapley/shapley.h"
#include "tests/quantitative/arenas.h"
#include "tests/quantitative/naive.h"
#include "tests/support/faults.h"
#include "tests/support/runner.h"

#include <math.h>
#include <string.h>

static const double risk = 0.125;
static const double precision = 1e-6;
static const onus_settings whole = {.shard_count = 1};

static onus_coalition_game open_game(onus_pool *pool, const onus_arena *arena, double relative)
{
    onus_coalition_game game;
    REQUIRE(onus_open_game(pool, arena, onus_widest_kernel(), relative, &game));
    return game;
}

static onus_values values_of(onus_pool *pool, const onus_coalition_game *game,
                             const onus_settings *settings)
{
    onus_strings notes = {0};
    onus_values values;
    REQUIRE(onus_compute_values(pool, game, settings, &notes, &values));
    return values;
}

static onus_values compute_values(onus_pool *pool, const onus_arena *arena,
                                  const onus_settings *settings)
{
    const onus_coalition_game game = open_game(pool, arena, precision);
    return values_of(pool, &game, settings);
}

static void check_every_payoff(onus_pool *pool, naive_property *check, uint64_t seeds)
{
    check_on_random_games(pool, check, ONUS_PROBABILITY, false, seeds);
    check_on_random_games(pool, check, ONUS_PROBABILITY, true, seeds);
    check_on_random_games(pool, check, ONUS_TOTAL_REWARD, false, seeds);
    check_on_random_games(pool, check, ONUS_CUMULATIVE_REWARD, true, seeds);
}

static double naive_number(naive_game *naive, onus_bits coalition)
{
    const double number = mpq_get_d(naive_value(naive, coalition, naive->arena->initial));
    return number < 0 ? INFINITY : number;
}

/* A bit for each coalition that wins: by the bound, or else by a finite or an infinite number. */
static uint64_t naive_winners(naive_game *naive, const onus_payoff *payoff)
{
    uint64_t winners = 0;
    for (onus_bits coalition = 0; coalition >> naive->arena->actor_count == 0; coalition++) {
        const double number = naive_number(naive, coalition);
        bool wins = isinf(number) != payoff->minimise;
        if (payoff->bounded)
            wins = fabs(number - payoff->bound) <= 1e-9 * payoff->bound
                       ? !payoff->strict
                       : (number < payoff->bound) == payoff->minimise;
        winners |= (uint64_t)wins << coalition;
    }
    return winners;
}

/* Returns how many actors are responsible. */
static uint32_t check_fractions(const onus_coalition_game *game, const onus_values *values,
                                onus_index index, uint64_t winners)
{
    const uint32_t count = game->arena->actor_count;
    uint32_t responsible = 0;
    mpq_t exact;
    mpq_t term;
    mpq_inits(exact, term, NULL);
    CU_ASSERT(game->none.wins == (winners & 1));
    CU_ASSERT(game->all.wins == (winners >> ((1U << count) - 1) & 1));
    for (uint32_t actor = 0; actor < count; actor++) {
        mpq_set_ui(exact, 0, 1);
        for (uint32_t others = 0; others >> count == 0; others++) {
            if (winners >> others & 1 || !(winners >> (others | 1U << actor) & 1))
                continue;
            const uint32_t size = (uint32_t)__builtin_popcount(others);
            onus_coalition_weight(term, index, size, count - 1 - size);
            mpq_add(exact, exact, term);
        }
        const uint32_t number = game->deciding_numbers[actor];
        onus_read_fraction(term, number == ONUS_NONE ? "0" : values->exact[number]);
        CU_ASSERT(mpq_equal(exact, term));
        responsible += mpq_sgn(exact) > 0;
    }
    mpq_clears(exact, term, NULL);
    return responsible;
}

/* Says whether every actor's true value is between its two ends. */
static bool covers(naive_game *naive, const onus_coalition_game *game, const onus_values *values,
                   onus_index index)
{
    bool covered = true;
    mpq_t exact;
    mpq_init(exact);
    for (uint32_t actor = 0; actor < naive->arena->actor_count; actor++) {
        const uint32_t number = game->deciding_numbers[actor];
        naive_responsibility(naive, index, actor, exact);
        covered &= number == ONUS_NONE
                       ? mpq_sgn(exact) == 0
                       : naive_within(values->low[number], exact, values->high[number]);
    }
    mpq_clear(exact);
    return covered;
}

static bool values_hold(onus_pool *pool, naive_game *naive, uint64_t seed)
{
    static const double precisions[] = {1e-6, 1e-2, 1e-10};
    const onus_arena *arena = naive->arena;
    const onus_settings settings = {.index = (onus_index)(seed % 2), .shard_count = 1};
    const onus_coalition_game game = open_game(pool, arena, precisions[seed % 3]);
    const onus_values values = values_of(pool, &game, &settings);
    const double none = naive_number(naive, 0);
    const double all = naive_number(naive, (1U << arena->actor_count) - 1);
    CU_ASSERT(game.finiteness == (isinf(none) || isinf(all)));
    CU_ASSERT(naive_within(game.none.number.low, naive_value(naive, 0, arena->initial),
                           game.none.number.high));
    if (game.finiteness)
        return check_fractions(&game, &values, settings.index,
                               naive_winners(naive, &arena->payoff)) > 0;
    CU_ASSERT(game.verdict == ONUS_AVOIDABLE || fabs(all - none) <= 1e-11 * all);
    CU_ASSERT(game.verdict != ONUS_AVOIDABLE || all != none);
    CU_ASSERT(values.accuracy == ONUS_BRACKETED && covers(naive, &game, &values, settings.index));
    for (uint32_t actor = 0; actor < values.actor_count; actor++) {
        CU_ASSERT(values.high[actor] - values.low[actor] <= game.precision * fmax(none, all));
        CU_ASSERT(values.low[actor] <= values.value[actor] &&
                  values.value[actor] <= values.high[actor]);
    }
    return game.verdict == ONUS_AVOIDABLE;
}

TEST(values_are_bracketed_to_a_relative_precision)
{
    check_every_payoff(pool, values_hold, 150);
}

/* The bound is some coalition's own number, or near it. */
static bool bounds_hold(onus_pool *pool, naive_game *naive, uint64_t seed)
{
    onus_arena arena = *naive->arena;
    const double number = naive_number(naive, seed / 4 % (1U << arena.actor_count));
    arena.payoff.bounded = true;
    arena.payoff.strict = seed % 2;
    arena.payoff.bound = isinf(number) ? 5 : number * (seed % 3 == 0 ? 0.99 : 1);
    const onus_settings settings = {.index = (onus_index)(seed / 2 % 2), .shard_count = 1};
    const onus_coalition_game game = open_game(pool, &arena, precision);
    const onus_values values = values_of(pool, &game, &settings);
    REQUIRE_FOR(seed, game.yes_or_no && values.accuracy == ONUS_EXACT);
    check_fractions(&game, &values, settings.index, naive_winners(naive, &arena.payoff));
    onus_witness witnesses[NAIVE_ACTORS] = {0};
    REQUIRE(onus_decide_positivity(pool, &game, &settings, NULL, &(onus_bits){UINT64_MAX}, false,
                                   witnesses));
    for (uint32_t actor = 0; actor < values.actor_count; actor++) {
        CU_ASSERT((witnesses[actor].size > 0) == (values.value[actor] > 0));
        CU_ASSERT(witnesses[actor].cleared == (values.value[actor] == 0));
    }
    const double none = naive_number(naive, 0);
    if (none > 0 && none != 1 && isfinite(none) && game.none.number.low < game.none.number.high)
        CU_ASSERT(game.none.tied == (fabs(none - arena.payoff.bound) <= 1e-9 * none));
    return game.verdict == ONUS_AVOIDABLE || game.none.tied;
}

TEST(a_bound_gives_exact_fractions_and_exact_positivity)
{
    check_every_payoff(pool, bounds_hold, 100);
}

static bool estimates_hold(onus_pool *pool, naive_game *naive, uint64_t seed)
{
    const onus_coalition_game game = open_game(pool, naive->arena, precision);
    if (game.finiteness || game.verdict != ONUS_AVOIDABLE)
        return game.finiteness;
    const double epsilon = 0.15 * onus_utility_scale(&game);
    const onus_settings settings = {ONUS_SAMPLE,        (onus_index)(seed % 2), .samples = 1,
                                    .epsilon = epsilon, .seed = seed,           .shard_count = 1};
    const onus_values values = values_of(pool, &game, &settings);
    static uint64_t runs;
    static uint64_t misses;
    misses += !covers(naive, &game, &values, settings.index);
    CU_ASSERT((double)misses <= 1 + (1 - ONUS_CONFIDENCE) * (double)++runs);
    for (uint32_t actor = 0; actor < values.actor_count; actor++)
        CU_ASSERT(values.high[actor] - values.value[actor] <= epsilon &&
                  values.value[actor] - values.low[actor] <= epsilon);
    return true;
}

TEST(intervals_cover_the_values_and_meet_epsilon)
{
    check_every_payoff(pool, estimates_hold, 40);
}

static bool witnesses_hold(onus_pool *pool, naive_game *naive, uint64_t seed)
{
    (void)seed;
    const onus_arena *arena = naive->arena;
    const onus_coalition_game game = open_game(pool, arena, precision);
    onus_witness witnesses[NAIVE_ACTORS] = {0};
    REQUIRE(onus_decide_positivity(pool, &game, &whole, NULL, &(onus_bits){UINT64_MAX}, true,
                                   witnesses));
    for (uint32_t number = 0; !game.finiteness && number < game.reduced.arena.actor_count;
         number++) {
        const onus_witness *witness = &witnesses[number];
        const onus_bits own = 1U << game.reduced.actors[number];
        for (onus_bits others = 0; others >> arena->actor_count == 0; others++) {
            const double gain =
                fabs(naive_number(naive, others | own) - naive_number(naive, others));
            const double unseen = witness->cleared ? 0 : witness->size == 0 ? 1e-11 : precision;
            if (witness->size == 0 || __builtin_popcountll(others) + 1U < witness->size)
                CU_ASSERT(gain <= unseen * onus_utility_scale(&game));
        }
        onus_bits members = 0;
        for (uint32_t at = 0; at < witness->size; at++)
            members |= 1U << game.reduced.actors[witness->members[at]];
        CU_ASSERT(
            members == 0 ||
            (onus_is_better(arena->payoff.minimise, witness->with_actor, witness->without_actor) &&
             naive_within(witness->with_actor.low, naive_value(naive, members, arena->initial),
                          witness->with_actor.high) &&
             naive_within(witness->without_actor.low,
                          naive_value(naive, members ^ own, arena->initial),
                          witness->without_actor.high)));
    }
    return game.verdict == ONUS_AVOIDABLE;
}

TEST(witnesses_are_certain_and_smallest_and_no_visible_gain_lacks_one)
{
    check_every_payoff(pool, witnesses_hold, 80);
}

/* The last actor matters only with all of the second half, and with none of the first. */
TEST(a_gain_of_one_coalition_in_a_billion_is_found)
{
    enum { HALF = 15 };
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 2 * HALF + 2);
    const uint32_t toss = add_toss(&writer, 0.5, TOP, BOTTOM);
    uint32_t next = add_choice(&writer, 2 * HALF, toss, BOTTOM);
    for (uint32_t actor = 2 * HALF; actor-- > 0;)
        next = add_choice(&writer, actor, next, actor < HALF ? TOP : BOTTOM);
    const onus_arena arena = finish_arena(&writer, REACHING, 2 * HALF + 1, next);
    const onus_coalition_game game = open_game(pool, &arena, precision);
    onus_witness witnesses[2 * HALF + 1] = {0};
    REQUIRE(onus_decide_positivity(pool, &game, &whole, NULL, &(onus_bits){1 << 2 * HALF}, false,
                                   witnesses));
    const onus_witness *last = &witnesses[(size_t)2 * HALF];
    REQUIRE(last->size == HALF + 1);
    CU_ASSERT(last->members[0] == HALF && last->without_actor.high == 0);
}

TEST(a_verdict_looks_closer_than_the_precision_and_a_tie_stays_unknown)
{
    for (int tied = 0; tied < 2; tied++) {
        onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 4);
        const uint32_t once = add_toss(&writer, tied ? 0.25 : 0.25 + 1e-9, TOP, BOTTOM);
        const uint32_t twice = add_toss(&writer, 0.5, add_toss(&writer, 0.5, TOP, BOTTOM), BOTTOM);
        const uint32_t start = add_choice(&writer, 0, once, twice);
        const onus_arena arena = finish_arena(&writer, REACHING, 1, start);
        const onus_coalition_game game = open_game(pool, &arena, precision);
        onus_witness witness = {0};
        REQUIRE(onus_decide_positivity(pool, &game, &whole, NULL, &(onus_bits){1}, true, &witness));
        CU_ASSERT(game.verdict == (tied ? ONUS_UNKNOWN_VERDICT : ONUS_AVOIDABLE));
        CU_ASSERT(witness.size == !tied && !witness.cleared);
    }
}

TEST(tiny_probabilities_get_as_many_digits_as_large_ones)
{
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 3);
    const uint32_t careful = add_toss(&writer, 1e-18, TOP, BOTTOM);
    const uint32_t start = add_choice(&writer, 0, careful, add_toss(&writer, 1e-15, TOP, BOTTOM));
    onus_arena arena = finish_arena(&writer, REACHING, 1, start);
    arena.payoff.minimise = true;
    const onus_values values = compute_values(pool, &arena, &whole);
    CU_ASSERT_DOUBLE_EQUAL(values.low[0], 9.99e-16, 1e-21);
    CU_ASSERT_DOUBLE_EQUAL(values.high[0], 9.99e-16, 1e-21);
}

static double relay_value(onus_index index, uint32_t actors)
{
    return index == ONUS_SHAPLEY ? (1 - pow(1 - risk, actors)) / actors
                                 : risk * pow(1 - risk / 2, actors - 1);
}

static void check_relay(const onus_values *values, onus_index index, double width)
{
    const double exact = relay_value(index, values->actor_count);
    for (uint32_t actor = 0; actor < values->actor_count; actor++) {
        CU_ASSERT(values->low[actor] <= exact && exact <= values->high[actor]);
        CU_ASSERT(values->high[actor] - values->low[actor] <= width);
    }
}

static bool try_tally(onus_pool *pool, const onus_coalition_game *game,
                      const onus_settings *settings, onus_tally *tally)
{
    onus_strings notes = {0};
    onus_values values;
    return onus_compute_part(pool, game, settings, &notes, tally, &values);
}

static onus_tally tally_of(onus_pool *pool, const onus_coalition_game *game,
                           const onus_settings *settings)
{
    onus_tally tally;
    REQUIRE(try_tally(pool, game, settings, &tally));
    return tally;
}

TEST(auto_enumerates_few_actors_and_samples_many)
{
    onus_settings settings = whole;
    settings.epsilon = 0.02;
    for (settings.index = ONUS_SHAPLEY; settings.index <= ONUS_BANZHAF; settings.index++) {
        const onus_arena few = relay_arena(pool, 15, risk);
        onus_values values = compute_values(pool, &few, &settings);
        CU_ASSERT(values.accuracy == ONUS_BRACKETED && values.samples == 0);
        check_relay(&values, settings.index, precision);
        const onus_arena many = relay_arena(pool, 31, risk);
        values = compute_values(pool, &many, &settings);
        CU_ASSERT(values.accuracy == ONUS_ESTIMATED && values.samples > 0);
        check_relay(&values, settings.index, 2 * settings.epsilon);
        const onus_arena crowd = relay_arena(pool, 70, risk);
        values = compute_values(pool, &crowd, &settings);
        CU_ASSERT(values.engine == ONUS_SAMPLE);
        check_relay(&values, settings.index, 2 * settings.epsilon);
    }
}

TEST(auto_keeps_its_budget_by_wider_brackets_or_a_smaller_sample)
{
    for (uint32_t actors = 1; actors <= ONUS_FEW_ACTORS + 1; actors++) {
        const onus_arena arena = relay_arena(pool, actors, risk);
        onus_coalition_game game = open_game(pool, &arena, precision);
        game.budget = 1;
        onus_values values = values_of(pool, &game, &whole);
        CU_ASSERT(values.samples == (actors > ONUS_FEW_ACTORS ? ONUS_NUMBER_LANES : 0));
        CU_ASSERT((values.high[0] - values.low[0] > precision) == (actors > 1));
        check_relay(&values, ONUS_SHAPLEY, 1);
        values = values_of(pool, &game, &(onus_settings){ONUS_ENUMERATE, .shard_count = 1});
        check_relay(&values, ONUS_SHAPLEY, precision);
    }
}

/* v(C) is the bound when all but two actors are in C. */
TEST(a_bound_that_is_met_exactly_is_a_tie_for_every_engine)
{
    onus_arena arena = relay_arena(pool, 9, risk);
    arena.payoff.bounded = true;
    arena.payoff.bound = (1 - risk) * (1 - risk);
    const onus_coalition_game game = open_game(pool, &arena, precision);
    const onus_values exact = values_of(pool, &game, &whole);
    const onus_values estimate =
        values_of(pool, &game, &(onus_settings){ONUS_SAMPLE, .samples = 500, .shard_count = 1});
    CU_ASSERT(!game.none.tied && !game.all.tied && exact.tied && estimate.tied);
    for (uint32_t actor = 0; actor < arena.actor_count; actor++) {
        CHECK_TEXT(exact.exact[actor], "1/9");
        CU_ASSERT(estimate.low[actor] <= 1.0 / 9 && 1.0 / 9 <= estimate.high[actor]);
    }
}

TEST(flat_cubes_put_the_most_actors_in_reach)
{
    const uint32_t actors = long_tests() ? ONUS_MAX_BRACKETED_ACTORS : 28;
    const onus_arena arena = relay_arena(pool, actors, 0x1p-30);
    const onus_settings settings = whole;
    const onus_values values = compute_values(pool, &arena, &settings);
    CU_ASSERT(values.accuracy == ONUS_BRACKETED);
    const double exact = -expm1(actors * log1p(-0x1p-30)) / actors;
    for (uint32_t actor = 0; actor < actors; actor++)
        CU_ASSERT(values.low[actor] <= exact && exact <= values.high[actor] &&
                  values.high[actor] < precision);
}

TEST(shards_add_up_to_the_whole_with_any_threads_and_kernel)
{
    const onus_arena arena = relay_arena(pool, 11, risk);
    onus_coalition_game game = open_game(pool, &arena, precision);
    for (unsigned variant = 0; variant < 4; variant++) {
        onus_settings settings = whole;
        settings.engine = variant & 1 ? ONUS_SAMPLE : ONUS_AUTO;
        settings.index = variant & 2 ? ONUS_BANZHAF : ONUS_SHAPLEY;
        settings.samples = 1001;
        pool->context->threads = 1;
        onus_tally rest = tally_of(pool, &game, &settings);
        CU_ASSERT(rest.samples == (variant & 1 ? 1001 : 2048));
        settings.shard_count = variant < 2 ? 3 : 200;
        for (; settings.shard_index < settings.shard_count; settings.shard_index++) {
            pool->context->threads = 1 + settings.shard_index % 5;
            game.kernel = ONUS_PORTABLE + settings.shard_index % onus_widest_kernel();
            const onus_tally part = tally_of(pool, &game, &settings);
            REQUIRE(part.kind == rest.kind && part.length == rest.length);
            rest.samples -= part.samples;
            for (size_t at = 0; at < rest.length; at++)
                rest.counts[at] -= part.counts[at];
        }
        for (size_t at = 0; at < rest.length; at++)
            rest.samples |= rest.counts[at];
        CU_ASSERT(rest.samples == 0);
    }
}

/* Three processes offer in turn to take over. Each has one actor for that, and one for a long walk
 * whose last toss is `last` in the third. */
static onus_arena three_processes(onus_pool *pool, double last)
{
    enum { WALK = 40 };
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, (size_t)3 * (2 * WALK + 1) + 1);
    uint32_t pass = add_toss(&writer, 0.125, TOP, BOTTOM);
    for (uint32_t process = 0; process < 3; process++) {
        uint32_t next = TOP;
        for (uint32_t step = 0; step < WALK; step++) {
            const double fall = step == 0 && process == 2 ? last : 0.015625;
            next = add_choice(&writer, 3 + process, next, add_toss(&writer, fall, BOTTOM, next));
        }
        pass = add_choice(&writer, process, pass, next);
        writer.arena.flags[pass] = ONUS_ON_PATH;
    }
    return finish_arena(&writer, REACHING, 6, pass);
}

TEST(a_symmetry_pools_samples_and_a_near_symmetry_does_not)
{
    for (int alike = 0; alike < 2; alike++) {
        const onus_arena arena = three_processes(pool, alike ? 0.015625 : 0.0156250001);
        const onus_coalition_game game = open_game(pool, &arena, precision);
        const uint32_t *leaders = onus_find_orbits(pool, &game, ONUS_RUN_WORK);
        const uint32_t wanted[2][6] = {{0, 0, 2, 3, 3, 5}, {0, 0, 0, 3, 3, 3}};
        REQUIRE(leaders != NULL);
        CU_ASSERT(memcmp(leaders, wanted[alike], sizeof wanted[0]) == 0);
        for (onus_index index = ONUS_SHAPLEY; index <= ONUS_BANZHAF; index++) {
            onus_settings settings = {.index = index, .epsilon = 0.02, .shard_count = 1};
            const onus_values exact = values_of(pool, &game, &settings);
            settings.engine = ONUS_SAMPLE;
            const onus_values estimate = values_of(pool, &game, &settings);
            CU_ASSERT((estimate.samples < 1000) == (alike && index == ONUS_SHAPLEY));
            for (uint32_t actor = 0; actor < 6; actor++) {
                CU_ASSERT(estimate.low[actor] <= exact.value[actor] &&
                          exact.value[actor] <= estimate.high[actor]);
                CU_ASSERT(estimate.high[actor] - estimate.low[actor] <= 2 * settings.epsilon);
                CU_ASSERT(estimate.value[actor] == estimate.value[leaders[actor]]);
            }
        }
    }
}

TEST(seed_changes_a_sample)
{
    const onus_arena arena = relay_arena(pool, 5, risk);
    const onus_coalition_game game = open_game(pool, &arena, precision);
    onus_settings settings = whole;
    settings.engine = ONUS_SAMPLE;
    settings.samples = 1000;
    const onus_tally first = tally_of(pool, &game, &settings);
    settings.seed++;
    const onus_tally second = tally_of(pool, &game, &settings);
    CU_ASSERT(memcmp(first.counts, second.counts, first.length * sizeof *first.counts) != 0);
}

static void check_refusal(onus_context *context, bool done, onus_status status, const char *part)
{
    CU_ASSERT(!done && context->status == status);
    CHECK_CONTAINS(context->message, part);
    onus_recover(context);
}

TEST(engines_that_cannot_do_it_refuse)
{
    const onus_arena arena = relay_arena(pool, ONUS_MAX_BRACKETED_ACTORS + 1, risk);
    const onus_coalition_game game = open_game(pool, &arena, precision);
    onus_settings settings = whole;
    onus_tally tally;
    settings.engine = ONUS_ENUMERATE;
    check_refusal(pool->context, try_tally(pool, &game, &settings, &tally), ONUS_TOO_LARGE,
                  "33 actors");
    settings.engine = ONUS_SYMBOLIC;
    check_refusal(pool->context, try_tally(pool, &game, &settings, &tally), ONUS_INVALID,
                  "symbolic");
}

static void check_damaged(onus_pool *pool, onus_tally tally)
{
    onus_values values;
    check_refusal(pool->context, onus_weigh(pool, &tally, &values), ONUS_INVALID, "contradict");
}

TEST(impossible_tallies_are_refused)
{
    const onus_arena arena = relay_arena(pool, 3, risk);
    const onus_coalition_game game = open_game(pool, &arena, precision);
    for (unsigned variant = 0; variant < 3; variant++) {
        onus_settings settings = whole;
        settings.engine = variant > 0 ? ONUS_SAMPLE : ONUS_ENUMERATE;
        settings.index = variant == 2 ? ONUS_BANZHAF : ONUS_SHAPLEY;
        settings.samples = 100;
        const onus_tally tally = tally_of(pool, &game, &settings);
        onus_tally damaged[] = {tally, tally, tally, tally, tally};
        damaged[0].length--;
        damaged[1].actor_count = UINT32_MAX;
        damaged[2].samples = 1;
        damaged[3].kind = ONUS_TALLY_DRAWS;
        damaged[4].index = ONUS_BANZHAF + 1;
        for (size_t at = 0; at < ONUS_COUNT_OF(damaged); at++)
            check_damaged(pool, damaged[at]);
        for (size_t at = 0; at < tally.length; at++) {
            tally.counts[at] ^= UINT64_C(1) << 63;
            check_damaged(pool, tally);
            tally.counts[at] ^= UINT64_C(1) << 63;
        }
    }
}

/* Parts written today must still be understood tomorrow. */
TEST(stored_tallies_keep_their_meaning)
{
    const uint64_t quarter = UINT64_C(1) << 29;
    uint64_t sums[] = {0,       0, 0,       0, 3 * quarter, 0, 3 * quarter, 0,
                       quarter, 0, quarter, 0, 3 * quarter, 0, 3 * quarter, 0};
    uint64_t hits[] = {UINT64_C(1) << 61, 0, 750, 250};
    onus_values values;
    REQUIRE(onus_weigh(
        pool, &(onus_tally){ONUS_TALLY_SUMS, ONUS_SHAPLEY, 1, 2, ONUS_COUNT_OF(sums), sums},
        &values));
    CU_ASSERT(values.value[0] == 0.5);
    REQUIRE(onus_weigh(
        pool, &(onus_tally){ONUS_TALLY_HITS, ONUS_SHAPLEY, 2, 1000, ONUS_COUNT_OF(hits), hits},
        &values));
    CU_ASSERT(values.value[0] == 0.375 && values.value[1] == 0.125);
}

/* Lets the deadline pass once an engine is under way, without a look at the clock. */
static void end_engine(void *user, const char *phase, double fraction)
{
    onus_context *context = user;
    (void)phase;
    context->next_progress = 0;
    if (fraction > 0.4 || (fraction > 0 && fraction < 1e-9))
        context->deadline = 0;
}

TEST(a_deadline_leaves_the_intervals_or_brackets_reached)
{
    onus_context *context = pool->context;
    context->threads = 1;
    context->user = context;
    context->progress = end_engine;
    for (int sampled = 0; sampled < 2; sampled++) {
        const onus_arena arena = relay_arena(pool, sampled ? 40 : 5, risk);
        const onus_coalition_game game = open_game(pool, &arena, precision);
        const onus_settings settings = {.samples = ONUS_MAX_SAMPLES, .shard_count = 1};
        onus_values values = values_of(pool, &game, &settings);
        CU_ASSERT(context->status == ONUS_OK && values.cut_short);
        CU_ASSERT(values.accuracy == (sampled ? ONUS_ESTIMATED : ONUS_BRACKETED));
        check_relay(&values, ONUS_SHAPLEY, 1);
        context->deadline = 0;
        values = values_of(pool, &game, &settings);
        CU_ASSERT(values.accuracy == ONUS_BRACKETED && values.cut_short && values.low[0] == 0);
        check_relay(&values, ONUS_SHAPLEY, 1);
    }
}

static bool use_everything(onus_context *context, const onus_arena *arena, onus_engine engine)
{
    ONUS_SCRATCH(scratch, context);
    const onus_settings settings = {engine, .samples = 8, .shard_count = 1};
    onus_coalition_game game;
    onus_solution solution;
    onus_strings notes = {0};
    onus_values values;
    onus_witness witnesses[7] = {0};
    return onus_open_game(&scratch, arena, ONUS_PORTABLE, precision, &game) &&
           onus_solve_coalition(&scratch, &game, &(onus_bits){1}, &solution) &&
           onus_compute_values(&scratch, &game, &settings, &notes, &values) &&
           onus_decide_positivity(&scratch, &game, &settings, NULL, &(onus_bits){1}, true,
                                  witnesses);
}

static long fail_each_allocation(onus_context *context, const onus_arena *arena, onus_engine engine)
{
    const size_t used = context->memory_used;
    for (long successes = 0;; successes++) {
        fail_allocation_after(successes);
        const bool done = use_everything(context, arena, engine);
        const bool failed = allocation_failed();
        CU_ASSERT(done != failed && context->status == (failed ? ONUS_NO_MEMORY : ONUS_OK));
        CU_ASSERT(context->memory_used == used);
        onus_recover(context);
        if (!failed)
            return successes;
    }
}

TEST(every_allocation_may_fail)
{
    pool->context->threads = 1;
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 5); /* Slow, with an end component. */
    add_choice(&writer, 0, FIRST + 1, FIRST + 2);
    add_choice(&writer, ONUS_HELPERS, FIRST, FIRST + 3);
    add_toss(&writer, 1e-9, TOP, FIRST + 3);
    add_toss(&writer, 1e-9, BOTTOM, FIRST + 4);
    add_toss(&writer, 0.5, FIRST, FIRST + 1);
    onus_arena slow = finish_arena(&writer, AVOIDING, 1, FIRST);
    const onus_arena relay = relay_arena(pool, 7, risk);
    const onus_arena timed = random_arena(pool, ONUS_PROBABILITY, true, 1);
    CU_ASSERT(fail_each_allocation(pool->context, &slow, ONUS_AUTO) > 0);
    CU_ASSERT(fail_each_allocation(pool->context, &relay, ONUS_AUTO) > 0);
    CU_ASSERT(fail_each_allocation(pool->context, &relay, ONUS_SAMPLE) > 0);
    for (onus_measure measure = ONUS_ALMOST_SURE; measure <= ONUS_POSITIVE; measure++) {
        onus_arena qualitative = timed;
        slow.payoff.measure = qualitative.payoff.measure = measure;
        qualitative.payoff.minimise = false;
        CU_ASSERT(fail_each_allocation(pool->context, &slow, ONUS_AUTO) > 0);
        CU_ASSERT(fail_each_allocation(pool->context, &qualitative, ONUS_AUTO) > 0);
    }
}
