/* survey.h: what the two ways of going through coalitions share. */
#ifndef ONUS_SHAPLEY_GRADED_SURVEY_H
#define ONUS_SHAPLEY_GRADED_SURVEY_H

#include "games/stochastic/solver.h"
#include "shapley/values.h"

typedef struct onus_survey {
    onus_context *context;
    const onus_settings *settings;
    onus_plan plan;
    double width; /* Of each coalition's bracket. */
    /* Set by onus_survey_probe(): */
    onus_bracket none, all;
    uint64_t run_work; /* Of a typical run of the solver; at least 1. */
} onus_survey;

/** One thread's share. It has a cache line to itself. */
typedef struct onus_surveyor {
    _Alignas(64) onus_solver solver;
    uint64_t samples;
    uint64_t *counts;
    void *room; /* For the task's own use. */
} onus_surveyor;

/** Does the task with that number. False if the context has failed or the effort is spent. */
typedef bool onus_survey_task(const onus_survey *survey, onus_surveyor *surveyor, uint64_t task);

typedef struct onus_survey_job {
    const char *phase;
    onus_survey_task *run;
    uint64_t task_count;
    size_t room;   /* In bytes. */
    size_t length; /* Of the counts. */
} onus_survey_job;

bool onus_surveyor_init(onus_pool *pool, const onus_survey *survey, const onus_survey_job *job,
                        onus_surveyor *surveyor);

/** The initial node's value after a run. */
static inline onus_bracket onus_lane_value(const onus_solver *solver, uint32_t lane)
{
    return onus_solver_bracket(solver, solver->board.plan->arena.initial, lane);
}

/** The work (see effort.h) that an analysis gets unless the settings ask for more. */
uint64_t onus_survey_budget(const onus_survey *survey);

/** Solves the empty coalition, the full one and a few others. */
bool onus_survey_probe(onus_survey *survey);

/** Runs this shard's tasks on all threads. If the context fails while they run, the tally still has
 *  what they counted; if it fails before, the tally has no samples. */
bool onus_survey_run(onus_pool *pool, const onus_survey *survey, const onus_survey_job *job,
                     onus_tally *tally);

#endif
