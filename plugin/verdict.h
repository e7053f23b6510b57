/* verdict.h: what a result says besides the values. The pool owns it; it takes at most linear time.
 */
#ifndef ONUS_PLUGIN_VERDICT_H
#define ONUS_PLUGIN_VERDICT_H

#include "plugin/prepared.h"

/** Notes, once, that a number was taken to equal the property's bound. */
bool onus_note_tie(onus_pool *pool, onus_strings *notes);

/** What follows from v(empty) and v(all). */
bool onus_give_verdict(onus_pool *pool, const onus_prepared *prepared, onus_strings *notes,
                       Onus__Result *result);

/** What follows once the actors are ranked: a verdict that they prove, the remark, and a note on
 *  brackets that are wider than `precision`. It needs no game, so that merged parts get it too. */
bool onus_conclude(onus_pool *pool, double precision, onus_strings *notes, Onus__Result *result);

#endif
