/* programs.h: requests about PRISM programs. They live in the pool; a failure ends the test. */
#ifndef ONUS_TESTS_EXPLAIN_PROGRAMS_H
#define ONUS_TESTS_EXPLAIN_PROGRAMS_H

#include "tests/support/requests.h"
#include "tests/support/runner.h"

typedef struct asking {
    onus_model model;
    Onus__Request *request;
    Onus__Query *query;
} asking;

/** Asks to explain how to avoid the program's label "bad", and for a diagram. */
asking *ask_about(onus_pool *pool, const char *program, Onus__Scheme scheme);

/** Makes it a property about reaching that label. */
Onus__Property *set_property(onus_pool *pool, Onus__Query *query, Onus__Measure measure,
                             Onus__Optimum optimum);

/** Adds `F<=most`. */
void set_horizon(onus_pool *pool, Onus__Query *query, uint32_t most);

/** Makes the objective that each state with the label `request` is followed by one with `answer`.
 */
void set_response(onus_pool *pool, asking *asking, const char *request, const char *answer);

bool is_labelled(const onus_model *model, const char *label, uint32_t state);

#endif
