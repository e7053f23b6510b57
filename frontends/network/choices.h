/* choices.h: expands states into their labels and choices. */
#ifndef ONUS_FRONTENDS_NETWORK_CHOICES_H
#define ONUS_FRONTENDS_NETWORK_CHOICES_H

#include "frontends/network/graph.h"

/** What one thread needs for that. */
typedef struct network_stepper network_stepper;

/** Borrows the graph, and reads only what does not change in it. NULL on failure. */
network_stepper *network_stepper_new(onus_pool *pool, const network_graph *graph);

/** Fills the batch from its sources, as far as the first fault. A deadlock gets a loop. A state
 *  takes time linear in the variables, enabled edges and branches. */
bool network_expand(network_stepper *stepper, network_batch *batch);

#endif
