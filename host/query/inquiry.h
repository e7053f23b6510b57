/* inquiry.h: from a host's settings to a Request, and from the Response to reports.
 *
 * A host calls onus_begin_inquiry(), loads the model, calls onus_pose_inquiry(), runs the plugin
 * and calls onus_conclude_inquiry(). Nothing here prints or keeps state. Messages speak of options,
 * never of the request's fields. */
#ifndef ONUS_HOST_QUERY_INQUIRY_H
#define ONUS_HOST_QUERY_INQUIRY_H

#include "frontends/formats/path.h"
#include "frontends/properties/properties.h"
#include "host/query/query.h"
#include "host/query/request.h"

typedef struct onus_inquiry {
    /* The host sets these, and they are borrowed. */
    const onus_host_settings *settings;
    const char *model_name; /* For messages; may be NULL. */
    bool draw;              /* Even if no option asks for a diagram. */
    /* NULL, or what text cannot say: sets of states, a signature, a counterexample. They take the
     * place of the options' texts, which then only name them. */
    const Onus__Query *given;

    onus_load_options load; /* How to load the model. */
    onus_reports reports; /* One per property, and at least one. A query is posed for each that has
                             no refusal. */

    /* The inquiry's own. */
    Onus__Query common;         /* What the options say. */
    onus_properties properties; /* Those of --props, --property or --automaton. */
    onus_strings notes;         /* On reading them. */
    onus_path_file path;
    const char *advice; /* How to get a model that fits the actor scheme, or NULL. */
} onus_inquiry;

/** Does all that needs no model, so that mistakes show before a long build. */
bool onus_begin_inquiry(onus_pool *pool, onus_inquiry *inquiry);

/** A query that the plugin refuses even without a model if the options conflict. */
Onus__Query onus_trial_query(const onus_inquiry *inquiry);

/** Fills an empty request with the queries and with as much of the model as they need. It lives in
 *  `scratch` and refers to the model; the reports need neither. Takes time linear in the model. */
bool onus_pose_inquiry(onus_pool *pool, onus_pool *scratch, onus_inquiry *inquiry,
                       const onus_loaded *loaded, Onus__Request *request);

/** Gives the reports their results, which they borrow, or fails with the response's status. One of
 *  several properties that is unsupported, or hits a limit, gets a refusal instead. */
bool onus_conclude_inquiry(onus_pool *pool, onus_inquiry *inquiry, const Onus__Response *response);

/** Likewise for the response to a request of parts. A failure keeps the plugin's field. */
bool onus_take_result(onus_pool *pool, const Onus__Response *response, onus_report *report);

/** Appends copies of notes to a report's. */
bool onus_add_notes(onus_pool *pool, onus_report *report, char *const *notes, size_t count);

/** Makes the context's failure the report's refusal, unless that is a cancel. */
bool onus_refuse_report(onus_pool *pool, onus_report *report);

/** If a limit has ended a decision problem, recovers and gives the answer "unknown". */
bool onus_answer_unknown(onus_pool *pool, onus_inquiry *inquiry);

#endif
