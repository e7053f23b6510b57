#include "tests/quantitative/naive.h"

#include "tests/quantitative/arenas.h"
#include "tests/support/runner.h"

#include <math.h>

typedef mpq_t equation[NAIVE_NODES + 1]; /* The coefficients, then the right-hand side. */

static uint32_t option_count(const onus_arena *arena, uint32_t node)
{
    return arena->owners[node] == ONUS_CHANCE ? 1 : arena->offsets[node + 1] - arena->offsets[node];
}

static uint32_t picked_edge(const onus_arena *arena, size_t profile, uint32_t node)
{
    for (uint32_t earlier = 0; earlier < node; earlier++)
        profile /= option_count(arena, earlier);
    return arena->offsets[node] + (uint32_t)(profile % option_count(arena, node));
}

static bool is_taken(const onus_arena *arena, size_t profile, uint32_t node, uint32_t edge)
{
    return arena->owners[node] == ONUS_CHANCE || edge == picked_edge(arena, profile, node);
}

static bool is_target(const onus_arena *arena, uint32_t node)
{
    return arena->flags[node] & ONUS_TARGET;
}

/* Infinity is -1. */
static void end_play(const onus_arena *arena, uint32_t node, mpq_ptr value)
{
    const bool accepted = arena->priorities[node] % 2 == 0;
    mpq_set_si(value,
               arena->payoff.measure == ONUS_PROBABILITY    ? accepted
               : arena->payoff.measure == ONUS_TOTAL_REWARD ? accepted - 1
                                                            : 0,
               1);
}

static int compare(mpq_srcptr left, mpq_srcptr right)
{
    return mpq_sgn(left) < 0 || mpq_sgn(right) < 0 ? (mpq_sgn(left) < 0) - (mpq_sgn(right) < 0)
                                                   : mpq_cmp(left, right);
}

static bool safe_prefers(const onus_arena *arena, mpq_srcptr value, mpq_srcptr other)
{
    return arena->payoff.minimise ? compare(value, other) < 0 : compare(value, other) > 0;
}

/* Adds the nodes from which the profile can lead to a marked one. */
static void mark_ancestors(const onus_arena *arena, size_t profile, bool *marks)
{
    for (uint32_t round = 0; round < arena->node_count; round++)
        for (uint32_t node = 0; node < arena->node_count; node++)
            for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
                marks[node] |= marks[arena->successors[edge]] && !is_target(arena, node) &&
                               is_taken(arena, profile, node, edge);
}

static void write_equations(const onus_arena *arena, size_t profile, equation *equations)
{
    bool reaches[NAIVE_NODES] = {0};
    bool endless[NAIVE_NODES] = {0};
    for (uint32_t node = 0; node < arena->node_count; node++)
        reaches[node] = is_target(arena, node);
    mark_ancestors(arena, profile, reaches);
    for (uint32_t node = 0; node < arena->node_count; node++)
        endless[node] = !reaches[node];
    if (arena->payoff.measure == ONUS_TOTAL_REWARD)
        mark_ancestors(arena, profile, endless);
    mpq_t weight;
    mpq_t reward;
    mpq_inits(weight, reward, NULL);
    for (uint32_t node = 0; node < arena->node_count; node++) {
        mpq_t *row = equations[node];
        if (is_target(arena, node) || endless[node]) {
            mpq_set_ui(row[node], 1, 1);
            end_play(arena, node, row[NAIVE_NODES]);
            continue;
        }
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            mpq_set_d(weight, arena->owners[node] == ONUS_CHANCE
                                  ? arena->probabilities[edge]
                                  : is_taken(arena, profile, node, edge));
            mpq_add(row[node], row[node], weight);
            mpq_sub(row[arena->successors[edge]], row[arena->successors[edge]], weight);
            mpq_set_d(reward, arena->rewards != NULL ? arena->rewards[edge] : 0);
            mpq_mul(reward, reward, weight);
            mpq_add(row[NAIVE_NODES], row[NAIVE_NODES], reward);
        }
    }
    mpq_clears(weight, reward, NULL);
}

