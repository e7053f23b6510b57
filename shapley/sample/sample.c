#include "shapley/sample/sample.h"

#include "base/parallel.h"
#include "shapley/intervals.h"
#include "shapley/rational.h"
#include "shapley/sample/draws.h"

#include <math.h>

/* Work is counted in edges that a vector passes over, which take about 2 ns each. */
static const double default_work = 6e9;
static const double task_work = 5e5;
static const double default_epsilon = 0.001;

enum {
    ATTRACTOR_SWEEPS = 6, /* One attractor takes as long as that many sweeps. */
    PROBED_BLOCKS = 4,
    LEAST_DEFAULT_BLOCKS = 64,
};

typedef struct worker {
    onus_drawer drawer;
    uint64_t samples;
} worker;

typedef struct sampling {
    onus_context *context;
    const onus_reduced *reduced;
    const onus_settings *settings;
    onus_draw_block *draw;
    onus_player seeker;
    uint32_t block_size;
    double block_work;
    uint64_t samples;
    uint64_t blocks_per_task;
    uint64_t task_count; /* Of this shard. */
    onus_predecessors nodes_of_actors;
    worker *workers;
} sampling;

static bool prepare_drawer(onus_pool *pool, const sampling *sampling, onus_drawer *drawer)
{
    const onus_arena *arena = &sampling->reduced->arena;
    drawer->seed = sampling->settings->seed;
    drawer->counts = onus_allocate_aligned(pool, arena->actor_count, sizeof(uint64_t));
    if (drawer->counts == NULL)
        return false;
    if (sampling->draw != onus_draw_order)
        return onus_lanes_init(pool, &drawer->lanes, sampling->reduced, sampling->settings->kernel);
    drawer->nodes_of_actors = &sampling->nodes_of_actors;
    drawer->coalition =
        onus_allocate_aligned(pool, onus_bits_words(arena->actor_count), sizeof(onus_bits));
    drawer->order = ONUS_NEW(pool, uint32_t, arena->actor_count);
    const bool prepared = drawer->coalition != NULL && drawer->order != NULL &&
                          onus_attractor_init(pool, &drawer->attractor, arena,
                                              &sampling->reduced->predecessors, drawer->coalition);
    drawer->attractor.player = sampling->seeker;
    return prepared;
}

/* Vectors of orders beat one attractor per order many times over, unless cycles take them too many
 * sweeps to settle. A few trial blocks tell. */
static bool choose_method(sampling *sampling)
{
    ONUS_SCRATCH(scratch, sampling->context);
    const onus_arena *arena = &sampling->reduced->arena;
    const bool shapley = sampling->settings->index == ONUS_SHAPLEY;
    const onus_kernel kernel = sampling->settings->kernel;
    sampling->draw = shapley ? ONUS_PICK_KERNEL(kernel, onus_draw_rankings)
                             : ONUS_PICK_KERNEL(kernel, onus_draw_coalitions);
    sampling->block_size = shapley ? ONUS_RANK_LANES : ONUS_BIT_LANES;
    const double sweep_work = (double)onus_edge_count(arena) + arena->actor_count;
    sampling->block_work = sweep_work;
    if (sampling->reduced->cycle_count == 0)
        return true;
    onus_drawer drawer = {0};
    if (!prepare_drawer(&scratch, sampling, &drawer))
        return false;
    const uint64_t sweeps = (uint64_t)PROBED_BLOCKS * arena->node_count;
    if (shapley && onus_find_seeker(sampling->reduced, &sampling->seeker))
        drawer.lanes.fixpoint.update_limit = sweeps * ATTRACTOR_SWEEPS * ONUS_RANK_LANES;
    bool settled = true;
    for (uint64_t block = 0; settled && block < PROBED_BLOCKS; block++)
        settled = sampling->draw(&drawer, block, 0);
    sampling->block_work *= (double)drawer.lanes.fixpoint.updates / (double)sweeps;
    if (!settled) {
        sampling->draw = onus_draw_order;
        sampling->block_size = 1;
        sampling->block_work = sweep_work * ATTRACTOR_SWEEPS;
    }
    return sampling->context->status == ONUS_OK;
}

static uint64_t samples_wanted(const sampling *sampling)
{
    const onus_settings *settings = sampling->settings;
    const uint32_t actor_count = sampling->reduced->arena.actor_count;
    /* A Banzhaf value is twice as far off as the mean that it comes from. */
    const double scale = settings->index == ONUS_SHAPLEY ? 1 : 0.5;
    const uint64_t needed =
        settings->epsilon > 0 ? onus_samples_for(settings->epsilon * scale, actor_count) : 0;
    if (needed > 0 || settings->samples > 0)
        return needed > settings->samples ? needed : settings->samples;
    if (settings->engine == ONUS_SAMPLE && isfinite(sampling->context->deadline))
        return ONUS_MAX_SAMPLES;
    const double blocks = fmax(floor(default_work / sampling->block_work), LEAST_DEFAULT_BLOCKS);
    return (uint64_t)fmin(blocks * sampling->block_size,
                          (double)onus_samples_for(default_epsilon * scale, actor_count));
}

