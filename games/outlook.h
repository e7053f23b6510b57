/* outlook.h: one coalition's game solved, in the same terms with and without chance. */
#ifndef ONUS_GAMES_OUTLOOK_H
#define ONUS_GAMES_OUTLOOK_H

#include "games/stochastic/solution.h"

typedef struct onus_outlook {
    const onus_bits *coalition;
    /* Per node, one of the two: whether Safe wins, or with what probability. */
    const uint8_t *won;
    const onus_bracket *values;
    uint32_t *moves; /* Per node: the best move of the player who has it. */
} onus_outlook;

/** The pool owns the outlook, which borrows the coalition. Costs what onus_solve() or
 *  onus_solve_stochastic() does; `precision` is for the latter. */
bool onus_find_outlook(onus_pool *pool, const onus_arena *arena,
                       const onus_predecessors *predecessors, const onus_bits *coalition,
                       double precision, onus_outlook *outlook);

/** Whether Safe is certainly better off in one node and outlook than in another. */
static inline bool onus_better_off(const onus_outlook *outlook, uint32_t node,
                                   const onus_outlook *other, uint32_t other_node)
{
    return outlook->won != NULL ? outlook->won[node] > other->won[other_node]
                                : outlook->values[node].low > other->values[other_node].high;
}

#endif
