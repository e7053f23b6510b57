#include "games/fixpoint.h"

#include <math.h>

/* Random graphs of degree 6 take 7 to 16 sweeps. A horizon takes one a step, but seldom many more
 * before nothing changes than the square root of the nodes. */
uint32_t onus_expected_sweeps(const onus_reduced *reduced)
{
    const onus_payoff *payoff = &reduced->arena.payoff;
    if (payoff->has_horizon)
        return (uint32_t)fmin(payoff->last_step, sqrt(reduced->arena.node_count)) + 1;
    return reduced->cycle_count > 0 ? 10 : 1;
}

bool onus_fixpoint_init(onus_pool *pool, onus_fixpoint *fixpoint, const onus_reduced *reduced)
{
    const size_t size = reduced->cycle_count == 0 ? 0 : reduced->arena.node_count;
    *fixpoint = (onus_fixpoint){
        .context = pool->context,
        .reduced = reduced,
        .queue = ONUS_NEW(pool, uint32_t, size + size / ONUS_SWEEP_SHARE + 1),
        .queued = ONUS_NEW(pool, uint8_t, size),
        .update_limit = UINT64_MAX,
    };
    return fixpoint->queue != NULL && fixpoint->queued != NULL;
}
