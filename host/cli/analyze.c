/* onus analyze. */
#include "host/cli/analysis.h"
#include "host/cli/commands.h"
#include "host/cli/follow_up.h"
#include "host/cli/output.h"
#include "host/cli/part.h"
#include "host/cli/pictures.h"
#include "host/cli/terminal.h"

#include <unistd.h>

enum { ROWS_ON_A_TERMINAL = 30 };

static bool has_note(const onus_report *report, const char *note)
{
    for (size_t at = 0; at < report->notes.count; at++)
        if (strcmp(report->notes.items[at], note) == 0)
            return true;
    return false;
}

/* A note that all properties share is printed once, and the others under their property's name. */
static bool print_notes(onus_pool *pool, const onus_reports *reports)
{
    onus_strings notes = {0};
    for (size_t at = 0; at < reports->count; at++) {
        const onus_report *report = &reports->items[at];
        const char *name = report->question.words[ONUS_ASKED_NAME];
        for (size_t place = 0; place < report->notes.count; place++) {
            const char *note = report->notes.items[place];
            size_t sharing = 0;
            while (sharing < reports->count && has_note(&reports->items[sharing], note))
                sharing++;
            const bool shared = sharing == reports->count;
            if ((!shared || at == 0) &&
                !onus_note(pool, &notes, "%s%s%s", shared ? "" : name, shared ? "" : ": ", note))
                return false;
        }
        if (report->refusal != NULL && !onus_note(pool, &notes, "%s is %s: %s", name,
                                                  onus_status_word(report), report->refusal))
            return false;
    }
    onus_print_notes(&notes);
    return true;
}

onus_exit onus_exit_for(const onus_reports *reports)
{
    static const onus_exit by_answer[] = {ONUS_EXIT_DONE, ONUS_EXIT_DONE, ONUS_EXIT_NO,
                                          ONUS_EXIT_LIMIT};
    onus_exit exit = ONUS_EXIT_DONE;
    size_t unsupported = 0;
    for (const onus_report *report = reports->items; report < reports->items + reports->count;
         report++) {
        if (report->result != NULL && by_answer[report->result->answer] > exit)
            exit = by_answer[report->result->answer];
        if (report->result == NULL && report->status != ONUS_INVALID)
            exit = ONUS_EXIT_LIMIT;
        unsupported += report->status == ONUS_INVALID;
    }
    return unsupported == reports->count ? ONUS_EXIT_BAD_INPUT : exit;
}

bool onus_print_reports(onus_pool *pool, const onus_host_settings *settings,
                        const onus_reports *reports)
{
    if (!print_notes(pool, reports))
        return false;
    if (!onus_result_is_wanted(settings))
        return true;
    const char *path = onus_output_path(settings);
    const bool on_terminal = onus_is_standard_output(path) && isatty(STDOUT_FILENO);
    onus_style style = {
        .format = (onus_format_id)settings->of[ONUS_OPTION_FORMAT].count,
        .on_terminal = on_terminal,
        .colour = on_terminal && onus_wants_colour(STDOUT_FILENO),
        .stats = onus_given(settings, ONUS_OPTION_STATS),
        .explain = onus_given(settings, ONUS_OPTION_EXPLAIN) ||
                   reports->items[0].question.words[ONUS_ASKED_GOAL] != NULL,
        .most_rows = settings->of[ONUS_OPTION_TOP].count,
    };
    if (on_terminal && !onus_given(settings, ONUS_OPTION_TOP))
        style.most_rows = ROWS_ON_A_TERMINAL;
    onus_text text = onus_text_open(pool);
    onus_write_reports(&text, reports->items, reports->count, style);
    return onus_write_text(&text, path);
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
    onus_apply_limits(context, settings);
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
