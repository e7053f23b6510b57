/* Choosing an engine, shards, threads, limits and failures. */
#include "games/stochastic/reduction.h"
#include "shapley/graded/gains.h"
#include "shapley/graded/graded.h"
#include "tests/stochastic/arenas.h"
#include "tests/support/faults.h"
#include "tests/support/runner.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double risk = 0.125;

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

static onus_tally tally_of(onus_pool *pool, const onus_arena *arena, const onus_settings *settings)
{
    onus_tally tally;
    REQUIRE(onus_graded_tally(pool, arena, settings, &tally));
    return tally;
}

TEST(auto_enumerates_few_actors_and_samples_many)
{
    onus_settings settings = default_settings();
    settings.epsilon = 0.02;
    for (settings.index = ONUS_SHAPLEY; settings.index <= ONUS_BANZHAF; settings.index++) {
        const onus_arena few = relay_arena(pool, 15, risk);
        onus_values values = compute_values(pool, &few, &settings);
        CU_ASSERT(values.accuracy == ONUS_BRACKETED && values.samples == 0);
        check_relay(&values, settings.index, settings.precision);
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

TEST(flat_cubes_put_the_most_actors_in_reach)
{
    const uint32_t actors = long_tests() ? ONUS_GRADED_MAX_ENUMERATED : 28;
    const onus_arena arena = relay_arena(pool, actors, 0x1p-30);
    const onus_settings settings = default_settings();
    const onus_values values = compute_values(pool, &arena, &settings);
    CU_ASSERT(values.accuracy == ONUS_BRACKETED);
    const double exact = -expm1(actors * log1p(-0x1p-30)) / actors;
    for (uint32_t actor = 0; actor < actors; actor++)
        CU_ASSERT(values.low[actor] <= exact && exact <= values.high[actor] &&
                  values.high[actor] < settings.precision);
}

TEST(shards_add_up_to_the_whole_with_any_threads_and_kernel)
{
    const onus_arena arena = relay_arena(pool, 11, risk);
    for (unsigned variant = 0; variant < 4; variant++) {
        onus_settings settings = default_settings();
        settings.engine = variant & 1 ? ONUS_SAMPLE : ONUS_AUTO;
        settings.index = variant & 2 ? ONUS_BANZHAF : ONUS_SHAPLEY;
        settings.samples = 1001;
        pool->context->threads = 1;
        onus_tally rest = tally_of(pool, &arena, &settings);
        CU_ASSERT(rest.samples == (variant & 1 ? 1001 : 2048));
        settings.shard_count = variant < 2 ? 3 : 200;
        for (; settings.shard_index < settings.shard_count; settings.shard_index++) {
            pool->context->threads = 1 + settings.shard_index % 5;
            settings.kernel = ONUS_PORTABLE + settings.shard_index % onus_widest_kernel();
            const onus_tally part = tally_of(pool, &arena, &settings);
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

TEST(seed_changes_a_sample)
{
    const onus_arena arena = relay_arena(pool, 5, risk);
    onus_settings settings = default_settings();
    settings.engine = ONUS_SAMPLE;
    settings.samples = 1000;
    const onus_tally first = tally_of(pool, &arena, &settings);
    settings.seed++;
    const onus_tally second = tally_of(pool, &arena, &settings);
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
    const onus_arena arena = relay_arena(pool, ONUS_GRADED_MAX_ENUMERATED + 1, risk);
    onus_settings settings = default_settings();
    onus_tally tally;
    settings.engine = ONUS_ENUMERATE;
    check_refusal(pool->context, onus_graded_tally(pool, &arena, &settings, &tally), ONUS_TOO_LARGE,
                  "33 actors");
    settings.engine = ONUS_SYMBOLIC;
    check_refusal(pool->context, onus_graded_tally(pool, &arena, &settings, &tally), ONUS_INVALID,
                  "symbolic");
}

static void check_damaged(onus_pool *pool, onus_tally tally)
{
    onus_values values;
    check_refusal(pool->context, onus_graded_weigh(pool, &tally, &values), ONUS_INVALID,
                  "contradict");
}

TEST(impossible_tallies_are_refused)
{
    const onus_arena arena = relay_arena(pool, 3, risk);
    for (unsigned variant = 0; variant < 3; variant++) {
        onus_settings settings = default_settings();
        settings.engine = variant > 0 ? ONUS_SAMPLE : ONUS_ENUMERATE;
        settings.index = variant == 2 ? ONUS_BANZHAF : ONUS_SHAPLEY;
        settings.samples = 100;
        const onus_tally tally = tally_of(pool, &arena, &settings);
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
    REQUIRE(onus_graded_weigh(
        pool, &(onus_tally){ONUS_TALLY_GRADED, ONUS_SHAPLEY, 1, 2, ONUS_COUNT_OF(sums), sums},
        &values));
    CU_ASSERT(values.value[0] == 0.5);
    REQUIRE(onus_graded_weigh(
        pool,
        &(onus_tally){ONUS_TALLY_GRADED_SAMPLES, ONUS_SHAPLEY, 2, 1000, ONUS_COUNT_OF(hits), hits},
        &values));
    CU_ASSERT(values.value[0] == 0.375 && values.value[1] == 0.125);
}

/* Lets the deadline pass once a sample is under way, without a look at the clock. */
static void end_sample(void *user, const char *phase, double fraction)
{
    onus_context *context = user;
    if (strcmp(phase, "sampling") == 0 && fraction > 0)
        context->deadline = 0;
}

TEST(deadline_ends_a_sample_with_the_intervals_reached)
{
    onus_context *context = pool->context;
    const onus_arena arena = relay_arena(pool, 40, risk);
    onus_settings settings = default_settings();
    settings.samples = ONUS_MAX_SAMPLES;
    context->threads = 1;
    context->user = context;
    context->progress = end_sample;
    const onus_values values = compute_values(pool, &arena, &settings);
    CU_ASSERT(context->status == ONUS_OK && values.samples > 0 &&
              values.samples < ONUS_MAX_SAMPLES);
    check_relay(&values, ONUS_SHAPLEY, 1);
    context->deadline = 0;
    onus_tally tally;
    check_refusal(context, onus_graded_tally(pool, &arena, &settings, &tally), ONUS_TIME_LIMIT,
                  "time limit");
}

TEST(gain_that_needs_a_large_coalition)
{
    enum { ACTORS = 100 };
    onus_builder builder = start_arena(pool);
    add_toss(&builder, 0.5, WON, LOST);
    /* The even actors can each spoil it, and the odd ones cannot be reached. */
    for (uint32_t actor = 0; actor < ACTORS; actor += 2)
        add_choice(&builder, actor, (uint32_t)builder.owners.count - 1, LOST);
    const onus_arena arena =
        finish_arena(&builder, ONUS_REACH, ACTORS, (uint32_t)builder.owners.count - 1);
    const onus_settings settings = default_settings();
    onus_gain_search *search = onus_gain_search_new(pool, &arena, &settings);
    onus_gain gain;
    REQUIRE(search != NULL && onus_find_gain(pool, search, 70, &gain) && gain.coalition != NULL);
    for (uint32_t actor = 0; actor < ACTORS; actor++)
        CU_ASSERT(onus_bits_has(gain.coalition, actor) == (actor % 2 == 0 && actor != 70));
    CU_ASSERT(gain.without_actor.high == 0 && gain.with_actor.low > 0.49);
    REQUIRE(onus_find_gain(pool, search, 71, &gain));
    CU_ASSERT(gain.coalition == NULL);
}

static bool use_everything(onus_context *context, const onus_arena *arena, onus_engine engine)
{
    ONUS_SCRATCH(scratch, context);
    onus_settings settings = default_settings();
    settings.engine = engine;
    settings.samples = 8;
    const onus_bits coalition = 1;
    onus_stochastic_reduction reduction;
    onus_stochastic_solution solution;
    onus_tally tally;
    onus_values values;
    onus_gain gain;
    onus_gain_search *search = NULL;
    return onus_reduce_stochastic(&scratch, arena, &reduction) &&
           onus_solve_stochastic(&scratch, arena, &coalition, settings.precision, &solution) &&
           onus_graded_tally(&scratch, &reduction.arena, &settings, &tally) &&
           onus_graded_weigh(&scratch, &tally, &values) &&
           (search = onus_gain_search_new(&scratch, &reduction.arena, &settings)) != NULL &&
           onus_find_gain(&scratch, search, 0, &gain);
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
    onus_builder builder = start_arena(pool); /* Slow, and with an end component. */
    add_choice(&builder, 0, FIRST + 1, FIRST + 2);
    add_choice(&builder, ONUS_HELPERS, FIRST, FIRST + 3);
    add_toss(&builder, 1e-9, WON, FIRST + 3);
    add_toss(&builder, 1e-9, LOST, FIRST + 4);
    add_toss(&builder, 0.5, FIRST, FIRST + 1);
    const onus_arena slow = finish_arena(&builder, ONUS_AVOID, 1, FIRST);
    const onus_arena relay = relay_arena(pool, 7, risk);
    const long count = fail_each_allocation(pool->context, &slow, ONUS_AUTO) +
                       fail_each_allocation(pool->context, &relay, ONUS_AUTO) +
                       fail_each_allocation(pool->context, &relay, ONUS_SAMPLE);
    printf("%ld allocations ... ", count);
}
