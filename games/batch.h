/* batch.h: solves up to ONUS_NUMBER_LANES coalitions of a quantitative game at once.
 *
 * It answers in utilities, which Safe wants high: the number, its negative under `minimise`, and
 * with a bound 1 or 0, or [0, 1] if the work did not suffice to tell. One thread uses a batch at a
 * time. */
#ifndef ONUS_GAMES_BATCH_H
#define ONUS_GAMES_BATCH_H

#include "games/coalition.h"
#include "games/quantitative/solver.h"

/** The work, in the solver's units of about 2 ns, after which a run settles for wider brackets. */
#define ONUS_RUN_WORK (UINT64_C(1) << 35)

/** The narrowest relative width that is worth asking for. */
#define ONUS_FINEST_PRECISION 1e-13

typedef struct onus_batch {
    const onus_coalition_game *game;
    onus_solver *solver;
    /* For the caller to set: */
    uint8_t *members;    /* Per deciding actor, a bit for each lane that it is in. */
    double width;        /* Of the brackets. At first a quarter of what the precision allows. */
    uint64_t work_limit; /* Per run. */
    uint64_t ties;       /* How many numbers so far were taken to equal the bound. */
} onus_batch;

/** Borrows the game, which has a plan. The pool owns the rest. */
bool onus_batch_init(onus_pool *pool, onus_batch *batch, const onus_coalition_game *game,
                     uint32_t lanes);

/** Solves the first `count` lanes. If `levels` is not NULL, a bracket may stay wide once it is
 *  above or below its lane's level. On failure the utilities hold still. */
bool onus_solve_batch(onus_batch *batch, uint32_t count, const double *levels,
                      onus_bracket *utilities);

/** Turns a number into its utility, if the payoff has no bound, and back. */
static inline onus_bracket onus_orient(const onus_coalition_game *game, onus_bracket value)
{
    return game->arena->payoff.minimise ? (onus_bracket){-value.high, -value.low} : value;
}

static inline onus_bracket onus_utility(const onus_coalition_game *game, const onus_worth *worth)
{
    return game->yes_or_no ? (onus_bracket){worth->wins, worth->wins}
                           : onus_orient(game, worth->number);
}

/** Every coalition's utility is in this bracket. */
static inline onus_bracket onus_utility_range(const onus_coalition_game *game)
{
    return (onus_bracket){onus_utility(game, &game->none).low, onus_utility(game, &game->all).high};
}

/** The greatest magnitude of a utility. The precision is relative to it. */
double onus_utility_scale(const onus_coalition_game *game);

/** When a number is known well enough to be compared with the payoff's bound. */
onus_goal onus_bound_goal(const onus_payoff *payoff);

/** Sets `wins` and `tied` by the worth's number. False if its bracket is too wide for that. */
bool onus_compare_with_bound(const onus_payoff *payoff, onus_worth *worth);

#endif
