#include "games/play.h"

onus_move onus_edge_move(const onus_game *game, uint32_t edge)
{
    const uint32_t next = game->arena.successors[edge];
    if (onus_is_entry(game, next))
        return (onus_move){game->edge_choices[edge], onus_node_state(game, next)};
    const onus_role role = game->roles[next];
    const bool chosen = role == ONUS_ROLE_OWNER || role == ONUS_ROLE_OUTCOME ||
                        role == ONUS_ROLE_LUCK || role == ONUS_ROLE_END;
    return (onus_move){chosen ? game->edge_choices[edge] : ONUS_NONE, ONUS_NONE};
}

onus_bracket onus_edge_value(const onus_arena *arena, const onus_solution *solution, uint32_t edge)
{
    const uint32_t next = arena->successors[edge];
    if (solution->won != NULL)
        return (onus_bracket){solution->won[next], solution->won[next]};
    const double reward = arena->rewards == NULL ? 0 : arena->rewards[edge];
    return (onus_bracket){solution->values[next].low + reward,
                          solution->values[next].high + reward};
}

onus_range onus_default_edges(const onus_game *game, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    const uint32_t first = arena->offsets[node];
    if (game->roles[node] != ONUS_ROLE_ASK)
        return (onus_range){first, onus_reach_end(arena, node)};
    const uint32_t pass = first + (game->roles[arena->successors[first]] == ONUS_ROLE_TAKE);
    return (onus_range){pass, pass + 1};
}

uint32_t onus_next_edge(const onus_game *game, const onus_solution *solution, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    const bool safe = onus_safe_moves(arena, solution->coalition, node);
    const bool drawn = arena->owners[node] == ONUS_CHANCE;
    const onus_range edges = safe ? (onus_range){arena->offsets[node], arena->offsets[node + 1]}
                                  : onus_default_edges(game, node);
    const bool upwards = safe != (solution->won == NULL && solution->minimise);
    uint32_t best = ONUS_NONE;
    /* Edges to one successor can differ in their rewards. */
    for (uint32_t edge = edges.first; edge < edges.end; edge++)
        if ((drawn || arena->successors[edge] == solution->moves[node]) &&
            (best == ONUS_NONE ||
             onus_is_better(!upwards, onus_edge_value(arena, solution, edge),
                            onus_edge_value(arena, solution, best)) ||
             (!drawn && arena->rewards != NULL && arena->rewards[edge] != arena->rewards[best] &&
              upwards == (arena->rewards[edge] > arena->rewards[best]))))
            best = edge;
    return best == ONUS_NONE ? edges.first : best;
}

static bool always_passes(const onus_game *game, const onus_bits *coalition, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    return game->roles[node] == ONUS_ROLE_ASK && !onus_safe_moves(arena, coalition, node) &&
           !(arena->flags[node] & ONUS_TARGET) && !onus_ends_play(arena, node);
}

/* One coalition's game with the same nodes and values, but without actors and with edges that skip
 * the nodes where Reach passes. Its cycles are shorter, and more of its nodes are bisimilar. */
static bool specialise(onus_pool *pool, const onus_game *game, const onus_bits *coalition,
                       onus_arena *arena)
{
    const onus_arena *given = &game->arena;
    uint32_t *stops = onus_new_unset(pool, given->node_count);
    *arena = *given;
    arena->actor_count = 0;
    arena->owners = ONUS_NEW(pool, uint32_t, given->node_count);
    arena->successors = ONUS_NEW(pool, uint32_t, onus_edge_count(given));
    if (stops == NULL || arena->owners == NULL || arena->successors == NULL)
        return false;
    for (uint32_t node = given->node_count; node-- > 0 && onus_tick(pool->context, node);) {
        arena->owners[node] = !onus_is_actor(given->owners[node])       ? given->owners[node]
                              : onus_safe_moves(given, coalition, node) ? ONUS_HELPERS
                                                                        : ONUS_ADVERSARY;
        if (!always_passes(game, coalition, node))
            continue;
        const uint32_t next = given->successors[onus_default_edges(game, node).first];
        stops[node] = stops[next] != ONUS_NONE ? stops[next] : next;
    }
    for (uint32_t node = 0; node < given->node_count && onus_tick(pool->context, node); node++) {
        for (uint32_t edge = given->offsets[node]; edge < given->offsets[node + 1]; edge++) {
            const uint32_t next = stops[node] != ONUS_NONE ? node : given->successors[edge];
            arena->successors[edge] = stops[next] != ONUS_NONE ? stops[next] : next;
        }
    }
    return onus_poll(pool->context);
}

