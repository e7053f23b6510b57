#include "games/coalition.h"

#include "base/parallel.h"
#include "games/batch.h"
#include "games/lanes.h"

#include <assert.h>
#include <math.h>
#include <string.h>

/* Half a minute of one core. v(empty) and v(all) may each take as much. */
static const uint64_t budget = ONUS_RUN_WORK / 2;
/* A closer look at them may take this, and as much again as the first. */
static const uint64_t closer_work = UINT64_C(1) << 24;

/* Values that do not fit the cache make the same work take that many times longer. */
enum { CACHE_BYTES = 8 << 20, MISS_COST = 2 };

/* The empty coalition and the full one, a task each. */
typedef struct extremes {
    onus_worth *worths[2];
    onus_solver *solvers[2];
    uint8_t *members[2];
    onus_goal goal;
    uint64_t work_limit;
} extremes;

static bool reduce(onus_coalition_game *game)
{
    game->regions = onus_find_regions(game->pool, game->arena);
    return game->regions != NULL &&
           onus_reduce(game->pool, game->arena, game->regions, &game->reduced);
}

static bool narrow_extreme(void *data, uint32_t worker, uint64_t task)
{
    (void)worker;
    const extremes *extremes = data;
    onus_bracket *number = &extremes->worths[task]->number;
    onus_bracket found;
    const bool solved = onus_solver_run(extremes->solvers[task], extremes->members[task], 1,
                                        &extremes->goal, extremes->work_limit, &found);
    *number = (onus_bracket){fmax(number->low, found.low), fmin(number->high, found.high)};
    return solved;
}

static bool narrow_extremes(onus_coalition_game *game, extremes *extremes, onus_goal goal,
                            uint64_t work_limit)
{
    onus_context *context = game->pool->context;
    const uint32_t count = game->reduced.arena.actor_count == 0 ? 1 : 2;
    extremes->goal = goal;
    extremes->work_limit = work_limit;
    const uint32_t workers = onus_worker_count(context, game->reduced.cycle_count > 0 ? count : 1);
    const bool solved = onus_parallel(context, workers, count, narrow_extreme, extremes);
    if (count == 1)
        game->all = game->none;
    return solved;
}

/* Whether the brackets settle all that is asked of v(empty) and v(all). */
static bool judge_extremes(onus_coalition_game *game)
{
    const onus_payoff *payoff = &game->arena->payoff;
    if (!payoff->bounded)
        return game->reduced.arena.actor_count == 0 || isinf(game->none.number.low) ||
               onus_is_better(payoff->minimise, game->all.number, game->none.number);
    const bool none_known = onus_compare_with_bound(payoff, &game->none);
    return onus_compare_with_bound(payoff, &game->all) && none_known;
}

static bool solve_extreme_numbers(onus_coalition_game *game)
{
    ONUS_SCRATCH(scratch, game->pool->context);
    const onus_payoff *payoff = &game->arena->payoff;
    extremes extremes = {.worths = {&game->none, &game->all}};
    onus_plan *plan = onus_plan_new(game->pool, &game->reduced);
    game->plan = plan;
    for (uint8_t side = 0; side < 2; side++) {
        extremes.worths[side]->number.high = payoff->measure == ONUS_PROBABILITY ? 1 : INFINITY;
        extremes.members[side] = ONUS_NEW(&scratch, uint8_t, game->reduced.arena.actor_count);
        if (game->plan == NULL || extremes.members[side] == NULL)
            return false;
        memset(extremes.members[side], side, game->reduced.arena.actor_count);
        extremes.solvers[side] = onus_solver_new(&scratch, game->plan, game->kernel, 1);
        if (extremes.solvers[side] == NULL)
            return false;
    }
    const bool cached = onus_solver_bytes(game->plan, ONUS_NUMBER_LANES) <= CACHE_BYTES;
    game->budget = budget / (cached ? 1 : MISS_COST);
    onus_progress(scratch.context, "solving", -1);
    onus_goal goal = {.relative = game->precision / 4, .clear = {0, INFINITY}};
    bool solved = narrow_extremes(game, &extremes, goal, budget);
    game->work = onus_solver_work(extremes.solvers[0]) + onus_solver_work(extremes.solvers[1]);
    if (solved && game->reduced.arena.actor_count > 1 &&
        !onus_plan_learn(game->pool, plan, extremes.solvers[0], extremes.solvers[1]))
        return false;
    goal.relative = ONUS_FINEST_PRECISION;
    if (solved && !judge_extremes(game))
        solved = payoff->bounded
                     ? narrow_extremes(game, &extremes, onus_bound_goal(payoff), budget)
                     : narrow_extremes(game, &extremes, goal, game->work / 2 + closer_work);
    bool telling = judge_extremes(game) || !payoff->bounded;
    for (size_t side = 0; side < 2 && !payoff->bounded; side++)
        telling &= isinf(extremes.worths[side]->number.low) ||
                   isfinite(extremes.worths[side]->number.high);
    if (!telling)
        return ONUS_FAIL(scratch.context, ONUS_TOO_LARGE,
                         "the limit on work was reached before the number was known %s",
                         payoff->bounded ? "to be above or below the bound" : "to be finite");
    game->cut_short = scratch.context->status == ONUS_TIME_LIMIT;
    if (game->cut_short)
        onus_enter_overtime(scratch.context);
    return solved || game->cut_short;
}

