/* trial.h: runs one check of a suite, and records or judges its results. */
#ifndef ONUS_HOST_NIGHTLY_TRIAL_H
#define ONUS_HOST_NIGHTLY_TRIAL_H

#include "host/cli/plugin.h"
#include "host/nightly/outcome.h"
#include "host/nightly/suite.h"

/** One run of `onus record` or `onus check`. */
typedef struct onus_night {
    onus_pool *pool;
    const onus_host_settings *settings;
    const onus_plugin *plugin;
    onus_suite suite;
    const char *baselines, *reports; /* Folders; the second is NULL when recording. */
    const char *junit, *markdown;    /* NULL when recording. */
    onus_strings inputs;             /* What no report may replace. */
    onus_check_outcomes outcomes;
} onus_night;

/** A check's baseline or diagram: "FOLDER/NAME.json", or "FOLDER/NAME@SUBJECT.json" for one of
 *  several properties. NULL on failure. */
char *onus_file_of_check(onus_pool *pool, const char *folder, const onus_check *check,
                         const char *subject, const char *extension);

/** Appends and prints an outcome for each of the check's properties, which share its time. Fails
 *  only if the run is cancelled, or not even that can be done. */
bool onus_run_check(onus_night *night, const onus_check *check);

#endif
