#include "tests/support/arenas.h"

#include "base/hash.h"
#include "tests/support/runner.h"

#include <string.h>

enum { MOST_SUCCESSORS = 4, PRIORITIES = 6 };
enum { AVOID, REACH, RECUR };

static onus_arena draw_arena(onus_pool *pool, uint64_t seed, uint32_t node_count,
                             uint32_t actor_count, bool absorbing)
{
    static const uint8_t priorities[][2] = {[AVOID] = {0, 1}, [REACH] = {1, 0}, [RECUR] = {1, 2}};
    uint64_t random = onus_mix(seed);
    onus_arena arena = {
        .node_count = node_count,
        .actor_count = actor_count,
        .offsets = ONUS_NEW(pool, uint32_t, node_count + 1),
        .successors = ONUS_NEW(pool, uint32_t, (size_t)node_count * MOST_SUCCESSORS),
        .owners = ONUS_NEW(pool, uint32_t, node_count),
        .flags = ONUS_NEW(pool, uint8_t, node_count),
        .priorities = ONUS_NEW(pool, uint8_t, node_count),
    };
    REQUIRE(arena.offsets && arena.successors && arena.owners && arena.flags && arena.priorities);
    const uint32_t backwards = onus_random_below(&random, 3);
    uint32_t edge = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        const uint32_t owner = onus_random_below(&random, actor_count + 2);
        arena.owners[node] = owner < actor_count    ? owner
                             : owner == actor_count ? ONUS_HELPERS
                                                    : ONUS_ADVERSARY;
        const bool target =
            node + 2 == node_count || (node > 3 && onus_random_below(&random, 12) == 0);
        const bool on_path = seed % 3 == AVOID && onus_random_below(&random, 6) == 0;
        const bool final = target && seed % 3 != RECUR;
        arena.flags[node] = final ? ONUS_TARGET : on_path ? ONUS_ON_PATH : 0;
        arena.priorities[node] = priorities[seed % 3][target];
        const bool sink = node + 2 >= node_count || (final && absorbing);
        for (uint32_t left = sink ? 1 : 2 + onus_random_below(&random, 2); left > 0; left--) {
            const uint32_t least = onus_random_below(&random, 5) < backwards ? 0 : node + 1;
            const uint32_t span = least > 0 && node_count - least > 8 ? 8 : node_count - least;
            arena.successors[edge++] = sink ? node : least + onus_random_below(&random, span);
        }
        arena.offsets[node + 1] = edge;
    }
    return arena;
}

onus_arena random_arena(onus_pool *pool, uint64_t seed, uint32_t node_count, uint32_t actor_count)
{
    return draw_arena(pool, seed, node_count, actor_count, true);
}

/* Some nodes get a single successor, a path, or the offer of action separation. */
static void vary_node(onus_arena *arena, uint32_t node, uint64_t *random)
{
    uint32_t *successors = arena->successors + arena->offsets[node];
    const uint32_t degree = arena->offsets[node + 1] - arena->offsets[node];
    const uint32_t kind = degree == 1 ? ONUS_NONE : onus_random_below(random, 12);
    if (kind == 0)
        successors[1] = successors[degree - 1] = successors[0];
    if (kind == 1)
        arena->flags[node] |= ONUS_ON_PATH;
    if (kind == 2 && degree == 2 && node + 3 < arena->node_count &&
        !(arena->flags[node + 1] & ONUS_TARGET)) {
        successors[0] = node + 1;
        successors[1] = successors[2];
        arena->owners[node + 1] = ONUS_HELPERS;
    }
    if (kind > 7 && kind != ONUS_NONE && arena->payoff.measure != ONUS_SURE)
        arena->owners[node] = ONUS_CHANCE;
}

onus_arena varied_arena(onus_pool *pool, uint64_t seed, uint32_t node_count, uint32_t actor_count)
{
    uint64_t random = onus_mix(~seed);
    onus_payoff payoff = {.measure = (onus_measure)onus_random_below(&random, 3)};
    payoff.has_horizon = seed % 3 != RECUR && onus_random_below(&random, 2) == 0;
    if (payoff.has_horizon) {
        payoff.first_step = onus_random_below(&random, 2) * onus_random_below(&random, 5);
        payoff.last_step = payoff.first_step > 0 && onus_random_below(&random, 3) == 0
                               ? ONUS_NONE
                               : payoff.first_step + onus_random_below(&random, node_count / 2);
    }
    onus_arena arena = draw_arena(pool, seed, node_count, actor_count, payoff.first_step == 0);
    arena.payoff = payoff;
    arena.steps = onus_bits_new(pool, onus_edge_count(&arena));
    REQUIRE(arena.steps != NULL);
    const uint32_t priorities = 2 + onus_random_below(&random, PRIORITIES - 1);
    for (uint32_t node = 0; node < node_count; node++) {
        vary_node(&arena, node, &random);
        if (seed % 3 == RECUR && node + 2 < node_count)
            arena.priorities[node] = (uint8_t)onus_random_below(&random, priorities);
        for (uint32_t edge = arena.offsets[node]; edge < arena.offsets[node + 1]; edge++) {
            const uint32_t next = arena.successors[edge];
            if (next <= node || next % 3 == 0 || arena.flags[next] & ONUS_TARGET)
                onus_bits_add(arena.steps, edge);
        }
    }
    return arena;
}

