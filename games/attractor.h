/* attractor.h: the nodes from which one player, with the help of chance, can force a visit to some
 * others: the positive attractor of de Alfaro (1997), and without chance the usual one.
 *
 * An attractor only grows: from more seeds, or because its player gains nodes. All growth between
 * two restarts together takes linear time. One thread uses an attractor at a time. */
#ifndef ONUS_GAMES_ATTRACTOR_H
#define ONUS_GAMES_ATTRACTOR_H

#include "games/arena.h"
#include "games/region.h"

/** In `regions`: the node is not part of the game for now. */
enum { ONUS_ASIDE = ONUS_LOST + 1 };

typedef struct onus_attractor {
    onus_context *context;
    const onus_arena *arena;
    const onus_predecessors *predecessors;
    const onus_bits *coalition;
    onus_player player;
    /* Per node: how many more successors must come in; 0 if it is inside, or cannot come in. */
    uint32_t *missing;
    uint32_t *members; /* In the order in which they came in. */
    uint32_t member_count;
    uint32_t spread_count;
    uint32_t *moves; /* Optional, per node: set to the successor that drew the node in. */
} onus_attractor;

static inline onus_region onus_region_of(onus_player winner)
{
    return winner == ONUS_SAFE_PLAYER ? ONUS_WON : ONUS_LOST;
}

/** Borrows the arena, its predecessors and the coalition. */
bool onus_attractor_init(onus_pool *pool, onus_attractor *attractor, const onus_arena *arena,
                         const onus_predecessors *predecessors, const onus_bits *coalition);

/** Starts an attractor to the player's region, among those of `nodes` that are open. `missing` must
 *  be 0 for all other nodes. Fails only if the context does. */
bool onus_attractor_restart(onus_attractor *attractor, onus_player player, const uint8_t *regions,
                            const uint32_t *nodes, size_t count);

/** Likewise among all open nodes if none is aside, and sooner if the player's region is small. */
bool onus_attractor_restart_whole(onus_attractor *attractor, onus_player player,
                                  const uint8_t *regions);

static inline void onus_attractor_seed(onus_attractor *attractor, uint32_t node)
{
    if (attractor->missing[node] == 0)
        return;
    attractor->missing[node] = 0;
    attractor->members[attractor->member_count++] = node;
}

/** Tells the attractor that the coalition has changed so that its player now moves in `node`. Takes
 *  every successor with nothing missing to be inside. */
void onus_attractor_gain(onus_attractor *attractor, uint32_t node);

/** Draws in all that follows from the nodes inside. Fails only if the context does. */
bool onus_attractor_spread(onus_attractor *attractor);

#endif