bool onus_solve_play(onus_pool *pool, const onus_coalition_game *coalitions, const onus_game *game,
                     const onus_bits *coalition, onus_solution *solution)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_arena arena = game->arena;
    onus_coalition_game special = {&scratch, &arena, coalitions->kernel,
                                   .precision = coalitions->precision};
    /* Where priorities differ, no node may be skipped. */
    if (!onus_is_quantitative(&arena.payoff))
        return onus_solve_coalition(pool, &special, coalition, solution);
    if (!specialise(&scratch, game, coalition, &arena) ||
        !onus_solve_coalition(pool, &special, coalition, solution))
        return false;
    for (uint32_t node = 0; node < arena.node_count && onus_tick(pool->context, node); node++) {
        uint32_t edge = always_passes(game, coalition, node) ? onus_default_edges(game, node).first
                                                             : arena.offsets[node];
        while (arena.successors[edge] != solution->moves[node])
            edge++;
        solution->moves[node] = game->arena.successors[edge];
    }
    return onus_poll(pool->context);
}

/* A range of edges, of which those in `only` count unless that is NULL. */
typedef struct exits {
    onus_range edges;
    const onus_bits *only;
} exits;

static exits exits_of(const onus_game *game, const onus_walk *walk, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    if (walk->overridden != NULL && onus_bits_has(walk->overridden, node))
        return (exits){{arena->offsets[node], arena->offsets[node + 1]}, walk->edges};
    if (!onus_safe_moves(arena, walk->solution->coalition, node))
        return (exits){onus_default_edges(game, node), NULL};
    const uint32_t edge = onus_next_edge(game, walk->solution, node);
    return (exits){{edge, edge + 1}, NULL};
}

static void pass_likelihood(const onus_arena *arena, uint32_t node, exits exits,
                            double *likelihoods)
{
    const double own = likelihoods[node];
    const bool drawn = arena->owners[node] == ONUS_CHANCE && !(arena->flags[node] & ONUS_ON_PATH);
    uint32_t count = 0;
    for (uint32_t edge = exits.edges.first; edge < exits.edges.end; edge++)
        count += exits.only == NULL || onus_bits_has(exits.only, edge);
    for (uint32_t edge = exits.edges.first; edge < exits.edges.end; edge++)
        if (exits.only == NULL || onus_bits_has(exits.only, edge))
            likelihoods[arena->successors[edge]] +=
                drawn ? own * arena->probabilities[edge] : own / count;
}

bool onus_walk_nodes(onus_pool *pool, const onus_game *game, onus_walk walk, onus_indices *nodes,
                     double *likelihoods)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &game->arena;
    onus_bits *seen = onus_bits_new(&scratch, arena->node_count);
    *nodes = (onus_indices){0};
    if (seen == NULL || !ONUS_PUSH(pool, nodes, arena->initial))
        return false;
    onus_bits_add(seen, arena->initial);
    if (likelihoods != NULL)
        likelihoods[arena->initial] = 1;
    for (size_t at = 0; at < nodes->count; at++) {
        const exits exits = exits_of(game, &walk, nodes->items[at]);
        if (likelihoods != NULL)
            pass_likelihood(arena, nodes->items[at], exits, likelihoods);
        for (uint32_t edge = exits.edges.first; edge < exits.edges.end; edge++) {
            const uint32_t next = arena->successors[edge];
            if ((exits.only != NULL && !onus_bits_has(exits.only, edge)) ||
                onus_bits_has(seen, next) ||
                (walk.baseline != NULL && onus_is_entry(game, next) &&
                 !onus_better_off(walk.solution, next, walk.baseline, next)))
                continue;
            onus_bits_add(seen, next);
            if (!ONUS_PUSH(pool, nodes, next))
                return false;
        }
        if (!onus_tick(pool->context, at))
            return false;
    }
    return true;
}

