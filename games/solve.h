/* solve.h: solves the game of one coalition, on an arena without chance nodes. */
#ifndef ONUS_GAMES_SOLVE_H
#define ONUS_GAMES_SOLVE_H

#include "games/arena.h"

typedef struct onus_winners {
    uint8_t *won; /* Per node: whether Safe wins from there. */
    /* Per node, if asked for. Where the node's winner moves: a successor that wins. Where the
     * loser moves: any that it may take. */
    uint32_t *moves;
} onus_winners;

/** The pool owns the solution. Takes linear time, and under ONUS_RECUR that for each round of
 *  the classical algorithm, of which there are few in practice and at most one per target. */
bool onus_solve(onus_pool *pool, const onus_arena *arena, const onus_predecessors *predecessors,
                const onus_bits *coalition, bool with_moves, onus_winners *solution);

/** A new coalition of all the arena's actors, or NULL. */
onus_bits *onus_all_actors(onus_pool *pool, const onus_arena *arena);

/** Per node its onus_region, or NULL. Costs two solutions. */
uint8_t *onus_find_regions(onus_pool *pool, const onus_arena *arena);

#endif
