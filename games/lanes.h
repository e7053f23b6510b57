/* lanes.h: solves many games on one reduced arena at once, one per vector lane.
 *
 * Takes 64 bytes per node and per actor. One thread uses a set of lanes at a time. */
#ifndef ONUS_GAMES_LANES_H
#define ONUS_GAMES_LANES_H

#include "games/fixpoint.h"
#include "games/kernel.h"

#include <stdalign.h>

enum { ONUS_BIT_LANES = 512, ONUS_RANK_LANES = 16, ONUS_LANE_WORDS = 8 };

typedef union onus_vector {
    alignas(64) onus_bits bits[ONUS_LANE_WORDS];
    uint32_t ranks[ONUS_RANK_LANES];
} onus_vector;

typedef struct onus_lanes {
    alignas(64) onus_fixpoint fixpoint; /* Aligned, so that threads share no cache line. */
    onus_kernel kernel;
    onus_vector *members; /* Per actor; the caller fills them in. */
    onus_vector *values;  /* Per node. */
} onus_lanes;

/** About what one set of lanes takes. */
static inline size_t onus_lanes_bytes(const onus_reduced *reduced)
{
    const size_t vectors = (size_t)reduced->arena.node_count + reduced->arena.actor_count;
    return vectors * (sizeof(onus_vector) + 2 * sizeof(uint32_t));
}

/** Borrows `reduced`. */
bool onus_lanes_init(onus_pool *pool, onus_lanes *lanes, const onus_reduced *reduced,
                     onus_kernel kernel);

/** A set of lanes for each of up to `*count` workers, or NULL. Lowers `*count` to as many as the
 *  memory budget has room for. */
onus_lanes *onus_lanes_for_workers(onus_pool *pool, const onus_reduced *reduced, onus_kernel kernel,
                                   uint32_t *count);

/** Sets every byte of every actor's `members`. Fails only if the context does. */
static inline bool onus_fill_members(onus_lanes *lanes, uint8_t byte)
{
    return onus_set_bytes(lanes->fixpoint.context, lanes->members, byte,
                          lanes->fixpoint.reduced->arena.actor_count * sizeof(onus_vector));
}

/** Each bit of `members` says whether the actor is in that lane's coalition, and the same bit of
 *  the result whether that coalition wins. NULL as onus_fixpoint_solve() fails. */
const onus_vector *onus_solve_coalitions(onus_lanes *lanes);

/** Each lane of `members` ranks the actors, and that lane of the result is the highest rank r for
 *  which those ranked r or higher win. NULL as onus_fixpoint_solve() fails. */
const onus_vector *onus_solve_rankings(onus_lanes *lanes);

typedef bool onus_lanes_kernel(onus_lanes *lanes);
ONUS_DECLARE_KERNELS(onus_lanes_kernel, onus_solve_bits);
ONUS_DECLARE_KERNELS(onus_lanes_kernel, onus_solve_ranks);

#endif
