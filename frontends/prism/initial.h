/* initial.h: the initial states of a program. */
#ifndef ONUS_FRONTENDS_PRISM_INITIAL_H
#define ONUS_FRONTENDS_PRISM_INITIAL_H

#include "frontends/prism/graph.h"

/** Adds them to a graph without states, in ascending order of their values. For an init block it
 *  halves the variables' ranges and drops the halves where the condition cannot hold, so that
 *  huge ranges cost little if the condition is made of comparisons, sums and products. */
bool prism_add_initial_states(prism_graph *graph);

#endif
