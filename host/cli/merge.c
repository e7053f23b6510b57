/* onus merge. */
#include "host/cli/analysis.h"
#include "host/cli/commands.h"
#include "host/cli/output.h"
#include "host/cli/part.h"
#include "host/cli/results.h"
#include "host/cli/terminal.h"
#include "host/query/failure.h"

#include <assert.h>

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

static bool refuse_foreign(onus_context *context, const onus_part *part, const onus_part *other,
                           const char *key)
{
    return ONUS_FAIL(context, ONUS_INVALID,
                     "%s: a foreign part, of another run than %s: their \"%s\" differs",
                     part->file_name, other->file_name, key);
}

/* Collects the parts of one property. The report takes its words from the first shard, so that the
 * order of the files does not matter. The plugin makes sure that the numbers belong together. */
static bool gather(onus_pool *pool, const onus_parts *all, size_t property, onus_parts *parts,
                   onus_report *report)
{
    const onus_part *first = NULL;
    for (const onus_part *part = all->items; part < all->items + all->count; part++) {
        if (part->property_count != all->items->property_count)
            return refuse_foreign(pool->context, part, all->items, "property_count");
        if (part->property != property)
            continue;
        if (!ONUS_PUSH(pool, parts, *part))
            return false;
        const onus_aspect aspect =
            onus_difference(&parts->items->report.question, &part->report.question);
        if (aspect != ONUS_ASPECT_COUNT)
            return refuse_foreign(pool->context, part, parts->items, onus_aspect_keys[aspect]);
        /* If one shard has no answer, neither has the whole. */
        const int by_refusal = first == NULL ? 1 : !first->report.refusal - !part->report.refusal;
        if (by_refusal > 0 || (by_refusal == 0 && part->number < first->number))
            first = part;
    }
    if (first == NULL)
        return ONUS_FAIL(pool->context, ONUS_INVALID, "the parts of property %zu are missing",
                         property + 1);
    *report = first->report;
    return true;
}

static bool join(onus_pool *pool, const onus_host_settings *settings, const onus_plugin *plugin,
                 const onus_parts *parts, onus_report *report)
{
    Onus__Request request = ONUS__REQUEST__INIT;
    request.n_parts = parts->count;
    request.parts = ONUS_NEW(pool, ProtobufCBinaryData, parts->count);
    for (size_t at = 0; request.parts != NULL && at < parts->count; at++)
        request.parts[at] = parts->items[at].bytes;
    ProtobufCBinaryData packed;
    if (request.parts == NULL || !onus_pack(pool, &request.base, &packed) ||
        !onus_add_resources(pool, settings, 1, &packed))
        return false;
    const Onus__Response *response = onus_call_plugin(pool, plugin, packed);
    if (response != NULL && onus_take_result(pool, response, report))
        return true;
    const uint32_t at = onus_failed_index(pool->context, "parts[");
    return onus_locate_failure(pool->context,
                               at < parts->count ? parts->items[at].file_name : "parts", NULL);
}

bool onus_run_merge(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    onus_context *context = pool->context;
    onus_limit_process(context, settings);
    const double start = onus_now();
    const onus_plugin *plugin = onus_load_plugin(context, settings->of[ONUS_OPTION_PLUGIN].text);
    onus_parts all = {0};
    if (plugin == NULL || !onus_check_outputs(context, settings) ||
        !read_all(pool, &settings->operands, &all))
        return false;
    assert(all.count > 0);
    const double loaded = onus_now();
    onus_reports reports = {0};
    for (size_t property = 0; property < all.items->property_count; property++) {
        onus_parts parts = {0};
        onus_report report;
        if (!onus_poll(context) || !gather(pool, &all, property, &parts, &report) ||
            (report.refusal == NULL && !join(pool, settings, plugin, &parts, &report)))
            return false;
        report.load_seconds = loaded - start;
        report.compute_seconds = onus_now() - loaded;
        if (!ONUS_PUSH(pool, &reports, report))
            return false;
    }
    *exit = onus_exit_for(&reports);
    return onus_print_reports(pool, settings, &reports);
}
