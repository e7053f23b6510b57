/* counterexample.h: paths from an initial state that violate an objective. The pool owns them, and
 * their `choices` are left for the transform to fill in. Functions take linear time unless they say
 * otherwise. */
#ifndef ONUS_GAMES_COUNTEREXAMPLE_H
#define ONUS_GAMES_COUNTEREXAMPLE_H

#include "games/game.h"

/** The states that a play can visit, in breadth-first order. */
typedef struct onus_layers {
    uint32_t count;
    uint32_t *states;
    uint32_t *depths; /* Per state of the model; ONUS_NONE if it is not visited. */
} onus_layers;

/** No play leaves a state of `absorbing`, which may be NULL. */
bool onus_find_layers(onus_pool *pool, const onus_model *model, const onus_bits *absorbing,
                      onus_layers *layers);

/** Compares states by their values with the variables in name order, or else by index. So paths do
 *  not depend on how a model's file numbers its states. */
typedef struct onus_state_order {
    const onus_model *model;
    const uint32_t *originals; /* Of a product: per state, the index that counts. Or NULL. */
    uint32_t *variables;
} onus_state_order;

bool onus_order_states(onus_pool *pool, const onus_model *model, const uint32_t *originals,
                       onus_state_order *order);
int onus_compare_states(const onus_state_order *order, uint32_t left, uint32_t right);

/** A shortest path to a state of `ends`, and among those the least. Its length is 0 if there is
 *  none. */
bool onus_find_path(onus_pool *pool, const onus_state_order *order, const onus_bits *absorbing,
                    const onus_bits *ends, onus_path *path);

/** An objective on a model's states. A path is accepted if the highest priority that it meets
 *  infinitely often is even. */
typedef struct onus_acceptance {
    const onus_model *model;
    /* Of a product with an automaton, and otherwise NULL: the original model, and its state for
     * each. Copies of a state without choices must be absorbing. */
    const onus_model *original;
    const uint32_t *originals;
    uint8_t *priorities;        /* Per state. */
    uint8_t least_priority;     /* Of the states that are not absorbing: 0 or 1. */
    const onus_bits *absorbing; /* No play leaves them. */
    uint32_t last_step;         /* As in onus_payoff; ONUS_NONE for never. */
    bool almost_surely;         /* Whether paths of probability 0 are excused. */
} onus_acceptance;

/** A shortest violation: a path to a rejecting state that no play leaves, one that lasts until the
 *  last step, or a lasso as onus_find_lasso() gives it. Its length is 0 if there is none. The
 * search for one that lasts takes a pass over the model per step. */
bool onus_find_counterexample(onus_pool *pool, const onus_acceptance *acceptance,
                              onus_strings *notes, onus_path *path);

/** A path as a host gives it. Its states are in range. */
typedef struct onus_given_path {
    const char *field; /* That of the whole path in the request. */
    size_t length;     /* 0 if none is given. */
    const uint32_t *states;
    char *const *movers;  /* Per step, or NULL. */
    uint32_t loop_length; /* As in Counterexample in onus.proto. */
} onus_given_path;

/** Checks a given path, cuts it at its first bad state and removes its loops, with notes.
 *  `*places` tells for each state that is kept from where in the given path it is left. */
bool onus_tidy_counterexample(onus_pool *pool, const onus_model *model, const onus_bits *bad,
                              const onus_given_path *given, onus_strings *notes, onus_path *path,
                              uint32_t **places);

/** Fails with ONUS_INVALID: the given path's state at `place`, followed by `fault`. If
 *  that is NULL, the context has failed already. */
bool onus_reject_step(onus_context *context, const onus_model *model, const onus_given_path *given,
                      size_t place, const char *fault);

/** The choice's first transition to `target`, or ONUS_NONE. */
uint32_t onus_find_transition(const onus_model *model, uint32_t choice, uint32_t target);

/** A state without choices has a step to itself. */
bool onus_has_step(const onus_model *model, uint32_t source, uint32_t target);

#endif
