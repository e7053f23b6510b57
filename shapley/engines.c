#include "shapley/engines.h"

#include "shapley/enumerate/enumerate.h"
#include "shapley/graded/graded.h"
#include "shapley/sample/sample.h"
#include "shapley/symbolic/symbolic.h"

#include <math.h>

/* Effort is counted in steps of building a decision diagram, which take 40 ns or more. */
static const double most_symbolic_effort = 4e7;
static const double most_enumeration_effort = 1e9;
static const double negligible_effort = 25000;
/* Of what enumerating is expected to cost, what a decision diagram may use first. */
static const double symbolic_share = 1.0 / 16;

static bool note_estimate(onus_pool *pool, const onus_reduced *reduced, onus_strings *notes)
{
    return onus_note(pool, notes,
                     "exact values are out of reach for these %u actors with a decision, so this "
                     "is an estimate",
                     reduced->arena.actor_count);
}

bool onus_find_tally(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                     onus_strings *notes, onus_tally *tally)
{
    if (reduced->arena.probabilities != NULL)
        return onus_graded_tally(pool, &reduced->arena, settings, tally);
    const bool enumerate =
        settings->engine == ONUS_AUTO
            ? onus_enumeration_effort(reduced) <= most_enumeration_effort * settings->shard_count
            : settings->engine == ONUS_ENUMERATE;
    if (enumerate)
        return onus_enumerate(pool, reduced, settings, tally);
    return (settings->engine != ONUS_AUTO || note_estimate(pool, reduced, notes)) &&
           onus_sample(pool, reduced, settings, tally);
}

bool onus_weigh(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    switch (tally->kind) {
    case ONUS_TALLY_WINNERS:
        return onus_weigh_winners(pool, tally, values);
    case ONUS_TALLY_DRAWS:
        return onus_weigh_draws(pool, tally, values);
    default:
        return onus_graded_weigh(pool, tally, values);
    }
}

/* Runs one engine. Only ONUS_SYMBOLIC heeds `effort`. */
static bool run_engine(onus_pool *pool, const onus_reduced *reduced, onus_settings settings,
                       onus_engine engine, uint64_t effort, onus_values *values)
{
    ONUS_SCRATCH(scratch, pool->context);
    ONUS_SCRATCH(result, pool->context);
    onus_tally tally;
    const bool found = engine == ONUS_SYMBOLIC
                           ? onus_symbolic(&result, reduced, &settings, effort, values)
                           : (engine == ONUS_ENUMERATE ? onus_enumerate : onus_sample)(
                                 &scratch, reduced, &settings, &tally) &&
                                 onus_weigh(&result, &tally, values);
    if (found)
        onus_pool_adopt(pool, &result);
    return found;
}

/* A limit that stopped one engine need not stop the next. */
static bool forgive_limit(onus_context *context)
{
    if (onus_hit_limit(context))
        onus_recover(context);
    return context->status == ONUS_OK;
}

bool onus_try_exact_values(onus_pool *pool, const onus_reduced *reduced,
                           const onus_settings *settings, onus_values *values)
{
    onus_context *context = pool->context;
    const double deadline = context->deadline;
    context->deadline = (onus_now() + deadline) / 2;
    const double enumeration = onus_enumeration_effort(reduced);
    const double effort = fmin(enumeration * symbolic_share, most_symbolic_effort);
    /* A diagram takes a step per edge at the very least. */
    bool found = enumeration > negligible_effort && effort > onus_edge_count(&reduced->arena) &&
                 run_engine(pool, reduced, *settings, ONUS_SYMBOLIC, (uint64_t)effort, values);
    if (!found && forgive_limit(context) && settings->shard_count == 1 &&
        enumeration <= most_enumeration_effort)
        found = run_engine(pool, reduced, *settings, ONUS_ENUMERATE, 0, values);
    context->deadline = deadline;
    return forgive_limit(context) && found;
}

bool onus_find_values(onus_pool *pool, const onus_reduced *reduced, const onus_settings *settings,
                      onus_strings *notes, onus_values *values)
{
    onus_tally tally;
    if (reduced->arena.probabilities != NULL)
        return onus_find_tally(pool, reduced, settings, notes, &tally) &&
               onus_weigh(pool, &tally, values);
    if (settings->engine != ONUS_AUTO)
        return run_engine(pool, reduced, *settings, settings->engine, UINT64_MAX, values);
    if (onus_try_exact_values(pool, reduced, settings, values))
        return true;
    return onus_poll(pool->context) && note_estimate(pool, reduced, notes) &&
           run_engine(pool, reduced, *settings, ONUS_SAMPLE, 0, values);
}
