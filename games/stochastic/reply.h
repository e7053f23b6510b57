/* reply.h: what one player's fixed strategy guarantees in a component, however slow it is.
 *
 * Policy iteration finds the opponent's best reply in a game that leaks: each step outside an end
 * component loses the fixed player a tiny share. That leaves a margin far above all
 * rounding, so a last pass can verify that no move and no draw lowers the guarantees. */
#ifndef ONUS_GAMES_STOCHASTIC_REPLY_H
#define ONUS_GAMES_STOCHASTIC_REPLY_H

#include "games/stochastic/board.h"
#include "games/stochastic/effort.h"
#include "games/stochastic/numbers.h"

enum { ONUS_NOISE_BITS = 32 }; /* The last bits, which rounding in an evaluation may have spoilt. */

/** The game of one lane in one component, whose exits have their guarantees on the board. */
typedef struct onus_duel {
    const onus_board *board;
    onus_range nodes;
    uint32_t lane;
    onus_effort *effort;
    uint32_t bits;
    uint32_t *moves; /* Per node of the component: an edge. These are both players' strategies. */
    mpf_t *values;   /* Per node of the component, and one more for onus_duel_value(). */
    bool hopeless;   /* Set when more effort would not help. */
} onus_duel;

/** The guarantee at a node that the component has or leads to. Valid until the next call. */
mpf_srcptr onus_duel_value(const onus_duel *duel, uint32_t node, onus_player player);

/** The leak is 2 to the minus this. */
static inline uint32_t onus_leak_bits(const onus_duel *duel)
{
    return (duel->bits - ONUS_NOISE_BITS) / 2;
}

/** Sets `values` to what the moves of `fixed` certainly guarantee. The opponent's moves are where
 *  the search starts; if the opponent is the hider, they end as its best reply. Also fails when
 *  the effort is spent or the duel is hopeless. */
bool onus_find_reply(onus_duel *duel, onus_player fixed);

#endif
