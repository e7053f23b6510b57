/* onus record and onus check. */
#include "base/spelling.h"
#include "host/cli/analysis.h"
#include "host/cli/commands.h"
#include "host/cli/output.h"
#include "host/cli/terminal.h"
#include "host/nightly/compare.h"
#include "host/nightly/names.h"
#include "host/query/failure.h"

#include <errno.h>
#include <math.h>
#include <strings.h>
#include <unistd.h>

typedef struct night {
    onus_pool *pool;
    const onus_host_settings *settings;
    const onus_plugin *plugin;
    onus_suite suite;
    const char *baselines, *reports; /* Folders. */
    const char *junit, *markdown;    /* NULL when recording. */
    onus_strings inputs;             /* What no report may replace. */
    onus_outcomes outcomes;
} night;

/* One check's run. */
typedef struct trial {
    onus_pool *pool; /* For all but the outcome, which lives in the night's. */
    const night *night;
    const onus_check *check;
    onus_snapshot before, after;
    onus_report report;
} trial;

static char *baseline_path(onus_pool *pool, const night *night, const onus_check *check)
{
    return onus_format(pool, "%s/%s.json", night->baselines, check->stem);
}

static bool load_baseline(trial *trial)
{
    const char *path = baseline_path(trial->pool, trial->night, trial->check);
    if (path != NULL && access(path, F_OK) != 0 && errno == ENOENT)
        return ONUS_FAIL(trial->pool->context, ONUS_INVALID,
                         "there is no baseline %s; 'onus record' writes it", path);
    onus_file file;
    return path != NULL && onus_read_text(trial->pool, path, &file) &&
           onus_read_baseline(trial->pool, &file, &trial->before);
}

/* Takes what is needed of the model while it is there. */
static bool amend_query(void *data, onus_pool *pool, const onus_model *model,
                        Onus__Request *request)
{
    trial *trial = data;
    Onus__Diagram *diagram = request->queries[0]->diagram;
    if (diagram != NULL) {
        diagram->show_change = true;
        diagram->n_earlier = trial->before.standings.count;
        diagram->earlier =
            onus_new_messages(pool, &onus__earlier_value__descriptor, diagram->n_earlier);
        if (diagram->earlier == NULL)
            return false;
        for (size_t at = 0; at < diagram->n_earlier; at++) {
            const onus_standing *standing = &trial->before.standings.items[at];
            diagram->earlier[at]->value = standing->amount.value;
            diagram->earlier[at]->name =
                onus_reorder_actor(pool, standing->name, standing->kind, model);
            if (diagram->earlier[at]->name == NULL)
                return false;
        }
    }
    return onus_print_modules(trial->pool, model, &trial->after.modules);
}

static bool compute(trial *trial)
{
    onus_context *context = trial->pool->context;
    onus_host_settings settings = trial->check->settings;
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (onus_takes(ONUS_SUITE_ENTRY, option) && !onus_given(&settings, option))
            settings.of[option] = trial->night->settings->of[option];
    const uint32_t threads = context->threads;
    onus_apply_limits(context, &settings);
    const onus_job job = {.plugin = trial->night->plugin, .amend = amend_query, .data = trial};
    onus_inquiry inquiry = {&settings, .draw = trial->night->settings->verb == ONUS_CHECK};
    const bool analysed = onus_analyze(trial->pool, &job, &inquiry);
    if (analysed)
        trial->report = inquiry.reports.items[0];
    /* The limits were those of this analysis alone. */
    context->deadline = INFINITY;
    context->memory_limit = SIZE_MAX;
    context->threads = threads;
    return analysed && onus_take_snapshot(trial->pool, &trial->report, &trial->after);
}

