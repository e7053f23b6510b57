#include "tests/stochastic/arenas.h"

#include "base/hash.h"
#include "games/stochastic/reduction.h"
#include "shapley/graded/graded.h"
#include "tests/support/runner.h"

enum { MOST_DECISIONS = 6, MOST_DEGREE = 3 };

onus_builder start_arena(onus_pool *pool)
{
    onus_builder builder;
    REQUIRE(onus_builder_init(&builder, pool));
    return builder;
}

void add_choice(onus_builder *builder, uint32_t owner, uint32_t first, uint32_t second)
{
    REQUIRE(onus_builder_add_edge(builder, first, 0) && onus_builder_add_edge(builder, second, 0) &&
            onus_builder_add_node(builder, owner));
}

void add_toss(onus_builder *builder, double first_probability, uint32_t first, uint32_t second)
{
    add_choice(builder, ONUS_CHANCE, first, second);
    double *end = builder->probabilities.items + builder->probabilities.count;
    end[-2] = first_probability;
    end[-1] = 1 - first_probability;
}

onus_arena finish_arena(const onus_builder *builder, onus_objective objective, uint32_t actor_count,
                        uint32_t initial)
{
    onus_arena arena = {.objective = objective, .actor_count = actor_count, .initial = initial};
    REQUIRE(onus_builder_finish(builder, &arena));
    return arena;
}

static void add_random_draw(onus_builder *builder, uint64_t *random, uint32_t node_count,
                            double rarity)
{
    const uint32_t degree = 1 + onus_random_below(random, MOST_DEGREE + 1);
    const size_t first = builder->successors.count;
    double total = 0;
    for (uint32_t at = 0; at < degree; at++) {
        const bool ends = onus_random_below(random, 3) == 0;
        const bool rare = ends || onus_random_below(random, 4) == 0;
        const double weight = (1 + onus_random_below(random, 4)) * (rare ? rarity : 1);
        total += weight;
        REQUIRE(onus_builder_add_edge(builder, onus_random_below(random, ends ? FIRST : node_count),
                                      weight));
    }
    for (uint32_t at = 0; at < degree; at++)
        builder->probabilities.items[first + at] /= total;
    REQUIRE(onus_builder_add_node(builder, ONUS_CHANCE));
}

onus_arena random_arena(onus_pool *pool, uint64_t seed)
{
    static const double rarities[] = {1, 1, 1, 1e-3, 1e-9, 1e-30};
    uint64_t random = onus_mix(seed);
    const double rarity = rarities[onus_random_below(&random, ONUS_COUNT_OF(rarities))];
    const uint32_t actors = 1 + onus_random_below(&random, 5);
    const uint32_t decisions = 2 + onus_random_below(&random, MOST_DECISIONS - 1);
    const uint32_t node_count = FIRST + decisions + 3 + onus_random_below(&random, 4);
    onus_builder builder = start_arena(pool);
    for (uint32_t node = 0; node < decisions; node++) {
        for (uint32_t left = onus_random_below(&random, 5) == 0 ? MOST_DEGREE : 2; left > 0; left--)
            REQUIRE(onus_builder_add_edge(
                &builder,
                node_count - 1 - onus_random_below(&random, node_count - (seed % 4 ? FIRST : 0)),
                -1));
        const uint32_t kind = onus_random_below(&random, 10);
        REQUIRE(onus_builder_add_node(&builder, kind == 0   ? ONUS_HELPERS
                                                : kind == 1 ? ONUS_ADVERSARY
                                                            : node % actors));
    }
    while (builder.owners.count < node_count)
        add_random_draw(&builder, &random, node_count, rarity);
    return finish_arena(&builder, onus_random_below(&random, 2) ? ONUS_REACH : ONUS_AVOID, actors,
                        FIRST + onus_random_below(&random, node_count - FIRST));
}

onus_arena relay_arena(onus_pool *pool, uint32_t actor_count, double risk)
{
    onus_builder builder = start_arena(pool);
    uint32_t next = WON;
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        const uint32_t toss = (uint32_t)builder.owners.count;
        add_toss(&builder, risk, LOST, next);
        add_choice(&builder, actor, next, toss);
        next = toss + 1;
    }
    return finish_arena(&builder, ONUS_AVOID, actor_count, next);
}

onus_settings default_settings(void)
{
    return (onus_settings){.kernel = onus_widest_kernel(), .precision = 1e-6, .shard_count = 1};
}

onus_values compute_values(onus_pool *pool, const onus_arena *arena, const onus_settings *settings)
{
    onus_stochastic_reduction reduction;
    onus_tally tally;
    onus_values deciding;
    REQUIRE(onus_reduce_stochastic(pool, arena, &reduction) &&
            onus_graded_tally(pool, &reduction.arena, settings, &tally) &&
            onus_graded_weigh(pool, &tally, &deciding));
    onus_values values = deciding;
    REQUIRE(onus_values_allocate(pool, &values, arena->actor_count));
    for (uint32_t at = 0; at < deciding.actor_count; at++) {
        values.value[reduction.actors[at]] = deciding.value[at];
        values.low[reduction.actors[at]] = deciding.low[at];
        values.high[reduction.actors[at]] = deciding.high[at];
    }
    return values;
}
