/* onus analyze. */
#include "host/cli/analysis.h"
#include "host/cli/commands.h"
#include "host/cli/graphviz.h"
#include "host/cli/output.h"
#include "host/cli/part.h"
#include "host/cli/terminal.h"
#include "host/query/failure.h"
#include "host/report/page.h"

#include <math.h>
#include <unistd.h>

enum { ROWS_ON_A_TERMINAL = 30 };

bool onus_print_report(onus_pool *pool, const onus_host_settings *settings,
                       const onus_report *report)
{
    const char *path = onus_output_path(settings);
    const bool on_terminal = onus_is_standard_output(path) && isatty(STDOUT_FILENO);
    onus_style style = {
        .format = (onus_format_id)settings->of[ONUS_OPTION_FORMAT].count,
        .on_terminal = on_terminal,
        .colour = on_terminal && onus_wants_colour(STDOUT_FILENO),
        .stats = onus_given(settings, ONUS_OPTION_STATS),
        .explain = onus_given(settings, ONUS_OPTION_EXPLAIN) ||
                   report->question.words[ONUS_ASKED_GOAL] != NULL,
        .most_rows = settings->of[ONUS_OPTION_TOP].count,
    };
    if (on_terminal && !onus_given(settings, ONUS_OPTION_TOP))
        style.most_rows = ROWS_ON_A_TERMINAL;
    onus_text text = onus_text_open(pool);
    onus_write_reports(&text, report, 1, style);
    return onus_write_text(&text, path);
}

/* A page is of use without its diagram, too. */
static bool write_page(onus_pool *pool, const char *path, const onus_report *report,
                       const char *svg)
{
    if (svg == NULL) {
        onus_strings notes = {0};
        const char *why = onus_take_failure(pool);
        if (why == NULL || !onus_note(pool, &notes, "the page has no diagram: %s", why))
            return false;
        onus_print_notes(&notes);
    }
    onus_text page = onus_text_open(pool);
    onus_write_page(&page, report, svg);
    return onus_write_text(&page, path);
}

static bool write_pictures(onus_pool *pool, const onus_host_settings *settings,
                           const onus_report *report, double deadline)
{
    onus_context *context = pool->context;
    const char *dot_path = settings->of[ONUS_OPTION_DOT].text;
    const char *svg_path = settings->of[ONUS_OPTION_SVG].text;
    const char *page_path = settings->of[ONUS_OPTION_HTML].text;
    const char *dot = report->result->dot;
    if (dot_path != NULL && !onus_write_file(context, dot_path, dot, strlen(dot)))
        return false;
    context->deadline = deadline;
    const char *svg = svg_path != NULL || page_path != NULL ? onus_render_svg(pool, dot) : NULL;
    context->deadline = INFINITY;
    if (svg_path != NULL && (svg == NULL || !onus_write_file(context, svg_path, svg, strlen(svg))))
        return false;
    return page_path == NULL || write_page(pool, page_path, report, svg);
}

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

bool onus_run_analyze(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    onus_context *context = pool->context;
    onus_apply_limits(context, settings);
    const double deadline = context->deadline;
    onus_shard shard = {0};
    if (!name_part(pool, settings, &shard) || !onus_check_outputs(context, settings))
        return false;
    const onus_job job = {
        .plugin = onus_load_plugin(context, settings->of[ONUS_OPTION_PLUGIN].text),
        .render = onus_given(settings, ONUS_OPTION_HTML) || onus_given(settings, ONUS_OPTION_SVG),
    };
    onus_inquiry inquiry = {.settings = settings};
    if (job.plugin == NULL || !onus_analyze(pool, &job, &inquiry))
        return false;
    const onus_report *report = &inquiry.reports.items[0];
    if (shard.count > 0) {
        onus_text part = onus_text_open(pool);
        onus_write_part(&part, report, shard, onus_given(settings, ONUS_OPTION_STATS));
        return onus_write_text(&part, onus_output_path(settings));
    }
    onus_print_notes(&report->notes);
    if (report->result->answer == ONUS__ANSWER__ANSWER_NO)
        *exit = ONUS_EXIT_NO;
    if (report->result->answer == ONUS__ANSWER__ANSWER_UNKNOWN)
        *exit = ONUS_EXIT_LIMIT;
    return (!onus_result_is_wanted(settings) || onus_print_report(pool, settings, report)) &&
           write_pictures(pool, settings, report, deadline);
}
