/* wording.h: explanations in words, in the model's own terms. The pool owns the texts. */
#ifndef ONUS_PLUGIN_EXPLAIN_WORDING_H
#define ONUS_PLUGIN_EXPLAIN_WORDING_H

#include "plugin/explain/rules.h"
#include "plugin/prepared.h"

/** What the coalition pushes if that is a number: "probability", "expected reward" and so on. */
const char *onus_quantity_name(const onus_prepared *prepared);

/** "Ada together with Julia can avoid it", for an explanation that has its coalition; or NULL. */
char *onus_word_claim(onus_pool *pool, const onus_prepared *prepared, const char *actor,
                      const onus_witness *witness, const Onus__Explanation *explanation);

/** Explanation.rules_text, or NULL. `alone` is what the rules achieve by themselves, if that is a
 *  number and falls short. `timed` as in onus_solution. */
char *onus_word_coverage(onus_pool *pool, const onus_witness *witness,
                         const Onus__Explanation *explanation, const onus_bracket *alone,
                         bool enough, bool timed);

bool onus_word_decision(onus_pool *pool, const onus_prepared *prepared,
                        const onus_decision *decision, Onus__Decision *message);

/** Says as much about the moves as fits a line. It `follows` a rule with a condition as the last
 *  one, or not. Linear in the rule's decisions. (rule_text.c) */
bool onus_word_rule(onus_pool *pool, const onus_prepared *prepared, const onus_rule *rule,
                    bool follows, Onus__Rule *message);

#endif
