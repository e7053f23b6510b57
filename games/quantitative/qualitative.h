/* qualitative.h: the values that the graph alone decides, for all lanes at once. */
#ifndef ONUS_GAMES_QUANTITATIVE_QUALITATIVE_H
#define ONUS_GAMES_QUANTITATIVE_QUALITATIVE_H

#include "games/quantitative/bounds.h"
#include "games/quantitative/effort.h"

typedef struct onus_qualitative {
    const onus_bounds *bounds;
    onus_effort *effort;
    onus_lane_set *attractors[2]; /* Per onus_side and node. */
    uint32_t *queue;
    bool *queued;
    /* The component in hand. */
    onus_range nodes, exits;
    bool without_reward; /* The leaver may take no edge that has one. */
} onus_qualitative;

/** Borrows the bounds and the effort. */
bool onus_qualitative_init(onus_pool *pool, onus_qualitative *analysis, const onus_bounds *bounds,
                           onus_effort *effort);

/** Settles the nodes of a component that are worth 0, a probability of 1 or infinity, and notes
 *  their moves. That has been done for all nodes that it leads to. Takes linear time per round. As
 *  a rule there are a few, and at worst one per node. */
bool onus_settle_component(onus_qualitative *analysis, const onus_component *component);

#endif
