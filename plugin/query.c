/* Checks a query, and translates it for the transforms and the engines. */
#include "plugin/analysis.h"

#include "base/spelling.h"
#include "shapley/rational.h"
#include "wire/check.h"

#include <math.h>

static const double default_precision = 1e-6;
static const double least_precision = 1e-12;

static onus_field field_of(const onus_analysis *analysis, const char *name)
{
    return onus_field_named("queries[%zu].%s", analysis->number, name);
}

/* Rejects the query if `faulty`. */
static bool forbid(const onus_analysis *analysis, bool faulty, const char *name, const char *why)
{
    const onus_field field = field_of(analysis, name);
    return !faulty || ONUS_REJECT(analysis->pool->context, field.name, "%s: %s", field.name, why);
}

static bool check_name(const onus_analysis *analysis, onus_field field, bool variable,
                       const char *name)
{
    const onus_model *model = analysis->model;
    if ((variable ? onus_find_variable : onus_find_label)(model, name) != ONUS_NONE)
        return true;
    onus_spelling spelling = {.typo = name};
    for (uint32_t at = 0; at < (variable ? model->variable_count : model->label_count); at++)
        onus_spelling_offer(&spelling,
                            variable ? model->variables[at].name : model->labels[at].name);
    const char *hint = variable && model->variable_count == 0 ? ", nor any state valuations"
                                                              : onus_spelling_hint(&spelling);
    return ONUS_REJECT(analysis->pool->context, field.name, "%s: the model has no %s '%s'%s",
                       field.name, variable ? "variable" : "label", name, hint);
}

static bool read_set(onus_analysis *analysis, const Onus__StateSet *set, const char *name,
                     const onus_bits **bits)
{
    const onus_model *model = analysis->model;
    const onus_field field = field_of(analysis, name);
    if (set == NULL)
        return true;
    onus_bits *members = onus_bits_new(analysis->scratch, model->state_count);
    if (members == NULL ||
        !onus_check_indices(analysis->pool->context, onus_field_named("%s.states", field.name),
                            set->states, set->n_states, model->state_count, "states") ||
        (set->label[0] != '\0' &&
         !check_name(analysis, onus_field_named("%s.label", field.name), false, set->label)))
        return false;
    const uint32_t label = onus_find_label(model, set->label);
    for (size_t at = 0; label != ONUS_NONE && at < model->labels[label].state_count; at++)
        onus_bits_add(members, model->labels[label].states[at]);
    for (size_t at = 0; at < set->n_states; at++)
        onus_bits_add(members, set->states[at]);
    *bits = members;
    return true;
}

static bool read_sets(onus_analysis *analysis)
{
    const Onus__Query *query = analysis->query;
    onus_question *question = &analysis->question;
    if (!forbid(analysis, query->target == NULL, "target", "it is missing") ||
        !read_set(analysis, query->target, "target", &question->targets) ||
        !read_set(analysis, query->helpers, "helpers", &question->helpers) ||
        !read_set(analysis, query->adversary, "adversary", &question->adversary))
        return false;
    const bool both = question->helpers != NULL && question->adversary != NULL;
    for (uint32_t state = 0; both && state < analysis->model->state_count; state++) {
        if (onus_bits_has(question->helpers, state) && onus_bits_has(question->adversary, state)) {
            onus_text text = onus_text_open(analysis->scratch);
            onus_write_state(&text, analysis->model, state);
            onus_text_add(&text, " is among both the helpers and the adversary's states");
            const char *why = onus_text_finish(&text);
            return why != NULL && forbid(analysis, true, "adversary", why);
        }
    }
    return forbid(analysis,
                  (query->helpers != NULL || query->adversary != NULL) &&
                      !onus_scheme_groups_states(question->scheme),
                  query->helpers != NULL ? "helpers" : "adversary",
                  "helpers and an adversary can be named only if the actors are sets of states");
}

