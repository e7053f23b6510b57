#include "games/play.h"

#include "games/counterexample.h"

/* Reach gains nothing by letting the helpers take an action, so it always passes. */
static uint32_t next_node(const onus_game *game, const onus_solution *solution, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    if (game->roles[node] != ONUS_ROLE_ASK || onus_safe_moves(arena, solution->coalition, node))
        return solution->moves[node];
    const uint32_t *successors = arena->successors + arena->offsets[node];
    return successors[game->roles[successors[0]] == ONUS_ROLE_TAKE];
}

/* The first of the choices that `node` is about to lead straight to `target`. */
static uint32_t find_choice(const onus_game *game, uint32_t node, uint32_t target)
{
    const onus_model *model = game->model;
    const uint32_t state = onus_node_state(game, node);
    const uint32_t first = onus_node_choice(game, node);
    const bool outcome = game->roles[node] == ONUS_ROLE_OUTCOME;
    for (uint32_t at = model->choice_offsets[state]; at < model->choice_offsets[state + 1]; at++)
        if ((first == ONUS_NONE || game->choice_actors[at] == game->choice_actors[first]) &&
            (outcome || !onus_has_outcome_node(game, at)) &&
            onus_choice_leads_to(model, at, target))
            return at;
    return ONUS_NONE;
}

/* Follows the solution from `node` until a choice is made. `*last` is the node that makes it. */
static onus_move follow(const onus_game *game, const onus_solution *solution, uint32_t node,
                        uint32_t *last)
{
    for (*last = node;;) {
        const uint32_t next = next_node(game, solution, *last);
        if (onus_is_entry(game, next))
            return (onus_move){find_choice(game, *last, next), next};
        if (game->roles[next] == ONUS_ROLE_OUTCOME)
            return (onus_move){onus_node_choice(game, next), ONUS_NONE};
        *last = next;
    }
}

/* A breadth-first walk in which Safe keeps to its moves. */
typedef struct walk {
    const onus_game *game;
    const onus_solution *solution;
    const onus_solution *baseline; /* If given, only states that are better off than there count. */
    onus_bits *seen;
    onus_indices nodes;
} walk;

static bool enter(onus_pool *pool, walk *walk, uint32_t node)
{
    if (onus_bits_has(walk->seen, node) ||
        (walk->baseline != NULL && onus_is_entry(walk->game, node) &&
         !onus_better_off(walk->solution, node, walk->baseline, node)))
        return true;
    onus_bits_add(walk->seen, node);
    return ONUS_PUSH(pool, &walk->nodes, node);
}

static bool walk_all(onus_pool *pool, walk *walk)
{
    const onus_arena *arena = &walk->game->arena;
    walk->seen = onus_bits_new(pool, arena->node_count);
    if (walk->seen == NULL || !enter(pool, walk, arena->initial))
        return false;
    for (size_t at = 0; at < walk->nodes.count; at++) {
        const uint32_t node = walk->nodes.items[at];
        const bool settled = walk->game->roles[node] == ONUS_ROLE_ASK ||
                             onus_safe_moves(arena, walk->solution->coalition, node);
        if (!onus_tick(pool->context, at) ||
            (settled && !enter(pool, walk, next_node(walk->game, walk->solution, node))))
            return false;
        for (uint32_t edge = arena->offsets[node]; !settled && edge < onus_reach_end(arena, node);
             edge++)
            if (!enter(pool, walk, arena->successors[edge]))
                return false;
    }
    return true;
}

static bool ends_play(const onus_arena *arena, uint32_t node)
{
    return arena->objective != ONUS_RECUR && arena->flags[node] & ONUS_TARGET;
}

static bool add_entry(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                      uint32_t node, onus_strategy *strategy)
{
    const uint32_t state = onus_node_state(game, node);
    const uint32_t next = solution->moves[node];
    uint32_t last = node;
    if (game->roles[node] == ONUS_ROLE_SCHEDULER)
        return ONUS_PUSH(pool, &strategy->scheduled_states, state) &&
               ONUS_PUSH(pool, &strategy->scheduled_choices,
                         !onus_is_entry(game, next) ? onus_node_choice(game, next)
                                              : find_choice(game, node, next));
    if (!onus_is_entry(game, next) && game->roles[next] != ONUS_ROLE_OUTCOME)
        return true; /* Still within the chain of actions. */
    const onus_move move = follow(game, solution, node, &last);
    return ONUS_PUSH(pool, &strategy->states, state) &&
           ONUS_PUSH(pool, &strategy->choices, move.choice) &&
           ONUS_PUSH(pool, &strategy->targets, move.target);
}

