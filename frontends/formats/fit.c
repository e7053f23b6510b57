/* fit.c: what a query needs that an export may have lost. */
#include "frontends/formats/load.h"

static bool needs_time(const onus_model *model, const Onus__Query *query)
{
    const Onus__Property *property = query->property;
    for (size_t at = 0; at < query->n_windows; at++) {
        const Onus__Window *window = query->windows[at];
        const bool is_next = window->least == 1 && window->bounded && window->most == 1;
        if (!window->counts_rewards && !is_next)
            return true;
    }
    if (property == NULL)
        return false;
    if (property->measure != ONUS__MEASURE__MEASURE_REWARD)
        return property->measure == ONUS__MEASURE__MEASURE_TIME;
    return query->objective != ONUS__OBJECTIVE__OBJECTIVE_REACH ||
           (model->kind == ONUS_CTMC && property->rewards < model->reward_count &&
            model->rewards[property->rewards].state_rewards != NULL);
}

bool onus_check_query_fits(onus_pool *pool, const onus_loaded *loaded, const Onus__Query *query,
                           onus_strings *notes)
{
    if (loaded->untimed != NULL && needs_time(&loaded->model, query))
        return ONUS_FAIL(pool->context, ONUS_INVALID, "the property speaks of time, but %s",
                         loaded->untimed);
    const bool by_action = query->scheme == ONUS__SCHEME__SCHEME_ACTIONS ||
                           query->scheme == ONUS__SCHEME__SCHEME_TRANSITIONS ||
                           query->scheme == ONUS__SCHEME__SCHEME_TURNS;
    return !loaded->merged_commands || !by_action ||
           onus_note(pool, notes,
                     "Storm has merged the commands that are enabled together in this chain into "
                     "one choice with their joined names, so an action may be blamed for what "
                     "another did; to tell them apart, give Onus the PRISM or JANI source, or "
                     "Python a model from onus.build");
}
