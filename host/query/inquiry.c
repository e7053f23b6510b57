/* From the settings to the request. response.c has the way back. */
#include "host/query/inquiry.h"

#include "frontends/formats/files.h"
#include "host/query/failure.h"
#include "host/query/source.h"

#include <float.h>

/* Leaves the list empty if the options name no property, or one of the model's own. */
static bool read_properties(onus_pool *pool, onus_inquiry *inquiry)
{
    const onus_setting *of = inquiry->settings->of;
    const char *constants = of[ONUS_OPTION_CONST].text;
    const char *name = of[ONUS_OPTION_PROPERTY].text;
    onus_properties *properties = &inquiry->properties;
    onus_file file = {.name = "--property", .bytes = of[ONUS_OPTION_PROPERTY].text};
    const char *path = of[ONUS_OPTION_PROPS].text;
    if (path != NULL) {
        if (!onus_read_text_with_notes(pool, path, &file, &inquiry->notes))
            return onus_locate_failure(
                pool->context, NULL, strchr(path, '[') ? "a property goes after --property" : NULL);
    } else if (name != NULL && strchr(name, '[') == NULL &&
               (strstr(name, ".props") || strstr(name, ".pctl"))) {
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "a file of properties is given as --props FILE --property NAME");
    } else if (name != NULL && !onus_is_property_name(name)) {
        file.size = strlen(name);
        name = NULL;
    } else {
        file.bytes = NULL;
    }
    if (file.bytes != NULL &&
        !(onus_read_properties(pool, file.name, file.bytes, file.size, constants, properties) &&
          onus_pick_property(pool, name, properties)))
        return false;
    return of[ONUS_OPTION_AUTOMATON].text == NULL ||
           (onus_read_text_with_notes(pool, of[ONUS_OPTION_AUTOMATON].text, &file,
                                      &inquiry->notes) &&
            onus_read_automaton_property(pool, file.name, file.bytes, file.size, constants,
                                         properties));
}

/* Makes a report per property, or one if there are none. */
static bool open_reports(onus_pool *pool, onus_inquiry *inquiry, const onus_properties *properties)
{
    inquiry->reports.count = 0;
    for (size_t at = 0; at == 0 || at < properties->count; at++) {
        onus_report report = {.question = onus_put_in_words(inquiry->settings, &inquiry->common)};
        const char **words = report.question.words;
        if (at < properties->count) {
            const onus_property *property = &properties->items[at];
            const onus_numeral number = onus_shortest(property->number);
            words[ONUS_ASKED_NAME] =
                property->name || properties->count == 1 ? property->name : number.text;
            words[ONUS_ASKED_FORMULA] = property->text;
            if (!onus_keep_string(pool, &words[ONUS_ASKED_NAME]) ||
                !onus_keep_string(pool, &words[ONUS_ASKED_FORMULA]))
                return false;
            words[ONUS_ASKED_OBJECTIVE] = "property";
            words[ONUS_ASKED_TARGET] = words[ONUS_ASKED_FORMULA];
        }
        if (!ONUS_PUSH(pool, &inquiry->reports, report))
            return false;
    }
    return true;
}

/* Whether the states behind those that decide the properties can be left unbuilt. The other schemes
 * name their actors after states, and a given path may lead there. */
static bool may_stop_early(const onus_inquiry *inquiry)
{
    const Onus__Scheme scheme = inquiry->common.scheme;
    return !onus_given(inquiry->settings, ONUS_OPTION_COUNTEREXAMPLE) &&
           (scheme == ONUS__SCHEME__SCHEME_MODULES || scheme == ONUS__SCHEME__SCHEME_ACTIONS ||
            scheme == ONUS__SCHEME__SCHEME_TURNS || scheme == ONUS__SCHEME__SCHEME_PLAYERS);
}

