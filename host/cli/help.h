/* help.h: what the program says about itself, all from the tables of options.h. */
#ifndef ONUS_HOST_CLI_HELP_H
#define ONUS_HOST_CLI_HELP_H

#include "base/text.h"
#include "host/query/options.h"

extern const char onus_purpose[];

/** What each exit status means. */
extern const char *const onus_exit_meanings[4];

/** Appends the help for one command, or the overview for ONUS_NO_VERB. */
void onus_write_help(onus_text *text, onus_verb_id verb);

#endif
