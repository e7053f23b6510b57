/* block.h: finds the winners among all coalitions that agree on all but the first few actors.
 *
 * Each round solves some coalitions that are still open, on all cores, and monotonicity then
 * settles their supersets or subsets. Takes two bits per coalition and a set of lanes per thread.
 */
#ifndef ONUS_SHAPLEY_BLOCK_H
#define ONUS_SHAPLEY_BLOCK_H

#include "games/lanes.h"
#include "shapley/cube.h"

typedef struct onus_block_solver {
    onus_pool *pool;
    uint32_t dimension; /* How many actors vary. */
    onus_bits *won;     /* The result: a cube. */
    onus_bits *lost;
    uint64_t fixed; /* The other actors that are in the coalition, shifted down by `dimension`. */
    uint32_t worker_count;
    onus_lanes *lanes;
    onus_indices picked;
    onus_vector *answers;
    size_t most_batches;
    double done, share; /* For progress: before this block, and this block's part of the whole. */
} onus_block_solver;

/** Borrows `reduced`, which has at most 64 actors, and uses `pool` until the last solution. */
bool onus_block_solver_init(onus_pool *pool, onus_block_solver *solver, const onus_reduced *reduced,
                            uint32_t dimension, onus_kernel kernel);

/** Fills `won` for the block of `fixed`. */
bool onus_solve_block(onus_block_solver *solver, uint64_t fixed);

#endif
