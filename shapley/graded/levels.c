#include "shapley/graded/levels.h"

#include "base/hash.h"
#include "shapley/graded/layout.h"
#include "shapley/intervals.h"

#include <math.h>
#include <string.h>

static const double rough_share = 0x1p-8;  /* Of the range: brackets that settle most levels. */
static const double share_of_budget = 0.5; /* Twice the samples would gain little. */
static const double default_epsilon = 0.001;
static const double share_of_epsilon = 0.99; /* The rest is for undecided samples. */

typedef struct sample {
    uint64_t random;
    double level;
    bool undecided;
    uint32_t *order;       /* Of the actors. */
    uint32_t below, above; /* Beginnings of these lengths are below the level and reach it. */
} sample;

static uint64_t fixed_range(const onus_survey *survey)
{
    const double range = nextafter(survey->all.high - survey->none.low, 2);
    return (uint64_t)ceil(fmin(range, 1) * ONUS_FIXED_ONE);
}

static double range_of(const onus_survey *survey)
{
    return (double)fixed_range(survey) / ONUS_FIXED_ONE;
}

static double rough_width(const onus_survey *survey)
{
    return fmax(rough_share * range_of(survey), survey->width);
}

static uint64_t samples_for(const onus_survey *survey, double epsilon)
{
    const double spread = range_of(survey) * (survey->settings->index == ONUS_BANZHAF ? 2 : 1);
    return onus_samples_for(share_of_epsilon * epsilon / spread, survey->plan.arena.actor_count);
}

/* 0 if that is left to the budget. */
static uint64_t wanted_samples(const onus_survey *survey)
{
    const onus_settings *settings = survey->settings;
    if (settings->samples > 0)
        return settings->samples;
    if (settings->epsilon > 0)
        return samples_for(survey, settings->epsilon);
    return settings->engine == ONUS_SAMPLE && isfinite(survey->context->deadline) ? ONUS_MAX_SAMPLES
                                                                                  : 0;
}

static bool budget_samples(const onus_survey *survey, uint64_t *samples)
{
    onus_survey rough = *survey;
    rough.width = rough_width(survey);
    if (!onus_survey_probe(&rough))
        return false;
    const double runs = survey->settings->index == ONUS_BANZHAF
                            ? 1
                            : log2(survey->plan.arena.actor_count + 1.0) + 1;
    const double task_work = runs * (double)rough.run_work;
    const uint64_t affordable =
        ONUS_BOARD_LANES *
        (uint64_t)ceil(share_of_budget * (double)onus_survey_budget(survey) / task_work);
    const uint64_t enough = samples_for(survey, default_epsilon);
    *samples = affordable < enough ? affordable : enough;
    return true;
}

static bool straddles(onus_bracket value, const sample *sample)
{
    return value.low < sample->level && sample->level <= value.high;
}

static bool solve_for_levels(const onus_survey *survey, onus_solver *solver, const sample *samples)
{
    onus_solver_aim(solver, rough_width(survey));
    if (!onus_solver_run(solver))
        return false;
    bool settled = true;
    for (uint32_t lane = 0; lane < ONUS_BOARD_LANES; lane++)
        settled &= !straddles(onus_lane_value(solver, lane), &samples[lane]);
    onus_solver_aim(solver, survey->width);
    return settled || onus_solver_run(solver);
}

static bool reaches_level(sample *sample, onus_bracket value)
{
    sample->undecided |= straddles(value, sample);
    return value.low >= sample->level;
}

static bool shuffle(onus_context *context, sample *sample, uint32_t actor_count)
{
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        const uint32_t place = onus_random_below(&sample->random, actor + 1);
        sample->order[actor] = sample->order[place];
        sample->order[place] = actor;
        if (!onus_tick(context, actor))
            return false;
    }
    return true;
}

static bool find_pivots(const onus_survey *survey, onus_solver *solver, sample *samples)
{
    const uint32_t actors = survey->plan.arena.actor_count;
    for (sample *sample = samples; sample < samples + ONUS_BOARD_LANES; sample++) {
        if (!shuffle(survey->context, sample, actors))
            return false;
        sample->above = actors;
        sample->undecided = sample->level <= survey->none.high || sample->level > survey->all.low;
    }
    for (uint32_t longest = actors; longest > 1; longest -= longest / 2) {
        memset(solver->members, 0, actors);
        for (uint32_t lane = 0; lane < ONUS_BOARD_LANES; lane++)
            for (uint32_t at = 0; at < (samples[lane].below + samples[lane].above) / 2; at++)
                solver->members[samples[lane].order[at]] |= 1U << lane;
        if (!solve_for_levels(survey, solver, samples))
            return false;
        for (uint32_t lane = 0; lane < ONUS_BOARD_LANES; lane++) {
            sample *sample = &samples[lane];
            const uint32_t middle = (sample->below + sample->above) / 2;
            if (middle > sample->below)
                *(reaches_level(sample, onus_lane_value(solver, lane)) ? &sample->above
                                                                       : &sample->below) = middle;
        }
    }
    return true;
}

