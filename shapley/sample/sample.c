#include "shapley/sample/sample.h"

#include "shapley/sample/draws.h"
#include "shapley/sample/intervals.h"
#include "shapley/sample/symmetry.h"

#include <math.h>

/* Work is counted in edges that a vector passes over, which take about 2 ns each. */
static const double default_work = 6e9;
static const double task_work = 5e5;      /* A millisecond: handing out tasks then costs nothing. */
static const double sampling_share = 0.4; /* Of a game's budget: ten seconds on two cores. */
static const double default_epsilon = 0.001;
/* Of a quantitative game's epsilon, this much is left for undecided draws. Brackets are so narrow
 * that a hundred times fewer are expected. */
static const double undecided_share = 0.01;

enum {
    ATTRACTOR_SWEEPS = 6, /* One attractor takes as long as that many sweeps. */
    PROBED_BLOCKS = 4,
    LEAST_DEFAULT_BLOCKS = 64,
    SYMMETRY_SHARE = 8, /* Of the budget. */
    RUN_SHARE = 16,     /* Likewise. A draw that needs more for one run stays undecided. */
};

typedef struct sampling {
    const onus_coalition_game *game;
    const onus_settings *settings;
    onus_draw_block *draw;
    uint32_t block_size;
    double block_work;
    double affordable_blocks;
    bool budgeted; /* The settings leave the number of samples open. */
    uint64_t samples;
    uint64_t blocks_per_task;
    const uint32_t *leaders; /* Per actor: the first of its orbit. NULL in a lattice game. */
    /* For onus_draw_order(): */
    onus_player seeker;
    onus_predecessors nodes_of_actors;
} sampling;

static bool prepare_drawer(onus_pool *pool, const void *data, void *worker)
{
    const sampling *sampling = data;
    const onus_coalition_game *game = sampling->game;
    const onus_arena *arena = &game->reduced.arena;
    onus_drawer *drawer = worker;
    drawer->seed = sampling->settings->seed;
    if (game->plan == NULL && sampling->draw != onus_draw_order)
        return onus_lanes_init(pool, &drawer->lanes, &game->reduced, game->kernel);
    drawer->order = ONUS_NEW(pool, uint32_t, (size_t)arena->actor_count * sampling->block_size);
    if (drawer->order == NULL)
        return false;
    if (game->plan != NULL) {
        const bool prepared = onus_batch_init(pool, &drawer->batch, game, ONUS_NUMBER_LANES);
        if (sampling->budgeted)
            drawer->batch.work_limit = game->budget / RUN_SHARE;
        if (sampling->settings->epsilon > 0)
            drawer->batch.width = fmin(drawer->batch.width, undecided_share * undecided_share *
                                                                sampling->settings->epsilon);
        return prepared;
    }
    drawer->nodes_of_actors = &sampling->nodes_of_actors;
    drawer->coalition =
        onus_allocate_aligned(pool, onus_bits_words(arena->actor_count), sizeof(onus_bits));
    const bool prepared = drawer->coalition != NULL &&
                          onus_attractor_init(pool, &drawer->attractor, arena,
                                              &game->reduced.predecessors, drawer->coalition);
    drawer->attractor.player = sampling->seeker;
    return prepared;
}

/* Vectors of orders beat one attractor per order many times over, unless cycles take them too many
 * sweeps to settle. A few trial blocks tell. */
