/* queries.h: lowers properties, and shows the results as strings. */
#ifndef ONUS_TESTS_PROPERTIES_QUERIES_H
#define ONUS_TESTS_PROPERTIES_QUERIES_H

#include "frontends/properties/properties.h"
#include "tests/support/runner.h"

typedef struct subject {
    onus_network *program;
    onus_model model;
} subject;

/** Builds the PRISM program "m.prism"; ends the test if that fails. */
subject build_program(onus_pool *pool, const char *text);

/** Takes the context's message and lets it go on. Ends the test unless it has that status. */
const char *take_failure(onus_pool *pool, onus_status status);

/** A property's query, such as "Pmax>=0.5 reach {2,3} through {0,1} steps[0,4]", or the message. */
const char *describe_query(onus_pool *pool, const onus_property *property, const subject *subject);

#endif
