/* orders.h: orders of the actors under which a game's decision diagram may be small. */
#ifndef ONUS_SHAPLEY_SYMBOLIC_ORDERS_H
#define ONUS_SHAPLEY_SYMBOLIC_ORDERS_H

#include "games/reduce.h"

/** No one order suits all games, so there are several to try. */
enum { ONUS_ORDER_BY_DISTANCE = 3, ONUS_ORDER_COUNT };

/** Per actor its level under that order, or NULL. Takes O(edges + nodes log nodes) time. */
uint32_t *onus_order_actors(onus_pool *pool, const onus_reduced *reduced, uint32_t order);

#endif
