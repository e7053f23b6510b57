#include "plugin/conflicts.h"

#include "plugin/payoff.h"
#include "shapley/rational.h"
#include "shapley/values.h"
#include "wire/check.h"

#include <math.h>

typedef struct rule {
    bool broken;
    const char *field, *why;
} rule;

bool onus_reject_query(onus_context *context, size_t number, const char *name, const char *why)
{
    const onus_field field = onus_field_named("queries[%zu].%s", number, name);
    return ONUS_REJECT(context, field.name, "%s: %s", field.name, why);
}

static bool apply(onus_context *context, size_t number, const rule *rules, size_t count)
{
    for (size_t at = 0; at < count; at++)
        if (rules[at].broken)
            return onus_reject_query(context, number, rules[at].field, rules[at].why);
    return true;
}

static bool check_objective(onus_context *context, const Onus__Query *query, size_t number)
{
    const bool until = query->objective <= ONUS__OBJECTIVE__OBJECTIVE_REACH;
    const bool targeted = query->objective <= ONUS__OBJECTIVE__OBJECTIVE_RECUR;
    const bool automaton = query->objective == ONUS__OBJECTIVE__OBJECTIVE_AUTOMATON;
    const char *unused = "the objective takes none";
    const rule rules[] = {
        {targeted && query->target == NULL, "target", "it is missing"},
        {!until && query->through != NULL, "through", unused},
        {!until && query->n_windows > 0, "windows", unused},
        {(targeted || automaton) && query->steps > 0, "steps", unused},
        {query->steps > INT32_MAX, "steps", "the limit is 2^31 - 1"},
        {automaton != (query->automaton != NULL), "automaton",
         automaton ? "it is missing" : unused},
    };
    return apply(context, number, rules, ONUS_COUNT_OF(rules));
}

static bool check_property(onus_context *context, const Onus__Query *query, size_t number)
{
    static const Onus__Property absent = ONUS__PROPERTY__INIT;
    const Onus__Property *property = query->property != NULL ? query->property : &absent;
    const bool probability = property->measure == ONUS__MEASURE__MEASURE_PROBABILITY;
    const bool reward = property->measure >= ONUS__MEASURE__MEASURE_REWARD;
    const bool compared = property->comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED;
    const bool summed = query->objective >= ONUS__OBJECTIVE__OBJECTIVE_CUMULATIVE;
    const bool plain_reach = query->objective == ONUS__OBJECTIVE__OBJECTIVE_REACH &&
                             query->through == NULL && query->n_windows == 0;
    const bool picked = query->chance == ONUS__CHANCE__CHANCE_CHOICE ||
                        query->chance == ONUS__CHANCE__CHANCE_ADVERSARY;
    const onus_payoff payoff = onus_query_payoff(query, 1);
    const rule rules[] = {
        {summed && !reward, "objective", "it needs a property that asks for a reward or a time"},
        {reward && !summed && !plain_reach, "objective",
         "a reward is summed up to a target, or over a number of steps"},
        {!probability && !reward && (compared || property->optimum != 0), "property",
         "'A' and 'E' take no bound and no optimum"},
        {compared && !isfinite(property->bound), "property.bound", "it must be finite"},
        {compared && probability && (property->bound < 0 || property->bound > 1), "property.bound",
         "a probability lies between 0 and 1"},
        {query->aim != ONUS__AIM__AIM_UNSPECIFIED && (compared || !(probability || reward)), "aim",
         "it does not go with anything but a property that asks for a number"},
        {probability && !compared && picked, "chance",
         "it does not go with a property that asks for a probability"},
        {query->property == NULL && payoff.measure == ONUS_PROBABILITY &&
             query->objective == ONUS__OBJECTIVE__OBJECTIVE_RECUR,
         "chance",
         "it does not go with recurring, which has probabilities only as the property "
         "P>=1 [ G F .. ]"},
        {query->direction != ONUS__DIRECTION__DIRECTION_FORWARD &&
             payoff.measure >= ONUS_PROBABILITY && query->automaton == NULL,
         "direction",
         "backward responsibility does not go with a probability or a reward, which are forward "
         "only: no one path violates them"},
    };
    return apply(context, number, rules, ONUS_COUNT_OF(rules));
}

