/* A tally has a row for each actor and a last one for all coalitions, and in each row the number
 * of winning coalitions of each size. */
#include "shapley/enumerate/enumerate.h"

#include "shapley/enumerate/block.h"
#include "shapley/rational.h"

#include <math.h>

enum { BLOCKS_PER_SHARD_LOG = 3 }; /* Blocks differ in cost, so each shard gets several. */

static const double edges_per_step = 20;      /* That a vector passes over. */
static const double coalitions_per_step = 20; /* That monotonicity settles. */
static const double most_effort = 1e9;        /* At 40 ns a step. */

/* About 2^(0.7 n) coalitions are left to be solved in a game that is neither easy nor contrived. */
double onus_enumeration_effort(const onus_reduced *reduced)
{
    const double actors = reduced->arena.actor_count;
    if (actors > ONUS_MAX_ENUMERATED_ACTORS)
        return INFINITY;
    const double sweeps = ceil(exp2(0.7 * actors) / ONUS_BIT_LANES) * onus_expected_sweeps(reduced);
    return sweeps * onus_edge_count(&reduced->arena) / edges_per_step +
           exp2(actors) / coalitions_per_step;
}

static uint32_t floor_log2(uint32_t number)
{
    return 31 - (uint32_t)__builtin_clz(number);
}

static uint32_t block_dimension(uint32_t actor_count, uint32_t shard_count)
{
    const uint32_t fixed = shard_count == 1 ? 0 : floor_log2(shard_count) + BLOCKS_PER_SHARD_LOG;
    const uint32_t varying = actor_count > fixed ? actor_count - fixed : 0;
    return varying < ONUS_MAX_CUBE_DIMENSION ? varying : ONUS_MAX_CUBE_DIMENSION;
}

static void add_block(onus_tally *tally, const onus_block_solver *solver)
{
    onus_census census = {0};
    ONUS_PICK_KERNEL(solver->lanes->kernel, onus_count_cube)
    (solver->won, solver->dimension, &census);
    const size_t fixed_count = (size_t)__builtin_popcountll(solver->fixed);
    for (uint32_t actor = 0; actor <= tally->actor_count; actor++) {
        const bool varies = actor < solver->dimension;
        if (!varies && actor < tally->actor_count &&
            !(solver->fixed >> (actor - solver->dimension) & 1))
            continue;
        uint64_t *row = tally->counts + (size_t)actor * (tally->actor_count + 1);
        for (uint32_t size = 0; size <= solver->dimension; size++)
            row[fixed_count + size] += varies ? census.with[actor][size] : census.all[size];
    }
}

bool onus_enumerate(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                    onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_reduced *reduced = &game->reduced;
    if (settings->engine == ONUS_AUTO &&
        onus_enumeration_effort(reduced) > most_effort * settings->shard_count)
        return false;
    const uint32_t count = reduced->arena.actor_count;
    uint32_t limit = ONUS_MAX_ENUMERATED_ACTORS + floor_log2(settings->shard_count);
    limit = limit < ONUS_MAX_SHARDED_ACTORS ? limit : ONUS_MAX_SHARDED_ACTORS;
    if (count > limit)
        return ONUS_FAIL(pool->context, ONUS_TOO_LARGE,
                         "%u actors have a decision, too many to enumerate (the limit is %u); use "
                         "the engine auto, symbolic or sample",
                         count, limit);
    onus_tally counted = {.kind = ONUS_TALLY_WINNERS,
                          .index = settings->index,
                          .actor_count = count,
                          .length = (size_t)(count + 1) * (count + 1)};
    counted.counts = ONUS_NEW(pool, uint64_t, counted.length);
    const uint32_t dimension = block_dimension(count, settings->shard_count);
    onus_block_solver solver;
    if (counted.counts == NULL ||
        !onus_block_solver_init(&scratch, &solver, reduced, dimension, game->kernel))
        return false;
    const uint64_t block_count = UINT64_C(1) << (count - dimension);
    solver.share = (double)settings->shard_count / (double)block_count;
    for (uint64_t block = settings->shard_index; block < block_count;
         block += settings->shard_count) {
        if (!onus_solve_block(&solver, block))
            return false;
        add_block(&counted, &solver);
        solver.done += solver.share;
    }
    *tally = counted;
    return true;
}

/* The winners with the actor, less those that win without it too, are its switching pairs. */
static bool weigh_actor(const onus_tally *tally, uint32_t actor, mpq_ptr value, mpq_ptr term)
{
    const uint32_t count = tally->actor_count;
    const uint64_t *with = tally->counts + (size_t)actor * (count + 1);
    const uint64_t *all = tally->counts + (size_t)count * (count + 1);
    mpq_set_ui(value, 0, 1);
    for (uint32_t size = 0; size < count; size++) {
        if (with[size] > all[size] || all[size] - with[size] > with[size + 1])
            return false;
        const uint64_t pairs = with[size + 1] - (all[size] - with[size]);
        onus_coalition_weight(term, tally->index, size, count - 1 - size);
        mpz_import(mpq_numref(term), 1, 1, sizeof pairs, 0, 0, &pairs);
        mpq_canonicalize(term);
        mpq_add(value, value, term);
    }
    return mpq_cmp_ui(value, 1, 1) <= 0;
}

bool onus_weigh_winners(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    const uint32_t count = tally->actor_count;
    if (count > ONUS_MAX_SHARDED_ACTORS || tally->length != (size_t)(count + 1) * (count + 1))
        return onus_reject_tally(pool->context);
    *values = (onus_values){.engine = ONUS_ENUMERATE};
    const size_t reserved = onus_reserve_numbers(pool->context, (size_t)2 * count);
    if (reserved == 0)
        return false;
    mpq_t value;
    mpq_t term;
    mpq_inits(value, term, NULL);
    bool weighed = onus_exact_values(pool, values, count);
    for (uint32_t actor = 0; weighed && actor < count; actor++)
        weighed = weigh_actor(tally, actor, value, term)
                      ? onus_set_exact(pool, values, actor, value)
                      : onus_reject_tally(pool->context);
    mpq_clears(value, term, NULL);
    onus_refund(pool->context, reserved);
    return weighed;
}
