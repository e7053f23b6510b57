#include "games/stochastic/builder.h"

bool onus_builder_init(onus_builder *builder, onus_pool *pool)
{
    *builder = (onus_builder){.pool = pool};
    return ONUS_PUSH(pool, &builder->offsets, 0) &&
           onus_builder_add_edge(builder, ONUS_LOST_NODE, 1) &&
           onus_builder_add_node(builder, ONUS_CHANCE) &&
           onus_builder_add_edge(builder, ONUS_WON_NODE, 1) &&
           onus_builder_add_node(builder, ONUS_CHANCE);
}

bool onus_builder_add_edge(onus_builder *builder, uint32_t successor, double probability)
{
    return ONUS_PUSH(builder->pool, &builder->successors, successor) &&
           ONUS_PUSH(builder->pool, &builder->probabilities, probability);
}

bool onus_builder_add_node(onus_builder *builder, uint32_t owner)
{
    onus_pool *pool = builder->pool;
    if (builder->successors.count >= UINT32_MAX)
        return ONUS_FAIL(pool->context, ONUS_TOO_LARGE, "the stochastic game has too many edges");
    return ONUS_PUSH(pool, &builder->offsets, (uint32_t)builder->successors.count) &&
           ONUS_PUSH(pool, &builder->owners, owner) &&
           onus_tick(pool->context, builder->owners.count);
}

bool onus_builder_finish(const onus_builder *builder, onus_arena *arena)
{
    arena->node_count = (uint32_t)builder->owners.count;
    arena->offsets = builder->offsets.items;
    arena->successors = builder->successors.items;
    arena->owners = builder->owners.items;
    arena->probabilities = builder->probabilities.items;
    arena->flags = ONUS_NEW(builder->pool, uint8_t, arena->node_count);
    if (arena->flags == NULL)
        return false;
    arena->flags[arena->objective == ONUS_REACH ? ONUS_WON_NODE : ONUS_LOST_NODE] = ONUS_TARGET;
    return true;
}
