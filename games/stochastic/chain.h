/* chain.h: eliminates the nodes of a Markov chain without ever subtracting.
 *
 * A node's links carry weights, which count in proportion to their sum, so a loop is simply left
 * out (as in the method of Grassmann, Taksar and Heyman). Every weight then keeps its relative
 * accuracy, however rarely the chain is left. Functions also fail when the effort is spent. */
#ifndef ONUS_GAMES_STOCHASTIC_CHAIN_H
#define ONUS_GAMES_STOCHASTIC_CHAIN_H

#include "games/stochastic/effort.h"
#include "games/stochastic/numbers.h"

typedef struct onus_link {
    struct onus_link *next, *next_incoming;
    mpf_ptr weight;
    uint32_t source, target;
} onus_link;

typedef struct onus_chain_node {
    onus_link *links; /* To distinct other nodes. */
    onus_link *incoming;
    onus_link *from_open; /* The link to here from the node that is being added to, if any. */
    uint32_t link_count, incoming_count;
    bool eliminated;
} onus_chain_node;

typedef struct onus_chain {
    onus_pool *pool;
    onus_effort *effort;
    uint32_t bits;
    ONUS_LIST(onus_chain_node) nodes;
    /* In order. Each has weights that sum to 1, and links only to later ones and to the rest. */
    onus_indices eliminated;
    uint32_t open; /* The node that links were last added to. */
    onus_link *spare;
    size_t link_count; /* Spare ones too. */
    mpf_t *temporaries;
} onus_chain;

/** A chain of that many nodes without links. All its memory goes to the pool. */
bool onus_chain_init(onus_chain *chain, onus_pool *pool, onus_effort *effort, uint32_t bits,
                     uint32_t node_count);

/** Adds to the weight of a link. Takes constant time if the source is that of the last call. */
bool onus_chain_add(onus_chain *chain, uint32_t source, uint32_t target, mpf_srcptr weight);

/** Takes the link to `target`, if there is one, from a node. Only for use after eliminating. */
void onus_chain_unlink(onus_chain_node *node, uint32_t target);

/** Makes a node's weights sum to 1. */
bool onus_chain_normalise(onus_chain *chain, uint32_t node);

/** Eliminates nodes below `end` that have links, cheap ones first. It leaves those that would add
 *  more than about `growth` links, and stops once the chain has `most_links`. The chain is whole
 *  afterwards, also if the effort ran out. */
bool onus_chain_eliminate(onus_chain *chain, uint32_t end, uint64_t growth, size_t most_links);

#endif
