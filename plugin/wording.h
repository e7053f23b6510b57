/* wording.h: explanations in words, in the model's own terms. The result's pool owns them. */
#ifndef ONUS_PLUGIN_WORDING_H
#define ONUS_PLUGIN_WORDING_H

#include "games/play.h"
#include "plugin/analysis.h"

/** Sets the `text` of an explanation that has its coalition, and its brackets if there are any. */
bool onus_word_pair(const onus_analysis *analysis, const char *actor,
                    Onus__Explanation *explanation);

bool onus_word_decision(const onus_analysis *analysis, const onus_decision *decision,
                        Onus__Decision *message);

#endif
