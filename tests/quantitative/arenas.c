#include "tests/quantitative/arenas.h"

#include "base/hash.h"
#include "games/regions.h"
#include "tests/support/runner.h"

#include <math.h>

enum { MOST_DECISIONS = 6, MOST_DEGREE = 3, MOST_NODES = 14 };

onus_writer start_arena(onus_pool *pool, onus_measure measure, size_t node_count)
{
    onus_writer writer;
    const onus_arena like = {.payoff.measure = measure};
    REQUIRE(onus_writer_init(pool, &writer, &like, node_count, 2 * node_count));
    return writer;
}

uint32_t add_choice(onus_writer *writer, uint32_t owner, uint32_t first, uint32_t second)
{
    onus_write_edge(writer, (onus_edge){.successor = first});
    onus_write_edge(writer, (onus_edge){.successor = second});
    return onus_write_node(writer, owner, 0, 0);
}

uint32_t add_toss(onus_writer *writer, double first_probability, uint32_t first, uint32_t second)
{
    onus_write_edge(writer, (onus_edge){first, true, first_probability, 1});
    onus_write_edge(writer, (onus_edge){second, true, 1 - first_probability, 1});
    return onus_write_node(writer, ONUS_CHANCE, 0, 0);
}

onus_arena finish_arena(const onus_writer *writer, uint8_t priority, uint32_t actor_count,
                        uint32_t initial)
{
    onus_arena arena = writer->arena;
    arena.actor_count = actor_count;
    arena.initial = initial;
    for (uint32_t node = FIRST; node < arena.node_count; node++)
        arena.priorities[node] = priority ^ (arena.flags[node] & ONUS_TARGET);
    /* The sink that an endless play is worth as much as is no target. */
    for (uint32_t sink = 0; sink < FIRST; sink++)
        if (arena.priorities[sink] == priority || arena.payoff.measure == ONUS_CUMULATIVE_REWARD) {
            arena.flags[sink] = 0;
            arena.priorities[sink] = priority;
        }
    return arena;
}

typedef struct dice {
    uint64_t state;
    uint32_t node_count;
    double rarity;
    uint32_t free_in_four; /* How many steps earn nothing. */
} dice;

static uint32_t roll(dice *dice, uint32_t sides)
{
    return onus_random_below(&dice->state, sides);
}

static onus_edge random_step(dice *dice, uint32_t successor, double probability)
{
    const double reward = roll(dice, 4) < dice->free_in_four ? 0 : (1 + roll(dice, 30)) / 10.0;
    return (onus_edge){successor, true, probability, reward};
}

static void add_random_draw(onus_writer *writer, dice *dice, uint8_t flags)
{
    const uint32_t degree = 1 + roll(dice, MOST_DEGREE + 1);
    const bool trapping = writer->arena.rewards == NULL || roll(dice, 8) == 0;
    double total = 0;
    for (uint32_t at = 0; at < degree; at++) {
        const bool ends = roll(dice, 3) == 0;
        const double weight = (1 + roll(dice, 4)) * (ends || roll(dice, 4) == 0 ? dice->rarity : 1);
        const uint32_t next =
            ends ? roll(dice, 1 + trapping) : FIRST + roll(dice, dice->node_count - FIRST);
        total += weight;
        onus_write_edge(writer, random_step(dice, next, weight));
    }
    for (uint32_t at = 1; at <= degree; at++)
        writer->arena.probabilities[writer->edge_count - at] /= total;
    onus_write_node(writer, ONUS_CHANCE, flags, 0);
}

