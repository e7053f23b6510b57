/* select.h: the values of plain expressions in properties: numbers, and sets of states.
 *
 * A name means what the properties file defines, or else the program, or else
 * it is the model's variable or the model's label. A name in quotes means the file's label, or else
 * the model's, or a named property. Translation takes time linear in the expression. */
#ifndef ONUS_FRONTENDS_PROPERTIES_SELECT_H
#define ONUS_FRONTENDS_PROPERTIES_SELECT_H

#include "frontends/prism/scope.h"
#include "frontends/properties/file.h"

/** The terms that it makes read the model's variables, followed by its labels. A program's terms
 *  fit these numbers as long as the model is the one that it builds. */
typedef struct property_selector {
    onus_pool *pool; /* For all that is not a result. */
    const property_file *file;
    const onus_network *program; /* May be NULL. */
    const onus_model *model;     /* NULL before it is built; then terms are the program's. */
    prism_scope scope;
    const onus_term **terms; /* Per variable and label, once an expression names it. */
} property_selector;

/** `file` may be NULL. The selector must not be moved afterwards. */
bool property_selector_open(onus_pool *pool, const property_file *file, const onus_network *program,
                            const onus_model *model, property_selector *selector);

/** The label with just that name, or else the text as an expression; NULL on failure. Messages
 *  call it `what`. */
const prism_expression *property_parse_states(property_selector *selector, const char *what,
                                              const char *text);

/** The term of a condition on states, or NULL. */
const onus_term *property_condition(property_selector *selector, const prism_expression *condition);

/** The value of a constant expression, which is finite. `role` is as in prism_translate(). */
bool property_number(property_selector *selector, const prism_expression *expression,
                     const char *role, double *number);

/** The model's states where a condition holds, as a set or as a message with that text; NULL on
 *  failure. Both take time linear in the states. */
onus_bits *property_states(onus_pool *pool, property_selector *selector,
                           const prism_expression *condition);
Onus__StateSet *property_states_message(onus_pool *pool, property_selector *selector,
                                        const prism_expression *condition, const char *text);

#endif
