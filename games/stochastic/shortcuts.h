/* shortcuts.h: takes the slowness out of cycles of chance, once for all coalitions.
 *
 * Chance nodes on cycles are eliminated where that adds few edges. A move after which chance may
 * come straight back is replaced by its repetition until chance does not: who makes it once may as
 * well make it again. */
#ifndef ONUS_GAMES_STOCHASTIC_SHORTCUTS_H
#define ONUS_GAMES_STOCHASTIC_SHORTCUTS_H

#include "games/simplify.h"

typedef struct onus_shortened {
    /* Starts with the sinks of simplify.h. Nodes with nothing to decide belong to chance, and the
     * others have their moves in the old order. */
    onus_arena arena;
    uint32_t *places; /* Per old node: the new one with its values. */
    /* Under any strategies, rounding has changed the probability of each outcome by at most this
     * share of it. That allows for probabilities that came in rounded in their last digit. */
    double drift;
} onus_shortened;

/** Takes linear time. The result lives in the pool. */
bool onus_shorten(onus_pool *pool, const onus_arena *arena, onus_shortened *shortened);

#endif