static bool check_actors(onus_context *context, const Onus__Query *query, size_t number)
{
    const onus_scheme scheme = (onus_scheme)query->scheme;
    const bool of_model =
        scheme == ONUS_BY_VARIABLES || scheme == ONUS_BY_LABELS || scheme == ONUS_BY_ANY_LABEL;
    const bool signature = scheme == ONUS_BY_SIGNATURE;
    const rule rules[] = {
        {(query->helpers != NULL || query->adversary != NULL) && !onus_scheme_groups_states(scheme),
         query->helpers != NULL ? "helpers" : "adversary",
         "it does not go with these actors, only with sets of states: vars, labels or states"},
        {of_model && query->n_scheme_names == 0, "scheme_names",
         "the scheme needs at least one name"},
        {!of_model && !signature && query->n_scheme_names > 0, "scheme_names",
         "the scheme takes no names"},
        {!signature && query->n_signature > 0, "signature", "the scheme takes none"},
        {query->counterexample != NULL && query->direction == ONUS__DIRECTION__DIRECTION_FORWARD,
         "counterexample", "a forward query has none"},
    };
    return apply(context, number, rules, ONUS_COUNT_OF(rules));
}

static bool check_computation(onus_context *context, const Onus__Query *query, size_t number)
{
    const bool sharded = query->shard_count > 0;
    const bool values = query->goal == ONUS__GOAL__GOAL_VALUES;
    const bool threshold = query->goal == ONUS__GOAL__GOAL_THRESHOLD;
    const rule rules[] = {
        {query->engine == ONUS__ENGINE__ENGINE_SEARCH, "engine",
         "ENGINE_SEARCH occurs only in results"},
        {query->samples > ONUS_MAX_SAMPLES, "samples", "the limit is 2^62"},
        {!(query->epsilon >= 0 && query->epsilon < 1), "epsilon", "it must lie between 0 and 1"},
        {query->precision != 0 && !(query->precision >= 1e-12 && query->precision < 1), "precision",
         "it must lie between 1e-12 and 1"},
        {query->shard_index >= (sharded ? query->shard_count : 1), "shard_index",
         "it must be below shard_count"},
        {sharded && query->engine == ONUS__ENGINE__ENGINE_SYMBOLIC, "engine",
         "it does not go with shards, since only an enumeration or a sample can be split"},
        {sharded && (!values || query->explain || query->diagram != NULL), "shard_count",
         "it does not go with a decision problem, an explanation or a diagram"},
        {values && query->actor[0] != '\0', "actor", "the goal takes none"},
        {threshold && query->actor[0] == '\0', "actor", "it is missing"},
        {!threshold && query->threshold[0] != '\0', "threshold", "the goal takes none"},
        {threshold && !onus_is_fraction(query->threshold), "threshold",
         "it must be a number such as 2/3 or 0.25"},
        {!values && query->engine == ONUS__ENGINE__ENGINE_SAMPLE, "engine",
         "it does not go with a decision problem, which needs a certain answer"},
        {!values && query->diagram != NULL, "diagram",
         "it does not go with a decision problem, which computes no values to show"},
    };
    for (size_t at = 0; query->diagram != NULL && at < query->diagram->n_earlier; at++)
        if (!(query->diagram->earlier[at]->value >= 0 &&
              isfinite(query->diagram->earlier[at]->value)))
            return onus_reject_query(context, number,
                                     onus_field_named("diagram.earlier[%zu].value", at).name,
                                     "it must be finite and not below 0");
    return apply(context, number, rules, ONUS_COUNT_OF(rules));
}

bool onus_check_conflicts(onus_context *context, const Onus__Query *query, size_t number)
{
    return check_objective(context, query, number) && check_property(context, query, number) &&
           check_actors(context, query, number) && check_computation(context, query, number);
}
