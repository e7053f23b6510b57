#include "shapley/sample/sample.h"

#include "shapley/rational.h"
#include "shapley/sample/draws.h"
#include "shapley/sample/intervals.h"

#include <float.h>
#include <math.h>

/* Work is counted in edges that a vector passes over, which take about 2 ns each. */
static const double default_work = 6e9;
static const double task_work = 5e5; /* A millisecond: handing out tasks then costs nothing. */
static const double default_epsilon = 0.001;
/* Of a quantitative game's epsilon, this much is left for undecided draws. Brackets are so narrow
 * that a hundred times fewer are expected. */
static const double undecided_share = 0.01;

enum {
    ATTRACTOR_SWEEPS = 6, /* One attractor takes as long as that many sweeps. */
    PROBED_BLOCKS = 4,
    LEAST_DEFAULT_BLOCKS = 64,
};

typedef struct sampling {
    const onus_coalition_game *game;
    const onus_settings *settings;
    onus_draw_block *draw;
    uint32_t block_size;
    double block_work;
    double affordable_blocks;
    uint64_t samples;
    uint64_t blocks_per_task;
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
static bool plan_level_draws(sampling *sampling, const onus_job *job, size_t length, bool asked)
{
    ONUS_SCRATCH(scratch, sampling->game->pool->context);
    sampling->draw = sampling->settings->index == ONUS_SHAPLEY ? onus_draw_pivots_at_levels
                                                               : onus_draw_coalitions_at_levels;
    sampling->block_size = ONUS_NUMBER_LANES;
    sampling->block_work = task_work;
    if (asked)
        return true;
    onus_drawer *drawer = onus_new_worker(&scratch, job, length);
    if (drawer == NULL || !sampling->draw(drawer, UINT64_MAX, 0))
        return false;
    const double work = (double)onus_solver_work(drawer->batch.solver) + 1;
    /* Twice the samples would gain little. */
    sampling->affordable_blocks = ceil((double)onus_work_budget(sampling->game) / 2 / work);
    return true;
}

static uint64_t samples_for(const sampling *sampling, double epsilon)
{
    const onus_coalition_game *game = sampling->game;
    const onus_bracket range = onus_utility_range(game);
    /* A Banzhaf value is twice as far off as the mean that it comes from. */
    const double spread = (range.high - range.low) * (1 + sampling->settings->index);
    const double share = game->plan == NULL ? 1 : 1 - undecided_share;
    return onus_samples_for(share * epsilon / spread, game->reduced.arena.actor_count);
}

static uint64_t samples_wanted(const sampling *sampling, bool endless)
{
    const onus_settings *settings = sampling->settings;
    const uint64_t needed = settings->epsilon > 0 ? samples_for(sampling, settings->epsilon) : 0;
    if (needed > 0 || settings->samples > 0)
        return needed > settings->samples ? needed : settings->samples;
    if (endless)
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
                        .length = ONUS_HITS_AT + (size_t)count + ONUS_TRAILER_LENGTH};
}

static void add_scale(const onus_coalition_game *game, const onus_settings *settings,
                      onus_tally *tally)
{
    if (game->plan == NULL || tally->counts == NULL)
        return;
    tally->counts[ONUS_RANGE_AT] = settings->shard_index == 0 ? onus_level_range(game) : 0;
    onus_write_trailer(game, settings, tally);
}

bool onus_sample_nothing(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_tally *tally)
{
    *tally = describe_tally(game, settings);
    tally->counts = ONUS_NEW(pool, uint64_t, tally->length);
    add_scale(game, settings, tally);
    return tally->counts != NULL;
}

bool onus_sample(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                 onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    if (game->reduced.arena.actor_count == 0)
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
    if (game->plan == NULL
            ? !plan_lattice_draws(&scratch, &sampling, &job)
            : !plan_level_draws(&sampling, &job, tally->length, asked || job.endless))
        return false;
    sampling.samples = samples_wanted(&sampling, job.endless);
    sampling.blocks_per_task = (uint64_t)ceil(task_work / sampling.block_work);
    const uint64_t task_size = sampling.blocks_per_task * sampling.block_size;
    job.task_count = (sampling.samples + task_size - 1) / task_size;
    const bool done = onus_run_job(pool, &job, settings, tally);
    if (!done && tally->samples == 0)
        tally->counts = NULL;
    add_scale(game, settings, tally);
    return done;
}

