/* components.h: the strongly connected components of an arena. */
#ifndef ONUS_GAMES_COMPONENTS_H
#define ONUS_GAMES_COMPONENTS_H

#include "games/arena.h"

typedef struct onus_components {
    uint32_t count;
    /* Component c has the nodes order[offsets[c]] up to order[offsets[c + 1]]. No edge leads to a
     * later component, and each lists its nodes in depth-first post-order. */
    uint32_t *offsets;
    uint32_t *order;
} onus_components;

/** Finds the components of what `root` reaches, or of all nodes if it is ONUS_NONE. Nodes whose
 *  entry in `excluded` is not 0 count as absent; it may be NULL. Takes linear time and does not
 *  recurse. */
bool onus_find_components(onus_pool *pool, const onus_arena *arena, uint32_t root,
                          const uint8_t *excluded, onus_components *components);

#endif
