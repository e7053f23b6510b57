/* bdd.h: reduced ordered decision diagrams of monotone functions, in a manager of their own.
 *
 * A function is the number of its root. Nothing recurses. One thread uses a manager at a time.
 * Takes about 40 bytes per node. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_BDD_H
#define ONUS_SHAPLEY_SYMBOLIC_BDD_H

#include "base/pool.h"

enum { ONUS_BDD_FALSE, ONUS_BDD_TRUE, ONUS_BDD_FIRST_NODE };

typedef struct onus_bdd_node {
    uint32_t level;     /* Of its variable; 0 is tested first. ONUS_NONE in the two constants. */
    uint32_t low, high; /* Without and with the variable; both have lower numbers. */
} onus_bdd_node;

typedef struct onus_bdd {
    onus_pool *pool;
    ONUS_LIST(onus_bdd_node) nodes;
    uint32_t *slots; /* A hash table of the nodes. */
    size_t slot_mask;
    struct onus_bdd_memo *memos;
    size_t memo_mask;
    ONUS_LIST(struct onus_bdd_call) calls;
    uint64_t steps; /* The work so far; it does not depend on the machine. */
    uint64_t step_limit;
} onus_bdd;

bool onus_bdd_init(onus_pool *pool, onus_bdd *bdd, uint64_t step_limit);

/* These return ONUS_NONE if an argument is ONUS_NONE, the context has failed or the step limit is
 * passed. The last two take at most the product of their arguments' sizes in steps. */
uint32_t onus_bdd_variable(onus_bdd *bdd, uint32_t level);
uint32_t onus_bdd_and(onus_bdd *bdd, uint32_t left, uint32_t right);
uint32_t onus_bdd_or(onus_bdd *bdd, uint32_t left, uint32_t right);

/** Drops the nodes that no root needs, and rewrites the roots. Takes linear time. */
bool onus_bdd_collect(onus_bdd *bdd, uint32_t *roots, size_t root_count);

#endif
