#include "host/cli/analysis.h"

#include "frontends/formats/files.h"
#include "frontends/formats/path.h"
#include "host/cli/failure.h"
#include "host/cli/query.h"
#include "wire/model_message.h"

/* The share of the time left that the plugin gets if Graphviz is to run after it. */
static const double share_before_rendering = 0.75;

/* What outlasts the model. */
typedef struct run {
    const onus_job *job;
    onus_report *report;
    onus_draft draft;
    onus_path path;
    const char *model_name;
    const char *advice; /* How to get a model that fits the actor scheme, or NULL. */
} run;

bool onus_load_operand(onus_pool *pool, const onus_settings *settings, const char *constants,
                       onus_loaded *loaded)
{
    const onus_load_options options = {
        .constants = constants,
        .max_states = (uint32_t)settings->of[ONUS_OPTION_MAX_STATES].count,
    };
    return onus_load_model(pool, settings->operands.items[0], options, loaded);
}

static bool add_notes(onus_pool *pool, onus_report *report, char *const *notes, size_t count)
{
    for (size_t at = 0; at < count; at++)
        if (!onus_note(pool, &report->notes, "%s", notes[at]))
            return false;
    return true;
}

bool onus_fetch_result(onus_pool *pool, const onus_plugin *plugin, ProtobufCBinaryData request,
                       double start, onus_report *report)
{
    const double loaded = onus_now();
    report->result = onus_call_plugin(pool, plugin, request);
    report->load_seconds = loaded - start;
    report->compute_seconds = onus_now() - loaded;
    return report->result != NULL &&
           add_notes(pool, report, report->result->notes, report->result->n_notes);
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
        source->commands[at] =
            (onus_place){command->module, command->line, command->column, command->end_line};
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

static bool add_counterexample(onus_pool *pool, const onus_model *model, run *run)
{
    const char *file = run->job->settings->of[ONUS_OPTION_COUNTEREXAMPLE].text;
    if (file == NULL)
        return true;
    Onus__Counterexample *message = onus_new_message(pool, &onus__counterexample__descriptor);
    if (message == NULL || !onus_read_path(pool, file, model, &run->path))
        return false;
    message->n_states = run->path.state_count;
    message->states = run->path.states;
    message->n_movers = run->path.mover_count;
    message->movers = run->path.movers;
    run->draft.query.counterexample = message;
    return add_notes(pool, run->report, run->path.notes.items, run->path.notes.count);
}

static bool add_job(onus_pool *pool, const onus_model *model, const onus_job *job,
                    Onus__Query *query)
{
    query->shard_index = job->shard.index;
    query->shard_count = job->shard.count;
    query->explain |= job->explain;
    if (job->draw) {
        query->diagram = onus_new_message(pool, &onus__diagram__descriptor);
        if (query->diagram == NULL)
            return false;
        query->diagram->view = (Onus__View)job->settings->of[ONUS_OPTION_VIEW].count;
        query->diagram->max_nodes = (uint32_t)job->settings->of[ONUS_OPTION_MAX_NODES].count;
    }
    return job->amend == NULL || job->amend(job->data, pool, model, query);
}

/* Packs the model and the query, and releases the model. */
static bool pack_question(onus_pool *pool, onus_pool *request_pool, run *run,
                          ProtobufCBinaryData *packed)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_settings *settings = run->job->settings;
    Onus__Query *query = &run->draft.query;
    onus_loaded loaded;
    if (!onus_load_operand(&scratch, settings, run->draft.constants, &loaded) ||
        !add_notes(pool, run->report, loaded.notes.items, loaded.notes.count) ||
        !onus_select_states(&scratch, settings, &loaded, &run->draft) ||
        !add_counterexample(pool, &loaded.model, run) ||
        !add_job(&scratch, &loaded.model, run->job, query) ||
        !keep_source(pool, &loaded, &run->report->source) ||
        !keep_string(pool, advice_for(&loaded.advice, query->scheme), &run->advice))
        return false;
    Onus__Request request = ONUS__REQUEST__INIT;
    request.n_queries = 1;
    request.queries = &query;
    request.model = onus_model_to_message(&scratch, &loaded.model,
                                          query->chance == ONUS__CHANCE__CHANCE_PROBABILITY);
    return request.model != NULL && onus_pack(request_pool, &request.base, packed);
}

/* Whether the model does not fit the actor scheme, and the plugin has not said what to do. */
static bool wants_advice(const onus_context *context)
{
    return strstr(context->field, ".scheme") != NULL && strstr(context->message, "; ") == NULL;
}

/* The counterexample's file and line, or the model and the option that the field is named after. */
static const char *place_of_failure(onus_pool *pool, const run *run)
{
    const onus_context *context = pool->context;
    if (run->path.file_name != NULL && strstr(context->field, ".counterexample") != NULL) {
        const uint32_t mover = onus_failed_index(context, ".movers[");
        const uint32_t step =
            mover != ONUS_NONE ? mover + 1 : onus_failed_index(context, ".states[");
        return step < run->path.state_count
                   ? onus_format(pool, "%s:%u", run->path.file_name, run->path.lines[step])
                   : run->path.file_name;
    }
    const char *dot = strchr(context->field, '.');
    for (size_t option = 0; dot != NULL && option < ONUS_OPTION_COUNT; option++)
        if (onus_given(run->job->settings, option) &&
            strcmp(dot + 1, onus_options[option].name) == 0)
            return onus_format(pool, "%s: --%s", run->model_name, dot + 1);
    return run->model_name;
}

static bool blame_input(onus_pool *pool, const run *run)
{
    const char *advice = wants_advice(pool->context) ? run->advice : NULL;
    const char *place = place_of_failure(pool, run);
    return place != NULL && onus_locate_failure(pool->context, place, advice);
}

static bool ask(onus_pool *pool, run *run)
{
    ONUS_SCRATCH(request_pool, pool->context);
    const onus_job *job = run->job;
    ProtobufCBinaryData request = {0};
    if (!pack_question(pool, &request_pool, run, &request) ||
        !onus_add_resources(&request_pool, job->settings, job->render ? share_before_rendering : 1,
                            &request))
        return false;
    return onus_fetch_result(pool, job->plugin, request, job->start, run->report) ||
           blame_input(pool, run);
}

static bool answer_unknown(onus_pool *pool, onus_report *report)
{
    onus_context *context = pool->context;
    if (context->status != ONUS_TIME_LIMIT && context->status != ONUS_MEMORY_LIMIT)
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

bool onus_analyze(onus_pool *pool, const onus_job *job, onus_report *report)
{
    *report = (onus_report){0};
    run run = {job, report, .model_name = onus_file_name(pool, job->settings->operands.items[0])};
    if (run.model_name == NULL || !onus_draft_query(pool, job->settings, &run.draft))
        return false;
    report->question = run.draft.question;
    return ask(pool, &run) ||
           (run.draft.query.goal != ONUS__GOAL__GOAL_VALUES && answer_unknown(pool, report));
}
