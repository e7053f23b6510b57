/* terminal.h: the program's dealings with whoever runs it: signals, progress, notes and errors.
 *
 * This is the program's only process-wide state. All messages go to standard error, escaped. */
#ifndef ONUS_HOST_CLI_TERMINAL_H
#define ONUS_HOST_CLI_TERMINAL_H

#include "host/query/settings.h"

/** Makes SIGINT, SIGTERM and SIGHUP cancel the work, and a second one end the process. A closed
 *  pipe or a file that is too large become errors of write(). Call it once. */
void onus_catch_signals(void);

/** Prepares a context that those signals cancel, and that shows progress on a terminal. */
void onus_open_context(onus_context *context);

/** onus_apply_limits(), and under a memory limit makes malloc() give large blocks back at once. */
void onus_limit_process(onus_context *context, const onus_host_settings *settings);

/** Erases the progress bar, if there is one. Call it before writing anything. */
void onus_clear_progress(void);

/** Whether the descriptor is a terminal that can show colour, and NO_COLOR is not set. */
bool onus_wants_colour(int descriptor);

void onus_print_notes(const onus_strings *notes);

/** Works even if memory has run out. */
void onus_print_error(const char *message);

#endif
