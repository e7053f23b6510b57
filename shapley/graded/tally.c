#include "shapley/graded/graded.h"

#include "shapley/graded/cubes.h"
#include "shapley/graded/levels.h"

#include <math.h>

enum { ALWAYS_ENUMERATED = 6 }; /* Actors: all their coalitions cost less than a useful sample. */

/* Two brackets must fit into a flat cube, and far more into the error of a sample. */
static const double share_of_precision = 0.25;
static const double share_of_epsilon = 1e-4;
static const double share_of_time = 0.75;

/* Leaves time for a sample. Shards cannot do that, since they must all take the same way. */
static bool enumerate_in_time(onus_pool *pool, const onus_survey *survey, onus_tally *tally,
                              bool *done)
{
    onus_context *context = pool->context;
    const double deadline = context->deadline;
    if (survey->settings->shard_count == 1) {
        const double now = onus_now();
        context->deadline = now + share_of_time * (deadline - now);
    }
    const bool went_on =
        onus_cubes_in_reach(survey, done) && (!*done || onus_tally_cubes(pool, survey, tally));
    context->deadline = deadline;
    if (!went_on && context->status == ONUS_TIME_LIMIT) {
        *done = false;
        onus_recover(context);
    }
    return onus_poll(context);
}

bool onus_graded_tally(onus_pool *pool, const onus_arena *arena, const onus_settings *settings,
                       onus_tally *tally)
{
    onus_context *context = pool->context;
    if (settings->engine == ONUS_SYMBOLIC)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "the symbolic engine cannot compute probabilities; "
                         "use auto, enumerate or sample");
    if (settings->engine == ONUS_ENUMERATE && arena->actor_count > ONUS_GRADED_MAX_ENUMERATED)
        return ONUS_FAIL(context, ONUS_TOO_LARGE,
                         "%u actors have a decision, but with probabilities at most %d can be "
                         "enumerated; use the sample engine or fewer actors",
                         arena->actor_count, ONUS_GRADED_MAX_ENUMERATED);
    ONUS_SCRATCH(scratch, context);
    onus_survey survey = {context, settings, .width = share_of_precision * settings->precision};
    if (settings->epsilon > 0)
        survey.width = fmin(survey.width, share_of_epsilon * settings->epsilon);
    if (!onus_make_plan(&scratch, arena, false, &survey.plan))
        return false;
    const bool automatic = settings->engine == ONUS_AUTO;
    if (settings->engine == ONUS_ENUMERATE || arena->actor_count == 0 ||
        (automatic && arena->actor_count <= ALWAYS_ENUMERATED))
        return onus_tally_cubes(pool, &survey, tally);
    bool done = false;
    return onus_survey_probe(&survey) &&
           (!automatic || enumerate_in_time(pool, &survey, tally, &done)) &&
           (done || onus_tally_levels(pool, &survey, tally));
}