bool onus_extract_strategy(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                           onus_strategy *strategy)
{
    ONUS_SCRATCH(scratch, pool->context);
    walk walk = {.game = game, .solution = solution};
    *strategy = (onus_strategy){0};
    if (!walk_all(&scratch, &walk))
        return false;
    for (size_t at = 0; at < walk.nodes.count; at++) {
        const uint32_t node = walk.nodes.items[at];
        const bool decides = onus_safe_moves(&game->arena, solution->coalition, node) &&
                             !ends_play(&game->arena, node) &&
                             (!onus_is_entry(game, node) || !onus_state_is_sink(game->model, node));
        if (!onus_tick(pool->context, at) ||
            (decides && !add_entry(pool, game, solution, node, strategy)))
            return false;
    }
    return true;
}

/* Staying safe takes no progress, so any move that keeps the win is as good as another. */
static void agree_where_harmless(const onus_game *game, uint32_t actor, onus_solution *with,
                                 const onus_solution *without)
{
    if (with->won == NULL || game->arena.objective != ONUS_AVOID)
        return;
    for (uint32_t node = 0; node < game->arena.node_count; node++)
        if (game->arena.owners[node] == actor && with->won[next_node(game, without, node)])
            with->moves[node] = next_node(game, without, node);
}

static bool leads_alike(onus_move left, onus_move right)
{
    return left.target == right.target && (left.target != ONUS_NONE || left.choice == right.choice);
}

bool onus_find_decisions(onus_pool *pool, const onus_game *game, uint32_t actor, onus_solution *with,
                         const onus_solution *without, onus_decisions *decisions)
{
    ONUS_SCRATCH(scratch, pool->context);
    walk walk = {.game = game, .solution = with, .baseline = without};
    agree_where_harmless(game, actor, with, without);
    if (!walk_all(&scratch, &walk))
        return false;
    *decisions = (onus_decisions){0};
    /* Moves that only waste time count only if no move does harm. */
    bool only_harmful = false;
    for (size_t at = 0; at < walk.nodes.count; at++) {
        const uint32_t node = walk.nodes.items[at];
        if (!onus_tick(pool->context, at))
            return false;
        if (game->arena.owners[node] != actor || !onus_better_off(with, node, without, node) ||
            with->moves[node] == next_node(game, without, node))
            continue;
        uint32_t last = node;
        onus_decision decision = {.node = node, .avoid = follow(game, without, node, &last)};
        decision.take = follow(game, with, node, &last);
        if (game->roles[node] == ONUS_ROLE_ASK && last != with->moves[node])
            continue; /* Asked, the action passed after all. */
        if (game->roles[node] != ONUS_ROLE_SCHEDULER && leads_alike(decision.take, decision.avoid))
            continue;
        const bool harmful =
            onus_better_off(with, with->moves[node], with, next_node(game, without, node));
        if (harmful && !only_harmful)
            decisions->count = 0;
        only_harmful = only_harmful || harmful;
        if (harmful == only_harmful && !ONUS_PUSH(pool, decisions, decision))
            return false;
    }
    return true;
}

bool onus_trace_play(onus_pool *pool, const onus_game *game, const onus_solution *solution,
                     onus_path *path)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_bits *seen = onus_bits_new(&scratch, game->model->state_count);
    onus_indices states = {0};
    onus_indices choices = {0};
    uint32_t state = game->arena.initial;
    if (!onus_is_entry(game, state))
        state = solution->moves[state];
    while (seen != NULL && onus_tick(pool->context, states.count) &&
           ONUS_PUSH(pool, &states, state)) {
        if (ends_play(&game->arena, state) || onus_bits_has(seen, state) ||
            onus_state_is_sink(game->model, state)) {
            *path = (onus_path){
                .length = (uint32_t)states.count, .states = states.items, .choices = choices.items};
            return true;
        }
        onus_bits_add(seen, state);
        uint32_t last = state;
        const onus_move move = follow(game, solution, state, &last);
        state =
            move.target != ONUS_NONE ? move.target : solution->moves[next_node(game, solution, last)];
        if (!ONUS_PUSH(pool, &choices, move.choice))
            return false;
    }
    return false;
}