static bool plan_lattice_draws(onus_pool *pool, sampling *sampling, const onus_job *job)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_reduced *reduced = &sampling->game->reduced;
    const onus_arena *arena = &reduced->arena;
    const bool shapley = sampling->settings->index == ONUS_SHAPLEY;
    const onus_kernel kernel = sampling->game->kernel;
    sampling->draw = shapley ? ONUS_PICK_KERNEL(kernel, onus_draw_rankings)
                             : ONUS_PICK_KERNEL(kernel, onus_draw_coalitions);
    sampling->block_size = shapley ? ONUS_RANK_LANES : ONUS_BIT_LANES;
    const double sweep_work = (double)onus_edge_count(arena) + arena->actor_count;
    sampling->block_work = sweep_work;
    bool settled = true;
    if (reduced->cycle_count > 0) {
        onus_drawer *drawer = onus_new_worker(&scratch, job, arena->actor_count);
        if (drawer == NULL)
            return false;
        const uint64_t sweeps = (uint64_t)PROBED_BLOCKS * arena->node_count;
        if (shapley && onus_find_seeker(reduced, &sampling->seeker))
            drawer->lanes.fixpoint.update_limit = sweeps * ATTRACTOR_SWEEPS * ONUS_RANK_LANES;
        for (uint64_t block = 0; settled && block < PROBED_BLOCKS; block++)
            settled = sampling->draw(drawer, block, 0);
        sampling->block_work *= (double)drawer->lanes.fixpoint.updates / (double)sweeps;
    }
    if (!settled) {
        sampling->draw = onus_draw_order;
        sampling->block_size = 1;
        sampling->block_work = sweep_work * ATTRACTOR_SWEEPS;
    }
    sampling->affordable_blocks =
        fmax(floor(default_work / sampling->block_work), LEAST_DEFAULT_BLOCKS);
    return pool->context->status == ONUS_OK &&
           (settled || onus_list_nodes_of_actors(pool, arena, &sampling->nodes_of_actors));
}

/* A trial block tells how many the budget allows, unless the settings say how many to draw. */
static bool plan_level_draws(onus_pool *pool, sampling *sampling, const onus_job *job,
                             size_t length)
{
    ONUS_SCRATCH(scratch, pool->context);
    sampling->draw = sampling->settings->index == ONUS_SHAPLEY ? onus_draw_pivots_at_levels
                                                               : onus_draw_coalitions_at_levels;
    sampling->block_size = ONUS_NUMBER_LANES;
    sampling->block_work = task_work;
    sampling->leaders =
        onus_find_orbits(pool, sampling->game, sampling->game->budget / SYMMETRY_SHARE);
    if (!sampling->budgeted || sampling->leaders == NULL)
        return sampling->leaders != NULL;
    onus_drawer *drawer = onus_new_worker(&scratch, job, length);
    if (drawer == NULL || !sampling->draw(drawer, UINT64_MAX, 0))
        return false;
    const double work = (double)onus_solver_work(drawer->batch.solver) + 1;
    sampling->affordable_blocks = ceil(sampling_share * (double)sampling->game->budget / work);
    return true;
}

static uint64_t samples_for(const sampling *sampling, double epsilon)
{
    const uint32_t *leaders = sampling->leaders;
    const uint32_t count = sampling->game->reduced.arena.actor_count;
    uint32_t orbits = count;
    for (uint32_t actor = 0; leaders != NULL && actor < count; actor++)
        orbits -= leaders[actor] != actor;
    uint32_t smallest = orbits < count ? count : 1;
    for (uint32_t leader = 0; smallest > 1 && leader < count; leader++) {
        uint32_t size = 0;
        for (uint32_t actor = leader; actor < count; actor++)
            size += leaders[actor] == leader;
        smallest = size > 0 && size < smallest ? size : smallest;
    }
    /* An orbit shares the error of its Shapley values. A Banzhaf value is twice as far off as the
     * mean that it comes from. */
    const double factor = sampling->settings->index == ONUS_SHAPLEY ? smallest : 0.5;
    const double share = leaders == NULL ? 1 : 1 - undecided_share;
    const onus_bracket range = onus_utility_range(sampling->game);
    return onus_samples_for(factor * share * epsilon / (range.high - range.low), orbits);
}

