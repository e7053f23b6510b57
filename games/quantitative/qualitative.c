/* Prob0 and Prob1 for games (de Alfaro, Henzinger and Kupferman 1998). The leaver gets somewhere
 * almost surely from what is left after taking away, over and over, the nodes from which it has no
 * chance of that and the opponent's positive attractor to them. */
#include "games/quantitative/qualitative.h"

#include <math.h>
#include <string.h>

enum { ALL_LANES = UINT8_MAX };

bool onus_qualitative_init(onus_pool *pool, onus_qualitative *analysis, const onus_bounds *bounds,
                           onus_effort *effort)
{
    const uint32_t count = bounds->plan->game.cycle_count > 0 ? bounds->arena.node_count : 0;
    *analysis = (onus_qualitative){
        .bounds = bounds,
        .effort = effort,
        .attractors = {ONUS_NEW(pool, onus_lane_set, count), ONUS_NEW(pool, onus_lane_set, count)},
        .queue = ONUS_NEW(pool, uint32_t, count),
        .queued = ONUS_NEW(pool, bool, count),
    };
    return analysis->attractors[0] != NULL && analysis->attractors[1] != NULL &&
           analysis->queue != NULL && analysis->queued != NULL;
}

static onus_lane_set edge_lanes(const onus_qualitative *analysis, onus_side side, uint32_t edge)
{
    const onus_arena *arena = &analysis->bounds->arena;
    if (analysis->without_reward && arena->rewards[edge] > 0)
        return side == analysis->bounds->plan->leaver ? 0 : ALL_LANES;
    return analysis->attractors[side][arena->successors[edge]];
}

/* The lanes in which that side has some chance to enter its attractor in one move. */
static onus_lane_set drawn_lanes(const onus_qualitative *analysis, onus_side side, uint32_t node)
{
    const onus_bounds *bounds = analysis->bounds;
    const uint32_t *offsets = &bounds->arena.offsets[node];
    const unsigned first = edge_lanes(analysis, side, offsets[0]);
    unsigned any = first;
    unsigned all = first;
    for (uint32_t edge = offsets[0] + 1; edge < offsets[1]; edge++) {
        any |= edge_lanes(analysis, side, edge);
        all &= edge_lanes(analysis, side, edge);
    }
    if (bounds->arena.owners[node] == ONUS_CHANCE)
        return (onus_lane_set)any;
    const unsigned forced = onus_forced_lanes(bounds, node);
    const unsigned free = (onus_turns_of(bounds, node, side) & any) | all;
    return (onus_lane_set)((forced & first) | (~forced & free));
}

/* If `mover` has the turn, it is to take an edge into that side's attractor, or one outside. */
static void note_move(const onus_qualitative *analysis, uint32_t node, onus_side mover,
                      onus_side side)
{
    const onus_bounds *bounds = analysis->bounds;
    if (bounds->moves == NULL || bounds->arena.owners[node] == ONUS_CHANCE ||
        !(onus_turns_of(bounds, node, mover) & 1) || onus_is_settled(bounds, node, 0))
        return;
    uint32_t edge = bounds->arena.offsets[node];
    while ((edge_lanes(analysis, side, edge) & 1) != (mover == side))
        edge++;
    bounds->moves[node] = edge;
}

/* Grows one side's positive attractor, outside of the other's. */
static bool attract(const onus_qualitative *analysis, onus_side side)
{
    const onus_predecessors *back = &analysis->bounds->plan->game.predecessors;
    const onus_range nodes = analysis->nodes;
    const onus_lane_set *barred = analysis->attractors[onus_opponent(side)];
    onus_lane_set *own = analysis->attractors[side];
    uint32_t waiting = 0;
    uint64_t work = 0;
    /* A pass in order does most of it. Only the nodes that it has passed need to be queued. */
    for (uint32_t next = nodes.first; next < nodes.end || waiting > 0; work += 4) {
        const uint32_t node = next < nodes.end ? next++ : analysis->queue[--waiting];
        analysis->queued[node] = false;
        const onus_lane_set open = (onus_lane_set) ~(own[node] | barred[node]);
        const onus_lane_set gained = open == 0 ? 0 : drawn_lanes(analysis, side, node) & open;
        if (!onus_tick(analysis->effort->context, work / 4))
            return false;
        if (gained == 0)
            continue;
        if (gained & 1)
            note_move(analysis, node, side, side);
        own[node] |= gained;
        for (uint32_t edge = back->offsets[node]; edge < back->offsets[node + 1]; edge++) {
            const uint32_t source = back->nodes[edge];
            if (source < next && !analysis->queued[source] &&
                (gained & ~(own[source] | barred[source])) != 0) {
                analysis->queued[source] = true;
                analysis->queue[waiting++] = source;
            }
        }
    }
    return onus_spend(analysis->effort, work);
}

