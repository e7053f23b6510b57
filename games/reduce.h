/* reduce.h: shrinks an arena to what the coalitions' values depend on, laid out for the solvers. */
#ifndef ONUS_GAMES_REDUCE_H
#define ONUS_GAMES_REDUCE_H

#include "games/simplify.h"

typedef struct onus_range {
    uint32_t first, end;
} onus_range;

typedef struct onus_reduced {
    /* The two sinks, then the nodes that the initial one reaches, successors first. It has only
     * the actors that are left with a decision, in their old order. */
    onus_arena arena;
    uint32_t *actors;   /* Per actor: its old number. */
    onus_range *cycles; /* The strongly connected components that have a cycle, in order. */
    uint32_t cycle_count;
    onus_predecessors predecessors; /* Only if there are cycles. */
} onus_reduced;

/** `regions` are those of onus_find_regions(). The pool owns the result, in which every
 *  coalition has the value that it had. Costs a few times onus_simplify(). */
bool onus_reduce(onus_pool *pool, const onus_arena *arena, const uint8_t *regions,
                 onus_reduced *reduced);

#endif
