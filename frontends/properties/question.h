/* question.h: what a formula asks, as far as that shows without a model. */
#ifndef ONUS_FRONTENDS_PROPERTIES_QUESTION_H
#define ONUS_FRONTENDS_PROPERTIES_QUESTION_H

#include "frontends/properties/file.h"
#include "frontends/properties/properties.h"

typedef struct property_question {
    const property_file *file;
    const prism_expression *formula; /* All of it; NULL for an automaton on its own. */
    property_operator measure;
    const prism_expression *path;
    bool rewritten; /* A filter over all states has become part of the path formula. */

    /* Any other filter must be over the initial states, which the model may have to confirm. */
    const property_operator *filter;       /* May be NULL. */
    const prism_expression *filter_states; /* NULL for all states. */
    bool filter_is_initial;                /* They are "init". */
    bool filter_needs_one_state;
    Onus__Optimum filter_optimum;

    /* The path formula in the terms of a Query. */
    Onus__Objective objective;
    const prism_expression *target, *through; /* May be NULL. */
    const property_operator *bounded;         /* Whose windows apply; may be NULL. */
    uint32_t step;                            /* Without that: the one step that counts. */
    const onus_hoa *automaton;                /* If set, it takes the place of the path formula. */
    const char *automaton_file;
} property_question;

/** Gives the property its question, or else the reason why it is unsupported. `formula` is NULL
 *  if reading it has just failed. Takes time linear in the formula. */
bool property_understand(onus_pool *pool, const property_file *file,
                         const prism_expression *formula, onus_property *property);

/** If the context's failure is ONUS_INVALID, that becomes the reason why the property is
 *  unsupported, and work goes on. */
bool property_give_up(onus_pool *pool, onus_property *property);

#endif
