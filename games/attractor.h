/* attractor.h: the nodes from which one player can force a visit to some others.
 *
 * An attractor only grows: from more seeds, or because its player gains nodes. All growth between
 * two restarts together takes linear time. One thread uses an attractor at a time. */
#ifndef ONUS_GAMES_ATTRACTOR_H
#define ONUS_GAMES_ATTRACTOR_H

#include "games/arena.h"

typedef enum onus_player { ONUS_SAFE_PLAYER, ONUS_REACH_PLAYER } onus_player;

typedef struct onus_attractor {
    onus_context *context;
    const onus_arena *arena;
    const onus_predecessors *predecessors;
    onus_player player;
    const onus_bits *coalition;
    uint32_t *missing; /* Per node: how many more successors must be inside; 0 if it is. */
    uint32_t *members; /* In the order in which they came in. */
    uint32_t member_count;
    uint32_t spread_count;
    uint32_t *moves; /* Optional, per node: set to the successor that drew the node in. */
} onus_attractor;

/** Borrows the arena and its predecessors. */
bool onus_attractor_init(onus_pool *pool, onus_attractor *attractor, const onus_arena *arena,
                         const onus_predecessors *predecessors);

/** Empties the attractor. `coalition` is borrowed until the next restart. */
bool onus_attractor_restart(onus_attractor *attractor, onus_player player,
                            const onus_bits *coalition);

static inline bool onus_attractor_has(const onus_attractor *attractor, uint32_t node)
{
    return attractor->missing[node] == 0;
}

static inline void onus_attractor_seed(onus_attractor *attractor, uint32_t node)
{
    if (onus_attractor_has(attractor, node))
        return;
    attractor->missing[node] = 0;
    attractor->members[attractor->member_count++] = node;
}

/** Keeps a node that is outside from ever being drawn in. */
static inline void onus_attractor_bar(onus_attractor *attractor, uint32_t node)
{
    attractor->missing[node] = UINT32_MAX;
}

/** Tells the attractor that the coalition has changed so that its player now moves in `node`. */
void onus_attractor_gain(onus_attractor *attractor, uint32_t node);

/** Draws in all that follows from the nodes inside. Fails only if the context does. */
bool onus_attractor_spread(onus_attractor *attractor);

#endif
