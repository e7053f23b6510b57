#include "tests/stochastic/naive.h"

#include "tests/support/runner.h"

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

static void write_equations(const onus_arena *arena, size_t profile, equation *equations)
{
    bool reaches[NAIVE_NODES] = {0};
    for (uint32_t round = 0; round < arena->node_count; round++)
        for (uint32_t node = 0; node < arena->node_count; node++)
            for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
                reaches[node] |=
                    arena->flags[node] & ONUS_TARGET ||
                    (reaches[arena->successors[edge]] && is_taken(arena, profile, node, edge));
    mpq_t weight;
    mpq_init(weight);
    for (uint32_t node = 0; node < arena->node_count; node++) {
        mpq_t *row = equations[node];
        const bool target = arena->flags[node] & ONUS_TARGET;
        if (target || !reaches[node]) {
            mpq_set_ui(row[node], 1, 1);
            mpq_set_ui(row[NAIVE_NODES], target == (arena->objective == ONUS_REACH), 1);
            continue;
        }
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            mpq_set_d(weight, arena->owners[node] == ONUS_CHANCE
                                  ? arena->probabilities[edge]
                                  : is_taken(arena, profile, node, edge));
            mpq_add(row[node], row[node], weight);
            mpq_sub(row[arena->successors[edge]], row[arena->successors[edge]], weight);
        }
    }
    mpq_clear(weight);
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
    for (uint32_t node = 0; node < arena->node_count; node++)
        game->profile_count *= option_count(arena, node);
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
}

/* Safe's part of a profile, as a profile; SIZE_MAX if it departs from the strategy. */
static size_t safe_part(const onus_arena *arena, onus_bits coalition, size_t profile,
                        const uint32_t *strategy)
{
    size_t part = 0;
    size_t scale = 1;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const size_t option = profile / scale % option_count(arena, node);
        if (onus_safe_moves(arena, &coalition, node)) {
            if (strategy != NULL &&
                strategy[node] != arena->successors[arena->offsets[node] + option])
                return SIZE_MAX;
            part += scale * option;
        }
        scale *= option_count(arena, node);
    }
    return part;
}

mpq_srcptr naive_value(const naive_game *game, onus_bits coalition, uint32_t node,
                       const uint32_t *strategy)
{
    enum { MOST_PROFILES = 1024 };
    REQUIRE(game->profile_count <= MOST_PROFILES);
    mpq_srcptr worst[MOST_PROFILES] = {0};
    for (size_t profile = 0; profile < game->profile_count; profile++) {
        const size_t part = safe_part(game->arena, coalition, profile, strategy);
        if (part != SIZE_MAX &&
            (worst[part] == NULL || mpq_cmp(game->outcomes[profile][node], worst[part]) < 0))
            worst[part] = game->outcomes[profile][node];
    }
    mpq_srcptr best = NULL;
    for (size_t part = 0; part < game->profile_count; part++)
        if (worst[part] != NULL && (best == NULL || mpq_cmp(worst[part], best) > 0))
            best = worst[part];
    REQUIRE(best != NULL);
    return best;
}

void naive_responsibility(const naive_game *game, onus_index index, uint32_t actor, mpq_ptr value)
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
        mpq_sub(gain, naive_value(game, coalition | 1U << actor, game->arena->initial, NULL),
                naive_value(game, coalition, game->arena->initial, NULL));
        mpq_mul(gain, gain, weight);
        mpq_add(value, value, gain);
    }
    mpq_clears(gain, weight, NULL);
}

bool naive_within(double low, mpq_srcptr value, double high)
{
    mpq_t end;
    mpq_init(end);
    mpq_set_d(end, low);
    bool within = mpq_cmp(end, value) <= 0;
    mpq_set_d(end, high);
    within &= mpq_cmp(value, end) <= 0;
    mpq_clear(end);
    return within;
}
