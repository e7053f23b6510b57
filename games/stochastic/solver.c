#include "games/stochastic/solver.h"

#include "games/stochastic/strategies.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    NODES_PER_POLL = 4096,
    CALL_WORK = 8,
    FEWEST_SWEEPS = 16, /* Even past the work limit. */
    FIRST_REVIEW = 128, /* Progress is reviewed after this many sweeps, and at each doubling. */
    FAIR_PROGRESS = 8,  /* The factor by which gaps must shrink between reviews. */
    FIRST_ATTEMPT_WORK = 1 << 18,
};

/* Below this, rounding alone could keep a component open. */
static const double least_tolerance = 64 * DBL_EPSILON;

/* The state of solving one component. */
typedef struct loop {
    onus_solver *solver;
    const onus_cycle *cycle;
    double allowed[ONUS_BOARD_LANES]; /* The gaps at which it is closed. */
    uint32_t open;                    /* The nodes before this one have been seen closed. */
    double excess;                    /* The most by which a gap was too wide at the last review. */
    uint64_t sweep_work;
    /* For strategy iteration: */
    onus_pool *scratch;
    uint32_t *hints;
    bool hopeless;
    bool stalled; /* Strategy iteration is hopeless, and the last sweeps have brought nothing. */
} loop;

void onus_solver_aim(onus_solver *solver, double width)
{
    /* The other half is for rounding. */
    solver->tolerance = fmax(width / 2 / solver->board.plan->depth, least_tolerance);
}

bool onus_solver_init(onus_pool *pool, onus_solver *solver, const onus_plan *plan, uint32_t lanes,
                      onus_kernel kernel, double width)
{
    const onus_arena *arena = &plan->arena;
    const size_t cell = lanes * sizeof(onus_pair);
    const onus_kernel fitting = lanes == 1 ? ONUS_PORTABLE : kernel;
    *solver = (onus_solver){
        .board = {plan, lanes, onus_allocate_aligned(pool, arena->node_count, cell),
                  onus_allocate_aligned(pool, (size_t)arena->actor_count + 2, cell),
                  lanes == 1 ? ONUS_NEW(pool, uint32_t, arena->node_count) : NULL},
        .members = ONUS_NEW(pool, uint8_t, (size_t)arena->actor_count + 2),
        .effort = {pool->context, .limit = UINT64_MAX},

        .floors = onus_allocate_aligned(pool, plan->lingering.count, cell),
        .sweep = ONUS_PICK_KERNEL(fitting, onus_sweep),
        .lower = ONUS_PICK_KERNEL(fitting, onus_lower),
    };
    const onus_board *board = &solver->board;
    if (board->guarantees == NULL || board->signs == NULL || (lanes == 1 && board->moves == NULL) ||
        solver->members == NULL || solver->floors == NULL)
        return false;
    onus_solver_aim(solver, width);
    solver->members[arena->actor_count] = UINT8_MAX; /* The helpers. */
    for (uint32_t lane = 0; lane < lanes; lane++) {
        onus_guarantees(board, ONUS_WON_NODE, lane)[ONUS_SAFE_PLAYER] = 1;
        onus_guarantees(board, ONUS_LOST_NODE, lane)[ONUS_REACH_PLAYER] = 1;
    }
    return true;
}

static void forget(const onus_board *board, onus_range nodes)
{
    memset(onus_guarantees(board, nodes.first, 0), 0,
           (size_t)(nodes.end - nodes.first) * board->lanes * sizeof(onus_pair));
}

/* Goes over the nodes a part at a time, to poll in between. */
static bool go_over(onus_solver *solver, onus_range nodes, onus_sweep_kernel *treat)
{
    const uint32_t *offsets = solver->board.plan->arena.offsets;
    for (onus_range part = {nodes.first, nodes.first}; part.end < nodes.end;) {
        part.first = part.end;
        part.end = nodes.end - part.end > NODES_PER_POLL ? part.end + NODES_PER_POLL : nodes.end;
        treat(&solver->board, part);
        if (!onus_spend(&solver->effort, CALL_WORK + offsets[part.end] - offsets[part.first]))
            return false;
    }
    return true;
}

/* Sweeps never learn that an endless play is the hider's. So in end components grant the hider
 * everything, and take back what the seeker can get by leaving, even with chance on its side. This
 * is the widest-path bound of Phalakarn, Takisaka, Haas and Hasuo. */
