/* qualitative.h: turns an almost-sure or a positive game into a parity game without chance. */
#ifndef ONUS_GAMES_QUALITATIVE_H
#define ONUS_GAMES_QUALITATIVE_H

#include "games/reduce.h"

/** Replaces the arena by one under ONUS_SURE, in the pool, in which every coalition has the value
 *  that it had. It is no longer laid out. A chance node on a cycle becomes two nodes for each
 *  higher priority there, and one more. */
bool onus_remove_chance(onus_pool *pool, onus_reduced *reduced);

#endif