static bool check_signature(const onus_analysis *analysis)
{
    const Onus__Query *query = analysis->query;
    const bool wanted = query->scheme == ONUS__SCHEME__SCHEME_SIGNATURE;
    if (!forbid(analysis, !wanted && query->n_signature > 0, "signature",
                "the scheme takes none") ||
        (wanted && !onus_check_length(analysis->pool->context, field_of(analysis, "signature"),
                                      query->n_signature, analysis->model->state_count, "state")))
        return false;
    for (size_t state = 0; state < query->n_signature; state++)
        if (query->signature[state] < ONUS_SIGNATURE_ADVERSARY ||
            query->signature[state] >= (int64_t)query->n_scheme_names)
            return forbid(analysis, true, onus_field_named("signature[%zu]", state).name,
                          "it is neither an index into scheme_names, nor -1, nor -2");
    return true;
}

static bool check_scheme(const onus_analysis *analysis)
{
    const Onus__Query *query = analysis->query;
    const onus_model *model = analysis->model;
    const onus_scheme scheme = analysis->question.scheme;
    const bool of_model = scheme == ONUS_BY_VARIABLES || scheme == ONUS_BY_LABELS;
    const onus_field names = field_of(analysis, "scheme_names");
    if (!forbid(analysis,
                scheme == ONUS_BY_MODULES &&
                    (model->module_count == 0 ||
                     (model->choice_origins == NULL && model->choice_count > 0)),
                "scheme",
                "the model does not say which module makes each choice, so choose other actors, "
                "such as actions or states") ||
        !forbid(analysis, of_model && query->n_scheme_names == 0, "scheme_names",
                "the scheme needs at least one name") ||
        !forbid(analysis, !of_model && scheme != ONUS_BY_SIGNATURE && query->n_scheme_names > 0,
                "scheme_names", "the scheme takes no names") ||
        !onus_check_names(analysis->pool->context, names, query->scheme_names,
                          query->n_scheme_names, sizeof(char *)))
        return false;
    for (size_t at = 0; of_model && at < query->n_scheme_names; at++)
        if (!onus_poll(analysis->pool->context) ||
            !check_name(analysis, onus_field_named("%s[%zu]", names.name, at),
                        scheme == ONUS_BY_VARIABLES, query->scheme_names[at]))
            return false;
    return check_signature(analysis);
}

static bool read_counterexample(onus_analysis *analysis)
{
    const Onus__Counterexample *given = analysis->query->counterexample;
    onus_context *context = analysis->pool->context;
    if (given == NULL)
        return true;
    if (!forbid(analysis, analysis->question.direction == ONUS_FORWARD, "counterexample",
                "a forward query has none") ||
        !forbid(analysis, given->n_states == 0, "counterexample.states", "it is empty") ||
        !onus_check_indices(context, field_of(analysis, "counterexample.states"), given->states,
                            given->n_states, analysis->model->state_count, "states") ||
        (given->n_movers > 0 &&
         !onus_check_length(context, field_of(analysis, "counterexample.movers"), given->n_movers,
                            given->n_states - 1, "step")))
        return false;
    analysis->question.counterexample = (onus_given_path){
        .field = onus_format(analysis->scratch, "%s", field_of(analysis, "counterexample").name),
        .length = given->n_states,
        .states = given->states,
        .movers = given->n_movers > 0 ? given->movers : NULL,
    };
    return analysis->question.counterexample.field != NULL;
}

static bool check_game(const onus_analysis *analysis)
{
    static const char *const without_weights[] = {
        [ONUS_WEIGHTS_NUMERIC] = "",
        [ONUS_WEIGHTS_UNKNOWN] = "the model came without its probabilities",
        [ONUS_WEIGHTS_INTERVAL] = "probabilities must be numbers, but the model has intervals",
        [ONUS_WEIGHTS_PARAMETRIC] = "probabilities must be numbers, but the model is parametric",
    };
    const onus_question *question = &analysis->question;
    const bool stochastic = onus_is_stochastic(analysis);
    const bool backward = question->direction != ONUS_FORWARD;
    return forbid(analysis, backward && question->objective != ONUS_AVOID, "direction",
                  "backward responsibility is defined only for avoiding bad states; reach and "
                  "recur are forward only") &&
           forbid(analysis, stochastic && backward, "direction",
                  "backward responsibility is not defined with probabilities, which are forward "
                  "only") &&
           forbid(analysis, stochastic && question->objective == ONUS_RECUR, "chance",
                  "probabilities work for avoiding and reaching states, not for recurring") &&
           forbid(analysis, stochastic && analysis->model->weight_kind != ONUS_WEIGHTS_NUMERIC,
                  "chance", without_weights[analysis->model->weight_kind]);
}

