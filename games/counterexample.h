/* counterexample.h: paths from an initial state to a bad one. The pool owns them, and their
 * `choices` are left for the transform to fill in. All functions take linear time. */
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

/** A shortest path, and among those the least when states are compared by their values with the
 *  variables in name order, or else by index. Its length is 0 if no bad state can be reached. */
bool onus_find_counterexample(onus_pool *pool, const onus_model *model, const onus_bits *bad,
                              onus_path *path);

/** A path as a host gives it. Its states are in range. */
typedef struct onus_given_path {
    const char *field; /* That of the whole path in the request. */
    size_t length;     /* 0 if none is given. */
    const uint32_t *states;
    char *const *movers; /* Per step, or NULL. */
} onus_given_path;

/** Checks a given path, cuts it at its first bad state and removes its loops, with notes.
 *  `*places` tells for each state that is kept from where in the given path it is left. */
bool onus_tidy_counterexample(onus_pool *pool, const onus_model *model, const onus_bits *bad,
                              const onus_given_path *given, onus_strings *notes, onus_path *path,
                              uint32_t **places);

/** Fails with ONUS_INVALID: the given path's state at `place`, followed by `fault`. */
bool onus_reject_step(onus_context *context, const onus_model *model, const onus_given_path *given,
                      size_t place, const char *fault);

/** Whether the choice has `target` among its targets. */
bool onus_choice_leads_to(const onus_model *model, uint32_t choice, uint32_t target);

#endif
