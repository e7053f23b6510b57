/* elimination.h: solves the equations of the Markov chain that fixed moves leave of an arena,
 *
 *     x[node] * (1 + tilt) * sum of p = gain[node] + sum of p * x[successor],
 *
 * by state elimination. A node's total is never found by taking a loop from 1, but as the sum of
 * what leaves it (Grassmann, Taksar and Heyman 1985). So without a negative tilt nothing is
 * subtracted, and each value keeps its relative accuracy however rarely the chain is left. */
#ifndef ONUS_GAMES_QUANTITATIVE_ELIMINATION_H
#define ONUS_GAMES_QUANTITATIVE_ELIMINATION_H

#include "games/quantitative/effort.h"
#include "games/quantitative/numbers.h"
#include "games/reduce.h"

typedef struct onus_chain onus_chain;

typedef enum onus_obstacle {
    ONUS_NO_OBSTACLE,
    ONUS_SINGULAR, /* To these numbers, the chain looks as if it were never left. */
    ONUS_TOO_DENSE,
    ONUS_TOO_COSTLY, /* It would take more than the ration, or the effort is spent. */
} onus_obstacle;

/** The edges that a play may take from a node. `moves` has an edge per node. */
static inline onus_range onus_taken_edges(const onus_arena *arena, const uint32_t *moves,
                                          uint32_t node)
{
    if (arena->owners[node] == ONUS_CHANCE)
        return (onus_range){arena->offsets[node], arena->offsets[node + 1]};
    return (onus_range){moves[node], moves[node] + 1};
}

/** Room for chains with that many nodes. It keeps all its memory in the pool, and borrows the
 *  effort. */
onus_chain *onus_chain_new(onus_pool *pool, onus_effort *effort, uint32_t bits,
                           uint32_t node_count);

/** Eliminates all nodes but the last, in which plays end with x = 0. It borrows the arena and the
 *  moves until the next call. The tilt is `tilt` times 2^-shift. A failure of the context counts as
 *  ONUS_TOO_COSTLY. */
onus_obstacle onus_factor_chain(onus_chain *chain, const onus_arena *arena, const uint32_t *moves,
                                double tilt, uint32_t shift, uint64_t ration);

/** Turns each node's gain into its x. Takes time linear in what the elimination has kept, and fails
 *  also when the effort is spent. */
bool onus_solve_chain(const onus_chain *chain, onus_number *values);

/** For a chain of doubles that is used for nothing else: eliminates those of `rows` that add few
 *  links, the first `early` before the others. They are chance nodes to which no earlier call's
 *  lead. Afterwards each still has its value if its links count in proportion to their sum, and its
 *  entry in `gains` in that proportion too. Adds to `*roundings` how many half epsilons the rows'
 *  weights may be off in all, as a share. Also fails if a row has no way out. */
bool onus_shorten_chain(onus_chain *chain, const onus_arena *arena, const uint32_t *rows,
                        uint32_t count, uint32_t early, double *gains, double *roundings);

typedef struct onus_links {
    uint32_t count;
    const uint32_t *targets;
    const double *weights;
} onus_links;

/** One of those rows. It is valid until the next call. */
onus_links onus_links_of(const onus_chain *chain, uint32_t node);

#endif