static uint64_t samples_wanted(const sampling *sampling)
{
    const onus_settings *settings = sampling->settings;
    const uint64_t needed = settings->epsilon > 0 ? samples_for(sampling, settings->epsilon) : 0;
    if (needed > 0 || settings->samples > 0)
        return needed > settings->samples ? needed : settings->samples;
    if (!sampling->budgeted)
        return ONUS_MAX_SAMPLES;
    const double epsilon = default_epsilon * onus_utility_scale(sampling->game);
    return (uint64_t)fmin(sampling->affordable_blocks * sampling->block_size,
                          (double)samples_for(sampling, epsilon));
}

static bool draw_task(const void *data, void *worker, uint64_t task)
{
    const sampling *sampling = data;
    onus_drawer *drawer = worker;
    const uint64_t first = task * sampling->blocks_per_task;
    for (uint64_t block = first; block < first + sampling->blocks_per_task &&
                                 block * sampling->block_size < sampling->samples;
         block++) {
        const uint64_t left = sampling->samples - block * sampling->block_size;
        const uint32_t count = left < sampling->block_size ? (uint32_t)left : sampling->block_size;
        if (!sampling->draw(drawer, block, count))
            return false;
        drawer->counter.samples += count;
    }
    return true;
}

static onus_tally describe_tally(const onus_coalition_game *game, const onus_settings *settings)
{
    const uint32_t count = game->reduced.arena.actor_count;
    if (game->plan == NULL)
        return (onus_tally){ONUS_TALLY_DRAWS, settings->index, count, .length = count};
    return (onus_tally){ONUS_TALLY_HITS, settings->index, count,
                        .length = ONUS_HITS_AT + (size_t)2 * count + ONUS_TRAILER_LENGTH};
}

/* Writes what is the same for all shards. Without `leaders` each actor is an orbit. */
static void add_constants(const onus_coalition_game *game, const onus_settings *settings,
                          const uint32_t *leaders, onus_tally *tally)
{
    if (game->plan == NULL || tally->counts == NULL || settings->shard_index > 0)
        return;
    tally->counts[ONUS_RANGE_AT] = onus_level_range(game);
    for (uint32_t actor = 0; actor < tally->actor_count; actor++)
        tally->counts[ONUS_HITS_AT + tally->actor_count + actor] =
            leaders != NULL ? leaders[actor] : actor;
    onus_write_trailer(game, settings, tally);
}

bool onus_sample_nothing(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_tally *tally)
{
    *tally = describe_tally(game, settings);
    tally->counts = ONUS_NEW(pool, uint64_t, tally->length);
    add_constants(game, settings, NULL, tally);
    return tally->counts != NULL;
}

bool onus_sample(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                 onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    if (game->reduced.arena.actor_count == 0 || onus_level_range(game) == 0)
        return onus_sample_nothing(pool, game, settings, tally);
    *tally = describe_tally(game, settings);
    const bool asked = settings->samples > 0 || settings->epsilon > 0;
    sampling sampling = {.game = game, .settings = settings};
    onus_job job = {
        "sampling",
        &sampling,
        .endless = !asked && settings->engine == ONUS_SAMPLE && isfinite(pool->context->deadline),
        .worker_size = sizeof(onus_drawer),
        .worker_memory = game->plan == NULL ? onus_lanes_bytes(&game->reduced)
                                            : onus_solver_bytes(game->plan, ONUS_NUMBER_LANES),
        .prepare = prepare_drawer,
        .run = draw_task};
    sampling.budgeted = !asked && !job.endless;
    if (game->plan == NULL ? !plan_lattice_draws(&scratch, &sampling, &job)
                           : !plan_level_draws(&scratch, &sampling, &job, tally->length))
        return false;
    sampling.samples = samples_wanted(&sampling);
    sampling.blocks_per_task = (uint64_t)ceil(task_work / sampling.block_work);
    const uint64_t task_size = sampling.blocks_per_task * sampling.block_size;
    job.task_count = (sampling.samples + task_size - 1) / task_size;
    const bool done = onus_run_job(pool, &job, settings, tally);
    if (!done && tally->samples == 0)
        tally->counts = NULL;
    add_constants(game, settings, sampling.leaders, tally);
    return done;
}