bool onus_begin_inquiry(onus_pool *pool, onus_inquiry *inquiry)
{
    const onus_host_settings *settings = inquiry->settings;
    const Onus__Query *given = inquiry->given;
    Onus__Query *query = &inquiry->common;
    onus__query__init(query);
    query->target = onus_new_message(pool, &onus__state_set__descriptor);
    query->diagram = inquiry->draw ? onus_new_message(pool, &onus__diagram__descriptor) : NULL;
    if (query->target == NULL || (inquiry->draw && query->diagram == NULL))
        return false;
    query->target->text = ONUS_PRISM_LIGHTNING;
    if (!onus_apply_options(pool, settings, query) || !read_properties(pool, inquiry))
        return false;
    if (given != NULL && given->scheme == ONUS__SCHEME__SCHEME_SIGNATURE) {
        query->scheme = given->scheme;
        query->n_scheme_names = given->n_scheme_names;
        query->scheme_names = given->scheme_names;
        query->n_signature = given->n_signature;
        query->signature = given->signature;
    }
    onus_load_options *load = &inquiry->load;
    *load = onus_load_options_of(settings);
    load->properties = &inquiry->properties;
    load->may_stop_early = may_stop_early(inquiry);
    if (inquiry->properties.count > 0) {
        load->constants = inquiry->properties.model_constants;
    } else if (onus_option_behind(settings, "target") == NULL) {
        load->wants_own_properties = true;
        load->own_property = settings->of[ONUS_OPTION_PROPERTY].text;
    } else if (query->objective != ONUS__OBJECTIVE__OBJECTIVE_RECUR) {
        load->target = query->target->text;
    }
    return open_reports(pool, inquiry, &inquiry->properties);
}

Onus__Query onus_trial_query(const onus_inquiry *inquiry)
{
    Onus__Query query = inquiry->common;
    /* These depend on the property, if there is one. */
    if (onus_option_behind(inquiry->settings, "target") == NULL) {
        query.aim = ONUS__AIM__AIM_UNSPECIFIED;
        query.chance = ONUS__CHANCE__CHANCE_UNSPECIFIED;
    }
    return query;
}

/* Explains why there is nothing to ask. */
static bool ask_for_objective(onus_pool *pool, const onus_inquiry *inquiry, const onus_model *model)
{
    enum { MOST_NAMED = 12 };
    if (inquiry->load.own_property != NULL)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "--property %s names a property, but the model has none of its own; give "
                         "their file as --props FILE, or write one out, as in 'Pmax=? [ F x=1 ]'",
                         inquiry->load.own_property);
    onus_text labels = onus_text_open(pool);
    for (uint32_t at = 0; at < model->label_count && at <= MOST_NAMED; at++)
        onus_text_format(&labels, "%s%s", at == 0 ? "; the model has the labels " : ", ",
                         at == MOST_NAMED ? "..." : model->labels[at].name);
    return onus_text_finish(&labels) != NULL &&
           ONUS_FAIL(
               pool->context, ONUS_INVALID,
               "name the bad states with --bad EXPR, or give --reach, --recur or --property%s",
               labels.bytes.items);
}

/* Finds the states of a set that an option has left with only its text. */
static bool fill_set(onus_pool *pool, const onus_inquiry *inquiry, const onus_loaded *loaded,
                     const char *field, const Onus__StateSet *given, Onus__StateSet **set)
{
    if (*set == NULL)
        return true;
    if (given != NULL) {
        (*set)->n_states = given->n_states;
        (*set)->states = given->states;
        return true;
    }
    const onus_option *option = onus_option_behind(inquiry->settings, field);
    if (option == NULL && (inquiry->load.own_property != NULL ||
                           onus_find_label(&loaded->model, (*set)->text) == ONUS_NONE))
        return ask_for_objective(pool, inquiry, &loaded->model);
    const char *what = onus_format(pool, "--%s", option != NULL ? option->name : "bad");
    *set = what == NULL ? NULL
                        : onus_select_states_message(pool, loaded->program, &loaded->model, what,
                                                     (*set)->text);
    return *set != NULL;
}

