/* parity.h: solves one coalition's parity game on the graph, with or without chance. */
#ifndef ONUS_GAMES_PARITY_H
#define ONUS_GAMES_PARITY_H

#include "games/attractor.h"

typedef struct onus_parity_game {
    const onus_arena *arena;
    const onus_predecessors *predecessors;
    const onus_bits *coalition;
    onus_player accepting; /* Wants the play accepted; the other wants it rejected. */
    onus_player lucky;     /* Wins with any positive probability; the other needs probability 1. */
} onus_parity_game;

/** Gives each node that is open in `regions` to its winner; a play that enters another node is
 *  over. Horizons are ignored. `moves` may be NULL; otherwise it gets a successor for each open
 *  node, which is a winning one where the winner moves.
 *  Reaching and avoiding without chance take linear time. Otherwise a few rounds of that are usual;
 *  at worst, their number is a component's size to the power of the number of priorities. */
bool onus_solve_parity(onus_context *context, const onus_parity_game *game, uint8_t *regions,
                       uint32_t *moves);

#endif