/* Gauss-Jordan elimination. The equations of an absorbing chain need no pivoting. */
static void solve_profile(const onus_arena *arena, size_t profile, mpq_t *outcomes)
{
    equation equations[NAIVE_NODES];
    mpq_t factor;
    mpq_t product;
    mpq_inits(factor, product, NULL);
    for (uint32_t row = 0; row < arena->node_count; row++)
        for (uint32_t column = 0; column <= NAIVE_NODES; column++)
            mpq_init(equations[row][column]);
    write_equations(arena, profile, equations);
    for (uint32_t pivot = 0; pivot < arena->node_count; pivot++) {
        for (uint32_t row = 0; row < arena->node_count; row++) {
            if (row == pivot || mpq_sgn(equations[row][pivot]) == 0)
                continue;
            mpq_div(factor, equations[row][pivot], equations[pivot][pivot]);
            for (uint32_t column = pivot; column <= NAIVE_NODES; column++) {
                if (mpq_sgn(equations[pivot][column]) == 0)
                    continue;
                mpq_mul(product, factor, equations[pivot][column]);
                mpq_sub(equations[row][column], equations[row][column], product);
            }
        }
    }
    for (uint32_t row = 0; row < arena->node_count; row++) {
        mpq_init(outcomes[row]);
        mpq_div(outcomes[row], equations[row][NAIVE_NODES], equations[row][row]);
        for (uint32_t column = 0; column <= NAIVE_NODES; column++)
            mpq_clear(equations[row][column]);
    }
    mpq_clears(factor, product, NULL);
}

void naive_init(onus_pool *pool, naive_game *game, const onus_arena *arena)
{
    REQUIRE(arena->node_count <= NAIVE_NODES && arena->actor_count <= NAIVE_ACTORS);
    *game = (naive_game){.arena = arena, .profile_count = 1};
    for (uint32_t node = 0; node < arena->node_count; node++) {
        game->profile_count *= option_count(arena, node);
        mpq_inits(game->layers[0][node], game->layers[1][node], NULL);
    }
    if (arena->payoff.has_horizon && arena->payoff.last_step != ONUS_NONE)
        game->profile_count = 0;
    game->outcomes = onus_allocate(pool, game->profile_count, sizeof *game->outcomes);
    REQUIRE(game->outcomes != NULL);
    for (size_t profile = 0; profile < game->profile_count; profile++)
        solve_profile(arena, profile, game->outcomes[profile]);
}

void naive_clear(naive_game *game)
{
    for (size_t profile = 0; profile < game->profile_count; profile++)
        for (uint32_t node = 0; node < game->arena->node_count; node++)
            mpq_clear(game->outcomes[profile][node]);
    for (uint32_t node = 0; node < game->arena->node_count; node++)
        mpq_clears(game->layers[0][node], game->layers[1][node], NULL);
}

/* Safe's part of a profile, as a profile; SIZE_MAX if it is not allowed. */
static size_t safe_part(const onus_arena *arena, onus_bits coalition, size_t profile,
                        const uint32_t *moves, onus_player bound)
{
    size_t part = 0;
    size_t scale = 1;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const size_t option = profile / scale % option_count(arena, node);
        const bool safe = onus_safe_moves(arena, &coalition, node);
        if (arena->owners[node] == ONUS_CHANCE)
            continue;
        if ((!safe && option > 0 && arena->flags[node] & ONUS_ON_PATH) ||
            (moves != NULL && safe == (bound == ONUS_SAFE_PLAYER) &&
             moves[node] != arena->offsets[node] + option))
            return SIZE_MAX;
        part += safe ? scale * option : 0;
        scale *= option_count(arena, node);
    }
    return part;
}

mpq_srcptr naive_guarantee(const naive_game *game, onus_bits coalition, uint32_t node,
                           const uint32_t *moves, onus_player player)
{
    enum { MOST_PROFILES = 1024 };
    const onus_arena *arena = game->arena;
    REQUIRE(game->profile_count <= MOST_PROFILES);
    mpq_srcptr worst[MOST_PROFILES] = {0};
    for (size_t profile = 0; profile < game->profile_count; profile++) {
        const size_t part = safe_part(arena, coalition, profile, moves, player);
        if (part != SIZE_MAX && (worst[part] == NULL ||
                                 safe_prefers(arena, worst[part], game->outcomes[profile][node])))
            worst[part] = game->outcomes[profile][node];
    }
    mpq_srcptr best = NULL;
    for (size_t part = 0; part < game->profile_count; part++)
        if (worst[part] != NULL && (best == NULL || safe_prefers(arena, worst[part], best)))
            best = worst[part];
    REQUIRE(best != NULL);
    return best;
}