typedef struct naive_game {
    const onus_arena *arena;
    const onus_bits *coalition;
    bool sets[PRIORITIES + 2][MOST_NAIVE_NODES]; /* A fixpoint variable per priority. */
    uint32_t top;                                /* A priority of the lucky player's opponent. */
} naive_game;

static bool safe_moves_naively(const naive_game *game, uint32_t node)
{
    const uint32_t owner = game->arena->owners[node];
    return owner == ONUS_HELPERS || (owner < ONUS_CHANCE && onus_bits_has(game->coalition, owner));
}

/* Whether some next node, or every one, is in `set`, or after a step in `stepped`. */
static bool leads_into(const naive_game *game, uint32_t node, bool some, const bool *set,
                       const bool *stepped)
{
    const onus_arena *arena = game->arena;
    const bool held = !safe_moves_naively(game, node) && arena->flags[node] & ONUS_ON_PATH;
    for (uint32_t edge = arena->offsets[node];
         edge < (held ? arena->offsets[node] + 1 : arena->offsets[node + 1]); edge++)
        if ((stepped != NULL && onus_bits_has(arena->steps, edge)
                 ? stepped
                 : set)[arena->successors[edge]] == some)
            return some;
    return !some;
}

/* Chance nodes follow de Alfaro and Henzinger (2000): almost surely, Safe wins by staying in an
 * even priority's set for certain, and entering the next lower one's with some probability. */
static bool wins_a_move(const naive_game *game, uint32_t node)
{
    const onus_arena *arena = game->arena;
    const uint32_t own = arena->priorities[node];
    if (arena->flags[node] & ONUS_TARGET)
        return own % 2 == 0;
    if (arena->owners[node] != ONUS_CHANCE)
        return leads_into(game, node, safe_moves_naively(game, node), game->sets[own], NULL);
    const bool goal = arena->payoff.measure == ONUS_ALMOST_SURE; /* Else Reach's, dually. */
    for (uint32_t level = game->top; level >= own && level <= game->top; level -= 2)
        if (leads_into(game, node, !goal, game->sets[level], NULL) == goal &&
            (level == own || leads_into(game, node, goal, game->sets[level - 1], NULL) == goal))
            return goal;
    return !goal;
}

static void iterate(naive_game *game, uint32_t level)
{
    const size_t size = game->arena->node_count;
    bool next[MOST_NAIVE_NODES];
    memset(next, level % 2 == 0, size);
    do {
        memcpy(game->sets[level], next, size);
        if (level > 0) {
            iterate(game, level - 1);
            memcpy(next, game->sets[level - 1], size);
        }
        for (uint32_t node = 0; level == 0 && node < size; node++)
            next[node] = wins_a_move(game, node);
    } while (memcmp(game->sets[level], next, size) != 0);
}

void solve_naively(const onus_arena *arena, const onus_bits *coalition, bool *won)
{
    const onus_payoff *payoff = &arena->payoff;
    const bool positive = payoff->measure == ONUS_POSITIVE;
    if (arena->node_count > MOST_NAIVE_NODES)
        end_test("the arena is too large", __FILE__, __LINE__);
    naive_game game = {arena, coalition, .top = 0};
    for (uint32_t node = 0; node < arena->node_count; node++) {
        game.top = arena->priorities[node] > game.top ? arena->priorities[node] : game.top;
        won[node] = arena->priorities[node] % 2 == 0;
    }
    game.top += payoff->measure != ONUS_SURE && game.top % 2 != positive;
    const bool endless = !payoff->has_horizon || payoff->last_step == ONUS_NONE;
    if (endless) {
        iterate(&game, game.top);
        memcpy(won, game.sets[game.top], arena->node_count);
    }
    /* Edges that are no steps lead to later nodes. */
    for (uint32_t step = endless ? payoff->first_step : payoff->last_step; step-- > 0;) {
        memcpy(game.sets[0], won, arena->node_count);
        for (uint32_t node = arena->node_count; node-- > 0;) {
            const bool some =
                arena->owners[node] == ONUS_CHANCE ? positive : safe_moves_naively(&game, node);
            if (step < payoff->first_step || !(arena->flags[node] & ONUS_TARGET))
                won[node] = leads_into(&game, node, some, won, game.sets[0]);
        }
    }
}

bool wins_naively(const onus_arena *arena, onus_bits coalition)
{
    bool won[MOST_NAIVE_NODES];
    solve_naively(arena, &coalition, won);
    return won[arena->initial];
}

onus_coalition_game open_arena(onus_pool *pool, onus_arena arena)
{
    onus_arena *copy = ONUS_NEW(pool, onus_arena, 1);
    REQUIRE(copy != NULL);
    *copy = arena;
    onus_coalition_game game;
    REQUIRE(onus_open_game(pool, copy, onus_widest_kernel(), 1e-6, &game));
    return game;
}
