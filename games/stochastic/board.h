/* board.h: what is known so far of the games of several coalitions, one in each lane.
 *
 * For every node and lane the board has two guarantees: probabilities with which Safe and Reach
 * can each certainly win from there. They start at 0 and rise. Safe's is the low end of the value's
 * bracket, and what Reach's leaves of 1 the high end. All kernels compute the same bits. */
#ifndef ONUS_GAMES_STOCHASTIC_BOARD_H
#define ONUS_GAMES_STOCHASTIC_BOARD_H

#include "games/kernel.h"
#include "games/stochastic/plan.h"

enum { ONUS_BOARD_LANES = 8 };

/** Indexed by onus_player. */
typedef double onus_pair[2];

typedef struct onus_board {
    const onus_plan *plan;
    uint32_t lanes;        /* ONUS_BOARD_LANES, or 1 with the portable kernel. */
    onus_pair *guarantees; /* Per node and lane. */
    onus_pair *signs;      /* Per owner and lane: 1 for the player who moves, -1 for the other. */
    uint32_t *moves;       /* With 1 lane, per node: the edge by which Safe gets its guarantee. */
} onus_board;

static inline double *onus_guarantees(const onus_board *board, uint32_t node, uint32_t lane)
{
    return board->guarantees[(size_t)node * board->lanes + lane];
}

/** The width of a node's bracket. */
static inline double onus_gap(const onus_board *board, uint32_t node, uint32_t lane)
{
    const double *pair = onus_guarantees(board, node, lane);
    return 1 - pair[ONUS_SAFE_PLAYER] - pair[ONUS_REACH_PLAYER];
}

static inline bool onus_has_turn(const onus_board *board, uint32_t node, uint32_t lane,
                                 onus_player player)
{
    const uint32_t owner = board->plan->arena.owners[node];
    return owner != ONUS_CHANCE && board->signs[(size_t)owner * board->lanes + lane][player] > 0;
}

/** Raises each node's guarantees in turn to what those of its successors prove, rounding down. */
typedef void onus_sweep_kernel(const onus_board *board, onus_range nodes);
ONUS_DECLARE_KERNELS(onus_sweep_kernel, onus_sweep);

/** Lowers a node's guarantees to what its successors leave if chance is hostile, but not below
 *  `floors`, which has a pair per lane. True if that changed anything. */
typedef bool onus_lower_kernel(const onus_board *board, uint32_t node, const double *floors);
ONUS_DECLARE_KERNELS(onus_lower_kernel, onus_lower);

#endif