static bool check_engine(const onus_analysis *analysis)
{
    const Onus__Query *query = analysis->query;
    const bool sharded = query->shard_count > 0;
    return forbid(analysis, query->engine == ONUS__ENGINE__ENGINE_SEARCH, "engine",
                  "ENGINE_SEARCH occurs only in results") &&
           forbid(analysis, query->samples > ONUS_MAX_SAMPLES, "samples", "the limit is 2^62") &&
           forbid(analysis, !(query->epsilon >= 0 && query->epsilon < 1), "epsilon",
                  "it must lie between 0 and 1") &&
           forbid(analysis,
                  !(analysis->settings.precision >= least_precision && query->precision < 1),
                  "precision", "it must lie between 1e-12 and 1") &&
           forbid(analysis, query->shard_index >= analysis->settings.shard_count, "shard_index",
                  "it must be below shard_count") &&
           forbid(analysis, sharded && query->engine == ONUS__ENGINE__ENGINE_SYMBOLIC, "engine",
                  "only an enumeration or a sample can be sharded, not the symbolic engine") &&
           forbid(analysis,
                  sharded && (query->goal != ONUS__GOAL__GOAL_VALUES || query->explain ||
                              query->diagram != NULL),
                  "shard_count", "a shard gives no decision, explanation or diagram");
}

static bool check_goal(const onus_analysis *analysis)
{
    const Onus__Query *query = analysis->query;
    const bool values = query->goal == ONUS__GOAL__GOAL_VALUES;
    const bool threshold = query->goal == ONUS__GOAL__GOAL_THRESHOLD;
    for (size_t at = 0; query->diagram != NULL && at < query->diagram->n_earlier; at++)
        if (!(query->diagram->earlier[at]->value >= 0 && query->diagram->earlier[at]->value <= 1))
            return forbid(analysis, true, onus_field_named("diagram.earlier[%zu].value", at).name,
                          "it must lie between 0 and 1");
    return forbid(analysis, values && query->actor[0] != '\0', "actor", "the goal takes none") &&
           forbid(analysis, threshold && query->actor[0] == '\0', "actor", "it is missing") &&
           forbid(analysis, !threshold && query->threshold[0] != '\0', "threshold",
                  "the goal takes none") &&
           forbid(analysis, threshold && !onus_is_fraction(query->threshold), "threshold",
                  "it must be a number such as 2/3 or 0.25") &&
           forbid(analysis, !values && query->engine == ONUS__ENGINE__ENGINE_SAMPLE, "engine",
                  "a sample cannot give the exact answer that a decision problem asks for") &&
           forbid(analysis, !values && query->diagram != NULL, "diagram",
                  "a diagram shows values, which a decision problem does not compute");
}

bool onus_read_query(onus_analysis *analysis)
{
    const Onus__Query *query = analysis->query;
    analysis->question = (onus_question){
        .objective = (onus_objective)query->objective,
        .scheme = (onus_scheme)query->scheme,
        .name_count = (uint32_t)query->n_scheme_names,
        .names = query->scheme_names,
        .signature = query->signature,
        .direction = (onus_direction)query->direction,
        .chance = (onus_chance)query->chance,
    };
    analysis->settings = (onus_settings){
        .engine = (onus_engine)query->engine,
        .index = (onus_index)query->index,
        .kernel = analysis->settings.kernel,
        .samples = query->samples,
        .epsilon = query->epsilon,
        .seed = query->seed,
        .precision = query->precision == 0 ? default_precision : query->precision,
        .shard_index = query->shard_index,
        .shard_count = query->shard_count == 0 ? 1 : query->shard_count,
    };
    return read_sets(analysis) && check_scheme(analysis) && check_game(analysis) &&
           read_counterexample(analysis) && check_engine(analysis) && check_goal(analysis);
}
