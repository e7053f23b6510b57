/* bounds.h: lower and upper bounds on every node's value, for one coalition in each lane.
 *
 * A bound is what one side can guarantee. The upper one is kept negated, so that both only ever
 * rise, and one formula serves both:
 *
 *     F(x)[node] = the best for who moves, or the mean by chance, of reward + x[successor]
 *
 * rounded outwards. All kernels compute the same bits. */
#ifndef ONUS_GAMES_QUANTITATIVE_BOUNDS_H
#define ONUS_GAMES_QUANTITATIVE_BOUNDS_H

#include "games/quantitative/plan.h"

/** Indexed by onus_side: the lower bound, and minus the upper. */
typedef double onus_pair[2];

/** A bit per lane. */
typedef uint8_t onus_lane_set;

typedef enum onus_update {
    ONUS_RAISE,   /* x = max(x, F(x)) */
    ONUS_SKIM,    /* Likewise, but it need not store the plan's inner nodes. Not with `moves`. */
    ONUS_REPLACE, /* x = F(x) */
    ONUS_LOWER,   /* x = max(floor, min(x, F(x))), where chance picks the least of each. */
} onus_update;

/** Per lane, how far a further edge may move a node's bounds: an infinity of either sign. The
 *  mover's can only rise and the other's only fall, and neither if the mover has no choice. */
typedef struct onus_turn {
    onus_pair up_to[ONUS_NUMBER_LANES], down_to[ONUS_NUMBER_LANES];
} onus_turn;

typedef struct onus_bounds onus_bounds;

/** Updates the nodes `order[first]` up to `order[end]` in turn, or without an order those with
 * these numbers. True if ONUS_LOWER changed anything. */
typedef bool onus_update_kernel(const onus_bounds *bounds, onus_update update,
                                const uint32_t *order, onus_range range);
ONUS_DECLARE_KERNELS(onus_update_kernel, onus_update_bounds);

struct onus_bounds {
    const onus_plan *plan;
    onus_arena arena;           /* The plan's, or with the edges of a phase. */
    uint32_t lanes;             /* A power of 2. */
    onus_update_kernel *update; /* With vectors no wider than a node's pairs. */
    onus_pair *pairs;           /* Per node and lane. */
    onus_pair *floors;          /* Per place in the `order` of ONUS_LOWER, and lane. */
    onus_lane_set *maximising;  /* Per node: where the maximiser moves. */
    onus_turn (*turns)[2];      /* By that set, and by whether the node is ONUS_ON_PATH. */
    uint32_t *moves; /* Optional with 1 lane, per node: the edge that secures the mover's bound. */
};

static inline double *onus_pair_at(const onus_bounds *bounds, uint32_t node, uint32_t lane)
{
    return bounds->pairs[(size_t)node * bounds->lanes + lane];
}

static inline onus_bracket onus_bracket_at(const onus_bounds *bounds, uint32_t node, uint32_t lane)
{
    const double *pair = onus_pair_at(bounds, node, lane);
    return (onus_bracket){pair[ONUS_MAXIMISER] + 0.0, 0.0 - pair[ONUS_MINIMISER]}; /* Not -0. */
}

static inline void onus_set_bracket(const onus_bounds *bounds, uint32_t node, uint32_t lane,
                                    onus_bracket bracket)
{
    onus_pair_at(bounds, node, lane)[ONUS_MAXIMISER] = bracket.low;
    onus_pair_at(bounds, node, lane)[ONUS_MINIMISER] = -bracket.high;
}

static inline bool onus_is_settled(const onus_bounds *bounds, uint32_t node, uint32_t lane)
{
    const double *pair = onus_pair_at(bounds, node, lane);
    return pair[ONUS_MAXIMISER] == -pair[ONUS_MINIMISER];
}

/** The lanes in which that side moves in a node that is not chance's. */
static inline onus_lane_set onus_turns_of(const onus_bounds *bounds, uint32_t node, onus_side side)
{
    return side == ONUS_MAXIMISER ? bounds->maximising[node]
                                  : (onus_lane_set)~bounds->maximising[node];
}

/** The lanes in which the node has its first edge alone. */
static inline onus_lane_set onus_forced_lanes(const onus_bounds *bounds, uint32_t node)
{
    const onus_side reach = bounds->arena.payoff.minimise ? ONUS_MAXIMISER : ONUS_MINIMISER;
    return bounds->arena.flags[node] & ONUS_ON_PATH ? onus_turns_of(bounds, node, reach) : 0;
}

#endif
