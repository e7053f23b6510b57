/* elimination.h: solves the equations of a Markov chain by state elimination.
 *
 * A row says   x[row] * (exit + sum of weights) = gain + sum of weight * x[target].
 * A loop cancels out of that, so nothing is ever subtracted (Grassmann, Taksar and Heyman 1985),
 * and each value keeps its relative accuracy however rarely the chain is left. Functions also fail
 * when the effort is spent. */
#ifndef ONUS_GAMES_QUANTITATIVE_ELIMINATION_H
#define ONUS_GAMES_QUANTITATIVE_ELIMINATION_H

#include "games/quantitative/effort.h"
#include "games/quantitative/numbers.h"

typedef struct onus_link {
    uint32_t source, target;
    uint32_t next, next_incoming; /* Links, or ONUS_NONE. */
} onus_link;

typedef struct onus_equation {
    uint32_t links, incoming; /* The first of each list. */
    uint32_t link_count, incoming_count;
    uint32_t last_link; /* One that leads here, or did. */
    bool eliminated;
} onus_equation;

typedef enum onus_obstacle {
    ONUS_NO_OBSTACLE,
    ONUS_SINGULAR, /* Some row's exit and weights do not sum to more than 0. */
    ONUS_TOO_DENSE,
} onus_obstacle;

typedef struct onus_equations {
    onus_pool *pool;
    onus_effort *effort;
    uint32_t bits;
    onus_equation *rows;
    onus_number *constants; /* Per row its gain and its exit, and then a temporary. */
    uint32_t row_capacity;
    uint32_t *order; /* The rows in use. */
    uint32_t row_count;
    ONUS_LIST(onus_link) links;
    onus_number *weights; /* Per link. */
    uint32_t spare;       /* The first of a list of links. */
    onus_obstacle obstacle;
} onus_equations;

/** Makes room for rows with numbers below `row_capacity`. All memory goes to the pool. */
bool onus_equations_init(onus_pool *pool, onus_equations *equations, onus_effort *effort,
                         uint32_t bits, uint32_t row_capacity);

/** Starts a system of these rows, which are all zero. It borrows and shuffles them. */
void onus_equations_start(onus_equations *equations, uint32_t *rows, uint32_t count);

ONUS_GENERIC onus_number *onus_gain_of(uint32_t bits, const onus_equations *equations, uint32_t row)
{
    return onus_number_at(bits, equations->constants, 2 * (size_t)row);
}

ONUS_GENERIC onus_number *onus_exit_of(uint32_t bits, const onus_equations *equations, uint32_t row)
{
    return onus_number_at(bits, equations->constants, 2 * (size_t)row + 1);
}

/** Adds to a weight. A row gets all of its weights before the next gets any. */
bool onus_add_weight(onus_equations *equations, uint32_t row, uint32_t target, onus_number *weight);

/** Sets the rows' entries in `values`. If it fails for the equations' sake, `obstacle` says why. */
bool onus_solve_equations(onus_equations *equations, onus_number *values);

#endif
