#include "games/strategy.h"

#include <math.h>

/* Adding a reward to a value rounds, by less than this part of it. */
static const double rounding = 1e-12;

/* From ask(s, a) to take(s, a); ONUS_NONE for other nodes. */
static uint32_t taking_edge(const onus_game *game, uint32_t node)
{
    const uint32_t first = game->arena.offsets[node];
    if (game->roles[node] != ONUS_ROLE_ASK)
        return ONUS_NONE;
    return first + (onus_default_edges(game, node).first == first);
}

onus_range onus_option_edges(const onus_game *game, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    const uint32_t first = arena->offsets[node];
    if (game->roles[node] == ONUS_ROLE_ASK) {
        const uint32_t take = arena->successors[taking_edge(game, node)];
        return (onus_range){arena->offsets[take], arena->offsets[take + 1] - 1};
    }
    const bool passes =
        arena->flags[node] & ONUS_ON_PATH && onus_edge_move(game, first).choice == ONUS_NONE;
    return (onus_range){first + passes, arena->offsets[node + 1]};
}

static bool is_worse(const onus_solution *solution, onus_bracket value, onus_bracket other)
{
    const onus_bracket widened = {value.low * (1 - rounding), value.high * (1 + rounding)};
    return onus_is_better(solution->won == NULL && solution->minimise, other, widened);
}

/* The solution's own edge among a node's options and defaults. */
static uint32_t own_edge(const onus_permissive_strategy *strategy, uint32_t node)
{
    const onus_game *game = strategy->game;
    const uint32_t edge = onus_next_edge(game, strategy->with, node);
    if (edge != taking_edge(game, node))
        return edge;
    const uint32_t taken = onus_next_edge(game, strategy->with, game->arena.successors[edge]);
    return taken < onus_option_edges(game, node).end ? taken : onus_default_edges(game, node).first;
}

/* Values under a horizon are those of a play that starts in the node, with a step more left than
 * after the edge, so one that looks better than the solution's own is not to be believed. */
static void mark_harmless(onus_permissive_strategy *strategy, onus_range edges, uint32_t own)
{
    const onus_arena *arena = &strategy->game->arena;
    const onus_solution *with = strategy->with;
    const onus_bracket best = onus_edge_value(arena, with, own);
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        const onus_bracket value = onus_edge_value(arena, with, edge);
        if (!is_worse(with, value, best) && !(with->timed && is_worse(with, best, value)))
            onus_bits_add(strategy->good, edge);
    }
}

static uint32_t find_edge(const onus_bits *set, onus_range edges, bool member)
{
    for (uint32_t edge = edges.first; edge < edges.end; edge++)
        if (onus_bits_has(set, edge) == member)
            return edge;
    return ONUS_NONE;
}

/* A progress measure: the order in which an attractor to the settled nodes takes in the others,
 * along harmless moves. It makes the actor pick among those only when nothing else is left to take
 * in, so that progress asks as little of it as possible. */
typedef struct ranking {
    onus_pool *pool;
    const onus_permissive_strategy *strategy;
    const onus_arena *arena;
    uint32_t *ranks;   /* Per node; 0 if it is settled, ONUS_NONE while it is not taken in. */
    uint32_t *cursors; /* Per node: how many of its first edges are known to lead in. */
    onus_indices queue, waiting;
    uint32_t rank;
} ranking;

/* The priority of the nodes that Safe is content to return to for ever; ONUS_NONE if there are no
 * such nodes. */
static uint32_t find_content_priority(const onus_arena *arena)
{
    uint32_t top = 0;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if (arena->priorities[node] > top && !onus_ends_play(arena, node))
            top = arena->priorities[node];
    const bool wants_odd = arena->payoff.measure == ONUS_TOTAL_REWARD ? !arena->payoff.minimise
                                                                      : arena->payoff.minimise;
    return top % 2 == wants_odd ? top : ONUS_NONE;
}

static bool is_hopeless(const onus_arena *arena, const onus_solution *solution, uint32_t node)
{
    if (solution->won != NULL)
        return !solution->won[node];
    const double worst = arena->payoff.measure == ONUS_PROBABILITY ? 1 : INFINITY;
    return solution->minimise ? solution->values[node].low >= worst
                              : solution->values[node].high <= 0;
}

