/* Interval iteration (Haddad and Monmege 2014; Brázdil et al. 2014), in place. It stops when the
 * bounds meet, never because they move slowly: then strategy iteration takes over. */
#include "games/quantitative/iteration.h"

#include "games/quantitative/strategies.h"

#include <string.h>

enum {
    NODES_PER_POLL = 4096,
    CALL_WORK = 8,
    FEWEST_SWEEPS =
        16, /* Progress is reviewed after so many sweeps per lane, and at each doubling. */
    /* Measured on the consensus protocol: strategy iteration takes about as long for one lane. */
    STRATEGY_SWEEPS = 128,
    FREE_WORK = 1 << 16,
};

static const double ceiling_factor = 0x1p10;

typedef struct component {
    const onus_iteration *iteration;
    const onus_bounds *bounds;
    onus_update update;
    onus_range nodes, exits, ends;
    double allowed[ONUS_NUMBER_LANES];  /* The gaps at which it is closed. */
    double ceilings[ONUS_NUMBER_LANES]; /* See raise_ceiling(); below 0 for none. */
    uint32_t open;                      /* The nodes before this one have been seen closed. */
    uint64_t sweeps, sweep_work, next_review;
    double width;        /* The sum of all open brackets' widths at the last review. */
    uint64_t next_trial; /* The sweeps before which strategy iteration is not tried. */
    bool stalled;
} component;

bool onus_sweep_bounds(const onus_bounds *bounds, onus_effort *effort, onus_update update,
                       const uint32_t *order, onus_range range, bool *changed)
{
    const uint32_t *offsets = bounds->arena.offsets;
    const uint64_t degree = onus_edge_count(&bounds->arena) / bounds->arena.node_count + 1;
    for (onus_range part = {range.first, range.first}; part.end < range.end;) {
        part.first = part.end;
        part.end = range.end - part.end > NODES_PER_POLL ? part.end + NODES_PER_POLL : range.end;
        if (bounds->update(bounds, update, order, part) && changed != NULL)
            *changed = true;
        const uint64_t edges = order == NULL ? offsets[part.end] - offsets[part.first]
                                             : degree * (part.end - part.first);
        if (!onus_spend(effort, CALL_WORK + edges))
            return false;
    }
    return true;
}

/* Sweeps never learn who profits from an endless play. So in end components grant that side
 * everything, and take back what the leaver can get even with chance on its side: the widest-path
 * bound of Phalakarn, Takisaka, Haas and Hasuo (2020). */
static bool deflate(const component *component)
{
    const onus_iteration *iteration = component->iteration;
    const onus_bounds *bounds = component->bounds;
    const onus_plan *plan = bounds->plan;
    const uint32_t *nodes = plan->end_nodes.items;
    const onus_range ends = component->ends;
    const size_t size = bounds->lanes * sizeof(onus_pair);
    for (size_t at = ends.first; at < ends.end; at++) {
        memcpy(bounds->floors[at * bounds->lanes], onus_pair_at(bounds, nodes[at], 0), size);
        for (uint32_t lane = 0; lane < bounds->lanes; lane++)
            onus_pair_at(bounds, nodes[at], lane)[onus_opponent(plan->leaver)] = plan->endless;
    }
    /* It may take no more than the sweeps have, since they must not starve. */
    const uint64_t limit = iteration->effort->done + FREE_WORK + component->sweep_work;
    bool changed = true;
    bool alive = true;
    while (alive && changed && iteration->effort->done < limit) {
        changed = false;
        alive = onus_sweep_bounds(bounds, iteration->effort, ONUS_LOWER, nodes, ends, &changed);
    }
    for (size_t at = ends.first; (changed || !alive) && at < ends.end; at++) /* Half done. */
        memcpy(onus_pair_at(bounds, nodes[at], 0), bounds->floors[at * bounds->lanes], size);
    return alive;
}

/* Whether sweeps keep up the node's bounds. */
static bool is_tracked(const component *component, uint32_t node)
{
    return component->update == ONUS_RAISE || !component->bounds->plan->inner[node];
}

/* Whether a bracket's gap is above what the lane allows. It saves onus_gap()'s division. */
static inline bool is_too_wide(const component *component, uint32_t lane, onus_bracket bracket)
{
    const onus_yardstick yardstick = component->iteration->yardsticks[lane];
    const double allowed = component->allowed[lane];
    return bracket.high * (1 - allowed * yardstick.relative) - bracket.low >
           allowed * yardstick.absolute;
}

static inline bool is_open(const component *component, uint32_t node, uint32_t lane)
{
    const onus_bracket bracket = onus_bracket_at(component->bounds, node, lane);
    return is_too_wide(component, lane, bracket) ||
           (bracket.high == component->ceilings[lane] && !isinf(component->allowed[lane]));
}

