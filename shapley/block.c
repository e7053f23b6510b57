#include "shapley/block.h"

#include "model/hash.h"
#include "model/parallel.h"

#include <math.h>

enum {
    MOST_BATCHES_PER_ROUND = 1024,
    THREAD_START_EDGES = 100000, /* Starting a thread costs as much as sweeping that many edges. */
    BATCH_OVERHEAD_EDGES = 2000, /* Likewise picking and transposing a batch. */
};

static size_t batches_for(size_t coalitions)
{
    return (coalitions + ONUS_BIT_LANES - 1) / ONUS_BIT_LANES;
}

bool onus_block_solver_init(onus_pool *pool, onus_block_solver *solver, const onus_reduced *reduced,
                            uint32_t dimension, onus_kernel kernel)
{
    const size_t batches = batches_for((size_t)1 << dimension);
    *solver = (onus_block_solver){
        .pool = pool,
        .dimension = dimension,
        .won = onus_allocate_aligned(pool, onus_cube_words(dimension), sizeof(onus_bits)),
        .lost = onus_allocate_aligned(pool, onus_cube_words(dimension), sizeof(onus_bits)),
        .worker_count = onus_worker_count(pool->context, batches),
        .most_batches = batches < MOST_BATCHES_PER_ROUND ? batches : MOST_BATCHES_PER_ROUND,
        .share = 1,
    };
    solver->answers = onus_allocate_aligned(pool, solver->most_batches, sizeof(onus_vector));
    solver->lanes = onus_lanes_for_workers(pool, reduced, kernel, &solver->worker_count);
    return solver->won != NULL && solver->lost != NULL && solver->answers != NULL &&
           solver->lanes != NULL &&
           ONUS_RESERVE(pool, &solver->picked, solver->most_batches * ONUS_BIT_LANES);
}

static bool solve_batch(void *data, uint32_t worker, uint64_t batch)
{
    onus_block_solver *solver = data;
    onus_lanes *lanes = &solver->lanes[worker];
    const uint32_t actor_count = lanes->fixpoint.reduced->arena.actor_count;
    const uint32_t *picked = solver->picked.items + batch * ONUS_BIT_LANES;
    const size_t left = solver->picked.count - batch * ONUS_BIT_LANES;
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        const bool fixed =
            actor >= solver->dimension && solver->fixed >> (actor - solver->dimension) & 1;
        memset(&lanes->members[actor], fixed ? 0xff : 0, sizeof(onus_vector));
    }
    for (size_t lane = 0; lane < ONUS_BIT_LANES && lane < left; lane++)
        for (uint32_t rest = picked[lane]; rest != 0; rest &= rest - 1)
            onus_bits_add(lanes->members[__builtin_ctz(rest)].bits, lane);
    const onus_vector *answer = onus_solve_coalitions(lanes);
    if (answer != NULL)
        solver->answers[batch] = *answer;
    return answer != NULL;
}

/* Picks `wanted` of the open coalitions, one at random from each of as many equal stretches. */
static void pick_open(onus_block_solver *solver, size_t open_count, size_t wanted)
{
    const size_t size = (size_t)1 << solver->dimension;
    const onus_bits in_range = size < 64 ? (UINT64_C(1) << size) - 1 : UINT64_MAX;
    uint64_t random = open_count;
    size_t word = 0;
    size_t passed = 0;
    onus_bits open = ~(solver->won[0] | solver->lost[0]) & in_range;
    for (size_t at = 0; at < wanted; at++) {
        const size_t first = at * open_count / wanted;
        const size_t stretch = (at + 1) * open_count / wanted - first;
        const size_t place = first + onus_random_below(&random, (uint32_t)stretch);
        while (passed + (size_t)__builtin_popcountll(open) <= place) {
            passed += (size_t)__builtin_popcountll(open);
            word++;
            open = ~(solver->won[word] | solver->lost[word]);
        }
        for (; passed < place; passed++)
            open &= open - 1;
        solver->picked.items[at] = (uint32_t)(word * 64 + (size_t)__builtin_ctzll(open));
    }
    solver->picked.count = wanted;
}

static bool solve_picked(onus_block_solver *solver, size_t batch_cost)
{
    const size_t batches = batches_for(solver->picked.count);
    const uint32_t workers = batches * batch_cost < THREAD_START_EDGES ? 1 : solver->worker_count;
    if (!onus_parallel(solver->pool->context, workers, batches, solve_batch, solver))
        return false;
    for (size_t at = 0; at < solver->picked.count; at++) {
        const bool wins =
            onus_bits_has(solver->answers[at / ONUS_BIT_LANES].bits, at % ONUS_BIT_LANES);
        onus_bits_add(wins ? solver->won : solver->lost, solver->picked.items[at]);
    }
    return true;
}

bool onus_solve_block(onus_block_solver *solver, uint64_t fixed)
{
    const size_t size = (size_t)1 << solver->dimension;
    const size_t words = onus_cube_words(solver->dimension);
    const size_t batch_cost =
        onus_edge_count(&solver->lanes->fixpoint.reduced->arena) + BATCH_OVERHEAD_EDGES;
    onus_cube_closer *close = ONUS_PICK_KERNEL(solver->lanes->kernel, onus_close_cube);
    solver->fixed = fixed;
    memset(solver->won, 0, words * sizeof(onus_bits));
    memset(solver->lost, 0, words * sizeof(onus_bits));
    size_t batches_done = 0;
    for (size_t open_count = size; open_count > 0;) {
        /* Small rounds learn the most per coalition, large ones spend the least on closing. */
        size_t batches = 8 * words / batch_cost + batches_done / 16;
        batches += solver->worker_count - batches % solver->worker_count;
        batches = batches < solver->most_batches ? batches : solver->most_batches;
        const size_t wanted = batches * ONUS_BIT_LANES;
        pick_open(solver, open_count, wanted < open_count ? wanted : open_count);
        if (!solve_picked(solver, batch_cost))
            return false;
        open_count = close(solver->won, solver->lost, solver->dimension);
        batches_done += batches;
        const double settled = 1 - log((double)open_count + 1) / log((double)size + 1);
        onus_progress(solver->pool->context, "enumerating", solver->done + solver->share * settled);
    }
    return true;
}
