#include "shapley/sample/draws.h"

#include "base/hash.h"

/* An order ranks the actors by a keyed bijection of their numbers. So no two tie, and the rank
 * that decides the game names its actor. The rounds are Wellons's "lowbias32". */
#define FIRST_FACTOR UINT32_C(0x7feb352d)
#define SECOND_FACTOR UINT32_C(0x846ca68b)
#define FIRST_INVERSE UINT32_C(0x1d69e2a5)
#define SECOND_INVERSE UINT32_C(0x43021123)

static inline uint32_t scramble(uint32_t number)
{
    number = (number ^ number >> 16) * FIRST_FACTOR;
    number = (number ^ number >> 15) * SECOND_FACTOR;
    return number ^ number >> 16;
}

static inline uint32_t unscramble(uint32_t number)
{
    number = (number ^ number >> 16) * SECOND_INVERSE;
    number = (number ^ number >> 15 ^ number >> 30) * FIRST_INVERSE;
    return number ^ number >> 16;
}

bool ONUS_KERNEL(onus_draw_rankings)(onus_drawer *drawer, uint64_t block, uint32_t count)
{
    const uint32_t actor_count = drawer->lanes.fixpoint.reduced->arena.actor_count;
    uint64_t random = onus_hash_number(drawer->seed, block);
    uint32_t inner[ONUS_RANK_LANES];
    uint32_t outer[ONUS_RANK_LANES];
    for (uint32_t lane = 0; lane < ONUS_RANK_LANES; lane++) {
        const uint64_t key = onus_random(&random);
        inner[lane] = (uint32_t)key;
        outer[lane] = (uint32_t)(key >> 32);
    }
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        uint32_t *ranks = drawer->lanes.members[actor].ranks;
#pragma GCC unroll 1
        for (uint32_t lane = 0; lane < ONUS_RANK_LANES; lane++)
            ranks[lane] = scramble(scramble(actor ^ inner[lane]) + outer[lane]);
        if (!onus_tick(drawer->lanes.fixpoint.context, actor))
            return false;
    }
    const onus_vector *pivots = onus_solve_rankings(&drawer->lanes);
    for (uint32_t lane = 0; pivots != NULL && lane < count; lane++)
        drawer->counter
            .counts[unscramble(unscramble(pivots->ranks[lane]) - outer[lane]) ^ inner[lane]]++;
    return pivots != NULL;
}

bool ONUS_KERNEL(onus_draw_coalitions)(onus_drawer *drawer, uint64_t block, uint32_t count)
{
    const uint32_t actor_count = drawer->lanes.fixpoint.reduced->arena.actor_count;
    onus_vector *members = drawer->lanes.members;
    uint64_t random = onus_hash_number(drawer->seed, block);
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        for (uint32_t word = 0; word < ONUS_LANE_WORDS; word++)
            members[actor].bits[word] = onus_random(&random);
        if (!onus_tick(drawer->lanes.fixpoint.context, actor))
            return false;
    }
    const onus_vector *wins = onus_solve_coalitions(&drawer->lanes);
    if (wins == NULL)
        return false;
    onus_vector used = {0};
    for (uint32_t lane = 0; lane < count; lane++)
        onus_bits_add(used.bits, lane);
    for (uint32_t actor = 0; actor < actor_count; actor++)
        for (uint32_t word = 0; word < ONUS_LANE_WORDS; word++)
            drawer->counter.counts[actor] += (uint64_t)__builtin_popcountll(
                ~(members[actor].bits[word] ^ wins->bits[word]) & used.bits[word]);
    return true;
}
