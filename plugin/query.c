#include "plugin/query.h"

#include "base/spelling.h"
#include "plugin/conflicts.h"
#include "plugin/payoff.h"
#include "wire/check.h"

typedef struct reader {
    onus_pool *pool;
    onus_context *context;
    const onus_model *model;
    const Onus__Query *query;
    size_t number;
} reader;

static onus_field field_of(const reader *reader, const char *name)
{
    return onus_field_named("queries[%zu].%s", reader->number, name);
}

/* Rejects the query if `faulty`. */
static bool forbid(const reader *reader, bool faulty, const char *name, const char *why)
{
    return !faulty || onus_reject_query(reader->context, reader->number, name, why);
}

static bool check_name(const reader *reader, onus_field field, bool variable, const char *name)
{
    const onus_model *model = reader->model;
    if ((variable ? onus_find_variable : onus_find_label)(model, name) != ONUS_NONE)
        return true;
    onus_spelling spelling = {.typo = name};
    for (uint32_t at = 0; at < (variable ? model->variable_count : model->label_count); at++)
        onus_spelling_offer(&spelling,
                            variable ? model->variables[at].name : model->labels[at].name);
    const char *hint = variable && model->variable_count == 0 ? ", nor any state valuations"
                                                              : onus_spelling_hint(&spelling);
    return ONUS_REJECT(reader->context, field.name, "%s: the model has no %s '%s'%s", field.name,
                       variable ? "variable" : "label", name, hint);
}

static bool read_set(const reader *reader, const Onus__StateSet *set, const char *name,
                     const onus_bits **bits)
{
    const onus_model *model = reader->model;
    const onus_field field = field_of(reader, name);
    if (set == NULL)
        return true;
    onus_bits *members = onus_bits_new(reader->pool, model->state_count);
    if (members == NULL ||
        !onus_check_indices(reader->context, onus_field_named("%s.states", field.name), set->states,
                            set->n_states, model->state_count, "states") ||
        (set->label[0] != '\0' &&
         !check_name(reader, onus_field_named("%s.label", field.name), false, set->label)))
        return false;
    const uint32_t label = onus_find_label(model, set->label);
    for (size_t at = 0; label != ONUS_NONE && at < model->labels[label].state_count; at++)
        onus_bits_add(members, model->labels[label].states[at]);
    for (size_t at = 0; at < set->n_states; at++)
        onus_bits_add(members, set->states[at]);
    *bits = members;
    return true;
}

static bool read_sides(const reader *reader, onus_question *question)
{
    if (!read_set(reader, reader->query->helpers, "helpers", &question->helpers) ||
        !read_set(reader, reader->query->adversary, "adversary", &question->adversary))
        return false;
    const bool both = question->helpers != NULL && question->adversary != NULL;
    for (uint32_t state = 0; both && state < reader->model->state_count; state++) {
        if (onus_bits_has(question->helpers, state) && onus_bits_has(question->adversary, state)) {
            onus_text text = onus_text_open(reader->pool);
            onus_write_state(&text, reader->model, state);
            onus_text_add(&text, " is among both the helpers and the adversary's states");
            const char *why = onus_text_finish(&text);
            return why != NULL && forbid(reader, true, "adversary", why);
        }
    }
    return true;
}

static bool check_signature(const reader *reader)
{
    const Onus__Query *query = reader->query;
    if (query->scheme == ONUS__SCHEME__SCHEME_SIGNATURE &&
        !onus_check_length(reader->context, field_of(reader, "signature"), query->n_signature,
                           reader->model->state_count, "state"))
        return false;
    for (size_t state = 0; state < query->n_signature; state++)
        if (query->signature[state] < ONUS_SIGNATURE_ADVERSARY ||
            query->signature[state] >= (int64_t)query->n_scheme_names)
            return forbid(reader, true, onus_field_named("signature[%zu]", state).name,
                          "it is neither an index into scheme_names, nor -1, nor -2");
    return true;
}