/* Comparing the result with itself finds the rules that it breaks already. */
static bool record(trial *trial, onus_outcome *outcome)
{
    const night *night = trial->night;
    const onus_nights nights = {trial->check, &trial->after, &trial->after, &trial->report.source};
    if (!compute(trial) || !onus_compare_nights(night->pool, &nights, outcome))
        return false;
    for (size_t at = 0; at < trial->report.notes.count; at++)
        if (!onus_note(night->pool, &outcome->hints, "Note: %s", trial->report.notes.items[at]))
            return false;
    outcome->fate = ONUS_RECORDED;
    outcome->file = baseline_path(night->pool, night, trial->check);
    onus_text text = onus_text_open(trial->pool);
    onus_write_baseline(&text, &trial->after);
    return outcome->file != NULL && onus_make_folder(trial->pool->context, night->baselines) &&
           onus_check_output(trial->pool->context, outcome->file, &night->inputs) &&
           onus_write_text(&text, outcome->file);
}

/* Where the check's diagram goes, if it may; otherwise NULL. */
static char *diagram_path(const night *night, const onus_check *check)
{
    char *path = onus_format(night->pool, "%s/%s.dot", night->reports, check->stem);
    return path != NULL && onus_check_output(night->pool->context, path, &night->inputs) ? path
                                                                                         : NULL;
}

static bool verify(trial *trial, onus_outcome *outcome)
{
    const char *path = diagram_path(trial->night, trial->check);
    if (path == NULL)
        return false;
    const onus_nights nights = {trial->check, &trial->before, &trial->after, &trial->report.source};
    const bool compared = load_baseline(trial) && compute(trial) &&
                          onus_compare_nights(trial->night->pool, &nights, outcome);
    if (!compared || outcome->findings.count == 0) {
        (void)unlink(path); /* That of an earlier night would mislead. */
        return compared;
    }
    outcome->fate = ONUS_REGRESSED;
    outcome->file = path;
    const char *dot = trial->report.result->dot;
    return onus_write_file(trial->pool->context, path, dot, strlen(dot));
}

static bool try_check(const night *night, const onus_check *check, onus_outcome *outcome)
{
    ONUS_SCRATCH(scratch, night->pool->context);
    if (check->fault != NULL)
        return ONUS_FAIL(scratch.context, ONUS_INVALID, "%s", check->fault);
    trial trial = {.pool = &scratch, .night = night, .check = check};
    return night->settings->verb == ONUS_RECORD ? record(&trial, outcome) : verify(&trial, outcome);
}

static bool prints_table(const onus_host_settings *settings)
{
    return settings->of[ONUS_OPTION_FORMAT].count == ONUS_TABLE && onus_result_is_wanted(settings);
}

/* Whatever goes wrong in a check is its outcome, but for cancelling. */
static bool run_check(night *night, const onus_check *check)
{
    onus_pool *pool = night->pool;
    const double start = onus_now();
    onus_outcome outcome = {.name = check->name};
    if (!try_check(night, check, &outcome)) {
        const onus_fate fate = pool->context->status == ONUS_INVALID ? ONUS_BROKEN : ONUS_STOPPED;
        outcome = (onus_outcome){check->name, fate, .error = onus_take_failure(pool)};
        if (outcome.error == NULL)
            return false;
    }
    outcome.seconds = onus_now() - start;
    onus_text text = onus_text_open(pool);
    if (prints_table(night->settings))
        onus_write_outcome(&text, &outcome, onus_wants_colour(STDOUT_FILENO));
    if (!ONUS_PUSH(pool, &night->outcomes.list, outcome) || !onus_write_text(&text, "-"))
        return false;
    if (outcome.error != NULL)
        onus_print_error(outcome.error);
    return true;
}

static const char *given_or(onus_pool *pool, const onus_host_settings *settings,
                            onus_option_id option, const char *start, const char *end)
{
    if (onus_given(settings, option))
        return settings->of[option].text;
    return start == NULL ? NULL : onus_format(pool, "%s%s", start, end);
}

