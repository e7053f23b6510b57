/* wording.h: explanations in words, in the model's own terms. The pool owns them. */
#ifndef ONUS_PLUGIN_EXPLAIN_WORDING_H
#define ONUS_PLUGIN_EXPLAIN_WORDING_H

#include "games/play.h"
#include "plugin/prepared.h"

/** Sets the `text` of an explanation that has its coalition, and its brackets if there are any. */
bool onus_word_pair(onus_pool *pool, const onus_prepared *prepared, const char *actor,
                    Onus__Explanation *explanation);

bool onus_word_decision(onus_pool *pool, const onus_prepared *prepared, const onus_decision *decision,
                        Onus__Decision *message);

#endif
