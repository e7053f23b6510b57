/* strategies.h: strategy iteration, for components on which sweeps are too slow. */
#ifndef ONUS_GAMES_STOCHASTIC_STRATEGIES_H
#define ONUS_GAMES_STOCHASTIC_STRATEGIES_H

#include "games/stochastic/board.h"
#include "games/stochastic/effort.h"

typedef enum onus_attempt {
    ONUS_CLOSED,    /* The board has the new guarantees, and Safe's moves if it keeps them. */
    ONUS_EXHAUSTED, /* The effort is spent, or the context has failed. */
    ONUS_HOPELESS,  /* The component is too dense, or needs more than ONUS_MOST_BITS. */
} onus_attempt;

/** Tries to bring all gaps of one lane in a component down to `allowed`, with ever longer numbers.
 *  Both players' guarantees are verified. The board changes only on success. */
onus_attempt onus_iterate_strategies(const onus_board *board, onus_range nodes, uint32_t lane,
                                     double allowed, onus_effort *effort);

#endif
