/* query.h: between the options and the fields of a Query, as far as that needs no model.
 *
 * Results live in the pool or borrow from the settings. Bad usage is ONUS_INVALID. */
#ifndef ONUS_HOST_QUERY_QUERY_H
#define ONUS_HOST_QUERY_QUERY_H

#include "frontends/formats/load.h"
#include "host/query/settings.h"
#include "host/report/report.h"

onus_load_options onus_load_options_of(const onus_host_settings *settings);

/** Sets the fields that the given options name. Sets of states get only their text. */
bool onus_apply_options(onus_pool *pool, const onus_host_settings *settings, Onus__Query *query);

/** The given option that is behind a field such as "scheme_names[1]", or NULL. */
const onus_option *onus_option_behind(const onus_host_settings *settings, const char *field);

/** Says what the query asks. The words borrow from it. */
onus_query_words onus_put_in_words(const onus_host_settings *settings, const Onus__Query *query);

#endif
