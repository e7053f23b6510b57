/* sat.h: a small incremental SAT solver with clause learning, inside a pool.
 *
 * Debian's solvers abort when memory runs out, which a plugin must not. Solving takes exponential
 * time at worst and polls the context. One thread uses a solver at a time. */
#ifndef ONUS_SHAPLEY_DECIDE_SAT_H
#define ONUS_SHAPLEY_DECIDE_SAT_H

#include "base/pool.h"

/** Twice a variable's number, plus 1 for its negation. */
typedef uint32_t onus_literal;

static inline onus_literal onus_not(onus_literal literal)
{
    return literal ^ 1;
}

typedef struct onus_sat onus_sat;

/** A solver without clauses, which keeps using the pool; or NULL. */
onus_sat *onus_sat_new(onus_pool *pool, size_t variable_count);

/** Adds a clause, and forgets the last solution. */
bool onus_sat_add(onus_sat *sat, const onus_literal *literals, size_t count);

bool onus_sat_solve(onus_sat *sat, bool *satisfiable);

/** In the solution just found. */
bool onus_sat_holds(const onus_sat *sat, onus_literal literal);

#endif
