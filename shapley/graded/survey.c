#include "shapley/graded/survey.h"

#include "base/hash.h"
#include "base/parallel.h"

static const uint64_t budget = UINT64_C(1) << 34;

/* A board of more than so many bytes makes work so many times slower. */
enum { CACHE_BYTES = 8 << 20, MISS_COST = 4 };

typedef struct team {
    const onus_survey *survey;
    const onus_survey_job *job;
    onus_surveyor *surveyors;
    uint64_t task_count;
} team;

bool onus_surveyor_init(onus_pool *pool, const onus_survey *survey, const onus_survey_job *job,
                        onus_surveyor *surveyor)
{
    surveyor->samples = 0;
    surveyor->counts = onus_allocate_aligned(pool, job->length, sizeof(uint64_t));
    surveyor->room = onus_allocate_aligned(pool, job->room, 1);
    return surveyor->counts != NULL && surveyor->room != NULL &&
           onus_solver_init(pool, &surveyor->solver, &survey->plan, ONUS_BOARD_LANES,
                            survey->settings->kernel, survey->width);
}

uint64_t onus_survey_budget(const onus_survey *survey)
{
    return onus_solver_bytes(&survey->plan) > CACHE_BYTES ? budget / MISS_COST : budget;
}

bool onus_survey_probe(onus_survey *survey)
{
    ONUS_SCRATCH(scratch, survey->context);
    onus_solver solver;
    if (!onus_solver_init(&scratch, &solver, &survey->plan, ONUS_BOARD_LANES,
                          survey->settings->kernel, survey->width))
        return false;
    uint64_t random = 0;
    for (uint32_t actor = 0; actor < survey->plan.arena.actor_count; actor++)
        solver.members[actor] = (uint8_t)(onus_random(&random) << 2 | 2);
    if (!onus_solver_run(&solver))
        return false;
    survey->none = onus_lane_value(&solver, 0);
    survey->all = onus_lane_value(&solver, 1);
    survey->run_work = solver.effort.done + 1;
    return true;
}

static bool run_task(void *data, uint32_t worker, uint64_t task)
{
    const team *team = data;
    const onus_settings *settings = team->survey->settings;
    onus_progress(team->survey->context, team->job->phase, (double)task / (double)team->task_count);
    return team->job->run(team->survey, &team->surveyors[worker],
                          task * settings->shard_count + settings->shard_index);
}

bool onus_survey_run(onus_pool *pool, const onus_survey *survey, const onus_survey_job *job,
                     onus_tally *tally)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_settings *settings = survey->settings;
    const uint64_t task_count = job->task_count / settings->shard_count +
                                (settings->shard_index < job->task_count % settings->shard_count);
    const uint32_t worker_count = onus_affordable(
        pool->context, onus_worker_count(pool->context, task_count),
        onus_solver_bytes(&survey->plan) + job->room + job->length * sizeof(uint64_t));
    team team = {survey, job, onus_allocate_aligned(&scratch, worker_count, sizeof(onus_surveyor)),
                 task_count};
    *tally = (onus_tally){.index = settings->index,
                          .actor_count = survey->plan.arena.actor_count,
                          .length = job->length,
                          .counts = ONUS_NEW(pool, uint64_t, job->length)};
    if (team.surveyors == NULL || tally->counts == NULL)
        return false;
    for (uint32_t worker = 0; worker < worker_count; worker++)
        if (!onus_surveyor_init(&scratch, survey, job, &team.surveyors[worker]))
            return false;
    const bool done = onus_parallel(pool->context, worker_count, task_count, run_task, &team);
    for (uint32_t worker = 0; worker < worker_count; worker++) {
        tally->samples += team.surveyors[worker].samples;
        for (size_t at = 0; at < job->length; at++)
            tally->counts[at] += team.surveyors[worker].counts[at];
    }
    return done;
}
