/* build.h: explores a network of automata into an explicit model.
 *
 * A fault in the network is ONUS_INVALID, or ONUS_TOO_LARGE past a limit, and is reported as
 * source.h says, with the state in which it shows. Results live in the pool and refer to the
 * network. */
#ifndef ONUS_FRONTENDS_NETWORK_BUILD_H
#define ONUS_FRONTENDS_NETWORK_BUILD_H

#include "base/bits.h"
#include "model/model.h"

/** The most states that a build explores unless it is told otherwise. */
enum { ONUS_DEFAULT_MAX_STATES = 30000000 };

typedef struct onus_network onus_network;

/** All zero builds the whole reachable model with all its rewards. */
typedef struct onus_build_options {
    uint32_t max_states; /* 0 for the default. */
    /* The reward structures to build. The model lists the others too, so that numbers stay the
     * same, but without values. With NULL all are built, and one with a fault is left out of the
     * list, with a note. */
    const onus_bits *rewards;
    /* A state where this holds gets a loop in place of its choices; NULL for none. Its labels are
     * those of the whole model, "deadlock" among them. */
    const struct onus_term *decided;
    onus_strings *notes; /* Where notes for the user go; may be NULL. */
} onus_build_options;

/** What a network says of its model without being explored: the kind, modules, commands and
 *  players, and variables without values. */
bool onus_network_outline(onus_pool *pool, const onus_network *network, onus_model *model);

/** Builds the reachable model, with states in breadth-first order whatever the context's number of
 *  threads. It has the labels "init" and "deadlock" after the network's own. Time and memory are
 *  linear in the model. */
bool onus_network_build(onus_pool *pool, const onus_network *network, onus_build_options options,
                        onus_model *model);

#endif
