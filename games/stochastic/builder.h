/* builder.h: writes a stochastic arena node by node, behind the two sinks of simplify.h. */
#ifndef ONUS_GAMES_STOCHASTIC_BUILDER_H
#define ONUS_GAMES_STOCHASTIC_BUILDER_H

#include "games/simplify.h"

typedef struct onus_builder {
    onus_pool *pool;
    onus_indices offsets, owners, successors;
    ONUS_LIST(double) probabilities;
} onus_builder;

/** Starts with ONUS_LOST_NODE and ONUS_WON_NODE, which belong to chance. */
bool onus_builder_init(onus_builder *builder, onus_pool *pool);

/** Adds an edge to the node that is finished next. */
bool onus_builder_add_edge(onus_builder *builder, uint32_t successor, double probability);

/** Finishes the node with the number `owners.count`, and polls now and then. */
bool onus_builder_add_node(onus_builder *builder, uint32_t owner);

/** Fills in an arena that already has its objective. Its arrays live in the builder's pool. */
bool onus_builder_finish(const onus_builder *builder, onus_arena *arena);

#endif
