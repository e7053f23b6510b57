/* block.h: finds the winners among all coalitions that agree on all but the first few actors.
 *
 * Each thread in turn claims some coalitions that are still open and solves them, and monotonicity
 * then settles their supersets or subsets. Takes three bits per coalition and a set of lanes per
 * thread. */
#ifndef ONUS_SHAPLEY_ENUMERATE_BLOCK_H
#define ONUS_SHAPLEY_ENUMERATE_BLOCK_H

#include "games/lanes.h"
#include "shapley/enumerate/cube.h"

typedef struct onus_block_solver {
    onus_context *context;
    uint32_t dimension; /* How many actors vary. */
    uint64_t fixed; /* The other actors that are in the coalition, shifted down by `dimension`. */
    double done, share; /* For progress: before this block, and this block's part of the whole. */
    uint32_t worker_count;
    onus_lanes *lanes;
    size_t claim_size;    /* The most coalitions that a worker claims at once. */
    size_t candidates;    /* How many it picks each of them from. */
    uint32_t *claims;     /* Per worker, room for that many. */
    onus_vector *wins;    /* Per worker, a bit for each. */
    pthread_mutex_t lock; /* Guards the rest. */
    onus_bits *won;       /* The result: a cube. */
    onus_bits *lost, *claimed;
    size_t open_count; /* Of the coalitions in none of the three. */
    double win_rate;   /* Among the last that were solved. */
} onus_block_solver;

/** Borrows `reduced`, which has at most 64 actors. The pool owns all that the solver needs. */
bool onus_block_solver_init(onus_pool *pool, onus_block_solver *solver, const onus_reduced *reduced,
                            uint32_t dimension, onus_kernel kernel);

/** Fills `won` for the block of `fixed`. */
bool onus_solve_block(onus_block_solver *solver, uint64_t fixed);

#endif
