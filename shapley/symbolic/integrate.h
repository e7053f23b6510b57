/* integrate.h: exact power indices from a decision diagram.
 *
 * Let each actor join with probability p. The chance that a given actor is decisive is then a
 * polynomial in p, of a degree below the diagram's depth d. Its integral from 0 to 1 is the
 * Shapley value, and its value at 1/2 the Banzhaf value. Two passes over the diagram evaluate it
 * for all actors at once. They run at d points modulo each of about d/21 primes, and Chinese
 * remaindering gives the fractions: O(nodes d^2) word operations, and no large numbers per node. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_INTEGRATE_H
#define ONUS_SHAPLEY_SYMBOLIC_INTEGRATE_H

#include "shapley/symbolic/bdd.h"
#include "shapley/values.h"

/** A finished diagram with no node to spare. All of it is borrowed. */
typedef struct onus_function {
    const onus_bdd_node *nodes;
    uint32_t node_count;
    uint32_t root;
    uint32_t actor_count;
    const uint32_t *levels; /* Per actor. */
} onus_function;

/** Runs on all cores, with 128 bytes per node and thread. Returns false without a failure in the
 *  context if it would take much longer than `effort` steps of building a diagram. */
bool onus_integrate(onus_pool *pool, const onus_function *function, onus_index index,
                    onus_kernel kernel, uint64_t effort, onus_values *values);

#endif
