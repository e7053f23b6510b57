/* A coalition is a mask of actors. A cube at depth d has settled the actors below d, and is known
 * by its least coalition. The tasks are the cubes of one depth, which depends on nothing but the
 * number of actors. */
#include "shapley/graded/cubes.h"

#include "shapley/graded/graded.h"
#include "shapley/graded/layout.h"

#include <math.h>

enum {
    TASK_DEPTH = 5, /* Gives tasks enough, unless they would be smaller or larger than this: */
    FEWEST_FREE = 3,
    MOST_FREE = 14,
    FIRST_SPLITS = 2, /* The corners of four cubes fill the lanes. */
    PILOT_SHARE = 16,
};

/* An actor's value is a difference of two means of coalitions' values. */
static const double share_of_precision = 0.45;

typedef struct walk {
    const onus_survey *survey;
    onus_surveyor *surveyor;
    uint32_t actor_count, task_depth;
    onus_bracket *values; /* Per coalition of the task, by its actors from `task_depth` on. */
    uint64_t *cubes;      /* The open ones. */
    uint64_t waiting[ONUS_BOARD_LANES];
    uint32_t waiting_count;
} walk;

static uint32_t free_count(uint32_t actor_count)
{
    if (actor_count <= TASK_DEPTH + FEWEST_FREE)
        return actor_count < FEWEST_FREE ? actor_count : FEWEST_FREE;
    return actor_count - TASK_DEPTH < MOST_FREE ? actor_count - TASK_DEPTH : MOST_FREE;
}

static uint64_t greatest(const walk *walk, uint64_t cube, uint32_t depth)
{
    return cube | ((UINT64_C(1) << walk->actor_count) - (UINT64_C(1) << depth));
}

static bool solve_waiting(walk *walk)
{
    onus_solver *solver = &walk->surveyor->solver;
    const uint32_t count = walk->waiting_count;
    if (count == 0)
        return true;
    for (uint32_t lane = count; lane < ONUS_BOARD_LANES; lane++)
        walk->waiting[lane] = walk->waiting[0];
    for (uint32_t actor = 0; actor < walk->actor_count; actor++) {
        uint64_t lanes = 0;
        for (uint32_t lane = 0; lane < ONUS_BOARD_LANES; lane++)
            lanes |= (walk->waiting[lane] >> actor & 1) << lane;
        solver->members[actor] = (uint8_t)lanes;
    }
    if (!onus_solver_run(solver))
        return false;
    for (uint32_t lane = 0; lane < count; lane++)
        walk->values[walk->waiting[lane] >> walk->task_depth] = onus_lane_value(solver, lane);
    walk->waiting_count = 0;
    return true;
}

static bool solve_soon(walk *walk, uint64_t coalition)
{
    walk->waiting[walk->waiting_count++] = coalition;
    return walk->waiting_count < ONUS_BOARD_LANES || solve_waiting(walk);
}

static void add_sums(uint64_t *sums, const uint64_t *digits, uint64_t times)
{
    for (size_t at = 0; at < ONUS_SUM_DIGITS; at++)
        sums[at] += digits[at] * times;
}

/* Counts all coalitions of a cube with the one bracket. */
static void count_cube(const walk *walk, uint64_t cube, uint32_t depth, onus_bracket value)
{
    const uint32_t actors = walk->actor_count;
    const uint32_t free = actors - depth;
    const uint64_t low = (uint64_t)(value.low * ONUS_FIXED_ONE);
    const uint64_t high = (uint64_t)ceil(value.high * ONUS_FIXED_ONE);
    const uint64_t digits[ONUS_SUM_DIGITS] = {low / ONUS_DIGIT_BASE, low % ONUS_DIGIT_BASE,
                                              high / ONUS_DIGIT_BASE, high % ONUS_DIGIT_BASE};
    uint64_t *counts = walk->surveyor->counts;
    for (uint32_t added = 0; added <= free; added++) {
        const uint32_t size = (uint32_t)__builtin_popcountll(cube) + added;
        const uint64_t ways = onus_ways(free, added);
        for (uint64_t rest = cube | UINT64_C(1) << actors; rest != 0; rest &= rest - 1)
            add_sums(counts + onus_sums_at(actors, __builtin_ctzll(rest), size), digits, ways);
        for (uint32_t actor = depth; added > 0 && actor < actors; actor++)
            add_sums(counts + onus_sums_at(actors, actor, size), digits, ways * added / free);
    }
    walk->surveyor->samples += UINT64_C(1) << free;
}

