/* commands.h: what each command of the program does. */
#ifndef ONUS_HOST_CLI_COMMANDS_H
#define ONUS_HOST_CLI_COMMANDS_H

#include "host/query/settings.h"

typedef enum onus_exit {
    ONUS_EXIT_DONE,
    ONUS_EXIT_NO,
    ONUS_EXIT_BAD_INPUT,
    ONUS_EXIT_LIMIT,
} onus_exit;

/** Does the work and prints the result. `*exit` starts as ONUS_EXIT_DONE, and counts only if
 *  the command succeeds. */
typedef bool onus_command_runner(onus_pool *pool, onus_host_settings *settings, onus_exit *exit);

onus_command_runner onus_run_analyze, onus_run_info, onus_run_convert, onus_run_merge,
    onus_run_suite;

/** Reads and checks a command line, of which `arguments` lacks the program's name. With --help
 *  or --version, what follows is not looked at. */
bool onus_read_arguments(onus_pool *pool, size_t count, char **arguments,
                         onus_host_settings *settings);

/** Runs a whole command line, without the program's name, and prints its failure if any. */
onus_exit onus_run(size_t count, char **arguments);

#endif
