/* reports.c: the jobs that ask the plugin, and put its results into words. */
#include "host/bridge/jobs.h"
#include "host/query/source.h"
#include "host/report/page.h"

#include <math.h>
#include <stdio.h>

enum { MOST_ROWS = 30 };

typedef struct word_key {
    char text[32];
} word_key;

static word_key key_of(onus_aspect aspect)
{
    word_key key;
    (void)snprintf(key.text, sizeof key.text, "word:%s", onus_aspect_keys[aspect]);
    return key;
}

/* The question and the notes of a report that was emitted before. */
static bool recall_report(const onus_bridge_job *job, onus_report *report)
{
    *report = (onus_report){0};
    for (onus_aspect aspect = 0; aspect < ONUS_ASPECT_COUNT; aspect++)
        report->question.words[aspect] = onus_argument(job, key_of(aspect).text).bytes;
    for (size_t at = 0; at < job->call->argument_count; at++) {
        const onus_bridge_item *item = &job->call->arguments[at];
        if (strcmp(item->key, "note") == 0 &&
            !ONUS_PUSH(job->pool, &report->notes, (char *)item->bytes))
            return false;
    }
    return true;
}

static bool emit_table(const onus_bridge_job *job, const onus_report *report)
{
    onus_text text = onus_text_open(job->pool);
    onus_write_reports(&text, report, 1, (onus_style){.explain = true, .most_rows = MOST_ROWS});
    onus_emit_text(job, "table", onus_text_finish(&text));
    return !text.failed;
}

static bool emit_answer(const onus_bridge_job *job, const onus_report *report)
{
    const Onus__Result *result = report->result;
    const char *question = onus_describe_question(job->pool, &report->question);
    onus_strings heading = {0};
    onus_strings sentences = {0};
    ProtobufCBinaryData packed;
    if (question == NULL || !onus_pack(job->pool, &result->base, &packed))
        return false;
    job->call->emit("result", packed.data, packed.len);
    onus_emit_text(job, "question", question);
    onus_emit_texts(job, "note", &report->notes);
    if (result->part.len > 0)
        return true;
    if (!onus_describe_heading(job->pool, report, &heading) ||
        !onus_describe_result(job->pool, report, &sentences))
        return false;
    onus_emit_texts(job, "heading", &heading);
    onus_emit_texts(job, "sentence", &sentences);
    for (size_t at = 0; at < result->n_actors && at < MOST_ROWS; at++) {
        const Onus__Actor *actor = result->actors[at];
        const onus_value_cells cells = onus_spell_value(result, actor);
        const bool valued = onus_has_values(result);
        onus_emit_text(job, "fraction", onus_is_legible(actor->exact) ? actor->exact : "");
        onus_emit_text(job, "value", valued ? cells.value.text : onus_answer_word(actor->positive));
        onus_emit_text(job, "range", valued ? cells.range.text : "");
    }
    return emit_table(job, report);
}

static bool emit_report(const onus_bridge_job *job, const onus_report *report)
{
    const char *summary = onus_summarise(job->pool, report);
    onus_emit_text(job, "report", summary);
    for (onus_aspect aspect = 0; aspect < ONUS_ASPECT_COUNT; aspect++)
        onus_emit_text(job, key_of(aspect).text, report->question.words[aspect]);
    onus_emit_text(job, report->status == ONUS_INVALID ? "unsupported" : "stopped",
                   report->refusal);
    return summary != NULL && (report->result == NULL || emit_answer(job, report));
}

/* Packs the model and the queries, and releases the model. */
static bool pack_request(onus_pool *pool, const onus_bridge_job *job, onus_inquiry *inquiry,
                         ProtobufCBinaryData *packed)
{
    ONUS_SCRATCH(scratch, pool->context);
    Onus__Request request = ONUS__REQUEST__INIT;
    onus_loaded loaded;
    const char *constants = inquiry->load.constants;
    if (constants != NULL)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "--const: the property's file declares none of %s; a model gets its own "
                         "from onus.load or onus.build",
                         constants);
    if (!onus_model_argument(&scratch, job, inquiry->load, &loaded) ||
        !onus_pose_inquiry(job->pool, &scratch, inquiry, &loaded, &request))
        return false;
    if (inquiry->reports.count > 1 && onus_argument(job, "several").key == NULL)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "there are %zu properties; pick one by its name or number with "
                         "--property, or call onus.analyze_all",
                         inquiry->reports.count);
    return onus_pack(pool, &request.base, packed);
}

/* The limits are the plugin's alone, since the model has been loaded already. */
static bool add_resources(onus_pool *pool, const onus_bridge_job *job, ProtobufCBinaryData *request)
{
    onus_context *context = pool->context;
    onus_apply_limits(context, &job->settings);
    if (context->memory_limit != SIZE_MAX)
        context->memory_limit += context->memory_used;
    const bool added = onus_add_resources(pool, &job->settings, 1, request);
    context->memory_limit = SIZE_MAX;
    context->deadline = INFINITY;
    return added;
}

static bool ask(const onus_bridge_job *job, onus_inquiry *inquiry)
{
    ONUS_SCRATCH(scratch, job->pool->context);
    ProtobufCBinaryData request = {0};
    if (!pack_request(&scratch, job, inquiry, &request) || !add_resources(&scratch, job, &request))
        return false;
    const Onus__Response *response =
        onus_lend_to_plugin(job->pool, job->call->plugin, request, &scratch);
    return response != NULL && onus_conclude_inquiry(job->pool, inquiry, response);
}

bool onus_bridge_analyze(const onus_bridge_job *job)
{
    onus_inquiry inquiry = {.settings = &job->settings,
                            .given = onus_message_argument(job, "given", &onus__query__descriptor)};
    if (inquiry.given == NULL || !onus_begin_inquiry(job->pool, &inquiry) || !ask(job, &inquiry))
        return false;
    for (size_t at = 0; at < inquiry.reports.count; at++)
        if (!emit_report(job, &inquiry.reports.items[at]))
            return false;
    return true;
}

bool onus_bridge_merge(const onus_bridge_job *job)
{
    const onus_bridge_item request = onus_argument(job, "request");
    const Onus__Response *response =
        onus_call_plugin(job->pool, job->call->plugin,
                         (ProtobufCBinaryData){request.size, (uint8_t *)request.bytes});
    onus_report report;
    return response != NULL && recall_report(job, &report) &&
           onus_take_result(job->pool, response, &report) && emit_report(job, &report);
}

bool onus_bridge_page(const onus_bridge_job *job)
{
    onus_report report;
    onus_loaded loaded = {.source_name = ""};
    if (!recall_report(job, &report) ||
        (onus_argument(job, "model").key != NULL &&
         !onus_model_argument(job->pool, job, (onus_load_options){0}, &loaded)))
        return false;
    report.result = onus_message_argument(job, "result", &onus__result__descriptor);
    if (report.result == NULL || !onus_keep_source(job->pool, &loaded, &report.source))
        return false;
    onus_text page = onus_text_open(job->pool);
    onus_write_page(&page, &report, onus_argument(job, "svg").bytes);
    onus_emit_text(job, "page", onus_text_finish(&page));
    return !page.failed;
}
