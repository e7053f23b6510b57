/* arena.h: the game graph that every transform yields and every engine consumes.
 *
 * For a coalition, Safe moves in the nodes of its members and of the helpers, chance in its own,
 * and Reach in all others. The struct owns nothing: its arrays live in a pool. */
#ifndef ONUS_GAMES_ARENA_H
#define ONUS_GAMES_ARENA_H

#include "base/bits.h"

/** What Safe wants of the target nodes. The same numbers as Objective in onus.proto. */
typedef enum onus_objective { ONUS_AVOID, ONUS_REACH, ONUS_RECUR } onus_objective;

/** The stated limit. It keeps the numbers of nodes below 2^31, which the reduction relies on. */
enum { ONUS_MAX_EDGES = 2000000000 };

/** Owners that are not actors. Actors are numbered from 0. */
#define ONUS_HELPERS (UINT32_MAX - 1)
#define ONUS_ADVERSARY (UINT32_MAX - 2)
#define ONUS_CHANCE (UINT32_MAX - 3)

enum {
    /* Unless the objective is ONUS_RECUR, a target's only successor is itself. */
    ONUS_TARGET = 1,
    /* On the counterexample: Reach has only the first successor here, Safe has all. */
    ONUS_ON_PATH = 2,
};

typedef struct onus_arena {
    onus_objective objective;
    uint32_t node_count;
    uint32_t actor_count;
    uint32_t initial;
    uint32_t *offsets;     /* Per node, and one more. Every node has a successor. */
    uint32_t *successors;  /* Per edge. A node may list one more than once. */
    uint32_t *owners;      /* Per node. */
    uint8_t *flags;        /* Per node. */
    double *probabilities; /* Per edge, summing to 1 in each chance node; NULL unless the game is
                              stochastic. Other nodes' entries mean nothing. */
} onus_arena;

static inline bool onus_is_actor(uint32_t owner)
{
    return owner < ONUS_CHANCE;
}

static inline uint32_t onus_edge_count(const onus_arena *arena)
{
    return arena->offsets[arena->node_count];
}

/** Whether Safe moves in `node` when `coalition`, a set of actors, plays for it. */
static inline bool onus_safe_moves(const onus_arena *arena, const onus_bits *coalition,
                                   uint32_t node)
{
    const uint32_t owner = arena->owners[node];
    return onus_is_actor(owner) ? onus_bits_has(coalition, owner) : owner == ONUS_HELPERS;
}

/** The end of the edges that Reach may take from `node`. */
static inline uint32_t onus_reach_end(const onus_arena *arena, uint32_t node)
{
    return arena->flags[node] & ONUS_ON_PATH ? arena->offsets[node] + 1 : arena->offsets[node + 1];
}

/** For a loop that is at `nodes[at]` and looks up each successor in `table`: starts to load what
 *  it will need a little further on. */
static inline void onus_prefetch_rows(const onus_arena *arena, const uint32_t *nodes, size_t at,
                                      size_t count, const uint32_t *table)
{
    if (at + 24 >= count)
        return;
    __builtin_prefetch(&arena->offsets[nodes[at + 24]]);
    __builtin_prefetch(&arena->successors[arena->offsets[nodes[at + 12]]]);
    const uint32_t near = nodes[at + 4];
    __builtin_prefetch(&arena->owners[near]);
    __builtin_prefetch(&arena->flags[near]);
    __builtin_prefetch(&table[near]);
    for (uint32_t edge = arena->offsets[near]; edge < arena->offsets[near + 1]; edge++)
        __builtin_prefetch(&table[arena->successors[edge]]);
}

/** An arena's edges backwards. */
typedef struct onus_predecessors {
    uint32_t *offsets; /* Per node, and one more. */
    uint32_t *nodes;   /* Per edge: its source. */
} onus_predecessors;

/** Takes linear time. */
bool onus_find_predecessors(onus_pool *pool, const onus_arena *arena,
                            onus_predecessors *predecessors);

#endif