static bool is_settled(const ranking *ranking, uint32_t content, uint32_t node)
{
    const onus_arena *arena = ranking->arena;
    const onus_solution *with = ranking->strategy->with;
    if (is_hopeless(arena, with, node))
        return with->won == NULL;
    return onus_ends_play(arena, node) || arena->priorities[node] == content;
}

/* Whether the node gets in with no pick of the actor's, now that one more successor is in. */
static bool comes_in(ranking *ranking, uint32_t node, uint32_t successor)
{
    const onus_permissive_strategy *strategy = ranking->strategy;
    const onus_arena *arena = ranking->arena;
    const bool own = arena->owners[node] == strategy->actor;
    if (arena->owners[node] == ONUS_CHANCE && !(arena->flags[node] & ONUS_ON_PATH))
        return true;
    if (!own && onus_safe_moves(arena, strategy->with->coalition, node))
        return strategy->with->moves[node] == successor;
    onus_range edges = onus_default_edges(strategy->game, node);
    if (own && edges.end == edges.first + 1 && !onus_bits_has(strategy->good, edges.first))
        edges = onus_option_edges(strategy->game, node);
    uint32_t edge = edges.first + ranking->cursors[node];
    while (edge < edges.end && (ranking->ranks[arena->successors[edge]] != ONUS_NONE ||
                                (own && !onus_bits_has(strategy->good, edge))))
        edge++;
    ranking->cursors[node] = edge - edges.first;
    return edge == edges.end;
}

static bool take_in(ranking *ranking, uint32_t node, uint32_t rank)
{
    ranking->ranks[node] = rank;
    return ONUS_PUSH(ranking->pool, &ranking->queue, node);
}

static bool offer(ranking *ranking, uint32_t node, uint32_t successor)
{
    if (ranking->ranks[node] != ONUS_NONE ||
        is_hopeless(ranking->arena, ranking->strategy->with, node))
        return true;
    if (comes_in(ranking, node, successor))
        return take_in(ranking, node, ++ranking->rank);
    return ranking->arena->owners[node] != ranking->strategy->actor ||
           ONUS_PUSH(ranking->pool, &ranking->waiting, node);
}

/* Takes in, with one rank, each waiting node that has a harmless move into the attractor. */
static bool let_actor_pick(ranking *ranking)
{
    const uint32_t rank = ++ranking->rank;
    for (size_t at = 0; at < ranking->waiting.count; at++) {
        const uint32_t node = ranking->waiting.items[at];
        const onus_range edges = onus_option_edges(ranking->strategy->game, node);
        for (uint32_t edge = edges.first; edge < edges.end && ranking->ranks[node] == ONUS_NONE;
             edge++)
            if (onus_bits_has(ranking->strategy->good, edge) &&
                ranking->ranks[ranking->arena->successors[edge]] < rank &&
                !take_in(ranking, node, rank))
                return false;
    }
    ranking->waiting.count = 0;
    return true;
}

static bool rank_nodes(ranking *ranking)
{
    const onus_arena *arena = ranking->arena;
    const uint32_t content = find_content_priority(arena);
    const bool ends_anyway = arena->payoff.has_horizon;
    for (uint32_t node = 0; node < arena->node_count; node++)
        if ((ends_anyway || is_settled(ranking, content, node)) && !take_in(ranking, node, 0))
            return false;
    onus_predecessors before;
    if (!onus_find_predecessors(ranking->pool, arena, &before))
        return false;
    for (size_t done = 0; done < ranking->queue.count; done++) {
        const uint32_t successor = ranking->queue.items[done];
        for (uint32_t at = before.offsets[successor]; at < before.offsets[successor + 1]; at++) {
            const uint32_t node = before.nodes[at];
            /* The options of ask(s, a) lie behind take(s, a), whose one predecessor it is. */
            const bool takes = ranking->strategy->game->roles[node] == ONUS_ROLE_TAKE;
            const uint32_t ask = takes ? before.nodes[before.offsets[node]] : ONUS_NONE;
            const bool own = takes && arena->owners[ask] == ranking->strategy->actor;
            if (!offer(ranking, own ? ask : node, successor))
                return false;
        }
        if (!onus_tick(ranking->pool->context, done) ||
            (done + 1 == ranking->queue.count && !let_actor_pick(ranking)))
            return false;
    }
    return true;
}

