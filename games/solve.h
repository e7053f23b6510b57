/* solve.h: see regions.h. */
#include "games/reduce.h"
#include "games/regions.h"
