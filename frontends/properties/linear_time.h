/* linear_time.h: the automaton of a property, with its atoms evaluated in the model. */
#ifndef ONUS_FRONTENDS_PROPERTIES_LINEAR_TIME_H
#define ONUS_FRONTENDS_PROPERTIES_LINEAR_TIME_H

#include "frontends/properties/question.h"
#include "frontends/properties/select.h"

/** The automaton that the question was given, or else that of its path formula; NULL on failure.
 *  Takes time linear in the states for each atom, besides what automata.h says. */
Onus__Automaton *property_automaton(onus_pool *pool, property_selector *selector,
                                    const property_question *question);

#endif