static bool add_counterexample(onus_pool *pool, onus_inquiry *inquiry, const onus_model *model)
{
    const char *file = inquiry->settings->of[ONUS_OPTION_COUNTEREXAMPLE].text;
    onus_path_file *path = &inquiry->path;
    if (file == NULL || inquiry->common.counterexample != NULL)
        return true;
    Onus__Counterexample *message = onus_new_message(pool, &onus__counterexample__descriptor);
    if (message == NULL || !onus_read_path(pool, file, model, path))
        return false;
    message->n_states = path->state_count;
    message->states = path->states;
    message->n_movers = path->mover_count;
    message->movers = path->movers;
    message->loop_length = path->loop_length;
    inquiry->common.counterexample = message;
    return true;
}

static const char *advice_for(const onus_advice *advice, Onus__Scheme scheme)
{
    switch (scheme) {
    case ONUS__SCHEME__SCHEME_MODULES:
    case ONUS__SCHEME__SCHEME_TURNS:
        return advice->modules;
    case ONUS__SCHEME__SCHEME_VARIABLES:
        return advice->variables;
    case ONUS__SCHEME__SCHEME_PLAYERS:
        return NULL;
    case ONUS__SCHEME__SCHEME_LABELS:
    case ONUS__SCHEME__SCHEME_ANY_LABEL:
        return advice->labels;
    default:
        return advice->actions;
    }
}

/* Gives the query that all properties share what it needs of the model. */
static bool complete_common(onus_pool *pool, onus_pool *scratch, onus_inquiry *inquiry,
                            const onus_loaded *loaded, bool has_properties)
{
    static const Onus__Query nothing = ONUS__QUERY__INIT;
    const Onus__Query *given = inquiry->given != NULL ? inquiry->given : &nothing;
    Onus__Query *query = &inquiry->common;
    query->counterexample = given->counterexample;
    if (has_properties)
        query->target = NULL;
    inquiry->advice = advice_for(&loaded->advice, query->scheme);
    return fill_set(scratch, inquiry, loaded, "target", given->target, &query->target) &&
           fill_set(scratch, inquiry, loaded, "helpers", given->helpers, &query->helpers) &&
           fill_set(scratch, inquiry, loaded, "adversary", given->adversary, &query->adversary) &&
           add_counterexample(pool, inquiry, &loaded->model) &&
           onus_keep_string(pool, &inquiry->advice);
}

/* What the actors must guarantee. Under `E`, a path that reaches its target is a failure. */
static const char *describe_requirement(onus_pool *pool, const Onus__Query *query)
{
    static const char *const relations[] = {NULL, "at least", "more than", "at most", "less than"};
    const Onus__Measure measure = query->property->measure;
    const Onus__Comparison comparison = query->property->comparison;
    const double bound = query->property->bound;
    if (measure == ONUS__MEASURE__MEASURE_SOME_PATH &&
        query->objective == ONUS__OBJECTIVE__OBJECTIVE_REACH)
        return "no path";
    if (comparison == ONUS__COMPARISON__COMPARISON_UNSPECIFIED)
        return "every path";
    const bool never = comparison == ONUS__COMPARISON__COMPARISON_AT_MOST && bound == 0;
    const bool always = comparison == ONUS__COMPARISON__COMPARISON_AT_LEAST && bound == 1 &&
                        measure == ONUS__MEASURE__MEASURE_PROBABILITY;
    const onus_numeral number =
        bound > 0 ? onus_within(bound, bound, DBL_DIG) : onus_shortest(bound);
    return onus_format(pool, "%s %s", never || always ? "exactly" : relations[comparison],
                       number.text);
}

static bool is_yes_or_no(const Onus__Property *property)
{
    return property != NULL && (property->measure < ONUS__MEASURE__MEASURE_PROBABILITY ||
                                property->comparison != ONUS__COMPARISON__COMPARISON_UNSPECIFIED);
}

