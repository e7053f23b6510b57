#include "shapley/tally.h"

#include "base/parallel.h"
#include "games/batch.h"

#include <math.h>

/* The least exponent keeps a unit clear of the subnormal numbers. */
enum { LEAST_EXPONENT = -950, GREATEST_EXPONENT = 1023 };
enum { EXPONENT_AT, YES_OR_NO_AT, TIES_AT };

int onus_scale_exponent(const onus_coalition_game *game)
{
    int exponent = 0;
    const double fraction = frexp(onus_utility_scale(game), &exponent);
    exponent -= fraction == 0.5;
    return exponent < LEAST_EXPONENT ? LEAST_EXPONENT : exponent;
}

void onus_write_trailer(const onus_coalition_game *game, const onus_settings *settings,
                        onus_tally *tally)
{
    if (tally->counts == NULL || settings->shard_index > 0)
        return;
    uint64_t *trailer = tally->counts + tally->length - ONUS_TRAILER_LENGTH;
    trailer[EXPONENT_AT] = (uint64_t)(onus_scale_exponent(game) - LEAST_EXPONENT);
    trailer[YES_OR_NO_AT] = game->yes_or_no;
}

bool onus_read_trailer(const onus_tally *tally, size_t length, onus_trailer *trailer)
{
    *trailer = (onus_trailer){0};
    if (tally->length != length + ONUS_TRAILER_LENGTH)
        return tally->length == length;
    const uint64_t *stored = tally->counts + length;
    if (stored[EXPONENT_AT] > GREATEST_EXPONENT + 1 - LEAST_EXPONENT || stored[YES_OR_NO_AT] > 1 ||
        stored[TIES_AT] > (stored[YES_OR_NO_AT] ? ONUS_MAX_SAMPLES : 0))
        return false;
    *trailer = (onus_trailer){(int)stored[EXPONENT_AT] + LEAST_EXPONENT, stored[YES_OR_NO_AT],
                              stored[TIES_AT] > 0};
    return true;
}

void *onus_new_worker(onus_pool *pool, const onus_job *job, size_t length)
{
    onus_counter *counter = onus_allocate_aligned(pool, 1, job->worker_size);
    if (counter == NULL)
        return NULL;
    counter->counts = onus_allocate_aligned(pool, length, sizeof(uint64_t));
    return counter->counts != NULL && job->prepare(pool, job->data, counter) ? counter : NULL;
}

typedef struct crew {
    onus_context *context;
    const onus_job *job;
    const onus_settings *settings;
    uint64_t task_count; /* Of this shard. */
    _Atomic uint64_t begun;
    onus_counter *workers[ONUS_MAX_THREADS];
} crew;

static uint64_t whole_task(const crew *crew, uint64_t task)
{
    return task * crew->settings->shard_count + crew->settings->shard_index;
}

static bool run_task(void *data, uint32_t worker, uint64_t task)
{
    crew *crew = data;
    const onus_job *job = crew->job;
    crew->begun++;
    onus_progress(crew->context, job->phase,
                  job->endless ? -1 : (double)task / (double)crew->task_count);
    return job->run(job->data, crew->workers[worker], whole_task(crew, task));
}

bool onus_run_job(onus_pool *pool, const onus_job *job, const onus_settings *settings,
                  onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_context *context = pool->context;
    crew crew = {context, job, settings,
                 .task_count = job->task_count / settings->shard_count +
                               (settings->shard_index < job->task_count % settings->shard_count)};
    const uint32_t worker_count =
        onus_affordable(context, onus_worker_count(context, crew.task_count),
                        job->worker_memory + tally->length * sizeof(uint64_t));
    uint64_t *counts = ONUS_NEW(pool, uint64_t, tally->length);
    tally->counts = NULL;
    for (uint32_t worker = 0; worker < worker_count && context->status == ONUS_OK; worker++)
        crew.workers[worker] = onus_new_worker(&scratch, job, tally->length);
    if (context->status != ONUS_OK)
        return false;
    const bool done = onus_parallel(context, worker_count, crew.task_count, run_task, &crew);
    if (!done && context->status != ONUS_TIME_LIMIT)
        return false;
    for (uint64_t task = crew.begun; job->skip != NULL && task < crew.task_count; task++)
        job->skip(job->data, crew.workers[0], whole_task(&crew, task));
    for (uint32_t worker = 0; worker < worker_count; worker++) {
        tally->samples += crew.workers[worker]->samples;
        for (size_t at = 0; at < tally->length; at++)
            counts[at] += crew.workers[worker]->counts[at];
    }
    tally->counts = counts;
    return done;
}