static bool deflate(const loop *loop)
{
    onus_solver *solver = loop->solver;
    const onus_board *board = &solver->board;
    const onus_plan *plan = board->plan;
    const uint32_t *nodes = plan->lingering.items + loop->cycle->lingering.first;
    const size_t count = loop->cycle->lingering.end - loop->cycle->lingering.first;
    const size_t cell = board->lanes * sizeof(onus_pair);
    for (size_t at = 0; at < count; at++) {
        memcpy(solver->floors[at * board->lanes], onus_guarantees(board, nodes[at], 0), cell);
        for (uint32_t lane = 0; lane < board->lanes; lane++)
            onus_guarantees(board, nodes[at], lane)[onus_opponent(plan->seeker)] = 1;
        if (!onus_spend(&solver->effort, CALL_WORK))
            return false;
    }
    bool changed = true;
    for (bool upwards = true; changed && solver->effort.done < solver->give_up_at;
         upwards = !upwards) {
        changed = false;
        for (size_t step = 0; step < count; step++) {
            const size_t at = upwards ? step : count - 1 - step;
            const uint32_t *edges = &plan->arena.offsets[nodes[at]];
            changed |= solver->lower(board, nodes[at], solver->floors[at * board->lanes]);
            if (!onus_spend(&solver->effort, 2 + edges[1] - edges[0]))
                return false;
        }
    }
    for (size_t at = 0; changed && at < count; at++) /* Half done, it proves nothing. */
        memcpy(onus_guarantees(board, nodes[at], 0), solver->floors[at * board->lanes], cell);
    return true;
}

static bool allow_for_exits(loop *loop)
{
    const onus_board *board = &loop->solver->board;
    const onus_arena *arena = &board->plan->arena;
    const onus_range nodes = loop->cycle->nodes;
    for (uint32_t edge = arena->offsets[nodes.first]; edge < arena->offsets[nodes.end]; edge++) {
        const uint32_t next = arena->successors[edge];
        for (uint32_t lane = 0; next < nodes.first && lane < board->lanes; lane++)
            if (onus_gap(board, next, lane) > loop->allowed[lane])
                loop->allowed[lane] = onus_gap(board, next, lane);
        if (!onus_spend(&loop->solver->effort, 2))
            return false;
    }
    for (uint32_t lane = 0; lane < board->lanes; lane++)
        loop->allowed[lane] += loop->solver->tolerance;
    return true;
}

static bool is_closed(loop *loop)
{
    const onus_board *board = &loop->solver->board;
    for (uint32_t node = loop->open; node < loop->cycle->nodes.end; node++) {
        bool open = false;
        for (uint32_t lane = 0; lane < board->lanes; lane++)
            open |= onus_gap(board, node, lane) > loop->allowed[lane];
        if (open) {
            loop->open = node;
            return false;
        }
    }
    return true;
}

static double lane_excess(const loop *loop, uint32_t lane)
{
    double excess = 0;
    for (uint32_t node = loop->open; node < loop->cycle->nodes.end; node++)
        excess = fmax(excess, onus_gap(&loop->solver->board, node, lane) - loop->allowed[lane]);
    return excess;
}

static bool is_same_game(const loop *loop, uint32_t lane, uint32_t other)
{
    const onus_board *board = &loop->solver->board;
    const onus_arena *arena = &board->plan->arena;
    const onus_range nodes = loop->cycle->nodes;
    bool same = true;
    for (uint32_t node = nodes.first; same && node < nodes.end; node++) {
        same = onus_has_turn(board, node, lane, ONUS_SAFE_PLAYER) ==
               onus_has_turn(board, node, other, ONUS_SAFE_PLAYER);
        for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
            const double *ours = onus_guarantees(board, arena->successors[edge], lane);
            const double *theirs = onus_guarantees(board, arena->successors[edge], other);
            same &= arena->successors[edge] >= nodes.first ||
                    (ours[0] == theirs[0] && ours[1] == theirs[1]);
        }
    }
    return same;
}

static onus_attempt close_lane(const loop *loop, uint32_t lane, onus_effort *effort)
{
    const onus_board *board = &loop->solver->board;
    const onus_range nodes = loop->cycle->nodes;
    if (lane_excess(loop, lane) == 0)
        return ONUS_CLOSED;
    for (uint32_t closed = 0; closed < lane; closed++) {
        if (!is_same_game(loop, lane, closed))
            continue;
        for (uint32_t node = nodes.first; node < nodes.end; node++)
            memcpy(onus_guarantees(board, node, lane), onus_guarantees(board, node, closed),
                   sizeof(onus_pair));
        return ONUS_CLOSED;
    }
    return onus_iterate_strategies(board, nodes, lane, loop->allowed[lane], loop->hints, effort);
}

/* Nobody knows which method will win, so strategy iteration gets a few times the work that the
 * sweeps have had. */
