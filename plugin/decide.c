#include "plugin/decide.h"

#include "plugin/explain/explain.h"
#include "shapley/rational.h"
#include "shapley/shapley.h"
#include "wire/check.h"

/* A search that a limit ends has the answer "unknown". Any other failure stays one. */
static bool give_up(onus_pool *pool, onus_strings *notes)
{
    if (!onus_hit_limit(pool->context))
        return false;
    const onus_field reason = onus_field_named("%.90s", pool->context->message);
    onus_enter_overtime(pool->context);
    return onus_note(pool, notes, "the search did not end: %s", reason.name);
}

/* `*witnesses` has one per deciding actor, unless even that failed. */
static bool find_witnesses(onus_pool *pool, const onus_prepared *prepared, onus_indices actors,
                           const onus_values *values, onus_witness **witnesses)
{
    const onus_coalition_game *game = prepared->coalitions;
    onus_bits *suspects = onus_bits_new(pool, game->reduced.arena.actor_count);
    *witnesses = ONUS_NEW(pool, onus_witness, game->reduced.arena.actor_count);
    if (suspects == NULL || *witnesses == NULL)
        return false;
    for (size_t at = 0; at < actors.count; at++)
        if (game->deciding_numbers[actors.items[at]] != ONUS_NONE)
            onus_bits_add(suspects, game->deciding_numbers[actors.items[at]]);
    return onus_decide_positivity(pool, game, &prepared->settings, values, suspects,
                                  prepared->query->explain, *witnesses);
}

static Onus__Answer positivity(const onus_prepared *prepared, const onus_witness *witnesses,
                               uint32_t actor)
{
    const uint32_t number = prepared->coalitions->deciding_numbers[actor];
    if (number == ONUS_NONE || witnesses[number].cleared)
        return ONUS__ANSWER__ANSWER_NO;
    return witnesses[number].size > 0 ? ONUS__ANSWER__ANSWER_YES : ONUS__ANSWER__ANSWER_UNKNOWN;
}

/* Without Query.actor, those that are cleared are not listed. */
static bool decide_positivity(onus_pool *pool, const onus_prepared *prepared, onus_indices asked,
                              onus_strings *notes, onus_listing *listing, Onus__Result *result)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_witness *witnesses = NULL;
    if (!find_witnesses(&scratch, prepared, asked, NULL, &witnesses) &&
        (witnesses == NULL || !give_up(pool, notes)))
        return false;
    onus_indices listed = {0};
    result->answer = ONUS__ANSWER__ANSWER_NO;
    for (size_t at = 0; at < asked.count; at++) {
        const Onus__Answer answer = positivity(prepared, witnesses, asked.items[at]);
        if (answer != ONUS__ANSWER__ANSWER_NO && result->answer != ONUS__ANSWER__ANSWER_UNKNOWN)
            result->answer = answer;
        if ((answer != ONUS__ANSWER__ANSWER_NO || prepared->query->actor[0] != '\0') &&
            !ONUS_PUSH(pool, &listed, asked.items[at]))
            return false;
    }
    if (!onus_list_actors(pool, &prepared->actors, listed, listing) ||
        !onus_rank_actors(pool->context, listing, false, result))
        return false;
    for (size_t rank = 0; rank < listing->count; rank++)
        listing->entries[rank]->positive = positivity(prepared, witnesses, listing->actors[rank]);
    return onus_attach_explanations(pool, prepared, listing, witnesses, notes);
}

static bool decide_threshold(onus_pool *pool, const onus_prepared *prepared, onus_indices asked,
                             onus_strings *notes, onus_listing *listing, Onus__Result *result)
{
    const uint32_t number = prepared->coalitions->deciding_numbers[asked.items[0]];
    const char *threshold = prepared->query->threshold;
    int order = 0;
    if (!onus_list_actors(pool, &prepared->actors, asked, listing) ||
        !onus_rank_actors(pool->context, listing, false, result) ||
        !onus_compare_fractions(pool->context, "0", threshold, &order))
        return false;
    if (order >= 0 || number == ONUS_NONE) {
        result->answer = order >= 0 ? ONUS__ANSWER__ANSWER_YES : ONUS__ANSWER__ANSWER_NO;
        return true;
    }
    onus_answer answer = ONUS_UNKNOWN;
    onus_values values = {0};
    result->answer = ONUS__ANSWER__ANSWER_UNKNOWN;
    if (!onus_decide_at_least(pool, prepared->coalitions, &prepared->settings, number, threshold,
                              notes, &answer, &values))
        return give_up(pool, notes);
    result->answer = (Onus__Answer)answer;
    if (values.value == NULL)
        return true;
    /* The value was computed on the way, so it is shown. */
    uint32_t *places = onus_new_unset(pool, values.actor_count);
    if (places == NULL)
        return false;
    places[number] = 0;
    onus_fill_in_values(listing, places, &values, false, result);
    result->unlisted_high = 0;
    return true;
}

bool onus_decide(onus_pool *pool, const onus_prepared *prepared, onus_strings *notes,
                 onus_listing *listing, Onus__Result *result)
{
    const onus_reduced *reduced = &prepared->coalitions->reduced;
    result->engine = ONUS__ENGINE__ENGINE_SEARCH;
    result->accuracy = ONUS__ACCURACY__ACCURACY_NO_VALUES;
    onus_indices asked = {reduced->actors, reduced->arena.actor_count, 0};
    if (prepared->query->actor[0] != '\0') {
        asked = (onus_indices){ONUS_NEW(pool, uint32_t, 1), 1, 1};
        if (asked.items == NULL || !onus_find_actor(pool->context, prepared, asked.items))
            return false;
    }
    return prepared->query->goal == ONUS__GOAL__GOAL_POSITIVE
               ? decide_positivity(pool, prepared, asked, notes, listing, result)
               : decide_threshold(pool, prepared, asked, notes, listing, result);
}

bool onus_explain(onus_pool *pool, const onus_prepared *prepared, const onus_listing *listing,
                  const onus_values *values, onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_indices responsible = {0};
    for (size_t rank = 0; rank < listing->count; rank++)
        if ((values == NULL || onus_has_value(listing->entries[rank])) &&
            !ONUS_PUSH(&scratch, &responsible, listing->actors[rank]))
            return false;
    onus_witness *witnesses = NULL;
    if (find_witnesses(&scratch, prepared, responsible, values, &witnesses) &&
        onus_attach_explanations(pool, prepared, listing, witnesses, notes))
        return true;
    if (pool->context->status != ONUS_TIME_LIMIT)
        return false;
    onus_enter_overtime(pool->context);
    return onus_note(pool, notes, "the time limit was reached before every actor was explained");
}
