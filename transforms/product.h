/* product.h: the product of a model with a deterministic memory, as a model again. */
#ifndef ONUS_TRANSFORMS_PRODUCT_H
#define ONUS_TRANSFORMS_PRODUCT_H

#include "transforms/rewards.h"

/** What a state means for the objective. */
typedef struct onus_state_marks {
    bool target, absorbing;
} onus_state_marks;

typedef struct onus_memory_rule {
    const void *data;
    /** The memory after a step, or ONUS_NONE on failure. To enter an initial state, `memory` is
     *  ONUS_NONE and only the step's target is set. */
    uint32_t (*update)(const void *data, uint32_t memory, onus_model_step step);
    onus_state_marks (*judge)(const void *data, uint32_t state, uint32_t memory);
} onus_memory_rule;

/** Makes the reachable part of the product the game's and the acceptance's `model`, and fills in
 * the arrays of the projection, the game's `targets` and the acceptance's `absorbing`. A state has
 * the choices and transitions of its original, in their order; a loop if that has none; and nothing
 * if it is absorbing. The product has no labels, rewards or players. Takes expected time linear in
 *  its size, and fails with ONUS_TOO_LARGE past a model's limits. */
bool onus_build_product(const onus_transformation *work, const onus_memory_rule *rule,
                        onus_acceptance *acceptance);

/** automaton.c: the product with the specification's automaton, with the priorities of the formula
 *  as written. `*two_sided` says that it is neither a safety nor a co-safety automaton. */
bool onus_lower_automaton(const onus_transformation *work, onus_acceptance *acceptance,
                          bool *two_sided);

/** until.c: marks the states for `through U targets`, in a product with counters if the windows
 *  need them, and sets the horizon. Leaves the priorities. */
bool onus_lower_until(const onus_transformation *work, onus_acceptance *acceptance);

#endif