static bool review(loop *loop)
{
    onus_solver *solver = loop->solver;
    const double before = loop->excess;
    loop->excess = 0;
    for (uint32_t lane = 0; lane < solver->board.lanes; lane++)
        loop->excess = fmax(loop->excess, lane_excess(loop, lane));
    loop->stalled = loop->hopeless && loop->excess == before;
    if (loop->hopeless || loop->excess * FAIR_PROGRESS < before ||
        solver->effort.done >= solver->give_up_at)
        return true;
    const onus_range nodes = loop->cycle->nodes;
    if (loop->hints == NULL &&
        (loop->hints = ONUS_NEW(loop->scratch, uint32_t, 2 * (size_t)(nodes.end - nodes.first))) ==
            NULL)
        return false;
    const uint64_t share = FIRST_ATTEMPT_WORK + 2 * loop->sweep_work;
    const uint64_t left = solver->give_up_at - solver->effort.done;
    onus_effort effort = {solver->effort.context, .limit = share < left ? share : left};
    onus_attempt attempt = ONUS_CLOSED;
    for (uint32_t lane = 0; attempt == ONUS_CLOSED && lane < solver->board.lanes; lane++)
        attempt = close_lane(loop, lane, &effort);
    loop->hopeless = attempt == ONUS_HOPELESS;

    solver->effort.done += effort.done;
    return onus_poll(effort.context);
}

static bool solve_cycle(onus_solver *solver, const onus_cycle *cycle)
{
    ONUS_SCRATCH(scratch, solver->effort.context);
    loop loop = {solver, cycle, .open = cycle->nodes.first, .excess = 1, .scratch = &scratch};
    const uint64_t *done = &solver->effort.done;
    if (!go_over(solver, cycle->nodes, forget) || !allow_for_exits(&loop))
        return false;
    /* Deflating gets up to a third of the work. */
    uint64_t deflate_at = cycle->lingering.end > cycle->lingering.first ? 0 : UINT64_MAX;
    for (uint64_t sweeps = 1; !is_closed(&loop); sweeps++) {
        const uint64_t start = *done;
        /* Before it has had a sweep per node, news may still be on its way. */
        if ((sweeps > FEWEST_SWEEPS && start >= solver->give_up_at) ||
            (loop.stalled && sweeps / 2 > cycle->nodes.end - cycle->nodes.first))
            break;
        if (start >= deflate_at) {
            if (!deflate(&loop))
                return false;
            deflate_at = *done + 2 * (*done - start);
        }
        if (!go_over(solver, cycle->nodes, solver->sweep))
            return false;
        loop.sweep_work += *done - start;
        if (sweeps >= FIRST_REVIEW && (sweeps & (sweeps - 1)) == 0 && !review(&loop))
            return false;
    }
    return true;
}

static bool solve_acyclic(onus_solver *solver, onus_range nodes)
{
    return go_over(solver, nodes, forget) && go_over(solver, nodes, solver->sweep);
}

bool onus_solver_run(onus_solver *solver)
{
    const onus_board *board = &solver->board;
    const onus_plan *plan = board->plan;
    for (size_t owner = 0; owner < (size_t)plan->arena.actor_count + 2; owner++) {
        for (uint32_t lane = 0; lane < board->lanes; lane++) {
            double *signs = board->signs[owner * board->lanes + lane];
            signs[ONUS_SAFE_PLAYER] = 2 * (solver->members[owner] >> lane & 1) - 1;
            signs[ONUS_REACH_PLAYER] = -signs[ONUS_SAFE_PLAYER];
        }
        if (!onus_spend(&solver->effort, CALL_WORK))
            return false;
    }
    if (board->moves != NULL)
        memcpy(board->moves, plan->arena.offsets, plan->arena.node_count * sizeof *board->moves);
    solver->give_up_at = solver->effort.done + ONUS_STOCHASTIC_WORK_LIMIT;
    uint32_t next = ONUS_FIRST_OPEN_NODE;
    for (size_t at = 0; at < plan->cycles.count; at++) {
        const onus_cycle *cycle = &plan->cycles.items[at];
        if (!solve_acyclic(solver, (onus_range){next, cycle->nodes.first}) ||
            !solve_cycle(solver, cycle))
            return false;
        next = cycle->nodes.end;
    }
    return solve_acyclic(solver, (onus_range){next, plan->arena.node_count});
}

onus_bracket onus_solver_bracket(const onus_solver *solver, uint32_t node, uint32_t lane)
{
    const double *pair = onus_guarantees(&solver->board, node, lane);
    const double kept = 1 - solver->board.plan->drift - 2 * DBL_EPSILON;
    const double safe = pair[ONUS_SAFE_PLAYER];
    const double reach = pair[ONUS_REACH_PLAYER];
    /* No rounding of probabilities makes a certainty uncertain. */
    if (safe == 1 || reach == 1)
        return (onus_bracket){safe, safe};
    return (onus_bracket){safe * kept, fmin(1, 1 - reach * kept + DBL_EPSILON)};
}
