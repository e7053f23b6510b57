#include "games/quantitative/run.h"

#include "games/quantitative/iteration.h"

#include <assert.h>
#include <string.h>

/* A unit of gap is up to twice the goal's width. The rest is for rounding. */
static const double share_of_unit = 0.45;
/* Below these, rounding alone could keep a component open. */
static const double least_relative = 128 * DBL_EPSILON;
static const double least_absolute = 0x1p-880;

static uint32_t round_up_lanes(uint32_t lanes)
{
    return lanes <= 2 ? lanes : lanes <= 4 ? 4 : ONUS_NUMBER_LANES;
}

static size_t cell_count(const onus_plan *plan)
{
    return (size_t)plan->game.arena.node_count * (plan->has_horizon ? 2 : 1);
}

size_t onus_solver_bytes(const onus_plan *plan, uint32_t lanes)
{
    return (cell_count(plan) + plan->end_nodes.count) * round_up_lanes(lanes) * sizeof(onus_pair) +
           (size_t)plan->game.arena.node_count * (plan->game.cycle_count > 0 ? 8 : 1);
}

static void describe_turn(onus_turn *turn, uint32_t lane, onus_side mover, bool has_choice)
{
    for (onus_side side = ONUS_MAXIMISER; side <= ONUS_MINIMISER; side++) {
        turn->up_to[lane][side] = has_choice && side == mover ? INFINITY : -INFINITY;
        turn->down_to[lane][side] = has_choice && side != mover ? -INFINITY : INFINITY;
    }
}

onus_solver *onus_solver_new(onus_pool *pool, const onus_plan *plan, onus_kernel kernel,
                             uint32_t lanes)
{
    assert(lanes >= 1 && lanes <= ONUS_NUMBER_LANES);
    onus_solver *solver = onus_allocate_aligned(pool, 1, sizeof *solver);
    if (solver == NULL)
        return NULL;
    const size_t cell = round_up_lanes(lanes) * sizeof(onus_pair);
    const uint32_t sets = 1U << round_up_lanes(lanes);
    onus_bounds *bounds = &solver->bounds;
    *bounds = (onus_bounds){
        .plan = plan,
        .arena = plan->game.arena,
        .pairs = onus_allocate_aligned(pool, cell_count(plan), cell),
        .floors = onus_allocate_aligned(pool, plan->end_nodes.count, cell),
        .maximising = ONUS_NEW(pool, onus_lane_set, plan->game.arena.node_count),
        .turns = onus_allocate_aligned(pool, sets, sizeof *bounds->turns),
    };
    bounds->arena.successors = plan->window.successors;
    solver->kernel = kernel;
    solver->effort = (onus_effort){pool->context, .limit = UINT64_MAX};
    if (bounds->pairs == NULL || bounds->floors == NULL || bounds->maximising == NULL ||
        bounds->turns == NULL ||
        !onus_qualitative_init(pool, &solver->qualitative, bounds, &solver->effort))
        return NULL;
    const onus_side safe = bounds->arena.payoff.minimise ? ONUS_MINIMISER : ONUS_MAXIMISER;
    for (uint32_t set = 0; set < sets; set++) {
        for (uint32_t lane = 0; lane < ONUS_NUMBER_LANES; lane++) {
            const onus_side mover = set >> lane & 1 ? ONUS_MAXIMISER : ONUS_MINIMISER;
            describe_turn(&bounds->turns[set][false], lane, mover, true);
            describe_turn(&bounds->turns[set][true], lane, mover, mover == safe);
        }
    }
    return solver;
}

uint64_t onus_solver_work(const onus_solver *solver)
{
    return solver->effort.done;
}

static void set_all_lanes(const onus_bounds *bounds, uint32_t node, double low, double high)
{
    for (uint32_t lane = 0; lane < bounds->lanes; lane++)
        onus_set_bracket(bounds, node, lane, (onus_bracket){low, high});
}

