#include "host/query/inquiry.h"

#include "frontends/formats/files.h"
#include "host/query/failure.h"
#include "wire/model_message.h"

#include <math.h>

static bool read_property(onus_pool *pool, onus_inquiry *inquiry, const char **reading)
{
    const onus_host_settings *settings = inquiry->settings;
    char *given = settings->of[ONUS_OPTION_PROPERTY].text;
    const char *path = settings->of[ONUS_OPTION_PROPS].text;
    if (path == NULL && strchr(given, '[') == NULL &&
        (strstr(given, ".props") || strstr(given, ".pctl")))
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "a file of properties is given as --props FILE --property NAME");
    onus_file file = {.name = "--property", .bytes = given, .size = path ? 0 : strlen(given)};
    onus_prism_property property;
    if ((path != NULL && !onus_read_text(pool, path, &file)) ||
        !onus_prism_read_property(pool, file.name, file.bytes, file.size, path ? given : NULL,
                                  inquiry->load.constants, &property))
        return false;
    Onus__Query *query = &inquiry->common;
    if (property.probabilistic && onus_given(settings, ONUS_OPTION_CHANCE) &&
        query->chance != ONUS__CHANCE__CHANCE_PROBABILITY)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "--chance %s does not go with a property that asks for a probability",
                         settings->of[ONUS_OPTION_CHANCE].text);
    if (property.probabilistic)
        query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    query->objective = (Onus__Objective)property.objective;
    query->target->text = property.target;
    inquiry->load.constants = property.model_constants;
    *reading = property.reading;
    return true;
}

bool onus_begin_inquiry(onus_pool *pool, onus_inquiry *inquiry)
{
    const onus_host_settings *settings = inquiry->settings;
    const Onus__Query *given = inquiry->given;
    Onus__Query *query = &inquiry->common;
    onus__query__init(query);
    inquiry->load = onus_load_options_of(settings);
    query->target = onus_new_message(pool, &onus__state_set__descriptor);
    query->diagram = inquiry->draw ? onus_new_message(pool, &onus__diagram__descriptor) : NULL;
    if (query->target == NULL || (inquiry->draw && query->diagram == NULL))
        return false;
    query->target->text = ONUS_PRISM_LIGHTNING;
    const char *reading = NULL;
    const bool has_property =
        onus_given(settings, ONUS_OPTION_PROPERTY) || onus_given(settings, ONUS_OPTION_PROPS);
    if (!onus_apply_options(pool, settings, query) ||
        (has_property && !read_property(pool, inquiry, &reading)))
        return false;
    if (given != NULL && given->scheme == ONUS__SCHEME__SCHEME_SIGNATURE) {
        query->scheme = given->scheme;
        query->n_scheme_names = given->n_scheme_names;
        query->scheme_names = given->scheme_names;
        query->n_signature = given->n_signature;
        query->signature = given->signature;
    }
    onus_report report = {.question = onus_put_in_words(settings, query)};
    report.question.words[ONUS_ASKED_READING] = reading;
    return ONUS_PUSH(pool, &inquiry->reports, report);
}

static bool add_notes(onus_pool *pool, onus_report *report, char *const *notes, size_t count)
{
    for (size_t at = 0; at < count; at++)
        if (!onus_note(pool, &report->notes, "%s", notes[at]))
            return false;
    return true;
}

static bool keep_string(onus_pool *pool, const char *string, const char **kept)
{
    *kept = string == NULL ? NULL : onus_copy_string(pool, string, strlen(string));
    return string == NULL || *kept != NULL;
}

static bool keep_source(onus_pool *pool, const onus_loaded *loaded, onus_source *source)
{
    const onus_model *model = &loaded->model;
    source->commands = ONUS_NEW(pool, onus_place, model->command_count);
    onus_strings modules = {0};
    if (source->commands == NULL)
        return false;
    for (uint32_t at = 0; at < model->module_count; at++)
        if (!onus_note(pool, &modules, "%s", model->modules[at]))
            return false;
    for (uint32_t at = 0; at < model->command_count; at++) {
        const onus_command *command = &model->commands[at];
        source->commands[at] = (onus_place){command->module,
                                            command->line,
                                            command->column,
                                            command->end_line,
                                            onus_format(pool, "%s", command->action),
                                            onus_format(pool, "%s", command->text)};
        if (source->commands[at].action == NULL || source->commands[at].text == NULL)
            return false;
    }
    source->modules = modules.items;
    source->module_count = model->module_count;
    source->command_count = model->command_count;
    return keep_string(pool, loaded->source_name, &source->name) &&
           keep_string(pool, loaded->source_text, &source->text);
}

