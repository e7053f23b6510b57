/* run.h: the inside of a solver, for solution.c. */
#ifndef ONUS_GAMES_QUANTITATIVE_RUN_H
#define ONUS_GAMES_QUANTITATIVE_RUN_H

#include "games/quantitative/qualitative.h"

struct onus_solver {
    onus_bounds bounds; /* After a run they hold for every node. */
    onus_kernel kernel;
    onus_effort effort; /* Of all runs so far. */
    onus_qualitative qualitative;
};

#endif
