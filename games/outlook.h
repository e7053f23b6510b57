/* outlook.h: one coalition's game solved, in the same terms with and without chance. */
#ifndef ONUS_GAMES_OUTLOOK_H
#define ONUS_GAMES_OUTLOOK_H

#include "games/coalition.h"

typedef onus_solution onus_outlook;

/** The pool owns the outlook, which borrows the coalition. Costs what onus_solve() or
 *  onus_solve_stochastic() does; `precision` is for the latter. */
bool onus_find_outlook(onus_pool *pool, const onus_arena *arena,
                       const onus_predecessors *predecessors, const onus_bits *coalition,
                       double precision, onus_outlook *outlook);

#endif
