#include "shapley/engines.h"

#include "shapley/enumerate/brackets.h"
#include "shapley/enumerate/enumerate.h"
#include "shapley/sample/sample.h"
#include "shapley/symbolic/symbolic.h"

#include <math.h>

enum { LATTICE = 1, QUANTITATIVE = 2 };

/* Under ONUS_AUTO an engine returns false, without a failure, if the game is out of its reach. */
typedef struct engine {
    onus_engine name;
    unsigned games; /* Those that it takes. */
    /* One of the two: a shard's tally, or the values at once. */
    bool (*count)(onus_pool *, const onus_coalition_game *, const onus_settings *, onus_tally *);
    bool (*find)(onus_pool *, const onus_coalition_game *, const onus_settings *, onus_values *);
} engine;

/* In the order in which ONUS_AUTO tries them. */
static const engine engines[] = {
    {ONUS_SYMBOLIC, LATTICE, .find = onus_symbolic},
    {ONUS_ENUMERATE, LATTICE, .count = onus_enumerate},
    {ONUS_ENUMERATE, QUANTITATIVE, .count = onus_sum_coalitions},
    {ONUS_SAMPLE, LATTICE | QUANTITATIVE, .count = onus_sample},
};

/* One of the two is set. */
typedef struct outcome {
    onus_tally tally;
    onus_values values;
} outcome;

/* Whether no other engine may follow this one if a limit stops it. Shards must all go one way. */
static bool is_last_resort(const engine *engine, const onus_coalition_game *game,
                           const onus_settings *settings)
{
    return settings->engine != ONUS_AUTO || engine->name == ONUS_SAMPLE ||
           (engine->count != NULL && settings->shard_count > 1) ||
           (game->plan != NULL && game->reduced.arena.actor_count <= ONUS_FEW_ACTORS);
}

/* After the deadline, what was counted until then is the result. Of a quantitative game, v(empty)
 * and v(all) alone tell something. */
static bool make_do(onus_pool *pool, const onus_coalition_game *game, const onus_settings *settings,
                    onus_tally *tally)
{
    if (pool->context->status != ONUS_TIME_LIMIT || (tally->counts == NULL && game->plan == NULL))
        return false;
    onus_enter_overtime(pool->context);
    return tally->counts != NULL || onus_sample_nothing(pool, game, settings, tally);
}

static bool run_engine(onus_pool *pool, const engine *engine, const onus_coalition_game *game,
                       const onus_settings *settings, double deadline, outcome *outcome)
{
    onus_context *context = pool->context;
    ONUS_SCRATCH(result, context);
    const bool last = is_last_resort(engine, game, settings);
    const double whole_deadline = context->deadline;
    *outcome = (struct outcome){0};
    context->deadline = last ? whole_deadline : deadline;
    bool found = engine->count != NULL ? engine->count(&result, game, settings, &outcome->tally)
                                       : engine->find(&result, game, settings, &outcome->values);
    context->deadline = whole_deadline;
    if (!found && last) {
        found = make_do(&result, game, settings, &outcome->tally);
        outcome->values.cut_short = found;
    }
    if (!found && !last && onus_hit_limit(context))
        onus_recover(context);
    if (found)
        onus_pool_adopt(pool, &result);
    return found;
}

/* Without `notes` it does not fall back on an estimate. The attempts before that share half of the
 * time. */
static bool run_engines(onus_pool *pool, const onus_coalition_game *game,
                        const onus_settings *settings, onus_strings *notes, outcome *outcome)
{
    onus_context *context = pool->context;
    const bool automatic = settings->engine == ONUS_AUTO;
    const double halfway = (onus_now() + context->deadline) / 2;
    if (settings->engine == ONUS_SYMBOLIC && game->plan != NULL)
        return ONUS_FAIL(context, ONUS_INVALID,
                         "the symbolic engine cannot compute probabilities or rewards; "
                         "use auto, enumerate or sample");
    if (game->cut_short && game->plan != NULL) {
        *outcome = (struct outcome){.values.cut_short = true};
        return onus_sample_nothing(pool, game, settings, &outcome->tally);
    }
    for (const engine *engine = engines; engine < engines + ONUS_COUNT_OF(engines); engine++) {
        if (!(engine->games & (game->plan != NULL ? QUANTITATIVE : LATTICE)) ||
            (!automatic && engine->name != settings->engine))
            continue;
        if (automatic && engine->name == ONUS_SAMPLE &&
            (notes == NULL ||
             !onus_note(pool, notes,
                        "%s are out of reach for these %u actors with a decision, so this is an "
                        "estimate",
                        game->yes_or_no ? "exact values" : "brackets",
                        game->reduced.arena.actor_count)))
            return false;
        if (run_engine(pool, engine, game, settings, halfway, outcome))
            return true;
        if (context->status != ONUS_OK)
            break;
    }
    return false;
}

bool onus_weigh(onus_pool *pool, const onus_tally *tally, onus_values *values)
{
    static bool (*const weighers[])(onus_pool *, const onus_tally *, onus_values *) = {
        [ONUS_TALLY_WINNERS] = onus_weigh_winners,
        [ONUS_TALLY_DRAWS] = onus_weigh_draws,
        [ONUS_TALLY_SUMS] = onus_weigh_sums,
        [ONUS_TALLY_HITS] = onus_weigh_draws,
    };
    if (tally->kind >= ONUS_COUNT_OF(weighers) || tally->index > ONUS_BANZHAF)
        return onus_reject_tally(pool->context);
    return weighers[tally->kind](pool, tally, values);
}

bool onus_compute_values(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_strings *notes, onus_values *values)
{
    outcome outcome;
    if (!run_engines(pool, game, settings, notes, &outcome))
        return false;
    *values = outcome.values;
    if (outcome.tally.counts == NULL)
        return true;
    /* What has been counted is not lost to a deadline that passes now. */
    const double deadline = pool->context->deadline;
    pool->context->deadline = INFINITY;
    const bool weighed = onus_weigh(pool, &outcome.tally, values);
    pool->context->deadline = deadline;
    values->cut_short = outcome.values.cut_short;
    return weighed;
}

bool onus_try_exact_values(onus_pool *pool, const onus_coalition_game *game,
                           const onus_settings *settings, onus_values *values)
{
    return onus_compute_values(pool, game, settings, NULL, values);
}

bool onus_compute_part(onus_pool *pool, const onus_coalition_game *game,
                       const onus_settings *settings, onus_strings *notes, onus_tally *tally,
                       onus_values *values)
{
    outcome outcome;
    if (!run_engines(pool, game, settings, notes, &outcome))
        return false;
    *tally = outcome.tally;
    *values = outcome.values;
    return true;
}
