/* onus merge. */
#include "host/cli/analysis.h"
#include "host/cli/commands.h"
#include "host/cli/output.h"
#include "host/cli/part.h"
#include "host/cli/terminal.h"
#include "host/query/failure.h"

static bool read_all(onus_pool *pool, const onus_strings *paths, onus_parts *parts)
{
    for (size_t at = 0; at < paths->count; at++) {
        onus_file file;
        if (!onus_read_text(pool, paths->items[at], &file) || !onus_read_parts(pool, &file, parts))
            return false;
        onus_release(pool, file.bytes);
    }
    return true;
}

/* The report takes its words from the first shard, so that the order of the files does not
 * matter. The plugin makes sure that the numbers belong together. */
static bool agree_on_question(onus_pool *pool, const onus_parts *parts, onus_report *report)
{
    const onus_part *first = NULL;
    for (size_t at = 0; at < parts->count; at++) {
        const onus_part *part = &parts->items[at];
        const onus_aspect aspect = onus_difference(&parts->items[0].question, &part->question);
        if (aspect != ONUS_ASPECT_COUNT)
            return ONUS_FAIL(pool->context, ONUS_INVALID,
                             "%s: a foreign part, of another run than %s: their \"%s\" differs",
                             part->file_name, parts->items[0].file_name, onus_aspect_keys[aspect]);
        if (first == NULL || part->number < first->number) {
            first = part;
            report->question = part->question;
            report->notes = part->notes;
        }
    }
    return true;
}

static bool pack_parts(onus_pool *pool, const onus_parts *parts, ProtobufCBinaryData *packed)
{
    Onus__Request request = ONUS__REQUEST__INIT;
    request.n_parts = parts->count;
    request.parts = ONUS_NEW(pool, ProtobufCBinaryData, parts->count);
    for (size_t at = 0; request.parts != NULL && at < parts->count; at++)
        request.parts[at] = parts->items[at].bytes;
    return request.parts != NULL && onus_pack(pool, &request.base, packed);
}

bool onus_run_merge(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    (void)exit;
    onus_context *context = pool->context;
    onus_apply_limits(context, settings);
    const double start = onus_now();
    const onus_plugin *plugin = onus_load_plugin(context, settings->of[ONUS_OPTION_PLUGIN].text);
    onus_parts parts = {0};
    onus_report report = {0};
    ProtobufCBinaryData request = {0};
    if (plugin == NULL || !onus_check_outputs(context, settings) ||
        !read_all(pool, &settings->operands, &parts) || !agree_on_question(pool, &parts, &report) ||
        !pack_parts(pool, &parts, &request) || !onus_add_resources(pool, settings, 1, &request))
        return false;
    report.load_seconds = onus_now() - start;
    const Onus__Response *response = onus_call_plugin(pool, plugin, request);
    report.compute_seconds = onus_now() - start - report.load_seconds;
    if (response == NULL || !onus_take_result(pool, response, &report)) {
        const uint32_t at = onus_failed_index(context, "parts[");
        return onus_locate_failure(context, at < parts.count ? parts.items[at].file_name : "parts",
                                   NULL);
    }
    onus_print_notes(&report.notes);
    return onus_print_report(pool, settings, &report);
}