/* Leaves good only the edges that get on: to a lower rank, or without a rank as the solution does.
 */
static void keep_progress(const ranking *ranking, uint32_t node, onus_range edges, uint32_t own)
{
    const uint32_t *successors = ranking->arena->successors;
    const uint32_t rank = ranking->ranks[node];
    for (uint32_t edge = edges.first; edge < edges.end && rank != 0; edge++)
        if (rank == ONUS_NONE ? successors[edge] != successors[own]
                              : ranking->ranks[successors[edge]] >= rank)
            onus_bits_remove(ranking->strategy->good, edge);
}

static bool has_say(const onus_permissive_strategy *strategy, uint32_t node)
{
    const onus_arena *arena = &strategy->game->arena;
    return arena->owners[node] == strategy->actor && !is_hopeless(arena, strategy->with, node);
}

/* Marks an option, and the way to it from its node. */
static void mark_option(const onus_game *game, uint32_t node, uint32_t edge, onus_bits *nodes,
                        onus_bits *edges)
{
    const uint32_t taking = taking_edge(game, node);
    onus_bits_add(nodes, node);
    onus_bits_add(edges, edge);
    if (taking == ONUS_NONE)
        return;
    onus_bits_add(nodes, game->arena.successors[taking]);
    onus_bits_add(edges, taking);
}

static bool list_nodes(onus_pool *pool, onus_permissive_strategy *strategy, const onus_bits *own)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_walk walk = {strategy->with, NULL, own, strategy->good};
    onus_indices nodes;
    strategy->nodes = (onus_indices){0};
    if (!onus_walk_nodes(&scratch, strategy->game, walk, &nodes, NULL))
        return false;
    for (size_t at = 0; at < nodes.count; at++) {
        const uint32_t node = nodes.items[at];
        const uint32_t *offsets = strategy->game->arena.offsets;
        if (has_say(strategy, node) && offsets[node + 1] > offsets[node] + 1 &&
            !ONUS_PUSH(pool, &strategy->nodes, node))
            return false;
    }
    return true;
}

bool onus_grade_moves(onus_pool *pool, bool strict, onus_permissive_strategy *strategy)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_game *game = strategy->game;
    const onus_arena *arena = &game->arena;
    strategy->strict = strict;
    strategy->good = onus_bits_new(pool, onus_edge_count(arena));
    strategy->prescribed_edges = onus_bits_new(pool, onus_edge_count(arena));
    strategy->prescribed_nodes = onus_bits_new(pool, arena->node_count);
    onus_bits *own = onus_bits_new(&scratch, arena->node_count);
    ranking ranking = {&scratch, strategy, arena, onus_new_unset(&scratch, arena->node_count),
                       .cursors = ONUS_NEW(&scratch, uint32_t, arena->node_count)};
    if (strategy->good == NULL || strategy->prescribed_edges == NULL ||
        strategy->prescribed_nodes == NULL || own == NULL || ranking.ranks == NULL ||
        ranking.cursors == NULL)
        return false;
    for (uint32_t node = 0; node < arena->node_count && onus_tick(pool->context, node); node++) {
        if (!has_say(strategy, node))
            continue;
        mark_harmless(strategy, onus_default_edges(game, node), own_edge(strategy, node));
        mark_harmless(strategy, onus_option_edges(game, node), own_edge(strategy, node));
    }
    if (!onus_poll(pool->context) || (!strict && !rank_nodes(&ranking)))
        return false;
    for (uint32_t node = 0; node < arena->node_count && onus_tick(pool->context, node); node++) {
        if (!has_say(strategy, node))
            continue;
        const onus_range options = onus_option_edges(game, node);
        keep_progress(&ranking, node, onus_default_edges(game, node), own_edge(strategy, node));
        keep_progress(&ranking, node, options, own_edge(strategy, node));
        onus_bits_add(own, node);
        const uint32_t option = find_edge(strategy->good, options, true);
        if (option != ONUS_NONE)
            mark_option(game, node, option, own, strategy->good);
    }
    return onus_poll(pool->context) && list_nodes(pool, strategy, own);
}

