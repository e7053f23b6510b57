/* deciders.h: the spots of vertices and turns, each with whoever decides there. */
#ifndef ONUS_VIZ_DECIDERS_H
#define ONUS_VIZ_DECIDERS_H

#include "viz/sketch.h"

/** Appends who makes a choice: a module's name, "[action]", or nothing if the model does not say.
 */
void onus_write_mover(onus_text *text, const onus_model *model, uint32_t choice);

/** Adds the spot for a vertex. Its number, or ONUS_NONE. Linear in the vertex's choices. */
uint32_t onus_sketch_vertex(onus_sketch *sketch, uint32_t vertex);

/** Likewise for the turn of a choice's owner, once the scheduler has picked it in `state`. */
uint32_t onus_sketch_turn(onus_sketch *sketch, uint32_t state, uint32_t choice);

#endif
