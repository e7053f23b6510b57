/* writer.h: writes an arena node by node, behind two sinks. */
#ifndef ONUS_GAMES_WRITER_H
#define ONUS_GAMES_WRITER_H

#include "games/arena.h"

/** The sinks have the least value and the greatest: Safe loses and wins, the probabilities 0 and 1,
 *  or no more reward and an infinite one. */
enum { ONUS_BOTTOM_NODE, ONUS_TOP_NODE, ONUS_FIRST_OPEN_NODE };

/** All that an arena says of an edge. What it has no array for is 0. */
typedef struct onus_edge {
    uint32_t successor;
    uint32_t step; /* 1 or 0. */
    double probability, reward;
} onus_edge;

static inline onus_edge onus_edge_at(const onus_arena *arena, uint32_t edge)
{
    return (onus_edge){arena->successors[edge],
                       arena->steps != NULL && onus_bits_has(arena->steps, edge),
                       arena->probabilities != NULL ? arena->probabilities[edge] : 0,
                       arena->rewards != NULL ? arena->rewards[edge] : 0};
}

typedef struct onus_writer {
    onus_arena arena; /* The nodes so far. */
    uint32_t edge_count;
} onus_writer;

/** Makes room in the pool for that many nodes and edges besides the sinks, and writes the sinks.
 *  The arena has the payoff, actors and initial node of `like`, and its arrays if the payoff needs
 *  them. Fails with ONUS_TOO_LARGE past ONUS_MAX_EDGES. */
bool onus_writer_init(onus_pool *pool, onus_writer *writer, const onus_arena *like,
                      size_t node_count, size_t edge_count);

/** Adds an edge to the node that is written next. */
static inline void onus_write_edge(onus_writer *writer, onus_edge edge)
{
    const onus_arena *arena = &writer->arena;
    const uint32_t at = writer->edge_count++;
    arena->successors[at] = edge.successor;
    if (arena->steps != NULL)
        (edge.step ? onus_bits_add : onus_bits_remove)(arena->steps, at);
    if (arena->probabilities != NULL)
        arena->probabilities[at] = edge.probability;
    if (arena->rewards != NULL)
        arena->rewards[at] = edge.reward;
}

/** Returns the node's number. */
static inline uint32_t onus_write_node(onus_writer *writer, uint32_t owner, uint8_t flags,
                                       uint8_t priority)
{
    onus_arena *arena = &writer->arena;
    const uint32_t node = arena->node_count++;
    arena->offsets[node + 1] = writer->edge_count;
    arena->owners[node] = owner;
    arena->flags[node] = flags;
    arena->priorities[node] = priority;
    return node;
}

#endif
