/* strategies.h: strategy iteration, for components on which sweeps are too slow. */
#ifndef ONUS_GAMES_QUANTITATIVE_STRATEGIES_H
#define ONUS_GAMES_QUANTITATIVE_STRATEGIES_H

#include "games/quantitative/elimination.h"
#include "games/quantitative/iteration.h"

typedef struct onus_trial {
    const onus_bounds *bounds;
    onus_range nodes;
    bool has_ends; /* Whether the plan has end nodes among them. */
    uint32_t lane;
    onus_yardstick yardstick;
    double allowed;
    onus_effort *effort;
    uint64_t
        evaluation_work; /* The most that solving one system of equations in doubles may take. */
} onus_trial;

/** Tries to bring all gaps of one lane in a component down to `allowed`, or as near as rounding
 *  lets them: in doubles, and then with ever longer numbers. The bounds change only on success. */
onus_obstacle onus_iterate_strategies(const onus_trial *trial);

#endif
