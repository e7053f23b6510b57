#include "host/cli/results.h"

#include "host/cli/output.h"
#include "host/cli/terminal.h"

#include <unistd.h>

enum { ROWS_ON_A_TERMINAL = 30 };

static bool mentions(const onus_report *report, const char *message)
{
    for (size_t at = 0; at < report->notes.count; at++)
        if (strcmp(report->notes.items[at], message) == 0)
            return true;
    return report->refusal != NULL && strcmp(report->refusal, message) == 0;
}

/* Adds a note or the refusal of the report `at`, unless an earlier one has the same. It goes under
 * the names of the properties that share it, or under none if it is a note on all. */
static bool add_message(onus_pool *pool, const onus_reports *reports, size_t at,
                        const char *message, onus_strings *notes)
{
    const onus_report *report = &reports->items[at];
    onus_text line = onus_text_open(pool);
    size_t sharing = 0;
    for (size_t other = 0; other < reports->count; other++) {
        const char *name = reports->items[other].question.words[ONUS_ASKED_NAME];
        if (!mentions(&reports->items[other], message))
            continue;
        if (other < at)
            return true;
        onus_text_format(&line, "%s%s", sharing++ > 0 ? ", " : "", name != NULL ? name : "");
    }
    if (message == report->refusal)
        onus_text_format(&line, " %s %s", sharing > 1 ? "are" : "is", onus_status_word(report));
    else if (sharing == reports->count)
        return onus_note(pool, notes, "%s", message);
    onus_text_format(&line, ": %s", message);
    return onus_text_finish(&line) != NULL && ONUS_PUSH(pool, notes, line.bytes.items);
}

static bool print_notes(onus_pool *pool, const onus_reports *reports)
{
    onus_strings notes = {0};
    for (size_t at = 0; at < reports->count; at++) {
        const onus_report *report = &reports->items[at];
        for (size_t place = 0; place < report->notes.count; place++)
            if (!add_message(pool, reports, at, report->notes.items[place], &notes))
                return false;
        if (report->refusal != NULL && !add_message(pool, reports, at, report->refusal, &notes))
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