static bool check_scheme(const reader *reader, onus_scheme scheme)
{
    const Onus__Query *query = reader->query;
    const onus_model *model = reader->model;
    const onus_field names = field_of(reader, "scheme_names");
    const bool has_modules =
        model->module_count > 0 && (model->choice_origins != NULL || model->choice_count == 0);
    if (!forbid(reader, (scheme == ONUS_BY_MODULES || scheme == ONUS_BY_TURNS) && !has_modules,
                "scheme",
                "the model does not say which module makes each choice, so choose other actors, "
                "such as actions or states") ||
        !forbid(reader, scheme == ONUS_BY_PLAYERS && model->player_count == 0, "scheme",
                "the model has no players") ||
        !onus_check_names(reader->context, names, query->scheme_names, query->n_scheme_names,
                          sizeof(char *)))
        return false;
    for (size_t at = 0; scheme != ONUS_BY_SIGNATURE && at < query->n_scheme_names; at++)
        if (!onus_poll(reader->context) ||
            !check_name(reader, onus_field_named("%s[%zu]", names.name, at),
                        scheme == ONUS_BY_VARIABLES, query->scheme_names[at]))
            return false;
    return check_signature(reader);
}

static bool read_counterexample(const reader *reader, onus_given_path *path)
{
    const Onus__Counterexample *given = reader->query->counterexample;
    if (given == NULL)
        return true;
    if (!forbid(reader, given->n_states == 0, "counterexample.states", "it is empty") ||
        !forbid(reader, given->loop_length >= given->n_states, "counterexample.loop_length",
                "the path has fewer steps") ||
        !onus_check_indices(reader->context, field_of(reader, "counterexample.states"),
                            given->states, given->n_states, reader->model->state_count, "states") ||
        (given->n_movers > 0 &&
         !onus_check_length(reader->context, field_of(reader, "counterexample.movers"),
                            given->n_movers, given->n_states - 1, "step")))
        return false;
    *path = (onus_given_path){
        .field = onus_format(reader->pool, "%s", field_of(reader, "counterexample").name),
        .length = given->n_states,
        .states = given->states,
        .movers = given->n_movers > 0 ? given->movers : NULL,
        .loop_length = given->loop_length,
    };
    return path->field != NULL;
}

static bool find_rewards(const reader *reader, const char *name, uint32_t index,
                         const onus_rewards **rewards)
{
    if (index >= reader->model->reward_count)
        return forbid(reader, true, name, "the model has no such reward structure");
    *rewards = &reader->model->rewards[index];
    return true;
}

static bool read_windows(const reader *reader, onus_specification *specification)
{
    const Onus__Query *query = reader->query;
    onus_target_window *windows = ONUS_NEW(reader->pool, onus_target_window, query->n_windows);
    for (size_t at = 0; windows != NULL && at < query->n_windows; at++) {
        const Onus__Window *given = query->windows[at];
        const onus_field field = onus_field_named("windows[%zu]", at);
        windows[at].least = given->least;
        windows[at].most = given->bounded ? given->most : ONUS_NONE;
        if (!forbid(reader, given->least > INT32_MAX || given->most > INT32_MAX, field.name,
                    "the limit is 2^31 - 1") ||
            (given->counts_rewards &&
             !find_rewards(reader, field.name, given->rewards, &windows[at].rewards)))
            return false;
    }
    specification->window_count = (uint32_t)query->n_windows;
    specification->windows = windows;
    return windows != NULL;
}