/* The reward is finite if a target is reached almost surely. */
static bool ask_for_finiteness(onus_coalition_game *game)
{
    onus_arena *arena = ONUS_NEW(game->pool, onus_arena, 1);
    uint8_t *priorities = ONUS_NEW(game->pool, uint8_t, game->arena->node_count);
    if (arena == NULL || priorities == NULL)
        return false;
    const bool minimise = game->arena->payoff.minimise;
    for (uint32_t node = 0; node < game->arena->node_count; node++)
        priorities[node] = game->arena->priorities[node] ^ !minimise;
    *arena = *game->arena;
    arena->priorities = priorities;
    arena->payoff = (onus_payoff){.measure = minimise ? ONUS_ALMOST_SURE : ONUS_POSITIVE};
    game->arena = arena;
    game->plan = NULL;
    game->yes_or_no = game->finiteness = true;
    game->none.wins = isinf(game->none.number.low) != minimise;
    game->all.wins = isinf(game->all.number.low) != minimise;
    return reduce(game);
}

/* Without a horizon, the regions tell. */
static bool solve_extreme_winners(onus_coalition_game *game)
{
    ONUS_SCRATCH(scratch, game->pool->context);
    const uint8_t region = game->regions[game->arena->initial];
    onus_bits wins = region == ONUS_WON ? 3 : region == ONUS_OPEN ? 2 : 0;
    if (game->arena->payoff.has_horizon) {
        onus_lanes lanes;
        if (!onus_lanes_init(&scratch, &lanes, &game->reduced, game->kernel) ||
            !onus_fill_members(&lanes, 2))
            return false;
        const onus_vector *solved = onus_solve_coalitions(&lanes);
        if (solved == NULL)
            return false;
        wins = solved->bits[0];
    }
    const bool none = wins & 1;
    const bool all = wins & 2;
    game->none = (onus_worth){{none, none}, .wins = none};
    game->all = (onus_worth){{all, all}, .wins = all};
    return true;
}

static onus_verdict judge(const onus_coalition_game *game)
{
    const onus_payoff *payoff = &game->arena->payoff;
    const onus_bracket none = onus_utility(game, &game->none);
    const onus_bracket all = onus_utility(game, &game->all);
    const double best = game->yes_or_no                       ? 1
                        : payoff->minimise                    ? 0
                        : payoff->measure == ONUS_PROBABILITY ? 1
                                                              : INFINITY;
    if (none.low == best)
        return ONUS_SAFE;
    if (all.high <= none.low || game->reduced.arena.actor_count == 0)
        return ONUS_UNAVOIDABLE;
    return all.low > none.high ? ONUS_AVOIDABLE : ONUS_UNKNOWN_VERDICT;
}

/* Where all coalitions turn out to have one value, no actor has a decision that counts. */
static bool drop_actors(onus_coalition_game *game)
{
    game->regions[game->arena->initial] = game->verdict == ONUS_SAFE ? ONUS_WON : ONUS_LOST;
    game->plan = NULL;
    onus_writer writer;
    onus_arena settled = {.initial = game->verdict == ONUS_SAFE ? ONUS_TOP_NODE : ONUS_BOTTOM_NODE};
    if (!onus_writer_init(game->pool, &writer, &settled, 0, 0))
        return false;
    game->reduced = (onus_reduced){.arena = writer.arena};
    return true;
}

static bool start_game(onus_pool *pool, const onus_arena *arena, onus_kernel kernel,
                       double precision, onus_coalition_game *game)
{
    *game = (onus_coalition_game){pool,
                                  arena,
                                  kernel,
                                  precision,
                                  .yes_or_no = !onus_is_quantitative(&arena->payoff) ||
                                               arena->payoff.bounded,
                                  .deciding_numbers = onus_new_unset(pool, arena->actor_count)};
    return game->deciding_numbers != NULL && reduce(game);
}

