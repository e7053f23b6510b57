/* shortcuts.h: takes the slowness out of cycles of chance, once for all coalitions.
 *
 * Chance nodes on cycles are eliminated where that adds few edges. A move after which chance may
 * come straight back is replaced by its repetition until chance does not: who makes it once may as
 * well make it again. */
#ifndef ONUS_GAMES_QUANTITATIVE_SHORTCUTS_H
#define ONUS_GAMES_QUANTITATIVE_SHORTCUTS_H

#include "games/reduce.h"

/** Replaces a game without a horizon, in which a play passes at most `depth` cycles, by one in the
 *  pool, unless there is no shortcut. Rounding then changes each coalition's value by at most the
 *  share `*drift`, which is below 1e-10. Takes about linear time. */
bool onus_take_shortcuts(onus_pool *pool, onus_reduced *game, uint32_t depth, double *drift);

#endif
