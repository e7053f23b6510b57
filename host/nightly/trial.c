#include "host/nightly/trial.h"

#include "host/cli/analysis.h"
#include "host/cli/output.h"
#include "host/cli/terminal.h"
#include "host/nightly/compare.h"
#include "host/nightly/names.h"
#include "host/query/failure.h"

#include <errno.h>
#include <math.h>
#include <unistd.h>

/* One check's run. */
typedef struct trial {
    onus_pool *pool; /* For all but the outcomes, which live in the night's. */
    onus_night *night;
    const onus_check *check;
    const char *only; /* The one property to report on, or NULL. */
    onus_inquiry inquiry;
    onus_module_prints modules;
    struct earlier {
        onus_snapshot snapshot;
        const char *fault; /* Why there is none. */
    } * baselines;         /* Per report, when checking. */
} trial;

/* The report's property, if the check has several. */
static const char *subject_of(const trial *trial, size_t at)
{
    const onus_reports *reports = &trial->inquiry.reports;
    return reports->count > 1 ? reports->items[at].question.words[ONUS_ASKED_NAME] : NULL;
}

/* "FOLDER/NAME.json", or "FOLDER/NAME@SUBJECT.json" for one of several properties. A stem never
 * holds '@'. The path lives as long as the outcomes. */
static char *path_in(const trial *trial, const char *folder, const char *subject,
                     const char *extension)
{
    const char *stem = subject != NULL ? onus_file_stem(trial->pool, subject) : "";
    return stem == NULL ? NULL
                        : onus_format(trial->night->pool, "%s/%s%s%s.%s", folder,
                                      trial->check->stem, subject ? "@" : "", stem, extension);
}

static char *baseline_path(const trial *trial, const char *subject)
{
    return path_in(trial, trial->night->baselines, subject, "json");
}

static bool is_missing(const char *path)
{
    return access(path, F_OK) != 0 && errno == ENOENT;
}

static bool load_baseline(const trial *trial, const char *path, onus_snapshot *snapshot)
{
    if (path == NULL)
        return false;
    if (is_missing(path))
        return ONUS_FAIL(trial->pool->context, ONUS_INVALID,
                         "there is no baseline %s; 'onus record' writes it", path);
    onus_file file;
    return onus_read_text(trial->pool, path, &file) &&
           onus_read_baseline(trial->pool, &file, snapshot);
}

/* Has the diagram show the change from the baseline. */
static bool add_earlier_values(onus_pool *pool, const onus_model *model,
                               const onus_snapshot *before, Onus__Query *query)
{
    Onus__Diagram *diagram = ONUS_NEW(pool, Onus__Diagram, 1);
    if (diagram == NULL)
        return false;
    *diagram = *query->diagram; /* The properties share it. */
    query->diagram = diagram;
    diagram->show_change = true;
    diagram->n_earlier = before->standings.count;
    diagram->earlier =
        onus_new_messages(pool, &onus__earlier_value__descriptor, diagram->n_earlier);
    for (size_t at = 0; diagram->earlier != NULL && at < diagram->n_earlier; at++) {
        const onus_standing *standing = &before->standings.items[at];
        diagram->earlier[at]->value = standing->amount.value;
        diagram->earlier[at]->name =
            onus_reorder_actor(pool, standing->name, standing->kind, model);
        if (diagram->earlier[at]->name == NULL)
            return false;
    }
    return diagram->earlier != NULL;
}

/* The first release had no luck, which is now the default in a Markov chain. Its baselines, which
 * lack the formula, are checked by the question that they answer. */
static void keep_chance(const onus_query_words *stored, Onus__Query *query)
{
    if (query->property != NULL && query->chance == ONUS__CHANCE__CHANCE_UNSPECIFIED &&
        stored->words[ONUS_ASKED_FORMULA] == NULL &&
        strcmp(stored->words[ONUS_ASKED_CHANCE], "probability") == 0)
        query->chance = ONUS__CHANCE__CHANCE_PROBABILITY;
}

