/* arena.h: the game graph that every transform yields and every engine consumes.
 *
 * For a coalition, Safe moves in the nodes of its members and of the helpers, chance in its own,
 * and Reach in all others. The struct owns nothing: its arrays live in a pool. */
#ifndef ONUS_GAMES_ARENA_H
#define ONUS_GAMES_ARENA_H

#include "base/bits.h"

/** What a coalition's value is. A play is accepted if the highest priority that it meets
 *  infinitely often is even. */
typedef enum onus_measure {
    /* 1 or 0: whether Safe can have every play accepted (there are no chance nodes), almost every
     * play, or a set of plays of positive probability. */
    ONUS_SURE,
    ONUS_ALMOST_SURE,
    ONUS_POSITIVE,
    /* The probability of acceptance. Priorities are 0 and 1, and all nodes but sinks and targets
     * have the same: it is a probability of reaching or of avoiding. */
    ONUS_PROBABILITY,
    /* The expected reward up to a target, and infinity unless one is reached almost surely. */
    ONUS_TOTAL_REWARD,
    /* The expected reward of the steps from `first_step` up to, and without, `last_step`. */
    ONUS_CUMULATIVE_REWARD,
} onus_measure;

typedef struct onus_payoff {
    onus_measure measure;
    /* The rest of a yes-or-no measure is all zero but for the horizon. */
    bool minimise; /* Safe wants the number low. */
    /* With a bound the value is 1 or 0: whether Safe can guarantee the bound or better; if it is
     * strict, better. A number within a relative 1e-9 of the bound counts as equal to it. */
    bool bounded, strict;
    double bound;
    /* With a horizon, priorities are as for ONUS_PROBABILITY. Before `first_step` steps are done
     * a target is a node like any other. After `last_step` (ONUS_NONE for never) the play ends,
     * and the priority of the node that it stands in decides. */
    bool has_horizon;
    uint32_t first_step, last_step;
} onus_payoff;

/** The stated limit. It keeps the numbers of nodes below 2^31, which the reduction relies on. */
enum { ONUS_MAX_EDGES = 2000000000 };

/** Owners that are not actors. Actors are numbered from 0. */
#define ONUS_HELPERS (UINT32_MAX - 1)
#define ONUS_ADVERSARY (UINT32_MAX - 2)
#define ONUS_CHANCE (UINT32_MAX - 3)

enum {
    /* The play ends here, and this node's priority decides. Its only successor is itself, unless
     * the payoff has a `first_step`. */
    ONUS_TARGET = 1,
    /* Reach has only the first successor here, Safe has all. It is the next node of a
     * counterexample, or the chance node that draws what a lucky owner would pick. In a chance
     * node, that successor has probability 1. */
    ONUS_ON_PATH = 2,
};

typedef struct onus_arena {
    uint32_t node_count;
    uint32_t actor_count;
    uint32_t initial;
    uint32_t *offsets;     /* Per node, and one more. Every node has a successor. */
    uint32_t *successors;  /* Per edge. A node may list one more than once. */
    uint32_t *owners;      /* Per node. */
    uint8_t *flags;        /* Per node. */
    double *probabilities; /* Per edge, summing to 1 in each chance node; NULL unless the game is
                              stochastic. Other nodes' entries mean nothing. */
    onus_payoff payoff;
    uint8_t *priorities; /* Per node. */
    /* With a horizon or rewards: the edges that complete a step of the model. Every cycle has one.
     */
    onus_bits *steps;
    double *rewards; /* Per edge, not negative, and 0 unless it is a step; NULL without rewards. */
} onus_arena;

typedef enum onus_player { ONUS_SAFE_PLAYER, ONUS_REACH_PLAYER } onus_player;

static inline onus_player onus_other_player(onus_player player)
{
    return player == ONUS_SAFE_PLAYER ? ONUS_REACH_PLAYER : ONUS_SAFE_PLAYER;
}

/** Whether a play's outcome is a number, with or without a bound. */
static inline bool onus_is_quantitative(const onus_payoff *payoff)
{
    return payoff->measure >= ONUS_PROBABILITY;
}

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

/** The end of the edges that can be taken from `node` when `coalition` plays for Safe. */
static inline uint32_t onus_edges_end(const onus_arena *arena, const onus_bits *coalition,
                                      uint32_t node)
{
    return arena->flags[node] & ONUS_ON_PATH && !onus_safe_moves(arena, coalition, node)
               ? arena->offsets[node] + 1
               : arena->offsets[node + 1];
}

/** A new coalition of all the arena's actors, or NULL. */
onus_bits *onus_all_actors(onus_pool *pool, const onus_arena *arena);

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
    __builtin_prefetch(&arena->priorities[near]);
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
