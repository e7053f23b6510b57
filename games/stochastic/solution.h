/* solution.h: one coalition's stochastic game, solved for every node. */
#ifndef ONUS_GAMES_STOCHASTIC_SOLUTION_H
#define ONUS_GAMES_STOCHASTIC_SOLUTION_H

#include "games/arena.h"
#include "games/quantitative/bracket.h"

typedef struct onus_stochastic_solution {
    onus_bracket *values; /* Per node: the probability that Safe can guarantee from there. */
    /* Per node: a successor. Moving there wherever it is Safe's turn guarantees every `low`. */
    uint32_t *strategy;
} onus_stochastic_solution;

/** Solves any stochastic arena; a reduced one is much the cheaper way to the initial node's value.
 *  Brackets are at most `precision` wide, unless rounding or ONUS_STOCHASTIC_WORK_LIMIT stands in
 *  the way: then they are wider, and still hold. The solution lives in the pool. */
bool onus_solve_stochastic(onus_pool *pool, const onus_arena *arena, const onus_bits *coalition,
                           double precision, onus_stochastic_solution *solution);

#endif
