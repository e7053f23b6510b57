/* derivatives.h: the inner loops of integrate.h, modulo one prime and at 16 points at once.
 *
 * Numbers are in Montgomery's form, that is times 2^32. Nothing here allocates. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_DERIVATIVES_H
#define ONUS_SHAPLEY_SYMBOLIC_DERIVATIVES_H

#include "games/kernel.h"
#include "shapley/symbolic/bdd.h"

#include <stdalign.h>

enum { ONUS_POINTS = 16 };

typedef struct onus_residues {
    alignas(64) uint32_t at[ONUS_POINTS];
} onus_residues;

typedef struct onus_derivatives {
    onus_residues points;
    /* The weight of each point is a polynomial in its entry here, highest coefficient first. */
    onus_residues arguments;
    const uint32_t *coefficients;
    uint32_t coefficient_count;
    uint32_t prime;
    onus_context *context;
    const onus_bdd_node *nodes;
    uint32_t node_count;    /* The last is the root. */
    onus_residues *wins;    /* Scratch, per node. */
    onus_residues *reaches; /* Scratch, per node; all 0 before and after. */
    onus_residues *sums;    /* Per level: grows by the weighted chance of being decisive. */
} onus_derivatives;

/** Fails only if the context does. */
typedef bool onus_derivatives_adder(const onus_derivatives *derivatives);
ONUS_DECLARE_KERNELS(onus_derivatives_adder, onus_add_derivatives);

#endif
