/* strategy.h: all the moves with which one actor can make its difference, and playing by a pick of
 * them. That is a permissive strategy (Bernet, Janin and Walukiewicz 2002).
 *
 * The pool owns the results. The game is not compact. Everything takes linear time but for
 * onus_play_as_prescribed(), which costs one solution. */
#ifndef ONUS_GAMES_STRATEGY_H
#define ONUS_GAMES_STRATEGY_H

#include "games/play.h"

typedef struct onus_permissive_strategy {
    const onus_game *game;
    uint32_t actor;
    const onus_solution *with, *without; /* Of a coalition with and without the actor. */
    onus_indices nodes; /* The actor's that a play can come to while it makes only good moves. */
    /* Per edge: it keeps the value and, where staying for ever would lose, gets on. */
    onus_bits *good;
    bool strict; /* See onus_grade_moves(). */
    /* See onus_prescribe(). Per node, and per edge. */
    onus_bits *prescribed_nodes, *prescribed_edges;
} onus_permissive_strategy;

/** Fills in all after the two solutions. If `strict`, only the solution's own moves are good,
 *  and the actor keeps to them even where the coalition could do without it. That
 *  always wins, whereas the wider choice may fall short for a parity or positive objective or
 *  where brackets are too wide to tell moves apart. */
bool onus_grade_moves(onus_pool *pool, bool strict, onus_permissive_strategy *strategy);

/** The edges among which the owner of a node picks a move: for ask(s, a) those of take(s, a), and
 *  none that passes or leaves it to chance. */
onus_range onus_option_edges(const onus_game *game, uint32_t node);

/** Binds the actor to one of a node's options. Several calls leave it several. */
void onus_prescribe(onus_permissive_strategy *strategy, uint32_t node, uint32_t edge);

/** A node in which leaving the move to Reach or chance could cost the coalition something. */
typedef struct onus_decision {
    uint32_t node;
    onus_move take, avoid;
    double stake; /* The most that it costs, times a rough chance that a play comes by. */
} onus_decision;

typedef ONUS_LIST(onus_decision) onus_decisions;

/** Those that can come up if the actor moves as prescribed, and well in the other decisions;
 *  nearest to the start first. */
bool onus_find_decisions(onus_pool *pool, const onus_permissive_strategy *strategy,
                         onus_decisions *decisions);

/** Solves the game in which Reach picks among the actor's prescribed moves. Elsewhere the actor
 *  plays for Safe if `helps`, and otherwise stays out of it. Either way the solution is a strategy
 *  for the coalition with the actor. */
bool onus_play_as_prescribed(onus_pool *pool, const onus_coalition_game *coalitions,
                             const onus_permissive_strategy *strategy, bool helps,
                             onus_solution *solution);

#endif
