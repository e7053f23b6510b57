/* difference.h: searches for a winning coalition that loses without some suspected actors.
 *
 * One exists exactly if a suspect has a switching pair. The search asks a SAT solver for two
 * coalitions with a trail of nodes on which their outcomes differ, as in the testing of circuits.
 * Clauses describe single moves only, so each answer is checked on the game, and one that rests
 * on a cycle is ruled out by a further clause. Takes exponential time at worst. */
#ifndef ONUS_SHAPLEY_DECIDE_DIFFERENCE_H
#define ONUS_SHAPLEY_DECIDE_DIFFERENCE_H

#include "games/lanes.h"
#include "shapley/decide/sat.h"

typedef struct onus_difference {
    onus_pool *pool;
    onus_lanes *lanes;
    onus_sat *sat;
    onus_indices clause;
} onus_difference;

/** Starts with every actor as a suspect. Keeps using the pool and the lanes. */
bool onus_difference_init(onus_pool *pool, onus_difference *search, onus_lanes *lanes);

/** Stops suspecting an actor. */
bool onus_difference_dismiss(onus_difference *search, uint32_t actor);

/** Sets `coalition`, which has room for all actors, to a winning one that needs a suspect; or to
 *  the empty one if there is none. */
bool onus_difference_find(onus_difference *search, onus_indices *coalition);

#endif
