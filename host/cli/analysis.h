/* analysis.h: one run from settings to a report: load the model, ask the plugin, name the faults.
 */
#ifndef ONUS_HOST_CLI_ANALYSIS_H
#define ONUS_HOST_CLI_ANALYSIS_H

#include "frontends/formats/load.h"
#include "host/cli/plugin.h"
#include "host/cli/settings.h"
#include "host/cli/shard.h"
#include "host/report/report.h"

typedef struct onus_job {
    const onus_plugin *plugin;
    const onus_settings *settings;
    double start; /* Of the run, on the clock of onus_now(). */
    onus_shard shard;
    bool explain; /* Even if the settings do not ask for it. */
    bool draw;
    bool render; /* Leave some of the time limit for laying out the diagram. */
    /* If set, it has the last word on the query. What it allocates is needed only briefly. */
    bool (*amend)(void *data, onus_pool *pool, const onus_model *model, Onus__Query *query);
    void *data;
} onus_job;

/** Loads the settings' model, with these constants. */
bool onus_load_operand(onus_pool *pool, const onus_settings *settings, const char *constants,
                       onus_loaded *loaded);

/** The report lives in the pool and the settings. The model is released before the plugin starts,
 *  which gets what is left of the context's limits. If a limit ends a decision problem, that is
 *  no failure but the answer "unknown". */
bool onus_analyze(onus_pool *pool, const onus_job *job, onus_report *report);

/** Calls the plugin, and gives the report its result, its notes and the times since `start`. */
bool onus_fetch_result(onus_pool *pool, const onus_plugin *plugin, ProtobufCBinaryData request,
                       double start, onus_report *report);

#endif
