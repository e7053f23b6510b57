/* moves.h: sketches vertices and the moves between them, in the terms of the actor scheme. */
#ifndef ONUS_VIZ_MOVES_H
#define ONUS_VIZ_MOVES_H

#include "viz/sketch.h"

/** Whether modules and a scheduler are the game's actors. */
static inline bool onus_has_scheduler(const onus_game *game)
{
    return game->state_actors != NULL && game->choice_actors != NULL;
}

/** Whether actions or transitions are. */
static inline bool onus_separates_actions(const onus_game *game)
{
    return game->state_actors == NULL;
}

/** Adds the spot for a vertex. Its number, or ONUS_NONE. */
uint32_t onus_sketch_vertex(onus_sketch *sketch, uint32_t vertex);

/** Adds the arrows that leave the first `count` spots, and the turns and outcomes on their way.
 *  `homes` has the spot of each successor. Stops early, and succeeds, past `most_arrows`. */
bool onus_sketch_moves(onus_sketch *sketch, const uint32_t *homes, uint32_t count,
                       uint32_t most_arrows);

#endif
