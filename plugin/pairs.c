#include "plugin/pairs.h"

#include "shapley/graded/gains.h"

static bool find_gains(onus_analysis *analysis, const onus_bits *suspects, onus_pairs *pairs)
{
    ONUS_SCRATCH(scratch, analysis->pool->context);
    const onus_arena *arena = &analysis->reduced.arena;
    pairs->without_actor = ONUS_NEW(analysis->scratch, onus_bracket, arena->actor_count);
    pairs->with_actor = ONUS_NEW(analysis->scratch, onus_bracket, arena->actor_count);
    onus_gain_search *search = onus_gain_search_new(&scratch, arena, &analysis->settings);
    if (pairs->without_actor == NULL || pairs->with_actor == NULL || search == NULL)
        return false;
    for (uint32_t actor = 0; actor < arena->actor_count; actor++) {
        ONUS_SCRATCH(found, scratch.context);
        onus_gain gain = {0};
        if (onus_bits_has(suspects, actor) && !onus_find_gain(&found, search, actor, &gain))
            return false;
        onus_indices members = {0};
        for (uint32_t other = 0; gain.coalition != NULL && other < arena->actor_count; other++)
            if ((other == actor || onus_bits_has(gain.coalition, other)) &&
                !ONUS_PUSH(analysis->scratch, &members, other))
                return false;
        pairs->witnesses[actor] = (onus_witness){(uint32_t)members.count, members.items};
        pairs->without_actor[actor] = gain.without_actor;
        pairs->with_actor[actor] = gain.with_actor;
    }
    return true;
}

bool onus_find_pairs(onus_analysis *analysis, const onus_bits *suspects, onus_pairs *pairs)
{
    *pairs = (onus_pairs){.witnesses = ONUS_NEW(analysis->scratch, onus_witness,
                                                analysis->reduced.arena.actor_count)};
    if (pairs->witnesses == NULL)
        return false;
    if (onus_is_stochastic(analysis))
        return find_gains(analysis, suspects, pairs);
    return onus_find_witnesses(analysis->scratch, &analysis->reduced, analysis->settings.kernel,
                               suspects, analysis->query->explain, pairs->witnesses);
}
