/* reduce.h: shrinks an arena to what the coalitions' values depend on, laid out for the solvers. */
#ifndef ONUS_GAMES_REDUCE_H
#define ONUS_GAMES_REDUCE_H

#include "games/writer.h"

typedef struct onus_range {
    uint32_t first, end;
} onus_range;

typedef struct onus_reduced {
    /* The sinks of writer.h, then the nodes that the initial one reaches. Outside the cycles,
     * successors come first. Only actors' nodes are ONUS_ON_PATH. Under a yes-or-no measure it has
     * no chance nodes, and the measure is ONUS_SURE. */
    onus_arena arena;
    uint32_t *actors;   /* Those left with a decision, in their old order: their old numbers. */
    onus_range *cycles; /* In order. Each is one strongly connected component, or rarely several. */
    uint32_t cycle_count;
    onus_predecessors predecessors; /* Only if there are cycles. */
    /* In a yes-or-no game with a horizon, that many nodes come first: see games/horizon.h. */
    uint32_t latch_count;
} onus_reduced;

/** `regions` are those of onus_find_regions(). The pool owns the result, in which every
 *  coalition has the value that it had. Costs a few times onus_simplify(). */
bool onus_reduce(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                 onus_reduced *reduced);

/** Copies what `root` reaches in an arena that starts with the sinks, or all of it if that is
 *  ONUS_NONE, in the order of its strongly connected components. Fills in the arena, the cycles and
 *  `places`, which has room for each old node's new number. Takes linear time. */
bool onus_lay_out(onus_pool *pool, const onus_arena *arena, uint32_t root, onus_reduced *reduced,
                  uint32_t *places);

#endif
