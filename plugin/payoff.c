#include "plugin/payoff.h"

static bool aims_low(const Onus__Property *property, uint32_t initial_count)
{
    /* The adversary picks the initial state, so the coalition must oppose the filter. */
    if (property->filter != ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED &&
        (initial_count > 1 || property->optimum == ONUS__OPTIMUM__OPTIMUM_UNSPECIFIED))
        return property->filter == ONUS__OPTIMUM__OPTIMUM_MAX;
    return property->optimum != ONUS__OPTIMUM__OPTIMUM_MAX;
}

onus_payoff onus_property_payoff(const Onus__Query *query, uint32_t initial_count)
{
    const Onus__Property *property = query->property;
    if (property->measure < ONUS__MEASURE__MEASURE_PROBABILITY)
        return (onus_payoff){.measure = ONUS_SURE};
    const bool probability = property->measure == ONUS__MEASURE__MEASURE_PROBABILITY;
    const onus_measure measure = probability ? ONUS_PROBABILITY
                                 : query->objective == ONUS__OBJECTIVE__OBJECTIVE_REACH
                                     ? ONUS_TOTAL_REWARD
                                     : ONUS_CUMULATIVE_REWARD;
    if (property->comparison == ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        return (onus_payoff){.measure = measure, .minimise = aims_low(property, initial_count)};
    const bool minimise = property->comparison >= ONUS__COMPARISON__COMPARISON_AT_MOST;
    const bool strict = property->comparison == ONUS__COMPARISON__COMPARISON_ABOVE ||
                        property->comparison == ONUS__COMPARISON__COMPARISON_BELOW;
    /* P>=1 and P<=0, P>0 and P<1. */
    if (probability && property->bound == (strict == minimise ? 1 : 0))
        return (onus_payoff){.measure = strict ? ONUS_POSITIVE : ONUS_ALMOST_SURE,
                             .minimise = minimise};
    return (onus_payoff){.measure = measure,
                         .minimise = minimise,
                         .bounded = true,
                         .strict = strict,
                         .bound = property->bound};
}

onus_payoff onus_query_payoff(const Onus__Query *query, uint32_t initial_count)
{
    const Onus__Property *property = query->property;
    const bool drawn = query->chance >= ONUS__CHANCE__CHANCE_PROBABILITY;
    if (property == NULL || property->measure < ONUS__MEASURE__MEASURE_PROBABILITY) {
        const bool failure = property != NULL &&
                             property->measure == ONUS__MEASURE__MEASURE_SOME_PATH &&
                             query->objective == ONUS__OBJECTIVE__OBJECTIVE_REACH;
        return (onus_payoff){.measure = drawn ? ONUS_PROBABILITY : ONUS_SURE, .minimise = failure};
    }
    onus_payoff payoff = onus_property_payoff(query, initial_count);
    if (query->aim != ONUS__AIM__AIM_UNSPECIFIED)
        payoff.minimise = query->aim == ONUS__AIM__AIM_LOW;
    if (property->measure == ONUS__MEASURE__MEASURE_PROBABILITY && !drawn &&
        query->chance != ONUS__CHANCE__CHANCE_UNSPECIFIED)
        return (onus_payoff){.measure = ONUS_SURE, .minimise = payoff.minimise};
    return payoff;
}

onus_chance onus_query_chance(const Onus__Query *query, onus_model_kind kind)
{
    if (query->chance != ONUS__CHANCE__CHANCE_UNSPECIFIED || query->property == NULL ||
        query->property->measure < ONUS__MEASURE__MEASURE_PROBABILITY)
        return (onus_chance)query->chance;
    return kind == ONUS_MDP ? ONUS_CHANCE_PROBABILITY : ONUS_CHANCE_LUCK;
}