/* Moves all upper bounds that are not settled from `from` or above to `to`. */
static void move_upper_bounds(const component *component, uint32_t lane, double from, double to)
{
    for (uint32_t node = component->nodes.first; node < component->nodes.end; node++) {
        const onus_bracket bracket = onus_bracket_at(component->bounds, node, lane);
        if (bracket.high >= from && bracket.high > 0 && !isinf(bracket.low))
            onus_set_bracket(
                component->bounds, node, lane,
                (onus_bracket){bracket.low, is_tracked(component, node) ? to : INFINITY});
    }
}

static bool touches_ceiling(const component *component, uint32_t lane, double *highest_low)
{
    bool touches = false;
    for (uint32_t node = component->nodes.first;
         component->ceilings[lane] > 0 && node < component->nodes.end; node++) {
        const onus_bracket bracket = onus_bracket_at(component->bounds, node, lane);
        touches |= bracket.high == component->ceilings[lane];
        if (!isinf(bracket.low) && bracket.low > *highest_low)
            *highest_low = bracket.low;
    }
    return touches;
}

/* A reward has no upper bound to start from, so a ceiling stands in: the price at which the
 * minimiser may give up. Once every node is below it, the moves that last lowered the bounds never
 * give up, and form no cycle that earns nothing. Then the bounds hold in the real game. */
static void raise_ceiling(component *component, uint32_t lane)
{
    double highest_low = 0;
    if (!touches_ceiling(component, lane, &highest_low) ||
        highest_low < component->ceilings[lane] / 8)
        return;
    component->ceilings[lane] = highest_low * ceiling_factor;
    move_upper_bounds(component, lane, 0, component->ceilings[lane]);
    component->open = component->nodes.first;
}

static void prepare_lane(component *component, uint32_t lane, double largest_reward)
{
    const onus_bounds *bounds = component->bounds;
    double highest = DBL_MIN;
    for (uint32_t at = component->exits.first; at < component->exits.end; at++) {
        const onus_bracket exit = onus_bracket_at(bounds, bounds->plan->exit_nodes.items[at], lane);
        if (is_too_wide(component, lane, exit))
            component->allowed[lane] = onus_gap(component->iteration->yardsticks[lane], exit);
        highest = exit.high > highest && !isinf(exit.high) ? exit.high : highest;
    }
    component->allowed[lane] += component->iteration->tolerances[lane];
    component->ceilings[lane] = -1;
    if (isinf(bounds->plan->top)) {
        component->ceilings[lane] = (highest + largest_reward) * ceiling_factor;
        move_upper_bounds(component, lane, INFINITY, component->ceilings[lane]);
    }
}

static bool is_closed(component *component)
{
    for (; component->open < component->nodes.end; component->open++) {
        if (!is_tracked(component, component->open))
            continue;
        for (uint32_t lane = 0; lane < component->bounds->lanes; lane++)
            if (is_open(component, component->open, lane))
                return false;
    }
    return true;
}

/* Whether two lanes have the same turns and exits here, as they often do in a small component. */
static bool is_same_game(const component *component, uint32_t lane, uint32_t other)
{
    const onus_bounds *bounds = component->bounds;
    bool same = true;
    for (uint32_t node = component->nodes.first; same && node < component->nodes.end; node++)
        same = !((bounds->maximising[node] >> lane ^ bounds->maximising[node] >> other) & 1);
    for (uint32_t at = component->exits.first; same && at < component->exits.end; at++) {
        const double *ours = onus_pair_at(bounds, bounds->plan->exit_nodes.items[at], lane);
        const double *theirs = onus_pair_at(bounds, bounds->plan->exit_nodes.items[at], other);
        same = ours[0] == theirs[0] && ours[1] == theirs[1];
    }
    return same;
}

/* Closes the open lanes for as long as that works. */
static bool try_strategies(component *component, unsigned open, uint64_t work)
{
    const onus_iteration *iteration = component->iteration;
    const onus_bounds *bounds = component->bounds;
    const onus_range nodes = component->nodes;
    onus_effort effort = {iteration->effort->context, .limit = work};
    onus_trial trial = {
        .bounds = bounds,
        .nodes = nodes,
        .has_ends = component->ends.end > component->ends.first,
        .effort = &effort,
        .evaluation_work =
            FREE_WORK +
            (work / 4 / 8 < component->sweep_work ? work / 4 : 8 * component->sweep_work),
    };
    if (!onus_sweep_bounds(bounds, iteration->effort, ONUS_RAISE, bounds->plan->sweep_order, nodes,
                           NULL))
        return false;
    onus_obstacle obstacle = ONUS_NO_OBSTACLE;
    while (open != 0 && obstacle == ONUS_NO_OBSTACLE) {
        trial.lane = (uint32_t)__builtin_ctz(open);
        trial.yardstick = iteration->yardsticks[trial.lane];
        trial.allowed = component->allowed[trial.lane];
        obstacle = onus_iterate_strategies(&trial);
        for (uint32_t lane = trial.lane; obstacle == ONUS_NO_OBSTACLE && lane < bounds->lanes;
             lane++) {
            if (lane > trial.lane &&
                !(open >> lane & 1 && is_same_game(component, lane, trial.lane)))
                continue;
            for (uint32_t node = nodes.first; node < nodes.end; node++)
                onus_set_bracket(bounds, node, lane, onus_bracket_at(bounds, node, trial.lane));
            component->allowed[lane] = INFINITY;
            component->ceilings[lane] = -1;
            open &= ~(1U << lane);
        }
    }
    component->next_trial = obstacle == ONUS_SINGULAR || obstacle == ONUS_TOO_DENSE
                                ? UINT64_MAX
                                : 4 * component->sweeps;
    iteration->effort->done += effort.done;
    return onus_poll(effort.context);
}

