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
 *  Both players' guarantees are verified. The board changes only on success. `hints` has two
 *  edges per node of the component, by onus_player, and 0 at first: the moves that were best when
 *  that player last had the turn there, in an earlier attempt or lane. */
onus_attempt onus_iterate_strategies(const onus_board *board, onus_range nodes, uint32_t lane,
                                     double allowed, uint32_t *hints, onus_effort *effort);

#endif
