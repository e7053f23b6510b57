/* draws.h: draws random orders or coalitions, and counts what they say about each actor.
 *
 * Draw number i depends only on the seed and i, not on the thread, shard or kernel that makes it.
 * Draws are made in blocks, each in time linear in the arena. */
#ifndef ONUS_SHAPLEY_SAMPLE_DRAWS_H
#define ONUS_SHAPLEY_SAMPLE_DRAWS_H

#include "games/attractor.h"
#include "games/lanes.h"
#include "shapley/values.h"

/** What one thread draws with. */
typedef struct onus_drawer {
    onus_lanes lanes;
    uint64_t seed;
    uint64_t *counts; /* Per actor. */
    /* For drawing by attractor: */
    onus_attractor attractor;
    const onus_predecessors *nodes_of_actors; /* Indexed by actor instead of by node. */
    onus_bits *coalition;
    uint32_t *order;
} onus_drawer;

/** Makes the first `count` draws of a block and adds them to the drawer's counts: all of them, or
 *  none if the context fails. */
typedef bool onus_draw_block(onus_drawer *drawer, uint64_t block, uint32_t count);

/** For Shapley values: counts the pivotal actor of one order, by one growing attractor.
 *  Only for a game with a seeker, who is the attractor's player. */
onus_draw_block onus_draw_order;

/** Likewise for ONUS_RANK_LANES orders, by one fixpoint. */
ONUS_DECLARE_KERNELS(onus_draw_block, onus_draw_rankings);

/** For Banzhaf values: counts in how many of ONUS_BIT_LANES coalitions an actor is a member
 *  exactly if they win. The chance of that is (1 + value) / 2. */
ONUS_DECLARE_KERNELS(onus_draw_block, onus_draw_coalitions);

/** Whether all endless plays have the same winner. The seeker is her opponent. */
bool onus_find_seeker(const onus_reduced *reduced, onus_player *seeker);

/** Lists each actor's nodes. */
bool onus_list_nodes_of_actors(onus_pool *pool, const onus_arena *arena, onus_predecessors *lists);

#endif