/* Takes what is needed of the model while it is there. Only now are its properties known. */
static bool amend_request(void *data, onus_pool *pool, const onus_model *model,
                          Onus__Request *request)
{
    trial *trial = data;
    const onus_reports *reports = &trial->inquiry.reports;
    trial->baselines = ONUS_NEW(trial->pool, struct earlier, reports->count);
    if (trial->baselines == NULL)
        return false;
    for (size_t at = 0, posed = 0; trial->inquiry.draw && at < reports->count; at++) {
        struct earlier *earlier = &trial->baselines[at];
        if (reports->items[at].refusal != NULL)
            continue;
        Onus__Query *query = request->queries[posed++];
        if (load_baseline(trial, baseline_path(trial, subject_of(trial, at)), &earlier->snapshot)) {
            keep_chance(&earlier->snapshot.question, query);
            if (!add_earlier_values(pool, model, &earlier->snapshot, query))
                return false;
        } else if (reports->count == 1 || pool->context->status != ONUS_INVALID ||
                   (earlier->fault = onus_take_failure(trial->pool)) == NULL) {
            return false;
        }
    }
    return onus_print_modules(trial->pool, model, &trial->modules);
}

static bool compute(trial *trial)
{
    onus_context *context = trial->pool->context;
    const onus_host_settings *given = trial->night->settings;
    onus_host_settings settings = trial->check->settings;
    if (trial->check->fault != NULL)
        return ONUS_FAIL(context, ONUS_INVALID, "%s", trial->check->fault);
    for (size_t option = 0; option < ONUS_OPTION_COUNT; option++)
        if (onus_takes(ONUS_SUITE_ENTRY, option) && !onus_given(&settings, option))
            settings.of[option] = given->of[option];
    const uint32_t threads = context->threads;
    onus_limit_process(context, &settings);
    const onus_analysis_job job = {
        .plugin = trial->night->plugin, .amend = amend_request, .data = trial};
    trial->inquiry = (onus_inquiry){&settings, .draw = given->verb == ONUS_CHECK};
    const bool analysed = onus_analyze(trial->pool, &job, &trial->inquiry);
    trial->inquiry.settings = NULL;
    /* The limits were those of this analysis alone. */
    context->deadline = INFINITY;
    context->memory_limit = SIZE_MAX;
    context->threads = threads;
    return analysed;
}

static bool keep_checked(onus_pool *pool, const onus_report *report, onus_check_outcome *outcome)
{
    const Onus__Bracket *value = report->result->property_value;
    outcome->checked.holds = report->result->holds;
    outcome->checked.property_value = value != NULL ? ONUS_NEW(pool, Onus__Bracket, 1) : NULL;
    if (outcome->checked.property_value != NULL)
        *outcome->checked.property_value = *value;
    outcome->property = onus_describe_property(pool, report);
    return outcome->property != NULL && (value == NULL || outcome->checked.property_value != NULL);
}

static bool record(const trial *trial, size_t at, const onus_snapshot *snapshot,
                   onus_check_outcome *outcome)
{
    const onus_night *night = trial->night;
    const onus_strings *notes = &trial->inquiry.reports.items[at].notes;
    for (size_t note = 0; note < notes->count; note++)
        if (!onus_note(night->pool, &outcome->hints, "Note: %s", notes->items[note]))
            return false;
    outcome->fate = ONUS_RECORDED;
    outcome->file = baseline_path(trial, subject_of(trial, at));
    onus_text text = onus_text_open(trial->pool);
    onus_write_baseline(&text, snapshot);
    return outcome->file != NULL && onus_make_folder(trial->pool->context, night->baselines) &&
           onus_check_output(trial->pool->context, outcome->file, &night->inputs) &&
           onus_write_text(&text, outcome->file);
}

