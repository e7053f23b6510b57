#include "games/writer.h"

bool onus_writer_init(onus_pool *pool, onus_writer *writer, const onus_arena *like,
                      size_t node_count, size_t edge_count)
{
    if (edge_count > ONUS_MAX_EDGES)
        return ONUS_FAIL(pool->context, ONUS_TOO_LARGE,
                         "the game needs more than %d edges, which is the limit", ONUS_MAX_EDGES);
    node_count += ONUS_FIRST_OPEN_NODE;
    edge_count += ONUS_FIRST_OPEN_NODE;
    const onus_payoff *payoff = &like->payoff;
    const bool drawn = onus_is_quantitative(payoff);
    const bool rewarded = payoff->measure >= ONUS_TOTAL_REWARD;
    *writer = (onus_writer){.arena = *like};
    onus_arena *arena = &writer->arena;
    arena->node_count = 0;
    arena->offsets = ONUS_NEW(pool, uint32_t, node_count + 1);
    arena->successors = ONUS_NEW(pool, uint32_t, edge_count);
    arena->owners = ONUS_NEW(pool, uint32_t, node_count);
    arena->flags = ONUS_NEW(pool, uint8_t, node_count);
    arena->priorities = ONUS_NEW(pool, uint8_t, node_count);
    arena->steps = payoff->has_horizon ? onus_bits_new(pool, edge_count) : NULL;
    arena->probabilities = drawn ? ONUS_NEW(pool, double, edge_count) : NULL;
    arena->rewards = rewarded ? ONUS_NEW(pool, double, edge_count) : NULL;
    if (pool->context->status != ONUS_OK)
        return false;
    for (uint32_t sink = 0; sink < ONUS_FIRST_OPEN_NODE; sink++) {
        const bool accepted = (sink == ONUS_TOP_NODE) != rewarded;
        onus_write_edge(writer, (onus_edge){.successor = sink, .step = true, .probability = 1});
        onus_write_node(writer, ONUS_HELPERS, ONUS_TARGET, !accepted);
    }
    return true;
}
