/* prism.h: the PRISM language: programs, and expressions over states.
 *
 * Texts are UTF-8 with "\n" for line ends, and are only borrowed; results live in the pool.
 * A fault in a text is ONUS_INVALID, or ONUS_TOO_LARGE past a limit. Its message reads
 * "file:line:column: what is wrong", followed by the source line, a caret and perhaps advice.
 * The most deeply nested text that is accepted takes under 512 KiB of stack. */
#ifndef ONUS_FRONTENDS_PRISM_PRISM_H
#define ONUS_FRONTENDS_PRISM_PRISM_H

#include "frontends/network/build.h"

/** The label that the paper's `lightning = EXPR;` defines. */
#define ONUS_PRISM_LIGHTNING "lightning"

/** Lowers a program to a network without exploring it. `constants` is NULL or gives values to the
 *  undefined ones, as in "N=4,MAX=2". Takes time linear in the text with formulas expanded. */
bool onus_prism_parse(onus_pool *pool, const char *file_name, const char *text, size_t length,
                      const char *constants, onus_network **program);

/** Parses likewise and builds the whole model, as onus_network_build() does. */
bool onus_prism_build(onus_pool *pool, const char *file_name, const char *text, size_t length,
                      const char *constants, uint32_t max_states, onus_network **program,
                      onus_model *model);

/** Finds the states that have the label called `expression`, or else those where `expression`
 *  holds. It may use the model's variables and "labels", and the constants and formulas of
 *  `program`, which is NULL for an imported model. Messages call the expression `what`, as in
 *  "--bad". Takes time linear in the states. */
bool onus_prism_select(onus_pool *pool, const onus_network *program, const onus_model *model,
                       const char *what, const char *expression, onus_bits **states);

#endif