/* What both kinds of tally say. */
typedef struct hits {
    const uint64_t *counts; /* Per actor. */
    uint64_t undecided;
    double range; /* Of the levels. */
    double rounding;
    onus_trailer trailer;
} hits;

static bool read_hits(const onus_tally *tally, hits *hits)
{
    const bool levels = tally->kind == ONUS_TALLY_HITS;
    const size_t first = levels ? ONUS_HITS_AT : 0;
    *hits = (struct hits){tally->counts + first, .range = 1};
    if (tally->samples > ONUS_MAX_SAMPLES ||
        !(levels ? onus_read_trailer(tally, first + tally->actor_count, &hits->trailer)
                 : tally->length == tally->actor_count))
        return false;
    if (levels) {
        hits->undecided = tally->counts[ONUS_UNDECIDED_AT];
        hits->range = ldexp((double)tally->counts[ONUS_RANGE_AT], hits->trailer.exponent - 62);
        hits->rounding = ldexp(32 * DBL_EPSILON, hits->trailer.exponent); /* Of a level. */
    }
    if (hits->undecided > tally->samples ||
        (levels && tally->counts[ONUS_RANGE_AT] > ONUS_FIXED_ONE))
        return false;
    uint64_t left = tally->samples - hits->undecided;
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        if (hits->counts[actor] > left)
            return false;
        left -= tally->index == ONUS_SHAPLEY ? hits->counts[actor] : 0;
    }
    return tally->index == ONUS_BANZHAF || left == 0;
}

/* A Banzhaf value is how much more often than every second time the actor has a hit. */
static double value_of_share(onus_index index, const hits *hits, double share)
{
    return hits->range * (index == ONUS_SHAPLEY ? share : fmax(2 * share - 1, 0));
}

static void weigh_actor(const onus_tally *tally, const hits *hits, uint32_t actor,
                        onus_values *values)
{
    const double samples = fmax((double)tally->samples, 1);
    const double fewest = (double)hits->counts[actor] / samples;
    const double most = fmin(fewest + (double)hits->undecided / samples, 1);
    const double low = onus_confidence_interval(fewest, tally->samples, tally->actor_count).low;
    const double high = onus_confidence_interval(most, tally->samples, tally->actor_count).high;
    values->value[actor] = value_of_share(tally->index, hits, fewest);
    values->low[actor] = fmax(value_of_share(tally->index, hits, low) - hits->rounding, 0);
    values->high[actor] = fmin(value_of_share(tally->index, hits, high) + hits->rounding,
                               ldexp(1, hits->trailer.exponent));
}

bool onus_weigh_draws(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    enum { REMEMBERED = 1024 }; /* Among millions of actors, few counts are distinct. */
    uint32_t weighed[REMEMBERED] = {0};
    hits hits;
    if (!read_hits(tally, &hits))
        return onus_reject_tally(pool->context);
    *values =
        (onus_values){.engine = ONUS_SAMPLE,
                      .accuracy = tally->samples > hits.undecided ? ONUS_ESTIMATED : ONUS_BRACKETED,
                      .samples = tally->samples,
                      .tied = hits.trailer.tied};
    if (tally->actor_count == 0 && tally->kind == ONUS_TALLY_DRAWS)
        return onus_exact_values(pool, values, 0);
    if (!onus_values_allocate(pool, values, tally->actor_count))
        return false;
    for (uint32_t actor = 0; actor < tally->actor_count; actor++) {
        uint32_t *like = &weighed[hits.counts[actor] % REMEMBERED];
        if (*like == actor || hits.counts[*like] != hits.counts[actor]) {
            weigh_actor(tally, &hits, *like = actor, values);
            if (!onus_poll(pool->context))
                return false;
        }
        values->value[actor] = values->value[*like];
        values->low[actor] = values->low[*like];
        values->high[actor] = values->high[*like];
    }
    return true;
}