static bool add_entry(onus_pool *pool, const onus_game *game, uint32_t node, onus_move move,
                      onus_strategy *strategy)
{
    const uint32_t state = onus_node_state(game, node);
    const uint32_t choice = onus_original_choice(game, move.choice);
    const bool scheduled = game->roles[node] == ONUS_ROLE_SCHEDULER;
    if (choice == ONUS_NONE)
        return true;
    onus_indices *memories = scheduled ? &strategy->scheduled_memories : &strategy->memories;
    if (game->projection.memories != NULL &&
        !ONUS_PUSH(pool, memories, onus_state_memory(game, state)))
        return false;
    if (scheduled)
        return ONUS_PUSH(pool, &strategy->scheduled_states, onus_original_state(game, state)) &&
               ONUS_PUSH(pool, &strategy->scheduled_choices, choice);
    return ONUS_PUSH(pool, &strategy->states, onus_original_state(game, state)) &&
           ONUS_PUSH(pool, &strategy->choices, choice) &&
           ONUS_PUSH(pool, &strategy->targets, onus_original_state(game, move.target));
}

bool onus_extract_strategy(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                           onus_strategy *strategy)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_indices nodes;
    *strategy = (onus_strategy){0};
    if (!onus_walk_nodes(&scratch, game, (onus_walk){.solution = solution}, &nodes, NULL))
        return false;
    for (size_t at = 0; at < nodes.count; at++) {
        const uint32_t node = nodes.items[at];
        if (!onus_tick(pool->context, at))
            return false;
        if (onus_safe_moves(&game->arena, solution->coalition, node) &&
            !onus_ends_play(&game->arena, node) &&
            !add_entry(pool, game, node, onus_edge_move(game, onus_next_edge(game, solution, node)),
                       strategy))
            return false;
    }
    return true;
}

/* Follows the solution to the next entry node, or to a node that ends the play. */
static uint32_t take_step(const onus_game *game, const onus_solution *solution, uint32_t node,
                          uint32_t *choice)
{
    do {
        const uint32_t edge = onus_next_edge(game, solution, node);
        *choice = onus_original_choice(game, game->edge_choices[edge]);
        node = game->arena.successors[edge];
    } while (!onus_is_entry(game, node) && !onus_ends_play(&game->arena, node));
    return node;
}

bool onus_trace_play(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                     onus_path *path)
{
    ONUS_SCRATCH(scratch, pool->context);
    uint32_t *places = onus_new_unset(&scratch, game->model->state_count);
    onus_indices states = {0};
    onus_indices choices = {0};
    uint32_t choice = ONUS_NONE;
    uint32_t node = game->arena.initial;
    if (!onus_is_entry(game, node))
        node = take_step(game, solution, node, &choice);
    for (uint32_t at = 0; places != NULL && onus_tick(pool->context, at); at++) {
        const uint32_t state = onus_node_state(game, node);
        if (!ONUS_PUSH(pool, &states, onus_original_state(game, state)))
            return false;
        const bool repeats = places[state] != ONUS_NONE;
        const uint32_t next = onus_ends_play(&game->arena, node)
                                  ? ONUS_NONE
                                  : take_step(game, solution, node, &choice);
        if (repeats || next == ONUS_NONE || !onus_is_entry(game, next)) {
            *path =
                (onus_path){at + 1, states.items, choices.items, repeats ? at - places[state] : 0};
            return true;
        }
        places[state] = at;
        node = next;
        if (!ONUS_PUSH(pool, &choices, choice))
            return false;
    }
    return false;
}