/* Estimates how many more sweeps it would take, and lets strategy iteration use as much work. */
static bool review(component *component)
{
    const onus_iteration *iteration = component->iteration;
    unsigned open = 0;
    double width = 0;
    double excess = 1;
    for (uint32_t lane = 0; lane < component->bounds->lanes; lane++) {
        const double allowed = component->allowed[lane];
        raise_ceiling(component, lane);
        for (uint32_t node = component->nodes.first; !isinf(allowed) && node < component->nodes.end;
             node++) {
            const onus_bracket bracket = onus_bracket_at(component->bounds, node, lane);
            if (!is_tracked(component, node) || !is_open(component, node, lane))
                continue;
            const double gap = bracket.high == component->ceilings[lane]
                                   ? INFINITY
                                   : onus_gap(iteration->yardsticks[lane], bracket);
            width += bracket.high - bracket.low;
            excess = gap > excess * allowed ? gap / allowed : excess;
            open |= 1U << lane;
        }
    }
    const double sweeps = (double)component->sweeps;
    const double rate = log(component->width / width) / (sweeps / 2);
    const double needed = rate > 0 ? fmax(log(excess) / rate, sweeps / 2) : INFINITY;
    const double price = STRATEGY_SWEEPS * __builtin_popcount(open);
    /* Before it has had a sweep per node, news may still be on its way. */
    component->stalled = component->next_trial == UINT64_MAX && width == component->width &&
                         sweeps / 2 > component->nodes.end - component->nodes.first;
    component->width = width;
    component->next_review *= 2;
    if (needed < price || component->sweeps < component->next_trial)
        return true;
    const double work = FREE_WORK + needed / sweeps * (double)component->sweep_work;
    const double left = (double)iteration->give_up_at - (double)iteration->effort->done;
    return left <= 0 || try_strategies(component, open, (uint64_t)fmin(fmin(work, left), 0x1p62));
}

static bool close_gaps(component *component)
{
    onus_effort *effort = component->iteration->effort;
    /* Deflating gets up to a third of the work. */
    uint64_t deflate_at = component->ends.end > component->ends.first ? 0 : UINT64_MAX;
    do {
        const uint64_t start = effort->done;
        if (start >= deflate_at) {
            if (!deflate(component))
                return false;
            deflate_at = effort->done + 2 * (effort->done - start);
        }
        if (!onus_sweep_bounds(component->bounds, effort, component->update,
                               component->bounds->plan->sweep_order, component->nodes, NULL))
            return false;
        component->sweep_work += effort->done - start;
        const uint64_t sweeps = ++component->sweeps;
        if (sweeps >= FEWEST_SWEEPS && effort->done >= component->iteration->give_up_at)
            return true;
        if (sweeps == component->next_review && !review(component))
            return false;
    } while (!component->stalled && !is_closed(component));
    return true;
}

bool onus_iterate_component(const onus_iteration *iteration, const onus_component *planned)
{
    const onus_bounds *bounds = iteration->bounds;
    component component = {
        .iteration = iteration,
        .bounds = bounds,
        .update = bounds->moves == NULL ? ONUS_SKIM : ONUS_RAISE,
        .nodes = planned->nodes,
        .exits = planned->exits,
        .ends = planned->ends,
        .open = planned->nodes.first,
    };
    for (uint32_t lane = 0; lane < bounds->lanes; lane++) {
        prepare_lane(&component, lane, planned->largest_reward);
        component.next_review += isinf(component.allowed[lane]) ? 0 : FEWEST_SWEEPS;
    }
    component.next_trial = 2 * component.next_review;
    const bool done = close_gaps(&component);
    for (uint32_t lane = 0; lane < bounds->lanes; lane++)
        if (touches_ceiling(&component, lane, &(double){0}))
            move_upper_bounds(&component, lane, 0, INFINITY);
    return done;
}
