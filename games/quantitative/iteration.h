/* iteration.h: narrows the bounds of one strongly connected component, whose exits are done. */
#ifndef ONUS_GAMES_QUANTITATIVE_ITERATION_H
#define ONUS_GAMES_QUANTITATIVE_ITERATION_H

#include "games/quantitative/bounds.h"
#include "games/quantitative/effort.h"

#include <math.h>

/** How one lane measures a bracket. */
typedef struct onus_yardstick {
    double absolute, relative; /* Both above 0. */
} onus_yardstick;

/** A bracket's width in units of absolute + relative * high. No update makes a node's gap wider
 *  than the widest of its successors', but for rounding. */
static inline double onus_gap(onus_yardstick yardstick, onus_bracket bracket)
{
    if (bracket.low >= bracket.high)
        return 0;
    const double unit = yardstick.absolute + yardstick.relative * bracket.high;
    return isinf(unit) ? INFINITY : (bracket.high - bracket.low) / unit;
}

typedef struct onus_iteration {
    const onus_bounds *bounds;
    onus_effort *effort;
    uint64_t give_up_at; /* Past this effort a component gets a few sweeps, and no more. */
    onus_yardstick yardsticks[ONUS_NUMBER_LANES];
    /* What a component may add to the widest gap of its exits. Infinite in a lane that is done. */
    double tolerances[ONUS_NUMBER_LANES];
} onus_iteration;

/** As the bounds' kernel, but it counts the work and polls. Sets `*changed`, if given, and never
 *  clears it. */
bool onus_sweep_bounds(const onus_bounds *bounds, onus_effort *effort, onus_update update,
                       const uint32_t *order, onus_range range, bool *changed);

/** Works on a component until its gaps are within the tolerances, or cannot
 *  get there. The nodes that qualitative.h settles must be settled. The bounds hold also if it
 *  fails. */
bool onus_iterate_component(const onus_iteration *iteration, const onus_component *planned);

#endif
