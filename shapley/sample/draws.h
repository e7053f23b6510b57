/* draws.h: draws random orders or coalitions, and counts what they say about each actor.
 *
 * Draw number i depends only on the seed and i, not on the thread, shard or kernel that makes it.
 * Draws are made in blocks. */
#ifndef ONUS_SHAPLEY_SAMPLE_DRAWS_H
#define ONUS_SHAPLEY_SAMPLE_DRAWS_H

#include "games/attractor.h"
#include "games/batch.h"
#include "games/lanes.h"
#include "shapley/tally.h"

/** What one thread draws with. */
typedef struct onus_drawer {
    onus_counter counter; /* In a lattice game it has a count per actor. */
    uint64_t seed;
    uint32_t *order; /* Room for a block's orders of the actors. */
    /* For drawing by attractor: */
    onus_attractor attractor;
    const onus_predecessors *nodes_of_actors; /* Indexed by actor instead of by node. */
    onus_bits *coalition;
    /* For the other ways, one of the two: */
    onus_batch batch;
    onus_lanes lanes;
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

/** The counts of ONUS_TALLY_HITS: these; the hits of each actor; and, but for version 1, the
 *  first actor of each one's orbit, which only shard 0 has, and the trailer. */
enum {
    ONUS_RANGE_AT,     /* onus_level_range(). Only shard 0 has it. */
    ONUS_UNDECIDED_AT, /* Draws that may or may not be hits. */
    ONUS_HITS_AT,
};

/** The same two for ONUS_NUMBER_LANES draws in a quantitative game, each at a level of its own.
 *  A pivot takes a solution for each halving of the actors. */
onus_draw_block onus_draw_pivots_at_levels, onus_draw_coalitions_at_levels;

/** From the lowest level to the highest, in the units of ONUS_FIXED_ONE. */
uint64_t onus_level_range(const onus_coalition_game *game);

/** Whether all endless plays have the same winner. The seeker is her opponent. */
bool onus_find_seeker(const onus_reduced *reduced, onus_player *seeker);

/** Lists each actor's nodes. */
bool onus_list_nodes_of_actors(onus_pool *pool, const onus_arena *arena, onus_predecessors *lists);

#endif