onus_arena random_arena(onus_pool *pool, onus_measure measure, bool has_horizon, uint64_t seed)
{
    static const double rarities[] = {1, 1, 1, 1e-3, 1e-9, 1e-30};
    dice dice = {.state = onus_mix(seed)};
    dice.rarity = rarities[roll(&dice, ONUS_COUNT_OF(rarities))];
    dice.free_in_four = roll(&dice, 4);
    const uint32_t actors = 1 + roll(&dice, 5);
    const uint32_t decisions = 2 + roll(&dice, MOST_DECISIONS - 1);
    dice.node_count = FIRST + decisions + 3 + roll(&dice, 4);
    onus_arena like = {.payoff = {measure, .minimise = roll(&dice, 2), .has_horizon = has_horizon}};
    if (has_horizon) {
        like.payoff.first_step = roll(&dice, 2) * roll(&dice, 4);
        const bool open_ended = measure == ONUS_PROBABILITY && roll(&dice, 4) == 0;
        like.payoff.last_step = open_ended ? ONUS_NONE : like.payoff.first_step + roll(&dice, 6);
    }
    /* The last node may be a target that plays pass until the first step that counts. */
    const bool passable = like.payoff.first_step > 0 && measure == ONUS_PROBABILITY;
    onus_writer writer;
    REQUIRE(onus_writer_init(pool, &writer, &like, MOST_NODES, (size_t)MOST_NODES * 4));
    for (uint32_t node = FIRST; node < FIRST + decisions; node++) {
        for (uint32_t left = roll(&dice, 5) == 0 ? MOST_DEGREE : 2; left > 0; left--) {
            const uint32_t next =
                dice.node_count - 1 - roll(&dice, dice.node_count - (seed % 4 ? FIRST : 0));
            const bool step = next <= node || next == dice.node_count - 1 || roll(&dice, 2);
            onus_write_edge(&writer,
                            step ? random_step(&dice, next, 0) : (onus_edge){.successor = next});
        }
        const uint32_t kind = roll(&dice, 10);
        const uint32_t owner = kind == 0   ? ONUS_HELPERS
                               : kind == 1 ? ONUS_ADVERSARY
                                           : node % actors;
        onus_write_node(&writer, owner, roll(&dice, 4) == 0 ? ONUS_ON_PATH : 0, 0);
    }
    while (writer.arena.node_count < dice.node_count)
        add_random_draw(&writer, &dice,
                        passable && writer.arena.node_count == dice.node_count - 1 ? ONUS_TARGET
                                                                                   : 0);
    const uint8_t priority = measure != ONUS_PROBABILITY || roll(&dice, 2) ? REACHING : AVOIDING;
    return finish_arena(&writer, priority, actors, FIRST + roll(&dice, dice.node_count - FIRST));
}

onus_arena relay_arena(onus_pool *pool, uint32_t actor_count, double risk)
{
    onus_writer writer = start_arena(pool, ONUS_PROBABILITY, 2 * (size_t)actor_count);
    uint32_t next = TOP;
    for (uint32_t actor = 0; actor < actor_count; actor++)
        next = add_choice(&writer, actor, next, add_toss(&writer, risk, BOTTOM, next));
    return finish_arena(&writer, AVOIDING, actor_count, next);
}

void solve_lanes(onus_pool *pool, const onus_arena *arena, onus_kernel kernel, onus_bits first,
                 uint32_t count, onus_goal goal, onus_bracket *values)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint8_t *regions = onus_find_regions(&scratch, arena);
    onus_reduced reduced;
    REQUIRE(regions != NULL && onus_reduce(&scratch, arena, regions, &reduced));
    onus_plan *plan = onus_plan_new(&scratch, &reduced);
    REQUIRE(plan != NULL);
    onus_solver *solver = onus_solver_new(&scratch, plan, kernel, count);
    uint8_t *members = ONUS_NEW(&scratch, uint8_t, reduced.arena.actor_count);
    REQUIRE(solver != NULL && members != NULL);
    /* Half of the calls start from rough bounds of the empty and the full coalition. */
    onus_solver *all = onus_solver_new(&scratch, plan, kernel, 1);
    const onus_goal rough = {.relative = 0.1, .clear = {0, INFINITY}};
    const uint8_t everyone[] = {1, 1, 1, 1, 1, 1, 1, 1};
    REQUIRE(all != NULL && reduced.arena.actor_count <= sizeof everyone);
    REQUIRE(first % 2 == 0 ||
            (onus_solver_run(solver, members, 1, &rough, UINT64_C(1) << 32, values) &&
             onus_solver_run(all, everyone, 1, &rough, UINT64_C(1) << 32, values) &&
             onus_plan_learn(&scratch, plan, solver, all)));
    onus_goal goals[ONUS_NUMBER_LANES];
    for (uint32_t lane = 0; lane < count; lane++) {
        goals[lane] = goal;
        for (uint32_t actor = 0; actor < reduced.arena.actor_count; actor++)
            members[actor] |= ((first + lane) >> reduced.actors[actor] & 1) << lane;
    }
    REQUIRE(onus_solver_run(solver, members, count, goals, UINT64_C(1) << 32, values));
}
