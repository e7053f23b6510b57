/* query.h: turns settings into a query, in two steps: before and after the model is loaded. */
#ifndef ONUS_HOST_CLI_QUERY_H
#define ONUS_HOST_CLI_QUERY_H

#include "frontends/formats/load.h"
#include "host/cli/settings.h"
#include "host/report/report.h"

typedef struct onus_draft {
    Onus__Query query;
    onus_question question;
    const char *target_option; /* Where the target came from: "--bad"; NULL for the default. */
    const char *constants;     /* Those that are meant for the model, or NULL. */
} onus_draft;

/** Fills in all that needs no model, so that mistakes show before a long build. Reads --props.
 *  What the draft refers to lives in the pool or the settings. */
bool onus_draft_query(onus_pool *pool, const onus_settings *settings, onus_draft *draft);

/** Adds the sets of states, which live in the pool. Takes time linear in the model. */
bool onus_select_states(onus_pool *pool, const onus_settings *settings, const onus_loaded *loaded,
                        onus_draft *draft);

#endif