void onus_prescribe(onus_permissive_strategy *strategy, uint32_t node, uint32_t edge)
{
    mark_option(strategy->game, node, edge, strategy->prescribed_nodes, strategy->prescribed_edges);
}

/* The worst of the edges that may be taken without the actor; ONUS_NONE if all of them are good. */
static uint32_t find_lapse(const onus_permissive_strategy *strategy, uint32_t node)
{
    const onus_arena *arena = &strategy->game->arena;
    const onus_range edges = onus_default_edges(strategy->game, node);
    uint32_t worst = ONUS_NONE;
    for (uint32_t edge = edges.first; edge < edges.end; edge++)
        if (!onus_bits_has(strategy->good, edge) &&
            (worst == ONUS_NONE ||
             is_worse(strategy->with, onus_edge_value(arena, strategy->with, edge),
                      onus_edge_value(arena, strategy->with, worst))))
            worst = edge;
    return worst;
}

/* The option that the actor takes in a decision; ONUS_NONE if the node is none. */
static uint32_t find_remedy(const onus_permissive_strategy *strategy, uint32_t node)
{
    const onus_range options = onus_option_edges(strategy->game, node);
    if (find_lapse(strategy, node) == ONUS_NONE)
        return ONUS_NONE;
    if (onus_bits_has(strategy->prescribed_nodes, node))
        return find_edge(strategy->prescribed_edges, options, true);
    return find_edge(strategy->good, options, true);
}

static bool leads_alike(onus_move left, onus_move right)
{
    return left.target == right.target && (left.target != ONUS_NONE || left.choice == right.choice);
}

/* The worst that can happen instead of `take` once an edge has left the move to others. */
static onus_move follow_lapse(const onus_permissive_strategy *strategy, uint32_t lapse,
                              onus_move take)
{
    const onus_game *game = strategy->game;
    const onus_arena *arena = &game->arena;
    while (onus_edge_move(game, lapse).choice == ONUS_NONE) {
        const uint32_t node = arena->successors[lapse];
        const onus_range edges = onus_default_edges(game, node);
        lapse = edges.end == edges.first + 1 ? edges.first
                                             : onus_next_edge(game, strategy->without, node);
        for (uint32_t edge = edges.first; edge < edges.end; edge++) {
            const onus_bracket value = onus_edge_value(arena, strategy->with, edge);
            const onus_bracket worst = onus_edge_value(arena, strategy->with, lapse);
            if (is_worse(strategy->with, value, worst) ||
                (leads_alike(onus_edge_move(game, lapse), take) &&
                 !is_worse(strategy->with, worst, value)))
                lapse = edge;
        }
    }
    return onus_edge_move(game, lapse);
}

static onus_decision describe(const onus_permissive_strategy *strategy, uint32_t node,
                              double likelihood)
{
    const onus_game *game = strategy->game;
    const uint32_t remedy = find_remedy(strategy, node);
    const uint32_t lapse = find_lapse(strategy, node);
    const double loss = fabs(onus_edge_value(&game->arena, strategy->with, remedy).low -
                             onus_edge_value(&game->arena, strategy->with, lapse).low);
    const onus_move take = onus_edge_move(game, remedy);
    return (onus_decision){node, take, follow_lapse(strategy, lapse, take),
                           likelihood * (isfinite(loss) ? loss : 1)};
}

/* What the actor does in each node: as prescribed, or its remedy, or nothing. */
static void plan_moves(const onus_permissive_strategy *strategy, onus_bits *nodes, onus_bits *edges)
{
    const onus_game *game = strategy->game;
    memcpy(nodes, strategy->prescribed_nodes,
           onus_bits_words(game->arena.node_count) * sizeof *nodes);
    memcpy(edges, strategy->prescribed_edges,
           onus_bits_words(onus_edge_count(&game->arena)) * sizeof *edges);
    for (size_t at = 0; at < strategy->nodes.count; at++) {
        const uint32_t node = strategy->nodes.items[at];
        if (onus_bits_has(nodes, node))
            continue;
        const uint32_t remedy = find_remedy(strategy, node);
        const onus_range defaults = onus_default_edges(game, node);
        onus_bits_add(nodes, node);
        if (remedy != ONUS_NONE)
            mark_option(game, node, remedy, nodes, edges);
        for (uint32_t edge = defaults.first; remedy == ONUS_NONE && edge < defaults.end; edge++)
            onus_bits_add(edges, edge);
    }
}

