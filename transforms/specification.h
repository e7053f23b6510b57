/* specification.h: the one description that every property lowers to: a formula about a path, and
 * what the coalition wants of it. All of it is borrowed, and fits its model. */
#ifndef ONUS_TRANSFORMS_SPECIFICATION_H
#define ONUS_TRANSFORMS_SPECIFICATION_H

#include "games/arena.h"
#include "model/model.h"

/** The same numbers as Objective in onus.proto. */
typedef enum onus_path_formula {
    ONUS_PATH_AVOID, /* The negation of ONUS_PATH_REACH. */
    ONUS_PATH_REACH, /* `through U targets`, inside all windows. */
    ONUS_PATH_RECUR,
    ONUS_PATH_AUTOMATON,
    ONUS_PATH_CUMULATIVE, /* The reward of the first `steps` steps. */
    ONUS_PATH_INSTANT,    /* The reward of the state after `steps` steps. */
} onus_path_formula;

/** A target counts only while the steps taken, or the reward earned, lie from `least` to `most`. */
typedef struct onus_target_window {
    const onus_rewards *rewards; /* NULL for steps. */
    uint32_t least, most;        /* ONUS_NONE for no upper end. */
} onus_target_window;

enum { ONUS_PRIORITY_LIMIT = 64 };

/** Field for field as Automaton in onus.proto. */
typedef struct onus_parity_automaton {
    uint32_t state_count, letter_count;
    const uint32_t *letters, *successors, *priorities;
    char *const *meanings; /* Per state, or NULL. */
} onus_parity_automaton;

typedef struct onus_specification {
    onus_path_formula formula;
    const onus_bits *targets; /* Under the first three formulas. */
    const onus_bits *through; /* NULL for all states. With the windows, under the first two. */
    uint32_t window_count;
    const onus_target_window *windows;
    onus_parity_automaton automaton;
    uint32_t steps;
    /* The measure of the formula as it is written, the direction and the bound; the transform
     * sets the horizon. Under a yes-or-no measure `minimise` asks for the formula's negation:
     * surely, almost surely or with positive probability. */
    onus_payoff payoff;
    /* Where the probability would be refused, asks for 1 instead, with a note. */
    bool or_almost_sure;
    /* Under a measure of rewards, which goes with ONUS_PATH_REACH (without `through` and windows)
     * or the last two formulas. NULL counts steps, or time in a CTMC. */
    const onus_rewards *rewards;
} onus_specification;

#endif
