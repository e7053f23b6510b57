/* From the command line to the command that it names. */
#include "host/cli/commands.h"
#include "host/cli/help.h"
#include "host/cli/output.h"
#include "host/cli/terminal.h"

#include <stdio.h>

static onus_command_runner *const runners[ONUS_VERB_COUNT] = {
    [ONUS_ANALYZE] = onus_run_analyze, [ONUS_INFO] = onus_run_info,
    [ONUS_CONVERT] = onus_run_convert, [ONUS_MERGE] = onus_run_merge,
    [ONUS_RECORD] = onus_run_suite,    [ONUS_CHECK] = onus_run_suite,
};

static bool run_settings(onus_pool *pool, onus_host_settings *settings, onus_exit *exit)
{
    onus_text text = onus_text_open(pool);
    if (onus_given(settings, ONUS_OPTION_HELP))
        onus_write_help(&text, settings->verb);
    else if (onus_given(settings, ONUS_OPTION_VERSION))
        onus_text_add(&text, "onus " ONUS_VERSION "\n");
    else
        return runners[settings->verb](pool, settings, exit);
    return onus_write_text(&text, "-");
}

onus_exit onus_run(size_t count, char **arguments)
{
    onus_context context;
    onus_open_context(&context);
    ONUS_SCRATCH(pool, &context);
    onus_host_settings settings;
    onus_exit exit = ONUS_EXIT_DONE;
    const bool understood = onus_read_arguments(&pool, count, arguments, &settings);
    if (understood && run_settings(&pool, &settings, &exit))
        return exit;
    onus_print_error(context.message);
    if (!understood && settings.verb == ONUS_NO_VERB)
        (void)fputs("Try 'onus --help' for the usage.\n", stderr);
    else if (!understood)
        (void)fprintf(stderr, "Try 'onus %s --help' for the usage.\n",
                      onus_verbs[settings.verb].name);
    return context.status == ONUS_INVALID ? ONUS_EXIT_BAD_INPUT : ONUS_EXIT_LIMIT;
}