/* Gives the leaver the exits that are settled at `value`, or the others. False if it gets none. */
static bool mark_exits(const onus_qualitative *analysis, double value, bool others)
{
    const onus_bounds *bounds = analysis->bounds;
    const onus_side leaver = bounds->plan->leaver;
    unsigned any = 0;
    for (uint32_t at = analysis->exits.first; at < analysis->exits.end; at++) {
        const uint32_t next = bounds->plan->exit_nodes.items[at];
        unsigned lanes = 0;
        for (uint32_t lane = 0; lane < bounds->lanes; lane++) {
            const onus_bracket exit = onus_bracket_at(bounds, next, lane);
            lanes |= (unsigned)((exit.low == value && exit.high == value) != others) << lane;
        }
        analysis->attractors[leaver][next] = (onus_lane_set)lanes;
        analysis->attractors[onus_opponent(leaver)][next] = (onus_lane_set)~lanes;
        any |= lanes;
    }
    return any != 0;
}

/* Leaves the leaver's attractor with the nodes from which it gets to its exits with a positive
 * probability, or with 1. */
static bool find_region(const onus_qualitative *analysis, bool almost_surely)
{
    const onus_range nodes = analysis->nodes;
    const onus_side leaver = analysis->bounds->plan->leaver;
    const onus_side stayer = onus_opponent(leaver);
    onus_lane_set *reaching = analysis->attractors[leaver];
    onus_lane_set *failing = analysis->attractors[stayer];
    const unsigned unused = ALL_LANES << analysis->bounds->lanes & ALL_LANES;
    memset(failing + nodes.first, (int)unused, nodes.end - nodes.first);
    for (bool again = true; again;) {
        memset(reaching + nodes.first, 0, nodes.end - nodes.first);
        if (almost_surely && !attract(analysis, stayer))
            return false;
        if (!attract(analysis, leaver))
            return false;
        again = false;
        for (uint32_t node = nodes.first; node < nodes.end; node++) {
            const onus_lane_set stuck = (onus_lane_set) ~(reaching[node] | failing[node]);
            if (stuck & 1)
                note_move(analysis, node, stayer, leaver);
            failing[node] |= stuck;
            again |= almost_surely && stuck != 0;
        }
    }
    return true;
}

static void settle(const onus_qualitative *analysis, onus_side side, double value)
{
    const onus_bounds *bounds = analysis->bounds;
    const unsigned used = ~(~0U << bounds->lanes);
    for (uint32_t node = analysis->nodes.first; node < analysis->nodes.end; node++)
        for (unsigned lanes = analysis->attractors[side][node] & used; lanes; lanes &= lanes - 1)
            onus_set_bracket(bounds, node, (uint32_t)__builtin_ctz(lanes),
                             (onus_bracket){value, value});
}

/* Whether the bounds that all lanes start from leave room for the value. An inner node has it only
 * through others, from which a sweep hands it on. */
static bool may_have(const onus_qualitative *analysis, double value)
{
    const onus_bounds *bounds = analysis->bounds;
    for (uint32_t node = analysis->nodes.first; node < analysis->nodes.end; node++) {
        const onus_bracket bracket = onus_bracket_at(bounds, node, 0);
        if (bracket.low < bracket.high && (bracket.low == value || bracket.high == value) &&
            !bounds->plan->inner[node])
            return true;
    }
    return false;
}

bool onus_settle_component(onus_qualitative *analysis, const onus_component *component)
{
    const onus_plan *plan = analysis->bounds->plan;
    const double best = plan->leaver == ONUS_MAXIMISER ? plan->top : 0;
    analysis->nodes = component->nodes;
    analysis->exits = component->exits;
    analysis->without_reward = analysis->bounds->arena.rewards != NULL;
    const bool may_be_endless = may_have(analysis, plan->endless);
    if (may_have(analysis, best) && mark_exits(analysis, best, false)) {
        if (!find_region(analysis, true))
            return false;
        settle(analysis, plan->leaver, best);
    }
    if (!may_be_endless)
        return true;
    /* Any chance of an endless play makes a reward infinite. */
    analysis->without_reward = false;
    mark_exits(analysis, plan->endless, true);
    if (!find_region(analysis, isinf(plan->endless)))
        return false;
    settle(analysis, onus_opponent(plan->leaver), plan->endless);
    return true;
}
