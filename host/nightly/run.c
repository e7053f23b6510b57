/* onus record and onus check. */
#include "base/spelling.h"
#include "host/cli/commands.h"
#include "host/cli/output.h"
#include "host/cli/terminal.h"
#include "host/nightly/trial.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

static const char *given_or(onus_pool *pool, const onus_host_settings *settings,
                            onus_option_id option, const char *start, const char *end)
{
    if (onus_given(settings, option))
        return settings->of[option].text;
    return start == NULL ? NULL : onus_format(pool, "%s%s", start, end);
}

static bool list_baselines(onus_night *night)
{
    struct dirent **entries = NULL;
    const int count = scandir(night->baselines, &entries, NULL, alphasort);
    if (count < 0)
        return errno == ENOENT || errno == ENOTDIR ||
               ONUS_FAIL(night->pool->context, errno == ENOMEM ? ONUS_NO_MEMORY : ONUS_INVALID,
                         "cannot list %s: %s", night->baselines, strerror(errno));
    bool listed = true;
    for (int at = 0; at < count; at++) {
        const char *dot = strrchr(entries[at]->d_name, '.');
        if (listed && dot != NULL && strcmp(dot, ".json") == 0)
            listed = onus_note(night->pool, &night->stored, "%s/%s", night->baselines,
                               entries[at]->d_name);
        free(entries[at]);
    }
    free((void *)entries);
    return listed;
}

static bool plan_files(onus_night *night)
{
    onus_pool *pool = night->pool;
    const onus_host_settings *settings = night->settings;
    const char *path = settings->operands.items[0];
    const char *dot = strrchr(path + onus_folder_length(path), '.');
    const bool has_extension = dot != NULL && strcasecmp(dot, ".json") == 0;
    const char *stem =
        onus_copy_string(pool, path, has_extension ? (size_t)(dot - path) : strlen(path));
    night->baselines = stem == NULL ? NULL : onus_format(pool, "%s.baselines", stem);
    if (night->baselines == NULL || !list_baselines(night) ||
        !onus_list_inputs(pool, settings, &night->inputs))
        return false;
    for (size_t at = 0; at < night->suite.count; at++)
        if (!onus_list_inputs(pool, &night->suite.items[at].settings, &night->inputs))
            return false;
    if (settings->verb == ONUS_RECORD)
        return true;
    for (size_t at = 0; at < night->stored.count; at++)
        if (!ONUS_PUSH(pool, &night->inputs, night->stored.items[at]))
            return false;
    night->reports = given_or(pool, settings, ONUS_OPTION_REPORT, stem, ".report");
    night->junit = given_or(pool, settings, ONUS_OPTION_JUNIT, night->reports, "/junit.xml");
    night->markdown = given_or(pool, settings, ONUS_OPTION_MARKDOWN, night->reports, "/summary.md");
    return night->reports != NULL && night->junit != NULL && night->markdown != NULL &&
           onus_make_folder(pool->context, night->reports) &&
           onus_check_outputs(pool->context, settings) &&
           onus_check_output(pool->context, night->junit, &night->inputs) &&
           onus_check_output(pool->context, night->markdown, &night->inputs);
}

static bool open_suite(onus_night *night)
{
    onus_pool *pool = night->pool;
    const char *path = night->settings->operands.items[0];
    if (strcmp(path, "-") == 0)
        return ONUS_FAIL(pool->context, ONUS_INVALID,
                         "a suite must be a file, since its baselines lie beside it");
    onus_file file;
    onus_strings notes = {0};
    if (!onus_read_text_with_notes(pool, path, &file, &notes) ||
        !onus_read_suite(pool, path, &file, &night->suite))
        return false;
    onus_print_notes(&notes);
    night->outcomes.suite_name = file.name + onus_folder_length(file.name);
    return plan_files(night);
}

/* --only names a check, or else one of its properties as CHECK@PROPERTY. */
static bool run_checks(onus_night *night)
{
    const char *only = night->settings->of[ONUS_OPTION_ONLY].text;
    onus_spelling spelling = {.typo = only};
    const onus_check *whole = NULL;
    for (size_t at = 0; at < night->suite.count; at++) {
        const onus_check *check = &night->suite.items[at];
        const size_t length = strlen(check->name);
        if (only == NULL || strcmp(only, check->name) == 0) {
            if (!onus_run_check(night, check, NULL))
                return false;
            continue;
        }
        onus_spelling_offer(&spelling, check->name);
        if (strncmp(only, check->name, length) == 0 && only[length] == '@')
            whole = check;
    }
    if (night->outcomes.list.count == 0 && whole != NULL &&
        !onus_run_check(night, whole, only + strlen(whole->name) + 1))
        return false;
    return night->outcomes.list.count > 0 ||
           ONUS_FAIL(night->pool->context, ONUS_INVALID, "the suite has no check '%s'%s", only,
                     onus_spelling_hint(&spelling));
}

typedef void writer(onus_text *text, const onus_check_outcomes *outcomes);

static bool write_report(const onus_night *night, writer *write, const char *path)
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
    onus_night night = {.pool = pool, .settings = settings};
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