bool onus_find_decisions(onus_pool *pool, const onus_permissive_strategy *strategy,
                         onus_decisions *decisions)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &strategy->game->arena;
    onus_bits *planned = onus_bits_new(&scratch, arena->node_count);
    onus_bits *edges = onus_bits_new(&scratch, onus_edge_count(arena));
    double *likelihoods = ONUS_NEW(&scratch, double, arena->node_count);
    if (planned == NULL || edges == NULL || likelihoods == NULL)
        return false;
    plan_moves(strategy, planned, edges);
    const onus_walk walk = {strategy->with, strategy->strict ? NULL : strategy->without, planned,
                            edges};
    onus_indices nodes;
    if (!onus_walk_nodes(&scratch, strategy->game, walk, &nodes, likelihoods))
        return false;
    decisions->count = 0;
    for (size_t at = 0; at < nodes.count; at++) {
        const uint32_t node = nodes.items[at];
        if (!onus_tick(pool->context, at))
            return false;
        if (has_say(strategy, node) && find_remedy(strategy, node) != ONUS_NONE &&
            !ONUS_PUSH(pool, decisions, describe(strategy, node, likelihoods[node])))
            return false;
    }
    return true;
}

/* Hands a node to Reach, with each edge that is not prescribed turned into a copy of one that is.
 */
static void bind(const onus_permissive_strategy *strategy, uint32_t node, onus_arena *arena)
{
    const onus_range edges = {arena->offsets[node], arena->offsets[node + 1]};
    const uint32_t kept = find_edge(strategy->prescribed_edges, edges, true);
    arena->owners[node] = ONUS_ADVERSARY;
    arena->flags[node] &= (uint8_t)~ONUS_ON_PATH;
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        if (onus_bits_has(strategy->prescribed_edges, edge))
            continue;
        arena->successors[edge] = arena->successors[kept];
        if (arena->rewards != NULL)
            arena->rewards[edge] = arena->rewards[kept];
        if (arena->steps != NULL)
            (onus_bits_has(arena->steps, kept) ? onus_bits_add : onus_bits_remove)(arena->steps,
                                                                                   edge);
    }
}

/* NULL stays NULL. The context tells of a failure. */
static void *duplicate(onus_pool *pool, const void *items, size_t count, size_t size)
{
    void *copy = items == NULL ? NULL : onus_allocate(pool, count, size);
    return copy == NULL ? NULL : memcpy(copy, items, count * size);
}

bool onus_play_as_prescribed(onus_pool *pool, const onus_coalition_game *coalitions,
                             const onus_permissive_strategy *strategy, bool helps,
                             onus_solution *solution)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_game bound = *strategy->game;
    onus_arena arena = bound.arena;
    const uint32_t edge_count = onus_edge_count(&arena);
    arena.owners = duplicate(&scratch, arena.owners, arena.node_count, sizeof *arena.owners);
    arena.flags = duplicate(&scratch, arena.flags, arena.node_count, sizeof *arena.flags);
    arena.successors = duplicate(&scratch, arena.successors, edge_count, sizeof *arena.successors);
    arena.rewards = duplicate(&scratch, arena.rewards, edge_count, sizeof *arena.rewards);
    arena.steps =
        duplicate(&scratch, arena.steps, onus_bits_words(edge_count), sizeof *arena.steps);
    if (!onus_poll(pool->context))
        return false;
    for (uint32_t node = 0; node < arena.node_count; node++)
        if (onus_bits_has(strategy->prescribed_nodes, node))
            bind(strategy, node, &arena);
    bound.arena = arena;
    const onus_solution *side = helps ? strategy->with : strategy->without;
    if (!onus_solve_play(pool, coalitions, &bound, side->coalition, solution))
        return false;
    solution->coalition = strategy->with->coalition;
    return true;
}
