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
    onus_strings stored;             /* The paths of the baselines that were there at the start. */
    onus_strings inputs;             /* What no report may replace. */
    onus_check_outcomes outcomes;
} onus_night;

/** Appends and prints an outcome for each of the check's properties, which share its time, and for
 *  each that has only a baseline left; or, with `only`, for the one of that name. Fails only if the
 *  run is cancelled, or not even that can be done. */
bool onus_run_check(onus_night *night, const onus_check *check, const char *only);

#endif