static bool draw_task(void *data, uint32_t worker_number, uint64_t task)
{
    const sampling *sampling = data;
    const onus_settings *settings = sampling->settings;
    worker *worker = &sampling->workers[worker_number];
    const uint64_t first =
        (task * settings->shard_count + settings->shard_index) * sampling->blocks_per_task;
    for (uint64_t block = first; block < first + sampling->blocks_per_task &&
                                 block * sampling->block_size < sampling->samples;
         block++) {
        const uint64_t left = sampling->samples - block * sampling->block_size;
        const uint32_t count = left < sampling->block_size ? (uint32_t)left : sampling->block_size;
        if (!sampling->draw(&worker->drawer, block, count))
            return false;
        worker->samples += count;
    }
    onus_progress(
        sampling->context, "sampling",
        sampling->samples == ONUS_MAX_SAMPLES ? -1 : (double)task / (double)sampling->task_count);
    return true;
}

static uint64_t divide_up(uint64_t dividend, uint64_t divisor)
{
    return (dividend + divisor - 1) / divisor;
}

bool onus_sample(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                 onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &reduced->arena;
    *tally = (onus_tally){.kind = ONUS_TALLY_DRAWS,
                          .index = settings->index,
                          .actor_count = arena->actor_count,
                          .length = arena->actor_count,
                          .counts = ONUS_NEW(pool, uint64_t, arena->actor_count)};
    sampling sampling = {.context = pool->context, .reduced = reduced, .settings = settings};
    if (tally->counts == NULL || arena->actor_count == 0)
        return tally->counts != NULL;
    if (!choose_method(&sampling) ||
        (sampling.draw == onus_draw_order &&
         !onus_list_nodes_of_actors(&scratch, arena, &sampling.nodes_of_actors)))
        return false;
    sampling.samples = samples_wanted(&sampling);
    sampling.blocks_per_task = (uint64_t)ceil(task_work / sampling.block_work);
    sampling.task_count =
        divide_up(divide_up(sampling.samples, sampling.blocks_per_task * sampling.block_size),
                  settings->shard_count);
    const uint32_t worker_count =
        onus_affordable(pool->context, onus_worker_count(pool->context, sampling.task_count),
                        onus_lanes_bytes(reduced) + arena->actor_count * sizeof(uint64_t));
    sampling.workers = onus_allocate_aligned(&scratch, worker_count, sizeof(worker));
    if (sampling.workers == NULL)
        return false;
    for (uint32_t at = 0; at < worker_count; at++)
        if (!prepare_drawer(&scratch, &sampling, &sampling.workers[at].drawer))
            return false;
    onus_parallel(pool->context, worker_count, sampling.task_count, draw_task, &sampling);
    for (uint32_t at = 0; at < worker_count; at++) {
        tally->samples += sampling.workers[at].samples;
        for (uint32_t actor = 0; actor < arena->actor_count; actor++)
            tally->counts[actor] += sampling.workers[at].drawer.counts[actor];
    }
    if (pool->context->status == ONUS_TIME_LIMIT && tally->samples > 0)
        onus_enter_overtime(pool->context);
    return pool->context->status == ONUS_OK;
}

static double value_of_mean(onus_index index, double mean)
{
    return index == ONUS_SHAPLEY ? mean : fmax(2 * mean - 1, 0);
}

bool onus_weigh_draws(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    enum { REMEMBERED = 1024 }; /* Among millions of actors, few counts are distinct. */
    struct {
        uint64_t count_plus_one;
        onus_interval interval;
    } remembered[REMEMBERED] = {0};
    *values =
        (onus_values){.engine = ONUS_SAMPLE, .accuracy = ONUS_ESTIMATED, .samples = tally->samples};
    if (tally->length != tally->actor_count || tally->samples > ONUS_MAX_SAMPLES)
        return onus_reject_tally(pool->context);
    if (tally->actor_count == 0)
        return onus_exact_values(pool, values, 0);
    if (!onus_values_allocate(pool, values, tally->actor_count))
        return false;
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        const uint64_t count = tally->counts[actor];
        if (count > tally->samples || tally->samples == 0)
            return onus_reject_tally(pool->context);
        const double mean = (double)count / (double)tally->samples;
        onus_interval *interval = &remembered[count % REMEMBERED].interval;
        if (remembered[count % REMEMBERED].count_plus_one != count + 1) {
            remembered[count % REMEMBERED].count_plus_one = count + 1;
            *interval = onus_confidence_interval(mean, tally->samples, tally->actor_count);
            if (!onus_poll(pool->context))
                return false;
        }
        values->value[actor] = value_of_mean(tally->index, mean);
        values->low[actor] = value_of_mean(tally->index, interval->low);
        values->high[actor] = value_of_mean(tally->index, interval->high);
    }
    return true;
}