/* Spare lanes get the empty coalition, and no attention. */
static bool start_run(onus_solver *solver, const uint8_t *members, uint32_t lane_count)
{
    onus_bounds *bounds = &solver->bounds;
    const onus_plan *plan = bounds->plan;
    const onus_arena *arena = &plan->game.arena;
    bounds->lanes = round_up_lanes(lane_count);
    const onus_kernel fitting = bounds->lanes == 1   ? ONUS_PORTABLE
                                : bounds->lanes == 2 ? ONUS_AVX2
                                                     : ONUS_AVX512;
    bounds->update =
        ONUS_PICK_KERNEL(fitting < solver->kernel ? fitting : solver->kernel, onus_update_bounds);
    const unsigned used = ~(~0U << bounds->lanes);
    const unsigned asked = ~(~0U << lane_count);
    for (uint32_t node = 0; node < arena->node_count; node++) {
        const uint32_t owner = arena->owners[node];
        const unsigned safe = onus_is_actor(owner)    ? members[owner] & asked
                              : owner == ONUS_HELPERS ? used
                                                      : 0;
        bounds->maximising[node] = (onus_lane_set)(arena->payoff.minimise ? ~safe & used : safe);
        if (plan->ranges != NULL)
            set_all_lanes(bounds, node, plan->ranges[node].low, plan->ranges[node].high);
        else
            set_all_lanes(bounds, node, node == ONUS_TOP_NODE ? plan->top : 0,
                          node == ONUS_BOTTOM_NODE ? 0 : plan->top);
        if (!onus_spend(&solver->effort, 2))
            return false;
    }
    return true;
}

static bool sweep_once(onus_solver *solver, uint32_t first, uint32_t end)
{
    return onus_sweep_bounds(&solver->bounds, &solver->effort, ONUS_RAISE, NULL,
                             (onus_range){first, end}, NULL);
}

static bool solve_components(onus_solver *solver, const onus_iteration *iteration, bool first_pass)
{
    const onus_reduced *game = &solver->bounds.plan->game;
    uint32_t next = ONUS_FIRST_OPEN_NODE;
    for (uint32_t cycle = 0; cycle < game->cycle_count; cycle++) {
        const onus_component *component = &solver->bounds.plan->components[cycle];
        if (!sweep_once(solver, next, component->nodes.first))
            return false;
        if (first_pass && !onus_settle_component(&solver->qualitative, component))
            return false;
        if (!onus_iterate_component(iteration, component))
            return false;
        next = component->nodes.end;
    }
    return sweep_once(solver, next, game->arena.node_count);
}

/* Goes back through the steps of a phase. Two layers are kept, whatever their number. */
static bool solve_phase(onus_solver *solver, onus_phase phase)
{
    onus_bounds layer = solver->bounds;
    layer.arena.successors = phase.successors;
    layer.arena.rewards = phase.rewards;
    const uint32_t count = layer.arena.node_count;
    const size_t size = (size_t)count * layer.lanes * sizeof(onus_pair);
    double *before = onus_pair_at(&layer, count, 0);
    for (uint32_t step = 0; step < phase.step_count; step++) {
        if (step > 0 && memcmp(before, layer.pairs, size) == 0)
            break;
        memcpy(before, layer.pairs, size);
        if (!onus_sweep_bounds(&layer, &solver->effort, ONUS_REPLACE, layer.plan->layer_order,
                               (onus_range){0, count - ONUS_FIRST_OPEN_NODE}, NULL))
            return false;
    }
    return true;
}

/* Gives the targets, or all open nodes, the value of a play that ends there. */
static void end_plays(const onus_bounds *bounds, bool everywhere)
{
    const onus_arena *arena = &bounds->arena;
    for (uint32_t node = ONUS_FIRST_OPEN_NODE; node < arena->node_count; node++) {
        const double value = onus_sink_for(arena, node) == ONUS_TOP_NODE ? bounds->plan->top : 0;
        if (everywhere || arena->flags[node] & ONUS_TARGET)
            set_all_lanes(bounds, node, value, value);
    }
}

/* Backward induction. */
static bool solve_horizon(onus_solver *solver)
{
    const onus_plan *plan = solver->bounds.plan;
    if (plan->has_last_step) {
        end_plays(&solver->bounds, true);
        if (!solve_phase(solver, plan->window))
            return false;
    }
    end_plays(&solver->bounds, false);
    return solve_phase(solver, plan->prelude);
}

static onus_bracket initial_value(const onus_bounds *bounds, uint32_t lane)
{
    const onus_plan *plan = bounds->plan;
    const onus_bracket value = onus_bracket_at(bounds, bounds->arena.initial, lane);
    if (value.low == plan->top)
        return value;
    return (onus_bracket){value.low * (1 - plan->drift),
                          fmin(value.high * (1 + plan->drift), plan->top)};
}

static bool meets(onus_goal goal, onus_bracket value)
{
    return value.low > goal.clear.high || value.high < goal.clear.low || value.low >= value.high ||
           (!isinf(value.high) &&
            value.high - value.low <= fmax(goal.width, goal.relative * value.high));
}

