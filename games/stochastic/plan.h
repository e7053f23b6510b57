/* plan.h: a stochastic arena laid out for sweeps. Threads may share it. */
#ifndef ONUS_GAMES_STOCHASTIC_PLAN_H
#define ONUS_GAMES_STOCHASTIC_PLAN_H

#include "games/attractor.h"
#include "games/reduce.h"

/** A strongly connected component that has a cycle. */
typedef struct onus_cycle {
    onus_range nodes;
    onus_range lingering; /* Its part of the plan's list. */
} onus_cycle;

typedef struct onus_plan {
    /* As in shortcuts.h, with successors first. The helpers and the adversary count as two more
     * actors, in that order, though not in `actor_count`. */
    onus_arena arena;
    double drift;
    uint32_t *places;   /* Per old node: the new one. NULL if only the initial node was wanted. */
    onus_player seeker; /* Who wants a target. An endless play is the other's, the hider's. */
    ONUS_LIST(onus_cycle) cycles;
    uint32_t depth;         /* The most cycles that one play can pass, and at least 1. */
    onus_indices lingering; /* The nodes that are in end components. */
} onus_plan;

static inline onus_player onus_opponent(onus_player player)
{
    return player == ONUS_SAFE_PLAYER ? ONUS_REACH_PLAYER : ONUS_SAFE_PLAYER;
}

/** Takes about linear time. The plan lives in the pool, and does not refer to the arena. */
bool onus_make_plan(onus_pool *pool, const onus_arena *arena, bool every_node, onus_plan *plan);

#endif
