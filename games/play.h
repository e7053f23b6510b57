/* play.h: how a solved game is played, told in the model's own states and choices.
 *
 * The pool owns the results. All functions take linear time. */
#ifndef ONUS_GAMES_PLAY_H
#define ONUS_GAMES_PLAY_H

#include "games/game.h"
#include "games/coalition.h"

typedef struct onus_move {
    uint32_t choice; /* ONUS_NONE in a state without choices. */
    uint32_t target; /* ONUS_NONE if the adversary or chance picks it. */
} onus_move;

/** Safe's moves in the states that can then occur, as Strategy in onus.proto. */
typedef struct onus_strategy {
    onus_indices states, choices, targets;
    onus_indices scheduled_states, scheduled_choices;
} onus_strategy;

bool onus_extract_strategy(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                           onus_strategy *strategy);

typedef struct onus_decision {
    uint32_t node;
    onus_move take, avoid;
} onus_decision;

typedef ONUS_LIST(onus_decision) onus_decisions;

/** The places, nearest to the start first, where `actor` moves otherwise in `with` than Reach
 *  would for it in `without`. Changes the moves of `with` to agree wherever that costs nothing. */
bool onus_find_decisions(onus_pool *pool, const onus_game *game, uint32_t actor, onus_solution *with,
                         const onus_solution *without, onus_decisions *decisions);

/** The play in which both sides move as the solution says, up to the first target that ends it or
 *  the first state that repeats. The game has no chance nodes. */
bool onus_trace_play(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                     onus_path *path);

#endif
