#include "games/fixpoint.h"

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