/* Where a level may end a lane's work early, passes start rough and get finer. Each goes on from
 * the bounds of the last. */
static bool solve_without_horizon(onus_solver *solver, uint32_t lane_count, const onus_goal *goals,
                                  uint64_t work_limit)
{
    const onus_bounds *bounds = &solver->bounds;
    const onus_plan *plan = bounds->plan;
    const uint64_t done = solver->effort.done;
    const double finest = share_of_unit / plan->depth;
    onus_iteration iteration = {bounds, &solver->effort,
                                .give_up_at = work_limit > ~done ? UINT64_MAX : done + work_limit};
    for (uint32_t lane = 0; lane < bounds->lanes; lane++) {
        const onus_goal goal = goals[lane < lane_count ? lane : 0];
        const onus_yardstick yardstick = {fmax(goal.width, least_absolute),
                                          fmax(goal.relative, least_relative * plan->depth)};
        const double rough =
            plan->has_horizon || isinf(goal.clear.high) ? 0 : 0.5 / yardstick.relative;
        iteration.yardsticks[lane] = yardstick;
        iteration.tolerances[lane] = lane < lane_count ? fmax(rough, finest) : INFINITY;
    }
    for (bool first_pass = true, again = true; again; first_pass = false) {
        if (!solve_components(solver, &iteration, first_pass))
            return false;
        again = false;
        for (uint32_t lane = 0; lane < lane_count; lane++) {
            double *tolerance = &iteration.tolerances[lane];
            const onus_bracket value = initial_value(bounds, lane);
            const double gap = onus_gap(iteration.yardsticks[lane], value);
            const bool over =
                isinf(*tolerance) || *tolerance == finest || meets(goals[lane], value);
            *tolerance = over ? INFINITY : fmax(fmin(*tolerance, gap) / 2, finest);
            again |= !over && solver->effort.done < iteration.give_up_at;
        }
    }
    return true;
}

bool onus_solver_run(onus_solver *solver, const uint8_t *members, uint32_t lane_count,
                     const onus_goal *goals, uint64_t work_limit, onus_bracket *values)
{
    const onus_bounds *bounds = &solver->bounds;
    const onus_plan *plan = bounds->plan;
    const onus_arena *arena = &plan->game.arena;
    for (uint32_t lane = 0; lane < lane_count; lane++)
        values[lane] = (onus_bracket){0, plan->top};
    if (!start_run(solver, members, lane_count))
        return false;
    const bool done =
        plan->has_last_step || solve_without_horizon(solver, lane_count, goals, work_limit);
    if (plan->has_horizon && !(done && solve_horizon(solver))) {
        /* More steps can only help the leaver, if all of them count. */
        for (uint32_t lane = 0; plan->prelude.step_count == 0 && lane < lane_count; lane++) {
            const onus_bracket sooner = initial_value(bounds, lane);
            values[lane] = plan->leaver == ONUS_MAXIMISER ? (onus_bracket){sooner.low, plan->top}
                                                          : (onus_bracket){0, sooner.high};
        }
        return false;
    }
    /* Out of time, one more sweep carries what is known to the initial node. */
    if (!done && solver->effort.context->status == ONUS_TIME_LIMIT)
        bounds->update(bounds, ONUS_RAISE, NULL,
                       (onus_range){ONUS_FIRST_OPEN_NODE, arena->node_count});
    for (uint32_t lane = 0; lane < lane_count; lane++) {
        values[lane] = initial_value(bounds, lane);
        assert(values[lane].low >= 0 && values[lane].low <= values[lane].high);
    }
    return done;
}

bool onus_plan_learn(onus_pool *pool, onus_plan *plan, const onus_solver *none,
                     const onus_solver *all)
{
    const onus_arena *arena = &plan->game.arena;
    if (plan->has_horizon || plan->game.cycle_count == 0)
        return true;
    onus_bracket *ranges = ONUS_NEW(pool, onus_bracket, arena->node_count);
    const onus_bounds *lowest = arena->payoff.minimise ? &all->bounds : &none->bounds;
    const onus_bounds *highest = arena->payoff.minimise ? &none->bounds : &all->bounds;
    for (uint32_t node = 0; ranges != NULL && node < arena->node_count; node++)
        ranges[node] = (onus_bracket){onus_bracket_at(lowest, node, 0).low,
                                      onus_bracket_at(highest, node, 0).high};
    plan->ranges = ranges;
    return ranges != NULL;
}
