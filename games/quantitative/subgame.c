#include "games/quantitative/subgame.h"

#include "games/quantitative/end_components.h"

#include <assert.h>
#include <math.h>

enum { EDGE_WORK = 8 };

/* A component's lane in the plan's terms. */
typedef struct source {
    const onus_bounds *bounds;
    onus_range nodes;
    uint32_t lane;
} source;

static onus_range edges_of(source source, uint32_t node)
{
    const uint32_t *offsets = &source.bounds->arena.offsets[node];
    const bool forced = onus_forced_lanes(source.bounds, node) >> source.lane & 1;
    return (onus_range){offsets[0], forced ? offsets[0] + 1 : offsets[1]};
}

static bool is_open(source source, uint32_t node)
{
    const onus_bracket bracket = onus_bracket_at(source.bounds, node, source.lane);
    return node >= source.nodes.first && bracket.high > 0 && bracket.low < source.bounds->plan->top;
}

/* Where a node merely leads on to, or ONUS_NONE. No cycle has only such nodes: it is settled. */
static uint32_t passes_to(source source, uint32_t node)
{
    const onus_arena *arena = &source.bounds->arena;
    const onus_range edges = edges_of(source, node);
    const uint32_t next = arena->successors[edges.first];
    const bool passes = edges.end - edges.first == 1 && onus_reward_of(arena, edges.first) == 0;
    return passes && is_open(source, next) ? next : ONUS_NONE;
}

static void number_nodes(source source, onus_subgame *subgame)
{
    const uint32_t first = source.nodes.first;
    uint32_t *locals = subgame->locals;
    for (uint32_t node = first; node < source.nodes.end; node++) {
        const bool kept = is_open(source, node) && passes_to(source, node) == ONUS_NONE;
        locals[node - first] = kept ? subgame->outside++ : ONUS_NONE;
    }
    for (uint32_t node = first; node < source.nodes.end; node++) {
        if (!is_open(source, node))
            locals[node - first] = subgame->outside;
        uint32_t last = node;
        while (locals[last - first] == ONUS_NONE)
            last = passes_to(source, last);
        for (uint32_t at = node; at != last; at = passes_to(source, at))
            locals[at - first] = locals[last - first];
    }
}

static bool allocate(onus_pool *pool, onus_subgame *subgame, size_t edge_count, bool rewards)
{
    onus_arena *arena = &subgame->arena;
    arena->node_count = subgame->outside + 1;
    arena->offsets = ONUS_NEW(pool, uint32_t, (size_t)arena->node_count + 1);
    arena->owners = ONUS_NEW(pool, uint32_t, arena->node_count);
    arena->successors = ONUS_NEW(pool, uint32_t, edge_count);
    arena->probabilities = ONUS_NEW(pool, double, edge_count);
    arena->rewards = rewards ? ONUS_NEW(pool, double, edge_count) : NULL;
    subgame->gains[ONUS_MAXIMISER] = ONUS_NEW(pool, double, edge_count);
    subgame->gains[ONUS_MINIMISER] = ONUS_NEW(pool, double, edge_count);
    subgame->origins = ONUS_NEW(pool, uint32_t, edge_count);
    subgame->moves = ONUS_NEW(pool, uint32_t, arena->node_count);
    return pool->context->status == ONUS_OK;
}

static void copy_node(source source, uint32_t node, onus_subgame *subgame)
{
    const onus_arena *old = &source.bounds->arena;
    onus_arena *arena = &subgame->arena;
    const uint32_t local = subgame->locals[node - source.nodes.first];
    const onus_side mover =
        source.bounds->maximising[node] >> source.lane & 1 ? ONUS_MAXIMISER : ONUS_MINIMISER;
    const bool drawn = old->owners[node] == ONUS_CHANCE;
    const onus_range edges = edges_of(source, node);
    uint32_t count = arena->offsets[local];
    double best = -INFINITY;
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        const uint32_t next = old->successors[edge];
        const onus_bracket bracket = onus_bracket_at(source.bounds, next, source.lane);
        const double reward = onus_reward_of(old, edge);
        const bool inside = is_open(source, next);
        if (isinf(bracket.low))
            continue; /* Only the minimiser has such an edge, and it has a better one. */
        arena->successors[count] =
            inside ? subgame->locals[next - source.nodes.first] : subgame->outside;
        arena->probabilities[count] = drawn ? onus_weight_of(old, edge) : 1;
        if (arena->rewards != NULL)
            arena->rewards[count] = reward;
        subgame->gains[ONUS_MAXIMISER][count] = reward + (inside ? 0 : bracket.low);
        subgame->gains[ONUS_MINIMISER][count] = reward + (inside ? 0 : bracket.high);
        subgame->unbounded |= isinf(subgame->gains[ONUS_MINIMISER][count]);
        subgame->origins[count] = edge;
        /* The first moves go by the middle of the brackets, unless a ceiling spoils that. */
        const double guess =
            reward + (old->rewards != NULL ? bracket.low : (bracket.low + bracket.high) / 2);
        if ((mover == ONUS_MAXIMISER ? guess : -guess) > best) {
            best = mover == ONUS_MAXIMISER ? guess : -guess;
            subgame->moves[local] = count;
        }
        count++;
    }
    assert(count > arena->offsets[local]);
    arena->offsets[local + 1] = count;
    arena->owners[local] = drawn ? ONUS_CHANCE : mover;
    subgame->chance_count += drawn;
    subgame->has_choice |= !drawn && count - arena->offsets[local] > 1;
}