/* One step back, from the second layer to the first. Edges that are no steps go to later nodes. */
static void step_back(naive_game *game, onus_bits coalition, bool counts)
{
    const onus_arena *arena = game->arena;
    mpq_t option;
    mpq_t weight;
    mpq_t total;
    mpq_inits(option, weight, total, NULL);
    for (uint32_t node = arena->node_count; node-- > 0;) {
        mpq_ptr value = game->layers[0][node];
        const bool safe = onus_safe_moves(arena, &coalition, node);
        const bool drawn = arena->owners[node] == ONUS_CHANCE;
        const uint32_t end = safe ? arena->offsets[node + 1] : onus_reach_end(arena, node);
        mpq_set_ui(value, 0, 1);
        mpq_set_ui(total, !drawn, 1);
        for (uint32_t edge = arena->offsets[node]; edge < end; edge++) {
            mpq_set_d(option, counts && arena->rewards != NULL ? arena->rewards[edge] : 0);
            mpq_add(option, option,
                    game->layers[onus_bits_has(arena->steps, edge)][arena->successors[edge]]);
            if (drawn) {
                mpq_set_d(weight, arena->probabilities[edge]);
                mpq_add(total, total, weight);
                mpq_mul(option, option, weight);
                mpq_add(value, value, option);
            } else if (edge == arena->offsets[node] || safe_prefers(arena, option, value) == safe) {
                mpq_set(value, option);
            }
        }
        mpq_div(value, value, total);
        if (counts && is_target(arena, node))
            end_play(arena, node, value);
    }
    mpq_clears(option, weight, total, NULL);
}

mpq_srcptr naive_value(naive_game *game, onus_bits coalition, uint32_t node)
{
    const onus_arena *arena = game->arena;
    const onus_payoff *payoff = &arena->payoff;
    if (!payoff->has_horizon)
        return naive_guarantee(game, coalition, node, NULL, ONUS_SAFE_PLAYER);
    const bool open_ended = payoff->last_step == ONUS_NONE;
    for (uint32_t at = 0; at < arena->node_count; at++) {
        if (open_ended)
            mpq_set(game->layers[0][at], naive_guarantee(game, coalition, at, NULL, 0));
        else
            end_play(arena, at, game->layers[0][at]);
    }
    for (uint32_t step = open_ended ? payoff->first_step : payoff->last_step; step-- > 0;) {
        for (uint32_t at = 0; at < arena->node_count; at++)
            mpq_swap(game->layers[0][at], game->layers[1][at]);
        step_back(game, coalition, step >= payoff->first_step);
    }
    return game->layers[0][node];
}

void naive_responsibility(naive_game *game, onus_index index, uint32_t actor, mpq_ptr value)
{
    static const unsigned long factorials[NAIVE_ACTORS + 1] = {1, 1, 2, 6, 24, 120};
    const uint32_t actors = game->arena->actor_count;
    mpq_t gain;
    mpq_t weight;
    mpq_inits(gain, weight, NULL);
    mpq_set_ui(value, 0, 1);
    for (onus_bits coalition = 0; coalition >> actors == 0; coalition++) {
        if (coalition >> actor & 1)
            continue;
        const int size = __builtin_popcountll(coalition);
        if (index == ONUS_BANZHAF)
            mpq_set_ui(weight, 2, 1UL << actors);
        else
            mpq_set_ui(weight, factorials[size] * factorials[actors - size - 1],
                       factorials[actors]);
        mpq_canonicalize(weight);
        mpq_set(gain, naive_value(game, coalition | 1U << actor, game->arena->initial));
        mpq_sub(gain, gain, naive_value(game, coalition, game->arena->initial));
        mpq_abs(gain, gain);
        mpq_mul(gain, gain, weight);
        mpq_add(value, value, gain);
    }
    mpq_clears(gain, weight, NULL);
}

bool naive_within(double low, mpq_srcptr value, double high)
{
    mpq_t end;
    mpq_init(end);
    mpq_set_d(end, isinf(low) ? -1 : low);
    bool within = compare(end, value) <= 0;
    mpq_set_d(end, isinf(high) ? -1 : high);
    within &= compare(value, end) <= 0;
    mpq_clear(end);
    return within;
}

void check_on_random_games(onus_pool *pool, naive_property *check, onus_measure measure,
                           bool has_horizon, uint64_t seeds)
{
    seeds = seed_count(seeds);
    uint64_t telling = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        ONUS_SCRATCH(scratch, pool->context);
        const onus_arena arena = random_arena(&scratch, measure, has_horizon, seed);
        naive_game game;
        naive_init(&scratch, &game, &arena);
        const unsigned failures = CU_get_number_of_failures();
        telling += check(&scratch, &game, seed);
        naive_clear(&game);
        REQUIRE_FOR(seed, CU_get_number_of_failures() == failures);
    }
    CU_ASSERT(telling > seeds / 5);
}
