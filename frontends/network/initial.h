/* initial.h: the initial states of a network. */
#ifndef ONUS_FRONTENDS_NETWORK_INITIAL_H
#define ONUS_FRONTENDS_NETWORK_INITIAL_H

#include "frontends/network/graph.h"

/** Adds them to a graph without states, in ascending order of their values. It
 *  halves the variables' ranges and drops the halves where the condition cannot hold, so that
 *  huge ranges cost little if the condition is made of comparisons, sums and products. */
bool network_add_initial_states(network_graph *graph);

#endif
