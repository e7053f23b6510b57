/* onus analyze. */
#include "host/cli/analysis.h"
#include "host/cli/commands.h"
#include "host/cli/follow_up.h"
#include "host/cli/output.h"
#include "host/cli/part.h"
#include "host/cli/pictures.h"
#include "host/cli/results.h"
#include "host/cli/terminal.h"

/* Settles which part this is, before anything is written under its name. */
static bool name_part(onus_pool *pool, onus_host_settings *settings, onus_shard *shard)
{
    char **output = &settings->of[ONUS_OPTION_OUTPUT].text;
    if (!onus_given(settings, ONUS_OPTION_SHARD))
        return true;
    if (!onus_read_shard(pool->context, settings->of[ONUS_OPTION_SHARD].text, shard))
        return false;
    if (*output == NULL)
        return true;
    if (shard->guessed && !onus_check_earlier_parts(pool->context, *output, *shard))
        return false;
    *output = onus_shard_path(pool, *output, *shard);
    return *output != NULL;
}

/* How many files there will be is known only with the model, but still before the work. */
static bool check_pictures(void *data, onus_pool *pool, const onus_model *model,
                           Onus__Request *request)
{
    (void)model, (void)request;
    const onus_inquiry *inquiry = data;
    return onus_check_pictures(pool->context, inquiry->settings, &inquiry->reports);
}

bool onus_run_analyze(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    onus_context *context = pool->context;
    onus_limit_process(context, settings);
    const double deadline = context->deadline;
    onus_shard shard = {0};
    if (!name_part(pool, settings, &shard) || !onus_check_outputs(context, settings))
        return false;
    onus_inquiry inquiry = {.settings = settings};
    const onus_analysis_job job = {
        .amend = check_pictures,
        .data = &inquiry,
        .plugin = onus_load_plugin(context, settings->of[ONUS_OPTION_PLUGIN].text),
        .render = onus_given(settings, ONUS_OPTION_HTML) || onus_given(settings, ONUS_OPTION_SVG),
    };
    if (job.plugin == NULL || !onus_analyze(pool, &job, &inquiry))
        return false;
    onus_reports *reports = &inquiry.reports;
    if (!onus_add_follow_ups(pool, settings, reports))
        return false;
    *exit = onus_exit_for(reports);
    if (shard.count == 0)
        return onus_print_reports(pool, settings, reports) &&
               onus_write_pictures(pool, settings, reports, deadline);
    onus_text parts = onus_text_open(pool);
    for (size_t at = 0; at < reports->count; at++)
        onus_write_part(&parts, reports, at, shard, onus_given(settings, ONUS_OPTION_STATS));
    return onus_write_text(&parts, onus_output_path(settings));
}