static bool add_property(onus_pool *pool, onus_pool *scratch, const onus_loaded *loaded,
                         const onus_property *property, bool among_several, Onus__Query *query,
                         onus_report *report)
{
    onus_property_words said = {0};
    if (!onus_lower_property(scratch, property, loaded->program, &loaded->model, query, &said))
        return false;
    /* An automaton alone asks whether all paths are accepted, or else for a probability. */
    if (query->property == NULL && query->chance < ONUS__CHANCE__CHANCE_PROBABILITY &&
        (query->property = onus_new_message(scratch, &onus__property__descriptor)) == NULL)
        return false;
    static const char *const measures[] = {NULL, NULL, "probability", "reward", "time"};
    const char **words = report->question.words;
    words[ONUS_ASKED_MEASURE] = query->property != NULL ? measures[query->property->measure] : NULL;
    if (is_yes_or_no(query->property)) {
        words[ONUS_ASKED_REQUIREMENT] = describe_requirement(pool, query);
        if (words[ONUS_ASKED_REQUIREMENT] == NULL)
            return false;
        if (among_several) /* Then --aim is meant for those that ask for a number. */
            query->aim = ONUS__AIM__AIM_UNSPECIFIED;
    }
    if (query->aim == ONUS__AIM__AIM_UNSPECIFIED) { /* The words are for the property's own aim. */
        words[ONUS_ASKED_OBJECTIVE] = said.objective;
        words[ONUS_ASKED_TARGET] = said.target;
        words[ONUS_ASKED_READING] = said.reading;
    }
    return onus_keep_string(pool, &words[ONUS_ASKED_TARGET]) &&
           onus_keep_string(pool, &words[ONUS_ASKED_READING]) &&
           onus_add_notes(pool, report, said.notes.items, said.notes.count);
}

/* `property` is NULL if the options give the objective. */
static Onus__Query *make_query(onus_pool *pool, onus_pool *scratch, const onus_inquiry *inquiry,
                               const onus_loaded *loaded, const onus_property *property,
                               onus_report *report)
{
    Onus__Query *query = ONUS_NEW(scratch, Onus__Query, 1);
    if (query == NULL)
        return NULL;
    *query = inquiry->common;
    const onus_strings *const notes[] = {&inquiry->notes, &loaded->notes, &inquiry->path.notes};
    for (size_t at = 0; at < ONUS_COUNT_OF(notes); at++)
        if (!onus_add_notes(pool, report, notes[at]->items, notes[at]->count))
            return NULL;
    if (property != NULL &&
        !add_property(pool, scratch, loaded, property, inquiry->reports.count > 1, query, report))
        return NULL;
    return onus_check_query_fits(pool, loaded, query, &report->notes) ? query : NULL;
}

bool onus_pose_inquiry(onus_pool *pool, onus_pool *scratch, onus_inquiry *inquiry,
                       const onus_loaded *loaded, Onus__Request *request)
{
    onus_properties properties =
        inquiry->load.wants_own_properties ? loaded->properties : inquiry->properties;
    if (inquiry->load.wants_own_properties && properties.count > 0 &&
        !onus_pick_property(scratch, inquiry->load.own_property, &properties))
        return false;
    if (loaded->model.player_count > 0 && !onus_given(inquiry->settings, ONUS_OPTION_ACTORS) &&
        inquiry->common.scheme == ONUS__SCHEME__SCHEME_MODULES)
        inquiry->common.scheme = ONUS__SCHEME__SCHEME_PLAYERS;
    onus_source source;
    if (!open_reports(pool, inquiry, &properties) || !onus_keep_source(pool, loaded, &source) ||
        !complete_common(pool, scratch, inquiry, loaded, properties.count > 0))
        return false;
    const size_t count = inquiry->reports.count;
    request->queries = ONUS_NEW(scratch, Onus__Query *, count);
    for (size_t at = 0; request->queries != NULL && at < count; at++) {
        onus_report *report = &inquiry->reports.items[at];
        const onus_property *property = at < properties.count ? &properties.items[at] : NULL;
        report->source = source;
        Onus__Query *query = make_query(pool, scratch, inquiry, loaded, property, report);
        const onus_status status = pool->context->status;
        if (query != NULL)
            request->queries[request->n_queries++] = query;
        else if (count == 1 || (status != ONUS_INVALID && status != ONUS_TOO_LARGE) ||
                 !onus_refuse_report(pool, report))
            return false;
    }
    return request->queries != NULL && onus_add_model(scratch, &loaded->model, request);
}
