#include "tests/support/arenas.h"

#include "base/hash.h"
#include "games/solve.h"
#include "tests/support/runner.h"

#include <string.h>

enum { MOST_SUCCESSORS = 4 };

onus_arena random_arena(onus_pool *pool, uint64_t seed, uint32_t node_count, uint32_t actor_count)
{
    uint64_t random = onus_mix(seed);
    onus_arena arena = {
        .objective = (onus_objective)(seed % 3),
        .node_count = node_count,
        .actor_count = actor_count,
        .offsets = ONUS_NEW(pool, uint32_t, node_count + 1),
        .successors = ONUS_NEW(pool, uint32_t, (size_t)node_count * MOST_SUCCESSORS),
        .owners = ONUS_NEW(pool, uint32_t, node_count),
        .flags = ONUS_NEW(pool, uint8_t, node_count),
    };
    REQUIRE(arena.offsets && arena.successors && arena.owners && arena.flags);
    const uint32_t backwards = onus_random_below(&random, 3);
    uint32_t edge = 0;
    for (uint32_t node = 0; node < node_count; node++) {
        const uint32_t owner = onus_random_below(&random, actor_count + 2);
        arena.owners[node] = owner < actor_count    ? owner
                             : owner == actor_count ? ONUS_HELPERS
                                                    : ONUS_ADVERSARY;
        const bool target =
            node + 2 == node_count || (node > 3 && onus_random_below(&random, 12) == 0);
        const bool on_path = arena.objective == ONUS_AVOID && onus_random_below(&random, 6) == 0;
        arena.flags[node] = target ? ONUS_TARGET : on_path ? ONUS_ON_PATH : 0;
        const bool sink = node + 2 >= node_count || (target && arena.objective != ONUS_RECUR);
        for (uint32_t left = sink ? 1 : 2 + onus_random_below(&random, 2); left > 0; left--) {
            const uint32_t least = onus_random_below(&random, 5) < backwards ? 0 : node + 1;
            const uint32_t span = least > 0 && node_count - least > 8 ? 8 : node_count - least;
            arena.successors[edge++] = sink ? node : least + onus_random_below(&random, span);
        }
        arena.offsets[node + 1] = edge;
    }
    return arena;
}

/* Whether Safe can force the next node to be in the set. */
static bool can_force(const onus_arena *arena, const onus_bits *coalition, uint32_t node,
                      const bool *set)
{
    const uint32_t owner = arena->owners[node];
    const bool safe =
        owner == ONUS_HELPERS || (owner != ONUS_ADVERSARY && onus_bits_has(coalition, owner));
    if (!safe && arena->flags[node] & ONUS_ON_PATH)
        return set[arena->successors[arena->offsets[node]]];
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++)
        if (set[arena->successors[edge]] == safe)
            return safe;
    return !safe;
}

/* The least set of nodes that are targets from which Safe can enter `after`, or from which it can
 * enter the set. */
static void reach_naively(const onus_arena *arena, const onus_bits *coalition, const bool *after,
                          bool *set)
{
    memset(set, false, arena->node_count);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t node = arena->node_count; node-- > 0;) {
            const bool inside =
                can_force(arena, coalition, node, set) ||
                (arena->flags[node] & ONUS_TARGET && can_force(arena, coalition, node, after));
            changed = changed || inside != set[node];
            set[node] = inside;
        }
    }
}

void solve_naively(const onus_arena *arena, const onus_bits *coalition, bool *won)
{
    bool next[MOST_NAIVE_NODES];
    if (arena->node_count > MOST_NAIVE_NODES)
        end_test("the arena is too large", __FILE__, __LINE__);
    memset(won, true, arena->node_count);
    for (bool changed = true; changed;) {
        if (arena->objective != ONUS_AVOID) /* Targets to reach are sinks, and so recur. */
            reach_naively(arena, coalition, won, next);
        for (uint32_t node = 0; arena->objective == ONUS_AVOID && node < arena->node_count; node++)
            next[node] =
                !(arena->flags[node] & ONUS_TARGET) && can_force(arena, coalition, node, won);
        changed = memcmp(won, next, arena->node_count) != 0;
        memcpy(won, next, arena->node_count);
    }
}

bool wins_naively(const onus_arena *arena, onus_bits coalition)
{
    bool won[MOST_NAIVE_NODES];
    solve_naively(arena, &coalition, won);
    return won[arena->initial];
}

onus_reduced reduce_arena(onus_pool *pool, const onus_arena *arena)
{
    const uint8_t *regions = onus_find_regions(pool, arena);
    onus_reduced reduced;
    REQUIRE(regions != NULL && onus_reduce(pool, arena, regions, &reduced));
    return reduced;
}