static const char *advice_for(const onus_advice *advice, Onus__Scheme scheme)
{
    switch (scheme) {
    case ONUS__SCHEME__SCHEME_MODULES:
        return advice->modules;
    case ONUS__SCHEME__SCHEME_VARIABLES:
        return advice->variables;
    case ONUS__SCHEME__SCHEME_LABELS:
        return advice->labels;
    default:
        return advice->actions;
    }
}

static bool ask_for_objective(onus_pool *pool, const onus_model *model)
{
    enum { MOST_NAMED = 12 };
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

static bool add_sets(onus_pool *pool, onus_inquiry *inquiry, const onus_loaded *loaded)
{
    static const Onus__Query nothing = ONUS__QUERY__INIT;
    static const char *const fields[] = {"target", "helpers", "adversary"};
    const Onus__Query *given = inquiry->given != NULL ? inquiry->given : &nothing;
    Onus__Query *query = &inquiry->common;
    Onus__StateSet *const sets[] = {query->target, query->helpers, query->adversary};
    Onus__StateSet *const givens[] = {given->target, given->helpers, given->adversary};
    query->counterexample = given->counterexample;
    for (size_t at = 0; at < ONUS_COUNT_OF(sets); at++) {
        const onus_option *option = onus_option_behind(inquiry->settings, fields[at]);
        if (sets[at] == NULL)
            continue;
        if (option == NULL && strcmp(sets[at]->text, ONUS_PRISM_LIGHTNING) == 0 &&
            onus_find_label(&loaded->model, ONUS_PRISM_LIGHTNING) == ONUS_NONE)
            return ask_for_objective(pool, &loaded->model);
        if (givens[at] != NULL) {
            sets[at]->n_states = givens[at]->n_states;
            sets[at]->states = givens[at]->states;
        } else if (!onus_select_states(pool, loaded, option, sets[at])) {
            return false;
        }
    }
    return true;
}

static bool add_counterexample(onus_pool *pool, onus_inquiry *inquiry, const onus_model *model)
{
    const char *file = inquiry->settings->of[ONUS_OPTION_COUNTEREXAMPLE].text;
    onus_path *path = &inquiry->path;
    if (file == NULL || inquiry->common.counterexample != NULL)
        return true;
    Onus__Counterexample *message = onus_new_message(pool, &onus__counterexample__descriptor);
    if (message == NULL || !onus_read_path(pool, file, model, path))
        return false;
    message->n_states = path->state_count;
    message->states = path->states;
    message->n_movers = path->mover_count;
    message->movers = path->movers;
    inquiry->common.counterexample = message;
    return true;
}

bool onus_pose_inquiry(onus_pool *pool, onus_pool *scratch, onus_inquiry *inquiry,
                       const onus_loaded *loaded, Onus__Request *request)
{
    Onus__Query *query = &inquiry->common;
    onus_report *report = &inquiry->reports.items[0];
    if (!add_sets(scratch, inquiry, loaded) || !add_counterexample(pool, inquiry, &loaded->model) ||
        !add_notes(pool, report, loaded->notes.items, loaded->notes.count) ||
        !add_notes(pool, report, inquiry->path.notes.items, inquiry->path.notes.count) ||
        !keep_source(pool, loaded, &report->source) ||
        !keep_string(pool, advice_for(&loaded->advice, query->scheme), &inquiry->advice))
        return false;
    request->queries = ONUS_NEW(scratch, Onus__Query *, 1);
    if (request->queries == NULL)
        return false;
    request->queries[request->n_queries++] = query;
    request->model = onus_model_to_message(scratch, &loaded->model,
                                           query->chance == ONUS__CHANCE__CHANCE_PROBABILITY);
    return request->model != NULL;
}

/* What is left is known only once the model is packed and released. Protobuf reads two messages
 * in a row as one. */
bool onus_add_resources(onus_pool *pool, const onus_host_settings *settings, double share,
                        ProtobufCBinaryData *request)
{
    const onus_context *context = pool->context;
    Onus__Resources resources = ONUS__RESOURCES__INIT;
    resources.threads = context->threads;
    resources.kernel = (Onus__Kernel)settings->of[ONUS_OPTION_KERNEL].count;
    /* To the plugin 0 means no limit, so what is used up becomes the least there is. */
    if (isfinite(context->deadline))
        resources.time_limit = fmax((context->deadline - onus_now()) * share, 1e-9);
    const size_t used = context->memory_used;
    if (context->memory_limit != SIZE_MAX)
        resources.memory_limit = context->memory_limit > used ? context->memory_limit - used : 1;

    Onus__Request rest = ONUS__REQUEST__INIT;
    rest.resources = &resources;
    uint8_t *bytes =
        onus_resize(pool, request->data, request->len + onus__request__get_packed_size(&rest), 1);
    if (bytes == NULL)
        return false;
    request->data = bytes;
    request->len += onus__request__pack(&rest, bytes + request->len);
    return true;
}

bool onus_take_result(onus_pool *pool, const Onus__Response *response, onus_report *report)
{
    if (response->status == ONUS__STATUS__STATUS_OK && response->n_results == 0)
        return ONUS_OUT_OF_MEMORY(pool->context); /* Not even the failure could be packed. */
    if (response->status == ONUS__STATUS__STATUS_OK) {
        report->result = response->results[0];
        return add_notes(pool, report, report->result->notes, report->result->n_notes);
    }
    /* Users have not met the request's fields. */
    const char *rest = response->message;
    const size_t length = strlen(response->field);
    if (length > 0 && strncmp(rest, response->field, length) == 0)
        rest += length + (strncmp(rest + length, ": ", 2) == 0 ? 2 : 0);
    onus_record_failure(pool->context, (onus_status)response->status, response->field, "%s%s",
                        *rest == ' ' ? "this" : "", rest);
    return false;
}

/* Puts the counterexample's file and line before the message, or the model and the option. */
static bool blame_input(onus_pool *pool, const onus_inquiry *inquiry)
{
    onus_context *context = pool->context;
    const onus_path *path = &inquiry->path;
    const char *field = strstr(context->field, "].");
    if (path->file_name != NULL && strstr(context->field, ".counterexample") != NULL) {
        const uint32_t mover = onus_failed_index(context, ".movers[");
        const uint32_t step =
            mover != ONUS_NONE ? mover + 1 : onus_failed_index(context, ".states[");
        const char *place = step < path->state_count
                                ? onus_format(pool, "%s:%u", path->file_name, path->lines[step])
                                : path->file_name;
        return place != NULL && onus_locate_failure(context, place, NULL);
    }
    /* The plugin may have said already what to do. */
    const bool wants_advice = strstr(context->field, ".scheme") && !strstr(context->message, "; ");
    const onus_option *option = field ? onus_option_behind(inquiry->settings, field + 2) : NULL;
    const char *name = option ? onus_format(pool, "--%s", option->name) : NULL;
    onus_locate_failure(context, name, wants_advice ? inquiry->advice : NULL);
    return onus_locate_failure(context, inquiry->model_name, NULL);
}

bool onus_conclude_inquiry(onus_pool *pool, onus_inquiry *inquiry, const Onus__Response *response)
{
    return onus_take_result(pool, response, &inquiry->reports.items[0]) ||
           blame_input(pool, inquiry);
}

bool onus_answer_unknown(onus_pool *pool, onus_inquiry *inquiry)
{
    onus_context *context = pool->context;
    onus_report *report = &inquiry->reports.items[0];
    if (inquiry->common.goal == ONUS__GOAL__GOAL_VALUES ||
        (context->status != ONUS_TIME_LIMIT && context->status != ONUS_MEMORY_LIMIT))
        return false;
    char *why = onus_take_failure(pool);
    Onus__Result *result = onus_new_message(pool, &onus__result__descriptor);
    if (why == NULL || result == NULL || !ONUS_PUSH(pool, &report->notes, why))
        return false;
    onus_enter_overtime(context);
    result->engine = ONUS__ENGINE__ENGINE_SEARCH;
    result->accuracy = ONUS__ACCURACY__ACCURACY_NO_VALUES;
    result->answer = ONUS__ANSWER__ANSWER_UNKNOWN;
    report->result = result;
    return true;
}