static bool finish_game(onus_coalition_game *game)
{
    const bool quantitative = onus_is_quantitative(&game->arena->payoff);
    if (!(quantitative ? solve_extreme_numbers : solve_extreme_winners)(game))
        return false;
    const bool infinite = isinf(game->none.number.low) || isinf(game->all.number.low);
    if (infinite && !game->yes_or_no && !ask_for_finiteness(game))
        return false;
    assert(game->all.wins || !game->none.wins);
    game->verdict = judge(game);
    if (game->yes_or_no && game->verdict != ONUS_AVOIDABLE)
        return drop_actors(game);
    for (uint32_t number = 0; number < game->reduced.arena.actor_count; number++)
        game->deciding_numbers[game->reduced.actors[number]] = number;
    return true;
}

bool onus_open_game(onus_pool *pool, const onus_arena *arena, onus_kernel kernel, double precision,
                    onus_coalition_game *game)
{
    return start_game(pool, arena, kernel, precision, game) && finish_game(game);
}

bool onus_open_game_for_values(onus_pool *pool, onus_arena *arena, onus_kernel kernel,
                               double precision, onus_coalition_game *game)
{
    if (!start_game(pool, arena, kernel, precision, game))
        return false;
    /* A total reward may yet turn into the question of its finiteness. */
    if (onus_edge_count(&game->reduced.arena) > ONUS_LARGE_GAME_EDGES &&
        arena->payoff.measure != ONUS_TOTAL_REWARD) {
        onus_release(pool, arena->successors);
        onus_release(pool, arena->probabilities);
        onus_release(pool, arena->rewards);
        arena->successors = NULL;
        arena->probabilities = arena->rewards = NULL;
    }
    return finish_game(game);
}

bool onus_find_worth(onus_context *context, const onus_arena *arena, const onus_bits *coalition,
                     onus_kernel kernel, double precision, onus_worth *worth)
{
    ONUS_SCRATCH(scratch, context);
    onus_arena fixed = *arena;
    fixed.actor_count = 0;
    fixed.owners = ONUS_NEW(&scratch, uint32_t, arena->node_count);
    for (uint32_t node = 0; fixed.owners != NULL && node < arena->node_count; node++)
        fixed.owners[node] = !onus_is_actor(arena->owners[node])       ? arena->owners[node]
                             : onus_safe_moves(arena, coalition, node) ? ONUS_HELPERS
                                                                       : ONUS_ADVERSARY;
    onus_coalition_game game;
    if (fixed.owners == NULL || !onus_open_game(&scratch, &fixed, kernel, precision, &game))
        return false;
    *worth = game.none;
    return true;
}

static bool solve_numbers(onus_pool *pool, const onus_coalition_game *game, onus_solution *solution)
{
    onus_bracket *values = NULL;
    if (!onus_solve_numbers(pool, game->arena, solution->coalition, game->precision, &values,
                            &solution->moves))
        return false;
    solution->values = values;
    for (uint32_t node = 0; node < game->arena->node_count; node++)
        solution->moves[node] = game->arena->successors[solution->moves[node]];
    return true;
}

static bool solve_winners(onus_pool *pool, onus_coalition_game *game, onus_solution *solution)
{
    const onus_arena *arena = game->arena;
    uint8_t *regions = ONUS_NEW(pool, uint8_t, arena->node_count);
    solution->won = regions;
    solution->moves = ONUS_NEW(pool, uint32_t, arena->node_count);
    if (regions == NULL || solution->moves == NULL ||
        (game->predecessors.offsets == NULL &&
         !onus_find_predecessors(game->pool, arena, &game->predecessors)))
        return false;
    const onus_parity_game parity =
        onus_yes_or_no_game(arena, &game->predecessors, solution->coalition);
    if (!(solution->timed ? onus_solve_horizon : onus_solve_parity)(pool->context, &parity, regions,
                                                                    solution->moves))
        return false;
    for (uint32_t node = 0; node < arena->node_count; node++)
        regions[node] = regions[node] == ONUS_WON;
    return true;
}

bool onus_solve_coalition(onus_pool *pool, onus_coalition_game *game, const onus_bits *coalition,
                          onus_solution *solution)
{
    const onus_payoff *payoff = &game->arena->payoff;
    *solution =
        (onus_solution){coalition, .minimise = payoff->minimise, .timed = payoff->has_horizon};
    return onus_is_quantitative(payoff) ? solve_numbers(pool, game, solution)
                                        : solve_winners(pool, game, solution);
}