/* An unsupported property is skipped, unless it has a baseline and so was once answered. */
static bool skip(const trial *trial, size_t at, onus_check_outcome *outcome)
{
    const onus_night *night = trial->night;
    const onus_report *report = &trial->inquiry.reports.items[at];
    const char *path = baseline_path(trial, subject_of(trial, at));
    if (path == NULL)
        return false;
    if (report->status != ONUS_INVALID || !is_missing(path))
        return ONUS_FAIL(trial->pool->context, report->status, "%s", report->refusal);
    outcome->fate = ONUS_SKIPPED;
    outcome->error = onus_format(night->pool, "%s", report->refusal);
    return outcome->error != NULL;
}

/* When recording, comparing the result with itself finds the rules that it breaks already. */
static bool judge(const trial *trial, size_t at, const char *diagram, onus_check_outcome *outcome)
{
    onus_context *context = trial->pool->context;
    const onus_report *report = &trial->inquiry.reports.items[at];
    if (report->result == NULL)
        return skip(trial, at, outcome);
    if (trial->baselines[at].fault != NULL)
        return ONUS_FAIL(context, ONUS_INVALID, "%s", trial->baselines[at].fault);
    onus_snapshot after = {.modules = trial->modules};
    const onus_nights nights = {trial->check,
                                diagram != NULL ? &trial->baselines[at].snapshot : &after, &after,
                                &report->source, trial->inquiry.reports};
    if (!onus_take_snapshot(trial->pool, report, &after) ||
        !keep_checked(trial->night->pool, report, outcome) ||
        !onus_compare_nights(trial->night->pool, &nights, outcome))
        return false;
    if (diagram == NULL)
        return record(trial, at, &after, outcome);
    if (outcome->findings.count == 0)
        return true;
    outcome->fate = ONUS_REGRESSED;
    outcome->file = diagram;
    return onus_write_file(context, diagram, report->result->dot, strlen(report->result->dot));
}

/* Where the diagram of a regression goes. An earlier one would mislead, and is removed. */
static bool clear_diagram(const trial *trial, const char *subject, const char **path)
{
    const onus_night *night = trial->night;
    if (night->reports == NULL || trial->check->fault != NULL)
        return true;
    *path = path_in(trial, night->reports, subject, "dot");
    if (*path == NULL || !onus_check_output(night->pool->context, *path, &night->inputs))
        return false;
    (void)unlink(*path);
    return true;
}

static bool prints_table(const onus_host_settings *settings)
{
    return settings->of[ONUS_OPTION_FORMAT].count == ONUS_TABLE && onus_result_is_wanted(settings);
}

/* Whatever has gone wrong is the outcome, but for cancelling. */
static bool announce(onus_night *night, bool judged, onus_check_outcome outcome, double seconds)
{
    onus_pool *pool = night->pool;
    if (!judged) {
        const onus_fate fate = pool->context->status == ONUS_INVALID ? ONUS_BROKEN : ONUS_STOPPED;
        outcome = (onus_check_outcome){outcome.name, fate, .error = onus_take_failure(pool)};
        if (outcome.error == NULL)
            return false;
    }
    outcome.seconds = seconds;
    onus_text text = onus_text_open(pool);
    if (prints_table(night->settings))
        onus_write_outcome(&text, &outcome, onus_wants_colour(STDOUT_FILENO));
    if (!ONUS_PUSH(pool, &night->outcomes.list, outcome) || !onus_write_text(&text, "-"))
        return false;
    if (outcome.error != NULL)
        onus_print_error(outcome.error);
    return true;
}

static bool open_outcome(const trial *trial, const char *subject, onus_check_outcome *outcome,
                         const char **diagram)
{
    const char *name = trial->check->name;
    const char *whole = subject ? onus_format(trial->night->pool, "%s@%s", name, subject) : name;
    *outcome = (onus_check_outcome){.name = whole != NULL ? whole : name};
    return whole != NULL && clear_diagram(trial, subject, diagram);
}

