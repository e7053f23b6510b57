/* moves.h: sketches the moves between vertices, in the terms of the actor scheme. */
#ifndef ONUS_VIZ_MOVES_H
#define ONUS_VIZ_MOVES_H

#include "viz/sketch.h"

/** Adds the arrows that leave the first `count` spots, and the turns and outcomes on their way.
 *  `homes` has the spot of each successor. Stops early, and succeeds, past `most_arrows`. */
bool onus_sketch_moves(onus_sketch *sketch, const uint32_t *homes, uint32_t count,
                       uint32_t most_arrows);

#endif
