/* The decision problems. A lattice game has searches of its own that always end in an answer; the
 * answers of a quantitative game are what its brackets prove. */
#include "shapley/decide/gains.h"
#include "shapley/decide/threshold.h"
#include "shapley/decide/witnesses.h"
#include "shapley/rational.h"
#include "shapley/shapley.h"

/* Clears the actors whose value is proved to be 0, and says whether a suspect is left. */
static bool clear_by_values(const onus_values *values, uint32_t actor_count,
                            const onus_bits *suspects, onus_witness *witnesses)
{
    bool open = false;
    for (uint32_t actor = 0; actor < actor_count; actor++) {
        if (values != NULL && values->accuracy != ONUS_ESTIMATED)
            witnesses[actor].cleared |=
                values->exact != NULL ? values->exact[actor][0] == '0' : values->high[actor] == 0;
        open |= onus_bits_has(suspects, actor) && !onus_is_answered(&witnesses[actor]);
    }
    return open;
}

bool onus_decide_positivity(onus_pool *pool, const onus_coalition_game *game,
                            const onus_settings *settings, const onus_values *values,
                            const onus_bits *suspects, bool small, onus_witness *witnesses)
{
    ONUS_SCRATCH(scratch, pool->context);
    const uint32_t count = game->reduced.arena.actor_count;
    if (!clear_by_values(values, count, suspects, witnesses))
        return true;
    if (game->plan == NULL)
        return onus_find_witnesses(pool, game, suspects, small, witnesses);
    if (game->cut_short)
        return ONUS_FAIL(pool->context, ONUS_TIME_LIMIT, "the time limit was reached");
    if (!onus_find_gains(pool, game, values, suspects, witnesses))
        return false;
    if (values != NULL || !clear_by_values(NULL, count, suspects, witnesses))
        return true;
    onus_values found;
    onus_strings notes = {0};
    if (!onus_compute_values(&scratch, game, settings, &notes, &found))
        return false;
    clear_by_values(&found, count, suspects, witnesses);
    onus_bits *responsible = onus_bits_new(&scratch, count);
    for (uint32_t actor = 0; responsible != NULL && actor < count; actor++)
        if (onus_bits_has(suspects, actor) && found.value[actor] > 0)
            onus_bits_add(responsible, actor);
    if (found.cut_short)
        return ONUS_FAIL(pool->context, ONUS_TIME_LIMIT, "the time limit was reached");
    return responsible != NULL && onus_find_gains(pool, game, &found, responsible, witnesses);
}

bool onus_decide_at_least(onus_pool *pool, const onus_coalition_game *game,
                          const onus_settings *settings, uint32_t actor, const char *threshold,
                          onus_strings *notes, onus_answer *answer, onus_values *values)
{
    onus_context *context = pool->context;
    *values = (onus_values){0};
    if (game->plan == NULL)
        return onus_narrow_to_threshold(pool, game, settings, actor, threshold, answer, values);
    int low = 0;
    int high = 0;
    if (!onus_compute_values(pool, game, settings, notes, values) ||
        !onus_compare_to_fraction(context, values->low[actor], threshold, &low) ||
        !onus_compare_to_fraction(context, values->high[actor], threshold, &high) ||
        (values->exact != NULL &&
         !onus_compare_fractions(context, values->exact[actor], threshold, &low)))
        return false;
    const bool sure = values->accuracy != ONUS_ESTIMATED;
    *answer = sure && low >= 0                              ? ONUS_YES
              : sure && (high < 0 || values->exact != NULL) ? ONUS_NO
                                                            : ONUS_UNKNOWN;
    return *answer != ONUS_UNKNOWN ||
           onus_note(pool, notes,
                     sure ? "the value is too close to the threshold to tell at this precision"
                          : "an estimate cannot settle the question");
}
