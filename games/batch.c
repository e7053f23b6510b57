#include "games/batch.h"

#include <assert.h>
#include <float.h>
#include <math.h>

/* A number within this share of a bound counts as equal to it. */
static const double tie_share = 1e-9;

onus_goal onus_bound_goal(const onus_payoff *payoff)
{
    const double margin = isinf(payoff->bound) ? 0 : tie_share * fabs(payoff->bound);
    return (onus_goal){
        margin / 16, tie_share / 16, {payoff->bound - margin, payoff->bound + margin}};
}

bool onus_compare_with_bound(const onus_payoff *payoff, onus_worth *worth)
{
    const onus_goal goal = onus_bound_goal(payoff);
    const onus_bracket number = worth->number;
    const bool better = onus_is_better(payoff->minimise, number, goal.clear);
    const bool worse = onus_is_better(payoff->minimise, goal.clear, number);
    const bool within = goal.clear.low <= number.low && number.high <= goal.clear.high;
    worth->wins = better || (!worse && !payoff->strict);
    worth->tied = !better && !worse && (number.low != payoff->bound || number.high != number.low);
    return better || worse || within || number.high - number.low <= 2 * goal.width;
}

double onus_utility_scale(const onus_coalition_game *game)
{
    const onus_bracket range = onus_utility_range(game);
    return fmax(-range.low, range.high);
}

bool onus_batch_init(onus_pool *pool, onus_batch *batch, const onus_coalition_game *game,
                     uint32_t lanes)
{
    *batch = (onus_batch){game,
                          onus_solver_new(pool, game->plan, game->kernel, lanes),
                          onus_allocate_aligned(pool, game->reduced.arena.actor_count, 1),
                          game->precision * onus_utility_scale(game) / 4,
                          ONUS_RUN_WORK,
                          0};
    return batch->solver != NULL && batch->members != NULL;
}

bool onus_solve_batch(onus_batch *batch, uint32_t count, const double *levels,
                      onus_bracket *utilities)
{
    assert(count > 0 && count <= ONUS_NUMBER_LANES);
    const onus_coalition_game *game = batch->game;
    const onus_payoff *payoff = &game->arena->payoff;
    /* Asks no less of the initial node, and far less of nodes whose numbers are far greater. */
    const double relative = batch->width / fmax(onus_utility_scale(game), DBL_MIN);
    onus_goal goals[ONUS_NUMBER_LANES];
    for (uint32_t lane = 0; lane < count; lane++) {
        goals[lane] = (onus_goal){batch->width, relative, {0, INFINITY}};
        if (payoff->bounded)
            goals[lane] = onus_bound_goal(payoff);
        else if (levels != NULL)
            goals[lane].clear = onus_orient(game, (onus_bracket){levels[lane], levels[lane]});
    }
    const bool solved =
        onus_solver_run(batch->solver, batch->members, count, goals, batch->work_limit, utilities);
    const onus_bracket range = onus_utility_range(game);
    for (onus_bracket *utility = utilities; utility < utilities + count; utility++) {
        onus_worth worth = {.number = *utility};
        const bool known = !payoff->bounded || onus_compare_with_bound(payoff, &worth);
        const onus_bracket found = known ? onus_utility(game, &worth) : range;
        *utility = (onus_bracket){fmax(found.low, range.low), fmin(found.high, range.high)};
        batch->ties += known && worth.tied;
    }
    return solved;
}