static bool hit_pivots(const onus_survey *survey, onus_surveyor *surveyor, sample *samples,
                       uint32_t count)
{
    if (!find_pivots(survey, &surveyor->solver, samples))
        return false;
    for (uint32_t lane = 0; lane < count; lane++)
        if (!samples[lane].undecided)
            surveyor->counts[ONUS_HITS_AT + samples[lane].order[samples[lane].below]]++;
    return true;
}

static bool hit_sides(const onus_survey *survey, onus_surveyor *surveyor, sample *samples,
                      uint32_t count)
{
    onus_solver *solver = &surveyor->solver;
    const uint32_t actors = survey->plan.arena.actor_count;
    for (uint32_t actor = 0; actor < actors; actor++)
        solver->members[actor] = (uint8_t)onus_random(&samples[0].random);
    if (!solve_for_levels(survey, solver, samples))
        return false;
    unsigned reached = 0;
    unsigned decided = 0;
    for (uint32_t lane = 0; lane < count; lane++) {
        reached |= (unsigned)reaches_level(&samples[lane], onus_lane_value(solver, lane)) << lane;
        decided |= (unsigned)!samples[lane].undecided << lane;
    }
    for (uint32_t actor = 0; actor < actors; actor++)
        surveyor->counts[ONUS_HITS_AT + actor] +=
            (uint64_t)__builtin_popcount(~(solver->members[actor] ^ reached) & decided);
    return true;
}

static bool run_task(const onus_survey *survey, onus_surveyor *surveyor, uint64_t task)
{
    const uint64_t first = task * ONUS_BOARD_LANES;
    const uint64_t left = survey->settings->samples - first;
    const uint32_t count = left < ONUS_BOARD_LANES ? (uint32_t)left : ONUS_BOARD_LANES;

    sample samples[ONUS_BOARD_LANES];
    for (uint32_t lane = 0; lane < ONUS_BOARD_LANES; lane++) {
        uint64_t random = onus_hash_number(survey->settings->seed, first + lane);
        const double height = (double)((onus_random(&random) >> 11) + 1) * 0x1p-53;
        samples[lane] = (sample){
            .random = random,
            .level = survey->none.low + range_of(survey) * height,
            .order = (uint32_t *)surveyor->room + (size_t)lane * survey->plan.arena.actor_count,
        };
    }
    const bool done = survey->settings->index == ONUS_BANZHAF
                          ? hit_sides(survey, surveyor, samples, count)
                          : hit_pivots(survey, surveyor, samples, count);
    surveyor->samples += count;
    for (uint32_t lane = 0; lane < count; lane++)
        surveyor->counts[ONUS_UNDECIDED_AT] += !done || samples[lane].undecided;
    return done;
}

bool onus_tally_levels(onus_pool *pool, const onus_survey *survey, onus_tally *tally)
{
    const size_t actors = survey->plan.arena.actor_count;
    onus_settings settings = *survey->settings;
    settings.samples = wanted_samples(survey);
    if (settings.samples == 0 && !budget_samples(survey, &settings.samples))
        return false;
    onus_survey counted = *survey;
    counted.settings = &settings;
    const onus_survey_job job = {
        .phase = "sampling",
        .run = run_task,
        .task_count =
            settings.samples / ONUS_BOARD_LANES + (settings.samples % ONUS_BOARD_LANES > 0),
        .room = actors * ONUS_BOARD_LANES * sizeof(uint32_t),
        .length = ONUS_HITS_AT + actors,
    };
    if (!onus_survey_run(pool, &counted, &job, tally)) {
        if (pool->context->status != ONUS_TIME_LIMIT || tally->samples == 0 ||
            tally->samples == tally->counts[ONUS_UNDECIDED_AT])
            return false;
        onus_enter_overtime(pool->context);
    }
    tally->kind = ONUS_TALLY_GRADED_SAMPLES;
    tally->counts[ONUS_RANGE_AT] = settings.shard_index == 0 ? fixed_range(survey) : 0;
    return true;
}
