/* analysis.h: carries out an inquiry: loads the model from its file and asks the plugin. */
#ifndef ONUS_HOST_CLI_ANALYSIS_H
#define ONUS_HOST_CLI_ANALYSIS_H

#include "host/cli/plugin.h"
#include "host/query/inquiry.h"

typedef struct onus_analysis_job {
    const onus_plugin *plugin;
    bool render; /* Leave some of the time limit for laying out the diagram. */
    /* If set, it has the last word on the request. What it allocates is needed only briefly. */
    bool (*amend)(void *data, onus_pool *pool, const onus_model *model, Onus__Request *request);
    void *data;
} onus_analysis_job;

/** Fills the reports of an inquiry that has not begun. The model is released before the plugin
 *  starts, which gets what is left of the context's limits. If a limit ends a decision problem,
 *  that is no failure but the answer "unknown". */
bool onus_analyze(onus_pool *pool, const onus_analysis_job *job, onus_inquiry *inquiry);

#endif
