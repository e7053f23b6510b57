/* source.h: what reports need of a model once it has been released. */
#ifndef ONUS_HOST_QUERY_SOURCE_H
#define ONUS_HOST_QUERY_SOURCE_H

#include "frontends/formats/load.h"
#include "host/report/report.h"

/** Replaces a string by a copy in the pool; NULL stays. */
bool onus_keep_string(onus_pool *pool, const char **string);

/** Copies the program's text, modules and commands into the pool. */
bool onus_keep_source(onus_pool *pool, const onus_loaded *loaded, onus_source *source);

#endif
