#include "games/lanes.h"

#include <string.h>

bool onus_lanes_init(onus_pool *pool, onus_lanes *lanes, const onus_reduced *reduced,
                     onus_kernel kernel)
{
    const onus_arena *arena = &reduced->arena;
    lanes->kernel = kernel;
    /* The adversary and the helpers follow the actors, as members of no and of every coalition. */
    lanes->members = onus_allocate_aligned(pool, arena->actor_count + 2, sizeof(onus_vector));
    lanes->values = onus_allocate_aligned(pool, arena->node_count, sizeof(onus_vector));
    if (lanes->members == NULL || lanes->values == NULL)
        return false;
    memset(&lanes->members[arena->actor_count + 1], 0xff, sizeof(onus_vector));
    return onus_fixpoint_init(pool, &lanes->fixpoint, reduced);
}

onus_lanes *onus_lanes_for_workers(onus_pool *pool, const onus_reduced *reduced, onus_kernel kernel,
                                   uint32_t *count)
{
    *count = onus_affordable(pool->context, *count, onus_lanes_bytes(reduced));
    onus_lanes *lanes = onus_allocate_aligned(pool, *count, sizeof *lanes);
    for (uint32_t worker = 0; lanes != NULL && worker < *count; worker++)
        if (!onus_lanes_init(pool, &lanes[worker], reduced, kernel))
            return NULL;
    return lanes;
}

static const onus_vector *run(onus_lanes *lanes, onus_lanes_kernel *kernel)
{
    return kernel(lanes) ? &lanes->values[lanes->fixpoint.reduced->arena.initial] : NULL;
}

const onus_vector *onus_solve_coalitions(onus_lanes *lanes)
{
    return run(lanes, ONUS_PICK_KERNEL(lanes->kernel, onus_solve_bits));
}

const onus_vector *onus_solve_rankings(onus_lanes *lanes)
{
    return run(lanes, ONUS_PICK_KERNEL(lanes->kernel, onus_solve_ranks));
}
