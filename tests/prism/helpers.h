/* helpers.h: builds programs that are given as strings, and shows the results as strings. */
#ifndef ONUS_TESTS_PRISM_HELPERS_H
#define ONUS_TESTS_PRISM_HELPERS_H

#include "frontends/prism/prism.h"
#include "tests/support/runner.h"

typedef struct built {
    onus_network *program;
    onus_model model;
} built;

/** Builds the file "m.prism"; ends the test if that fails. */
built build(onus_pool *pool, const char *text, const char *constants);

/** Takes the context's message and lets it go on. Ends the test unless it has that status. */
const char *take_failure(onus_pool *pool, onus_status status);

/** The message of a build that must fail as invalid, or as too large. */
const char *rejection(onus_pool *pool, const char *text, const char *constants);
const char *refusal(onus_pool *pool, const char *text, uint32_t max_states);

/** The model's choices, one line per state: "x=0: go>x=1 | M#2>0.5:x=1+0.5:x=2". */
const char *choices_in(onus_pool *pool, const onus_model *model);
const char *choices_of(onus_pool *pool, const char *text);

/** The states that --bad selects, as "x=1 x=2", or else the message. */
const char *selection(onus_pool *pool, const built *from, const char *expression);

/** `count` copies of a string, in which "#" becomes the copy's number and "@" the next. */
const char *repeated(onus_pool *pool, const char *pattern, size_t count);

#endif
