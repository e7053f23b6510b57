/* prism.h: the PRISM language: programs, expressions over states, and properties.
 *
 * Texts are UTF-8 with "\n" for line ends, and are only borrowed; results live in the pool.
 * A fault in a text is ONUS_INVALID, or ONUS_TOO_LARGE past a limit. Its message reads
 * "file:line:column: what is wrong", followed by the source line, a caret and perhaps advice.
 * The most deeply nested text that is accepted takes under 512 KiB of stack. */
#ifndef ONUS_FRONTENDS_PRISM_PRISM_H
#define ONUS_FRONTENDS_PRISM_PRISM_H

#include "frontends/network/build.h"

#define onus_prism_program onus_network
#define onus_prism_outline onus_network_outline
#define prism_term onus_term
#define ONUS_PRISM_DEFAULT_MAX_STATES ONUS_DEFAULT_MAX_STATES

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

/** The same numbers as Objective in onus.proto. */
typedef enum onus_prism_objective {
    ONUS_PRISM_AVOID,
    ONUS_PRISM_REACH,
    ONUS_PRISM_RECUR,
} onus_prism_objective;

typedef struct onus_prism_property {
    onus_prism_objective objective;
    bool probabilistic; /* It asks for a probability, as `--chance probability` does. */
    /* The states to avoid, reach or revisit, for onus_prism_select(). The labels, formulas and
     * constants that a properties file defines are written out in it. */
    char *target;
    char *reading; /* For the user: `read Pmax=? [ F x=1 ] as: reach x=1, with ...`. */
    /* The given constants but for those that the properties file declares, so those that are
     * meant for the model; NULL if there are none. */
    char *model_constants;
} onus_prism_property;

/** Reads a property from `text`, which is a properties file or just one property (then
 *  `file_name` is "--property"). `name` picks a property by its name or its number from 1, and
 *  may be NULL if there is only one. `constants` is as for onus_prism_parse(). Needs no model. */
bool onus_prism_read_property(onus_pool *pool, const char *file_name, const char *text,
                              size_t length, const char *name, const char *constants,
                              onus_prism_property *property);

#endif
