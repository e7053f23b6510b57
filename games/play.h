/* play.h: how a solved game is played, told in its model's states and choices.
 *
 * The pool owns the results. Functions with a pool take linear time, the others that of a node's
 * edges. The game must not be compact. */
#ifndef ONUS_GAMES_PLAY_H
#define ONUS_GAMES_PLAY_H

#include "games/coalition.h"
#include "games/game.h"

typedef struct onus_move {
    uint32_t choice; /* For a scheduler, the first of an owner's. */
    uint32_t target; /* ONUS_NONE if somebody else picks it. */
} onus_move;

/** Whether a node's one successor is itself: a sink, or a state in which the outcome is decided. */
static inline bool onus_ends_play(const onus_arena *arena, uint32_t node)
{
    return arena->offsets[node + 1] == arena->offsets[node] + 1 &&
           arena->successors[arena->offsets[node]] == node;
}

/** What an edge does in the model. Its choice is ONUS_NONE if it passes or leaves it to others. */
onus_move onus_edge_move(const onus_game *game, uint32_t edge);

/** What Safe can expect from an edge: 0 or 1, or the number with the edge's reward. */
onus_bracket onus_edge_value(const onus_arena *arena, const onus_solution *solution, uint32_t edge);

/** The edge that the solution takes from a node; for chance, the one that is worst for Safe. */
uint32_t onus_next_edge(const onus_game *game, const onus_solution *solution, uint32_t node);

/** The edges that may be taken from a node if Safe does not move there. Reach gains nothing by
 *  letting the helpers take an action, so it always passes. */
onus_range onus_default_edges(const onus_game *game, uint32_t node);

/** As onus_solve_coalition() for the arena of `game`, with the kernel and precision of
 *  `coalitions`. It is faster for numbers, as it knows that Reach always passes. */
bool onus_solve_play(onus_pool *pool, const onus_coalition_game *coalitions, const onus_game *game,
                     const onus_bits *coalition, onus_solution *solution);

/** Where a play can go if Safe keeps to a solution. */
typedef struct onus_walk {
    const onus_solution *solution;
    const onus_solution *baseline; /* If given, only states that are better off than there count. */
    /* If given: a set of nodes, and the set of edges that are taken there whatever the solution. */
    const onus_bits *overridden, *edges;
} onus_walk;

/** The nodes of a walk, breadth first. `likelihoods` may be NULL, or gets per node a rough chance
 *  that a play comes by, for which all that a player may do counts as equally likely. */
bool onus_walk_nodes(onus_pool *pool, const onus_game *game, onus_walk walk, onus_indices *nodes,
                     double *likelihoods);

/** Safe's moves in the states that can then occur, as Strategy in onus.proto: in the original
 *  model, and with memories only if there is a product. */
typedef struct onus_strategy {
    onus_indices states, choices, targets, memories;
    onus_indices scheduled_states, scheduled_choices, scheduled_memories;
} onus_strategy;

bool onus_extract_strategy(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                           onus_strategy *strategy);

/** The play in which both sides move as the solution says, in the original model, up to where it
 *  ends or repeats itself. The game has no chance nodes. */
bool onus_trace_play(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                     onus_path *path);

#endif
