/* exact.h: real terms in the numbers as they were written.
 *
 * In doubles 1-0.7-0.3 is 5.6e-17, which would be a transition, and 1-(1-1e-18) is 0, which would
 * lose one. So a term in which a sum cancels is evaluated again in fractions. A literal is the
 * decimal in the text, and what is irrational or has over 4096 bits is the shortest decimal of its
 * double. Conditions are always decided in doubles, as PRISM decides them. */
#ifndef ONUS_FRONTENDS_TERMS_EXACT_H
#define ONUS_FRONTENDS_TERMS_EXACT_H

#include "frontends/terms/evaluate.h"

/** As term_evaluate_real(), but a result that round-off has spoilt is mended. */
bool term_evaluate_as_written(term_machine *machine, const onus_term *term, double *value);

/** Makes `constant`, whose type is set, the value of a term that reads no variable, and lets a real
 *  one keep its fraction. They may be the same. False on failure, and also, with only the machine's
 *  fault set, if there is no value. */
bool term_fold(onus_pool *pool, term_machine *machine, const onus_term *term, onus_term *constant);

#endif
