/* minimise.h: tests and shrinks sets of actors that settle a game.
 *
 * A set secures a win if it wins as a coalition, and secures a loss if all others together lose.
 * Both fail only if the context does. */
#ifndef ONUS_SHAPLEY_DECIDE_MINIMISE_H
#define ONUS_SHAPLEY_DECIDE_MINIMISE_H

#include "games/lanes.h"

/** Whether the set secures that outcome. Takes one solution. */
bool onus_secures(onus_lanes *lanes, bool win, const onus_indices *set, bool *secured);

/** Removes actors, earlier ones first, from a set that secures the outcome until none can go.
 *  Takes at most two solutions per actor that stays and per 256 that go. */
bool onus_minimise(onus_lanes *lanes, bool win, onus_indices *set);

#endif
