/* roster.h: sketches the view with one node per actor. */
#ifndef ONUS_VIZ_ROSTER_H
#define ONUS_VIZ_ROSTER_H

#include "viz/scale.h"
#include "viz/sketch.h"

/** Fills an empty sketch, in which the scale's first actors follow the start. An arrow leads from
 * one actor to another if a move of the first gives the second a move that it did not have. Actors
 * past the limit on nodes, and unranked ones, share one spot. Takes time linear in the transitions
 * times the spots that can move in one state. */
bool onus_sketch_actors(onus_sketch *sketch, const onus_scale *scale);

#endif