static bool plan_files(night *night)
{
    onus_pool *pool = night->pool;
    const onus_host_settings *settings = night->settings;
    const char *path = settings->operands.items[0];
    const char *dot = strrchr(path + onus_folder_length(path), '.');
    const bool has_extension = dot != NULL && strcasecmp(dot, ".json") == 0;
    const char *stem =
        onus_copy_string(pool, path, has_extension ? (size_t)(dot - path) : strlen(path));
    night->baselines = stem == NULL ? NULL : onus_format(pool, "%s.baselines", stem);
    if (night->baselines == NULL || !onus_list_inputs(pool, settings, &night->inputs))
        return false;
    for (size_t at = 0; at < night->suite.count; at++) {
        const onus_check *check = &night->suite.items[at];
        if (!onus_list_inputs(pool, &check->settings, &night->inputs))
            return false;
        if (settings->verb == ONUS_RECORD || check->stem == NULL)
            continue;
        char *baseline = baseline_path(pool, night, check);
        if (baseline == NULL || !ONUS_PUSH(pool, &night->inputs, baseline))
            return false;
    }
    if (settings->verb == ONUS_RECORD)
        return true;
    night->reports = given_or(pool, settings, ONUS_OPTION_REPORT, stem, ".report");
    night->junit = given_or(pool, settings, ONUS_OPTION_JUNIT, night->reports, "/junit.xml");
    night->markdown = given_or(pool, settings, ONUS_OPTION_MARKDOWN, night->reports, "/summary.md");
    return night->reports != NULL && night->junit != NULL && night->markdown != NULL &&
           onus_make_folder(pool->context, night->reports) &&
           onus_check_outputs(pool->context, settings) &&
           onus_check_output(pool->context, night->junit, &night->inputs) &&
           onus_check_output(pool->context, night->markdown, &night->inputs);
}

static bool open_suite(night *night)
{
    onus_pool *pool = night->pool;
    const char *path = night->settings->operands.items[0];
    if (strcmp(path, "-") == 0)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "a suite must be a file, since its baselines lie beside it");
    onus_file file;
    if (!onus_read_text(pool, path, &file) || !onus_read_suite(pool, path, &file, &night->suite))
        return false;
    night->outcomes.suite_name = file.name + onus_folder_length(file.name);
    return plan_files(night);
}

static bool run_checks(night *night)
{
    const char *only = night->settings->of[ONUS_OPTION_ONLY].text;
    onus_spelling spelling = {.typo = only};
    for (size_t at = 0; at < night->suite.count; at++) {
        const onus_check *check = &night->suite.items[at];
        if (only != NULL && strcmp(only, check->name) != 0)
            onus_spelling_offer(&spelling, check->name);
        else if (!run_check(night, check))
            return false;
    }
    return night->outcomes.list.count > 0 ||
           ONUS_FAIL(night->pool->context, ONUS_INVALID, "the suite has no check '%s'%s", only,
                     onus_spelling_hint(&spelling));
}

typedef void writer(onus_text *text, const onus_outcomes *outcomes);

static bool write_report(const night *night, writer *write, const char *path)
{
    if (path == NULL)
        return true;
    onus_text text = onus_text_open(night->pool);
    write(&text, &night->outcomes);
    return onus_write_text(&text, path);
}

bool onus_run_suite(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    static writer *const writers[] = {[ONUS_TABLE] = onus_write_tally,
                                      [ONUS_JSON] = onus_write_outcomes_json,
                                      [ONUS_CSV] = onus_write_outcomes_csv};
    static const onus_exit exits[ONUS_FATE_COUNT] = {[ONUS_REGRESSED] = ONUS_EXIT_NO,
                                                     [ONUS_BROKEN] = ONUS_EXIT_BAD_INPUT,
                                                     [ONUS_STOPPED] = ONUS_EXIT_LIMIT};
    night night = {.pool = pool, .settings = settings};
    night.plugin = onus_load_plugin(pool->context, settings->of[ONUS_OPTION_PLUGIN].text);
    if (night.plugin == NULL || !open_suite(&night) || !run_checks(&night))
        return false;
    for (size_t at = 0; at < night.outcomes.list.count; at++)
        if (exits[night.outcomes.list.items[at].fate] > *exit)
            *exit = exits[night.outcomes.list.items[at].fate];
    return write_report(&night, onus_write_junit, night.junit) &&
           write_report(&night, onus_write_markdown, night.markdown) &&
           write_report(&night, writers[settings->of[ONUS_OPTION_FORMAT].count],
                        onus_result_is_wanted(settings) ? "-" : NULL);
}
