#include "shapley/shapley.h"

#include "shapley/decide/threshold.h"
#include "shapley/decide/witnesses.h"
#include "shapley/engines.h"
#include "shapley/graded/gains.h"
#include "shapley/rational.h"

static onus_settings complete(const onus_coalition_game *game, const onus_settings *settings)
{
    onus_settings completed = *settings;
    completed.kernel = game->kernel;
    completed.precision = game->precision;
    return completed;
}

bool onus_compute_values(onus_pool *pool, const onus_coalition_game *game,
                         const onus_settings *settings, onus_strings *notes, onus_values *values)
{
    const onus_settings completed = complete(game, settings);
    return onus_find_values(pool, &game->reduced, &completed, notes, values);
}

bool onus_compute_part(onus_pool *pool, const onus_coalition_game *game,
                       const onus_settings *settings, onus_strings *notes, onus_tally *tally,
                       onus_values *values)
{
    const onus_settings completed = complete(game, settings);
    if (settings->engine == ONUS_AUTO && game->yes_or_no &&
        onus_try_exact_values(pool, &game->reduced, &completed, values))
        return true;
    *values = (onus_values){0};
    return onus_poll(pool->context) &&
           onus_find_tally(pool, &game->reduced, &completed, notes, tally);
}

static bool find_gains(onus_pool *pool, const onus_arena *arena, const onus_settings *settings,
                       const onus_bits *suspects, onus_witness *witnesses)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_gain_search *search = onus_gain_search_new(&scratch, arena, settings);
    for (uint32_t actor = 0; search != NULL && actor < arena->actor_count; actor++) {
        ONUS_SCRATCH(found, scratch.context);
        onus_gain gain = {0};
        if (onus_bits_has(suspects, actor) && !onus_find_gain(&found, search, actor, &gain))
            return false;
        onus_indices members = {0};
        for (uint32_t other = 0; gain.coalition != NULL && other < arena->actor_count; other++)
            if ((other == actor || onus_bits_has(gain.coalition, other)) &&
                !ONUS_PUSH(pool, &members, other))
                return false;
        witnesses[actor] = (onus_witness){(uint32_t)members.count, members.items,
                                          gain.without_actor, gain.with_actor, false};
    }
    return search != NULL;
}

bool onus_decide_positivity(onus_pool *pool, const onus_coalition_game *game,
                            const onus_settings *settings, const onus_values *values,
                            const onus_bits *suspects, bool small, onus_witness *witnesses)
{
    const onus_settings completed = complete(game, settings);
    const onus_arena *arena = &game->reduced.arena;
    if (!(game->yes_or_no
              ? onus_find_witnesses(pool, &game->reduced, game->kernel, suspects, small, witnesses)
              : find_gains(pool, arena, &completed, suspects, witnesses)))
        return false;
    onus_values found;
    onus_strings notes = {0};
    for (uint32_t actor = 0; actor < arena->actor_count; actor++) {
        if (!onus_bits_has(suspects, actor) || witnesses[actor].size > 0)
            continue;
        if (!game->yes_or_no && values == NULL) {
            if (!onus_compute_values(pool, game, settings, &notes, &found))
                return false;
            values = &found;
        }
        witnesses[actor].cleared =
            game->yes_or_no || (values->accuracy == ONUS_BRACKETED && values->high[actor] == 0);
    }
    return true;
}

bool onus_decide_at_least(onus_pool *pool, const onus_coalition_game *game,
                          const onus_settings *settings, uint32_t actor, const char *threshold,
                          onus_strings *notes, onus_answer *answer, onus_values *values)
{
    const onus_settings completed = complete(game, settings);
    if (game->yes_or_no) {
        onus_threshold_answer found;
        if (!onus_decide_threshold(pool, &game->reduced, &completed, actor, threshold, &found))
            return false;
        *answer = found.reached ? ONUS_YES : ONUS_NO;
        *values = found.values;
        return true;
    }
    int low = 0;
    int high = 0;
    if (!onus_compute_values(pool, game, settings, notes, values) ||
        !onus_compare_to_fraction(pool->context, values->low[actor], threshold, &low) ||
        !onus_compare_to_fraction(pool->context, values->high[actor], threshold, &high))
        return false;
    const bool sure = values->accuracy == ONUS_BRACKETED;
    *answer = sure && low >= 0 ? ONUS_YES : sure && high < 0 ? ONUS_NO : ONUS_UNKNOWN;
    return *answer != ONUS_UNKNOWN ||
           onus_note(pool, notes,
                     sure ? "the value is too close to the threshold to tell at this precision"
                          : "an estimate cannot settle the question");
}
