/* plan.h: what the solver works out once for all coalitions. */
#ifndef ONUS_GAMES_QUANTITATIVE_PLAN_H
#define ONUS_GAMES_QUANTITATIVE_PLAN_H

#include "games/quantitative/solver.h"

#include <float.h>

typedef enum onus_side { ONUS_MAXIMISER, ONUS_MINIMISER } onus_side;

static inline onus_side onus_opponent(onus_side side)
{
    return side == ONUS_MAXIMISER ? ONUS_MINIMISER : ONUS_MAXIMISER;
}

/** The steps of a horizon during which the same rules hold. */
typedef struct onus_phase {
    uint32_t step_count;
    /* Per edge. That of a step is offset by the number of nodes, and so names the layer before. */
    uint32_t *successors;
    double *rewards;
} onus_phase;

/** What a plan knows of a strongly connected component with a cycle. */
typedef struct onus_component {
    onus_range nodes;
    onus_range exits, ends; /* Its parts of the plan's lists. */
    double largest_reward;
} onus_component;

struct onus_plan {
    onus_reduced game;    /* The bisimulation quotient, if that is worth having. */
    uint32_t *places;     /* Per node as given: the one with its values. NULL if that is itself. */
    onus_bracket *ranges; /* Optional, per node: what holds for all coalitions. */
    double drift;         /* See shortcuts.h. */
    double top;           /* The value of ONUS_TOP_NODE. */
    /* An endless play is worth `endless`: the best there is for one side, which is content to stay
     * among the open nodes, and the worst for the `leaver`. */
    double endless;
    onus_side leaver;
    uint32_t depth; /* The most components with a cycle that one play can pass, and at least 1. */
    onus_component *components; /* Per cycle of the game, unless there is a last step. */
    onus_indices exit_nodes;    /* The other nodes that each leads to. */
    onus_indices end_nodes;     /* The nodes in end components that earn nothing. */
    uint32_t *sweep_order;      /* Shuffles the nodes of each cycle. NULL if they are in order. */
    /* Per node, if there are cycles: whether only the next node's first edge leads there. Most of
     * the nodes that a transform adds are such, and sweeps are twice as fast for not storing them.
     */
    bool *inner;
    /* The steps from the first that counts to the last, in which edges into targets lead to the
     * sinks, and the steps before. Without a last step, the window is a single layer with cycles.
     */
    bool has_horizon, has_last_step;
    onus_phase window, prelude;
    uint32_t *layer_order; /* The open nodes, each after those that it reaches without a step. */
};

/** As onus_plan_new(). Only with `every_node` does it keep the values of all nodes, and `places`.
 */
onus_plan *onus_make_plan(onus_pool *pool, const onus_reduced *reduced, bool every_node);

static inline uint32_t onus_place_of(const onus_plan *plan, uint32_t node)
{
    return plan->places != NULL ? plan->places[node] : node;
}

static inline double onus_reward_of(const onus_arena *arena, uint32_t edge)
{
    return arena->rewards != NULL ? arena->rewards[edge] : 0;
}

/** The probability of a chance node's edge. One that has underflowed to 0 is still an edge. */
static inline double onus_weight_of(const onus_arena *arena, uint32_t edge)
{
    return arena->probabilities[edge] > DBL_TRUE_MIN ? arena->probabilities[edge] : DBL_TRUE_MIN;
}

/** The sink with the value that a play has if it ends in `node`. */
static inline uint32_t onus_sink_for(const onus_arena *arena, uint32_t node)
{
    const bool accepted = arena->priorities[node] % 2 == 0;
    const onus_measure measure = arena->payoff.measure;
    return measure != ONUS_CUMULATIVE_REWARD && accepted == (measure == ONUS_PROBABILITY)
               ? ONUS_TOP_NODE
               : ONUS_BOTTOM_NODE;
}

#endif