static bool read_automaton(const reader *reader, onus_parity_automaton *automaton)
{
    const Onus__Automaton *given = reader->query->automaton;
    onus_context *context = reader->context;
    if (given == NULL)
        return true;
    const size_t edges = given->n_successors;
    const size_t states = given->letter_count == 0 ? 0 : edges / given->letter_count;
    const onus_field letters = field_of(reader, "automaton.letters");
    const onus_field priorities = field_of(reader, "automaton.priorities");
    *automaton = (onus_parity_automaton){
        .state_count = (uint32_t)states,
        .letter_count = given->letter_count,
        .letters = given->letters,
        .successors = given->successors,
        .priorities = given->priorities,
        .meanings = given->n_meanings > 0 ? given->meanings : NULL,
    };
    return forbid(reader, states == 0 || states * given->letter_count != edges,
                  "automaton.successors", "it needs an entry per state and letter") &&
           onus_check_indices(context, field_of(reader, "automaton.successors"), given->successors,
                              edges, states, "states") &&
           onus_check_length(context, priorities, given->n_priorities, edges, "successor") &&
           onus_check_indices(context, priorities, given->priorities, edges, ONUS_PRIORITY_LIMIT,
                              "priorities") &&
           onus_check_length(context, letters, given->n_letters, reader->model->state_count,
                             "state") &&
           onus_check_indices(context, letters, given->letters, given->n_letters,
                              given->letter_count, "letters") &&
           (given->n_meanings == 0 ||
            onus_check_length(context, field_of(reader, "automaton.meanings"), given->n_meanings,
                              states, "state"));
}

static bool read_property(const reader *reader, onus_specification *specification)
{
    static const char *const without_weights[] = {
        [ONUS_WEIGHTS_UNKNOWN] = "the model came without its probabilities",
        [ONUS_WEIGHTS_INTERVAL] = "probabilities must be numbers, but the model has intervals",
        [ONUS_WEIGHTS_PARAMETRIC] = "probabilities must be numbers, but the model is parametric",
    };
    const onus_model *model = reader->model;
    const Onus__Property *property = reader->query->property;
    if (specification->payoff.measure >= ONUS_PROBABILITY &&
        model->weight_kind != ONUS_WEIGHTS_NUMERIC)
        return forbid(reader, true, reader->query->chance != 0 ? "chance" : "property",
                      without_weights[model->weight_kind]);
    if (property == NULL)
        return true;
    const Onus__Coalition *coalition = property->coalition;
    if (coalition != NULL &&
        (!forbid(reader, model->player_count == 0, "property.coalition",
                 "the model has no players") ||
         !onus_check_indices(reader->context, field_of(reader, "property.coalition.players"),
                             coalition->players, coalition->n_players, model->player_count,
                             "players")))
        return false;
    return property->measure != ONUS__MEASURE__MEASURE_REWARD ||
           find_rewards(reader, "property.rewards", property->rewards, &specification->rewards);
}

static bool read_specification(const reader *reader, onus_specification *specification)
{
    const Onus__Query *query = reader->query;
    *specification = (onus_specification){
        .formula = (onus_path_formula)query->objective,
        .steps = query->steps,
        .or_almost_sure = query->property == NULL,
        .payoff = onus_query_payoff(query, reader->model->initial_count),
    };
    /* The probability of a failure is the one that is near 0 and needs its digits. */
    if (query->property == NULL && specification->payoff.measure == ONUS_PROBABILITY &&
        specification->formula == ONUS_PATH_AVOID) {
        specification->formula = ONUS_PATH_REACH;
        specification->payoff.minimise = true;
    }
    return read_set(reader, query->target, "target", &specification->targets) &&
           read_set(reader, query->through, "through", &specification->through) &&
           read_windows(reader, specification) &&
           read_automaton(reader, &specification->automaton) &&
           read_property(reader, specification);
}

bool onus_read_query(onus_pool *pool, const onus_model *model, const Onus__Query *query,
                     size_t number, onus_question *question)
{
    const reader reader = {pool, pool->context, model, query, number};
    *question = (onus_question){
        .scheme = (onus_scheme)query->scheme,
        .name_count = (uint32_t)query->n_scheme_names,
        .names = query->scheme_names,
        .signature = query->signature,
        .direction = (onus_direction)query->direction,
        .chance = onus_query_chance(query, model->kind),
        .compact = !query->explain && query->diagram == NULL,
        .field = onus_format(pool, "queries[%zu]", number),
    };
    if (question->field == NULL || !onus_check_conflicts(pool->context, query, number) ||
        !read_specification(&reader, &question->specification))
        return false;
    return read_sides(&reader, question) && check_scheme(&reader, question->scheme) &&
           read_counterexample(&reader, &question->counterexample);
}
