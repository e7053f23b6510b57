#include "shapley/sample/draws.h"

#include "base/hash.h"

bool onus_list_nodes_of_actors(onus_pool *pool, const onus_arena *arena, onus_predecessors *lists)
{
    lists->offsets = ONUS_NEW(pool, uint32_t, (size_t)arena->actor_count + 1);
    lists->nodes = ONUS_NEW(pool, uint32_t, arena->node_count);
    if (lists->offsets == NULL || lists->nodes == NULL)
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (onus_is_actor(arena->owners[node]))
            lists->offsets[arena->owners[node]]++;
    for (uint32_t actor = 0; actor < arena->actor_count; actor++)
        lists->offsets[actor + 1] += lists->offsets[actor];
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (onus_is_actor(arena->owners[node]))
            lists->nodes[--lists->offsets[arena->owners[node]]] = node;
    return onus_poll(pool->context);
}

bool onus_find_seeker(const onus_reduced *reduced, onus_player *seeker)
{
    unsigned parities = 0;
    for (const onus_range *cycle = reduced->cycles; cycle < reduced->cycles + reduced->cycle_count;
         cycle++)
        for (uint32_t node = cycle->first; node < cycle->end; node++)
            parities |= 1U << reduced->arena.priorities[node] % 2;
    *seeker = parities == 1 ? ONUS_REACH_PLAYER : ONUS_SAFE_PLAYER;
    return parities != 3 && !reduced->arena.payoff.has_horizon;
}

/* The seeker starts with no actor, and so with nothing but her sink, and gains them in random
 * order. Her attractor only grows, and the actor with which it takes in the initial node is
 * pivotal. */
bool onus_draw_order(onus_drawer *drawer, uint64_t block, uint32_t count)
{
    (void)count; /* A block is one draw. */
    onus_attractor *attractor = &drawer->attractor;
    const onus_arena *arena = attractor->arena;
    const onus_predecessors *lists = drawer->nodes_of_actors;
    const bool safe_seeks = attractor->player == ONUS_SAFE_PLAYER;
    memset(drawer->coalition, safe_seeks ? 0 : 0xff,
           onus_bits_words(arena->actor_count) * sizeof(onus_bits));
    for (uint32_t actor = 0; actor < arena->actor_count; actor++)
        drawer->order[actor] = actor;
    attractor->member_count = attractor->spread_count = 0;
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const bool seeks = onus_safe_moves(arena, drawer->coalition, node) == safe_seeks;
        attractor->missing[node] =
            seeks ? 1 : onus_edges_end(arena, drawer->coalition, node) - arena->offsets[node];
        if (!onus_tick(attractor->context, node))
            return false;
    }
    onus_attractor_seed(attractor, safe_seeks ? ONUS_TOP_NODE : ONUS_BOTTOM_NODE);
    if (!onus_attractor_spread(attractor))
        return false;
    uint64_t random = onus_hash_number(drawer->seed, block);
    for (uint32_t left = arena->actor_count; left > 0; left--) {
        const uint32_t place = onus_random_below(&random, left);
        const uint32_t actor = drawer->order[place];
        drawer->order[place] = drawer->order[left - 1];
        drawer->coalition[actor / 64] ^= UINT64_C(1) << (actor % 64);
        for (uint32_t at = lists->offsets[actor]; at < lists->offsets[actor + 1]; at++)
            onus_attractor_gain(attractor, lists->nodes[at]);
        if (!onus_attractor_spread(attractor) || !onus_tick(attractor->context, left))
            return false;
        if (attractor->missing[arena->initial] == 0) {
            drawer->counter.counts[actor]++;
            break;
        }
    }
    return true;
}