/* Counts the cubes that are flat, and keeps the others. */
static size_t close_cubes(const walk *walk, size_t count, uint32_t depth)
{
    const double flat = share_of_precision * walk->survey->settings->precision;
    size_t open = 0;
    for (size_t at = 0; at < count; at++) {
        const uint64_t cube = walk->cubes[at];
        const onus_bracket value = {
            walk->values[cube >> walk->task_depth].low,
            walk->values[greatest(walk, cube, depth) >> walk->task_depth].high};
        if (depth == walk->actor_count || value.high - value.low <= flat)
            count_cube(walk, cube, depth, value);
        else
            walk->cubes[open++] = cube;
    }
    return open;
}

static bool run_task(const onus_survey *survey, onus_surveyor *surveyor, uint64_t task)
{
    const uint32_t actors = survey->plan.arena.actor_count;
    const uint32_t free = free_count(actors);
    walk walk = {survey, surveyor, actors, actors - free, .values = surveyor->room};
    walk.cubes = (uint64_t *)(walk.values + ((size_t)1 << free));
    const uint32_t splits = free < FIRST_SPLITS ? free : FIRST_SPLITS;
    uint32_t depth = walk.task_depth + splits;
    size_t count = (size_t)1 << splits;
    for (size_t at = 0; at < count; at++) {
        const uint64_t cube = walk.cubes[at] = task | at << walk.task_depth;
        if (!solve_soon(&walk, cube) || !solve_soon(&walk, greatest(&walk, cube, depth)))
            return false;
    }
    for (; count > 0; depth++, count *= 2) {
        if (!solve_waiting(&walk))
            return false;
        count = close_cubes(&walk, count, depth);
        /* Each half inherits one corner, and both if it is a single coalition. */
        for (size_t at = 0; at < count; at++) {
            const uint64_t upper = walk.cubes[count + at] = walk.cubes[at] | UINT64_C(1) << depth;
            if (depth + 1 < actors &&
                (!solve_soon(&walk, upper) ||
                 !solve_soon(&walk, greatest(&walk, walk.cubes[at], depth + 1))))
                return false;
        }
    }
    return true;
}

static onus_survey_job describe_job(const onus_survey *survey)
{
    const uint32_t actors = survey->plan.arena.actor_count;
    const uint32_t free = free_count(actors);
    return (onus_survey_job){
        .phase = "enumerating",
        .run = run_task,
        .task_count = UINT64_C(1) << (actors - free),
        .room = (sizeof(onus_bracket) + sizeof(uint64_t)) << free,
        .length = onus_sums_at(actors, actors + 1, 0),
    };
}

bool onus_cubes_in_reach(const onus_survey *survey, bool *in_reach)
{
    const uint32_t actors = survey->plan.arena.actor_count;
    const uint64_t budget = onus_survey_budget(survey);
    *in_reach = actors <= ONUS_GRADED_MAX_ENUMERATED &&
                survey->run_work <= budget * ONUS_BOARD_LANES >> actors;
    if (*in_reach || actors > ONUS_GRADED_MAX_ENUMERATED)
        return true;
    const onus_survey_job job = describe_job(survey);
    if (survey->run_work > budget / job.task_count)
        return true;
    ONUS_SCRATCH(scratch, survey->context);
    onus_surveyor pilot;
    if (!onus_surveyor_init(&scratch, survey, &job, &pilot))
        return false;
    const uint64_t tries = (job.task_count + PILOT_SHARE - 1) / PILOT_SHARE;
    const uint64_t scatter = 0x9e3779b9; /* Odd, so that no task comes up twice. */
    pilot.solver.effort.limit = budget / job.task_count * tries;
    *in_reach = true;
    for (uint64_t tried = 1; *in_reach && tried <= tries; tried++)
        *in_reach = run_task(survey, &pilot, tried * scatter % job.task_count);
    return onus_poll(survey->context);
}

bool onus_tally_cubes(onus_pool *pool, const onus_survey *survey, onus_tally *tally)
{
    const onus_survey_job job = describe_job(survey);
    const bool done = onus_survey_run(pool, survey, &job, tally);
    tally->kind = ONUS_TALLY_GRADED;
    return done;
}