static bool is_wanted(const trial *trial, const char *subject)
{
    return trial->only == NULL || (subject != NULL && strcmp(subject, trial->only) == 0);
}

/* Sets `*subject` if the file is the baseline of a property that the check no longer has. Other
 * files in the folder, such as a user's copies, are not Onus's to judge or remove. */
static bool find_orphan(const trial *trial, const char *path, const char **subject)
{
    *subject = NULL;
    const char *name = path + onus_folder_length(path);
    const size_t length = strlen(trial->check->stem);
    if (strncmp(name, trial->check->stem, length) != 0 || name[length] != '@')
        return true;
    onus_snapshot snapshot;
    if (!load_baseline(trial, path, &snapshot))
        return trial->pool->context->status == ONUS_INVALID && onus_take_failure(trial->pool);
    const char *stored = snapshot.question.words[ONUS_ASKED_NAME];
    for (size_t at = 0; stored != NULL && at < trial->inquiry.reports.count; at++)
        if (subject_of(trial, at) != NULL && strcmp(subject_of(trial, at), stored) == 0)
            return true;
    const char *own_path = baseline_path(trial, stored);
    *subject = own_path != NULL && strcmp(own_path, path) == 0 ? stored : NULL;
    return own_path != NULL;
}

/* Deleting a property would otherwise be a way to pass. Recording accepts it. */
static bool judge_orphan(const trial *trial, const char *path, onus_check_outcome *outcome)
{
    const onus_night *night = trial->night;
    const onus_finding finding = {
        "vanished", "", "", "", "The property has a baseline, but is no longer asked", ""};
    outcome->fate = night->reports != NULL ? ONUS_REGRESSED : ONUS_RECORDED;
    if (outcome->fate == ONUS_REGRESSED)
        return ONUS_PUSH(night->pool, &outcome->findings, finding);
    if (!onus_check_output(night->pool->context, path, &night->inputs))
        return false;
    if (unlink(path) != 0)
        return ONUS_FAIL(night->pool->context, ONUS_INVALID, "cannot remove %s: %s", path,
                         strerror(errno));
    return onus_note(night->pool, &outcome->hints, "It is no longer asked; removed %s", path);
}

static bool announce_orphans(const trial *trial)
{
    onus_night *night = trial->night;
    for (size_t at = 0; at < night->stored.count; at++) {
        const char *path = night->stored.items[at];
        const char *subject = NULL;
        const char *diagram = NULL;
        onus_check_outcome outcome = {.name = trial->check->name};
        const bool looked = find_orphan(trial, path, &subject);
        if (looked && (subject == NULL || !is_wanted(trial, subject)))
            continue;
        const bool judged = looked && open_outcome(trial, subject, &outcome, &diagram) &&
                            judge_orphan(trial, path, &outcome);
        if (!announce(night, judged, outcome, 0))
            return false;
    }
    return true;
}

bool onus_run_check(onus_night *night, const onus_check *check, const char *only)
{
    ONUS_SCRATCH(scratch, night->pool->context);
    const double start = onus_now();
    trial trial = {.pool = &scratch, .night = night, .check = check, .only = only};
    const char *diagram = NULL;
    onus_check_outcome outcome;
    if (!open_outcome(&trial, NULL, &outcome, &diagram) || !compute(&trial))
        return announce(night, false, outcome, onus_now() - start);
    const size_t count = trial.inquiry.reports.count;
    const double seconds = (onus_now() - start) / (double)count;
    for (size_t at = 0; at < count; at++) {
        const char *subject = subject_of(&trial, at);
        if (!is_wanted(&trial, subject))
            continue;
        const bool judged = open_outcome(&trial, subject, &outcome, &diagram) &&
                            judge(&trial, at, diagram, &outcome);
        if (!announce(night, judged, outcome, seconds))
            return false;
    }
    return announce_orphans(&trial);
}
