/* reduction.h: shrinks a stochastic arena without arithmetic, so that no value changes at all. */
#ifndef ONUS_GAMES_STOCHASTIC_REDUCTION_H
#define ONUS_GAMES_STOCHASTIC_REDUCTION_H

#include "games/game.h"

typedef struct onus_stochastic_reduction {
    uint8_t *regions; /* Per node of the input: its onus_region. */
    /* Has the same v(C) for every C. Its actors are those with a decision left, numbered by how
     * soon a play can meet them; there may be none. */
    onus_arena arena;
    uint32_t *actors; /* Per actor of `arena`: its number in the input. */
} onus_stochastic_reduction;

/** Merges the won and the lost nodes into a sink each, skips nodes with one successor, merges
 *  equal ones and drops what is unreachable. The result lives in the pool and shares nothing with
 *  the input. Takes about linear time; at worst quadratic in the largest component. */
bool onus_reduce_stochastic(onus_pool *pool, const onus_arena *arena,
                            onus_stochastic_reduction *reduction);

#endif