static bool may_leave(const onus_subgame *subgame, onus_side leaver, const bool *leaving,
                      uint32_t node, bool may_change)
{
    const onus_arena *arena = &subgame->arena;
    const bool own = arena->owners[node] == leaver;
    const bool resists = arena->owners[node] == onus_opponent(leaver);
    if (own && (!may_change || leaving[arena->successors[subgame->moves[node]]]))
        return leaving[arena->successors[subgame->moves[node]]];
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
        if (leaving[arena->successors[edge]] == resists)
            continue;
        if (own)
            subgame->moves[node] = edge;
        return !resists;
    }
    return resists;
}

/* Grows the leaver's positive attractor to the outside, which takes in every node: first by the
 * moves that it has, and then by others. */
bool onus_make_proper(const onus_subgame *subgame, onus_side leaver, onus_effort *effort)
{
    ONUS_SCRATCH(scratch, effort->context);
    const uint32_t count = subgame->outside;
    bool *leaving = ONUS_NEW(&scratch, bool, (size_t)count + 1);
    if (leaving == NULL)
        return false;
    leaving[count] = true;
    bool may_change = false;
    for (uint32_t left = count, upwards = true; left > 0; upwards = !upwards) {
        const uint32_t before = left;
        for (uint32_t step = 0; step < count; step++) {
            const uint32_t node = upwards ? step : count - 1 - step;
            if (!leaving[node] && may_leave(subgame, leaver, leaving, node, may_change)) {
                leaving[node] = true;
                left--;
            }
        }
        assert(left < before || !may_change);
        may_change |= left == before;
        if (!onus_spend(effort, count / 2 + 2 * (uint64_t)before))
            return false;
    }
    return true;
}

static void close_outside(onus_subgame *subgame)
{
    onus_arena *arena = &subgame->arena;
    const uint32_t edge = arena->offsets[subgame->outside];
    arena->successors[edge] = subgame->outside;
    arena->offsets[subgame->outside + 1] = edge + 1;
    arena->owners[subgame->outside] = ONUS_CHANCE;
}

bool onus_extract_subgame(onus_pool *pool, const onus_bounds *bounds, onus_range nodes,
                          uint32_t lane, onus_effort *effort, onus_subgame *subgame)
{
    const source source = {bounds, nodes, lane};
    const size_t edge_count = bounds->arena.offsets[nodes.end] - bounds->arena.offsets[nodes.first];
    *subgame = (onus_subgame){.locals = ONUS_NEW(pool, uint32_t, nodes.end - nodes.first)};
    if (subgame->locals == NULL)
        return false;
    number_nodes(source, subgame);
    if (!allocate(pool, subgame, edge_count + 1, bounds->arena.rewards != NULL))
        return false;
    for (uint32_t node = nodes.first; node < nodes.end; node++) {
        if (is_open(source, node) && passes_to(source, node) == ONUS_NONE)
            copy_node(source, node, subgame);
        if (!onus_spend(effort, EDGE_WORK))
            return false;
    }
    close_outside(subgame);
    return true;
}

static void copy_edge(const onus_subgame *from, uint32_t edge, onus_subgame *to, uint32_t place)
{
    to->arena.successors[place] = from->arena.successors[edge];
    to->arena.probabilities[place] = from->arena.probabilities[edge];
    to->gains[ONUS_MAXIMISER][place] = from->gains[ONUS_MAXIMISER][edge];
    to->gains[ONUS_MINIMISER][place] = from->gains[ONUS_MINIMISER][edge];
}

/* Gives a node of the collapsed game the edges that stand for those of `member`. */
static void copy_member(const onus_subgame *subgame, onus_side leaver, const uint32_t *ends,
                        uint32_t member, onus_subgame *collapsed, uint32_t node)
{
    const onus_arena *old = &subgame->arena;
    const bool inside = ends[member] != ONUS_NONE;
    if (inside && old->owners[member] != leaver)
        return;
    for (uint32_t edge = old->offsets[member]; edge < old->offsets[member + 1]; edge++) {
        if (inside && ends[old->successors[edge]] == node && onus_reward_of(old, edge) == 0)
            continue;
        if (edge == subgame->moves[member])
            collapsed->moves[node] = collapsed->arena.offsets[node + 1];
        copy_edge(subgame, edge, collapsed, collapsed->arena.offsets[node + 1]++);
    }
}

bool onus_collapse_subgame(onus_pool *pool, const onus_subgame *subgame, onus_side leaver,
                           onus_subgame *collapsed)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *old = &subgame->arena;
    const uint32_t *ends =
        onus_find_end_components(&scratch, old, subgame->moves, onus_opponent(leaver));
    uint32_t *next_members = onus_new_unset(&scratch, old->node_count);
    *collapsed = *subgame;
    if (ends == NULL || next_members == NULL ||
        !allocate(pool, collapsed, (size_t)onus_edge_count(old) + old->node_count, false))
        return false;
    for (uint32_t node = 0; node < subgame->outside; node++) {
        if (ends[node] != ONUS_NONE && ends[node] != node) {
            next_members[node] = next_members[ends[node]];
            next_members[ends[node]] = node;
        }
    }
    onus_arena *arena = &collapsed->arena;
    for (uint32_t node = 0; node < subgame->outside; node++) {
        const uint32_t first = collapsed->moves[node] = arena->offsets[node];
        arena->offsets[node + 1] = first;
        arena->owners[node] = ends[node] == ONUS_NONE ? old->owners[node] : leaver;
        if (ends[node] != ONUS_NONE && ends[node] != node) {
            arena->successors[first] = ends[node];
            arena->probabilities[first] = 1;
            arena->offsets[node + 1]++;
        } else {
            for (uint32_t member = node; member != ONUS_NONE; member = next_members[member])
                copy_member(subgame, leaver, ends, member, collapsed, node);
        }
        assert(arena->offsets[node + 1] > first);
        if (!onus_tick(pool->context, node))
            return false;
    }
    close_outside(collapsed);
    return true;
}
