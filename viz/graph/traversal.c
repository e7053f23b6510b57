/* Three searches of the arena share one queue: along the counterexample, along the moves that can
 * matter, and along all. */
#include "viz/graph/traversal.h"

#include "base/sort.h"
#include "viz/style/scale.h"

#include <math.h>

enum {
    DECISIONS_PER_ACTOR = 100, /* Of those that can settle the outcome, and as many others. */
    FIRST_LOSSES = 3,
    MOST_COMPARED = 256, /* Moves of a decision; each action of a state looks at them all. */
};

typedef struct search {
    onus_pool *pool;
    onus_traversal *traversal;
    const onus_scene *scene;
    const onus_arena *arena;
    uint32_t *queue;
    uint32_t queued;
    uint64_t work;
    onus_bits *seen;
    uint8_t (*kept)[2]; /* Per rank: how many decisions of each sort. */
    double
        *likelihoods; /* With numbers, per node: that of the likeliest way there that was seen. */
} search;

static onus_vertices arena_successors(const onus_arena *arena, uint32_t node)
{
    return (onus_vertices){arena->successors + arena->offsets[node],
                           arena->offsets[node + 1] - arena->offsets[node]};
}

static onus_vertices model_successors(const onus_model *model, uint32_t state)
{
    const uint32_t first = onus_state_first_transition(model, state);
    const uint32_t count = onus_state_first_transition(model, state + 1) - first;
    return (onus_vertices){count == 0 ? NULL : model->targets + first, count};
}

onus_vertices onus_successors(const onus_traversal *traversal, uint32_t vertex)
{
    const onus_game *game = traversal->scene->game;
    const onus_arena *arena = &game->arena;
    const bool of_arena = traversal->scene->view == ONUS_VIEW_ARENA;
    if (vertex == traversal->start)
        return of_arena ? (onus_vertices){&arena->initial, 1}
                        : (onus_vertices){game->model->initial_states, game->model->initial_count};
    const onus_vertices moves = arena_successors(arena, vertex);
    /* Only where visits count does it matter that a play stays, and only if the model stays too:
     * the arena also ends a play whose outcome is decided. */
    if (onus_ends_play(arena, vertex)) {
        const bool stays = traversal->scene->endless && !(arena->flags[vertex] & ONUS_TARGET) &&
                           onus_state_is_sink(game->model, onus_node_state(game, vertex));
        return stays ? moves : (onus_vertices){NULL, 0};
    }
    if (!of_arena && game->roles[moves.items[0]] == ONUS_ROLE_END)
        return (onus_vertices){NULL, 0};
    return of_arena ? moves : model_successors(game->model, onus_node_state(game, vertex));
}

uint32_t onus_vertex_state(const onus_traversal *traversal, uint32_t vertex)
{
    const onus_game *game = traversal->scene->game;
    return vertex >= traversal->start ? ONUS_NONE
                                      : onus_original_state(game, onus_node_state(game, vertex));
}

bool onus_is_path_step(const onus_traversal *traversal, uint32_t state, uint32_t choice,
                       uint32_t target)
{
    const onus_game *game = traversal->scene->game;
    const uint32_t step[] = {onus_original_state(game, state), onus_original_choice(game, choice),
                             onus_original_state(game, target)};
    return onus_is_on_path(traversal, onus_entry_node(game, state)) &&
           onus_table_find(&traversal->steps, step, sizeof step) != ONUS_NONE;
}

static uint32_t vertex_of(const search *search, uint32_t node)
{
    if (search->scene->view == ONUS_VIEW_ARENA)
        return node;
    const uint32_t state = onus_node_state(search->scene->game, node);
    return state == ONUS_NONE ? search->traversal->start
                              : onus_entry_node(search->scene->game, state);
}

static void list_vertex(onus_traversal *traversal, uint32_t vertex, uint32_t parent)
{
    traversal->places[vertex] = traversal->count;
    traversal->parents[vertex] = parent;
    traversal->order[traversal->count++] = vertex;
}

static void visit(search *search, uint32_t node, uint32_t parent)
{
    if (onus_bits_has(search->seen, node))
        return;
    onus_bits_add(search->seen, node);
    search->queue[search->queued++] = node;
    if (node < search->traversal->start)
        list_vertex(search->traversal, node, parent);
}

static bool visit_successors(search *search, uint32_t node, onus_range edges)
{
    const onus_arena *arena = search->arena;
    const uint32_t vertex = vertex_of(search, node);
    for (uint32_t edge = edges.first; edge < edges.end; edge++) {
        const uint32_t next = arena->successors[edge];
        visit(search, next, vertex);
        if (search->likelihoods != NULL)
            search->likelihoods[next] =
                fmax(search->likelihoods[next],
                     search->likelihoods[node] *
                         (arena->owners[node] == ONUS_CHANCE ? arena->probabilities[edge] : 1));
        if (!onus_tick(search->pool->context, search->work++))
            return false;
    }
    return true;
}

static onus_range all_edges(const onus_arena *arena, uint32_t node)
{
    return (onus_range){arena->offsets[node], arena->offsets[node + 1]};
}

/* Where no actor steps in, the play keeps to the counterexample. */
static bool follow_counterexample(search *search)
{
    onus_traversal *traversal = search->traversal;
    const onus_game *game = search->scene->game;
    const onus_path *path = &game->original_counterexample;
    for (uint32_t at = 0; at + 1 < path->length; at++) {
        const uint32_t step[] = {path->states[at], path->choices[at], path->states[at + 1]};
        onus_bits_add(traversal->path_states, step[0]);
        if (at + 1 + path->loop_length >= path->length)
            onus_bits_add(traversal->loop_states, step[0]);
        if (onus_table_add(search->pool, &traversal->steps, step, sizeof step) == ONUS_NONE ||
            !onus_tick(search->pool->context, at))
            return false;
    }
    for (uint32_t at = 0; path->length > 0 && at < search->queued; at++) {
        const uint32_t node = search->queue[at];
        const uint32_t state = onus_original_state(game, onus_node_state(game, node));
        if ((state == ONUS_NONE || onus_bits_has(traversal->path_states, state)) &&
            !visit_successors(search, node, onus_default_edges(game, node)))
            return false;
    }
    traversal->path_end = path->length == 0 ? 1 : traversal->count;
    return true;
}

/* How far apart the moves of a node are, or under action separation those of its state. */
static double spread(const onus_game *game, const onus_solution *solution, uint32_t node)
{
    const onus_arena *arena = &game->arena;
    for (int passes = 0; game->roles[node] == ONUS_ROLE_ASK && passes < MOST_COMPARED; passes++)
        node = arena->successors[onus_default_edges(game, node).first];
    onus_bracket range = {INFINITY, 0};
    for (uint32_t edge = arena->offsets[node]; edge < arena->offsets[node + 1]; edge++) {
        const onus_bracket value = onus_edge_value(arena, solution, edge);
        range = (onus_bracket){fmin(range.low, value.high), fmax(range.high, value.low)};
    }
    return range.high > range.low ? fmin(range.high - range.low, 1e300) : 0;
}

static bool keep_loss(search *search, uint32_t node, uint32_t rank)
{
    const onus_scene *scene = search->scene;
    const double loss =
        fmax(spread(scene->game, scene->none, node), spread(scene->game, scene->all, node));
    return loss == 0 || ONUS_PUSH(search->pool, &search->traversal->decisions,
                                  (onus_key_decision){vertex_of(search, node), rank, false,
                                                      loss * search->likelihoods[node]});
}

int onus_by_score(const void *data, uint32_t left, uint32_t right)
{
    const onus_key_decision *decisions = data;
    return (decisions[left].score < decisions[right].score) -
           (decisions[left].score > decisions[right].score);
}

/* Marks each actor's greatest losses as its first decisions, if they are worth mentioning. */
static bool mark_greatest_losses(search *search, onus_pool *scratch)
{
    onus_key_decision *decisions = search->traversal->decisions.items;
    const size_t count = search->traversal->decisions.count;
    uint32_t *order = ONUS_NEW(scratch, uint32_t, count);
    for (uint32_t at = 0; order != NULL && at < count; at++)
        order[at] = at;
    if (order == NULL || !onus_sort(scratch->context, order, count, onus_by_score, decisions))
        return false;
    for (size_t at = 0; at < count; at++) {
        onus_key_decision *decision = &decisions[order[at]];
        uint8_t *kept = &search->kept[decision->rank][0];
        decision->first = *kept < FIRST_LOSSES;
        *kept += decision->first;
        decision->score /= *kept;
    }
    return true;
}

static bool keep_decision(search *search, uint32_t node, uint32_t rank)
{
    const onus_game *game = search->scene->game;
    /* What an action gains shows only beside the other actions of its state. */
    const onus_vertices moves = game->roles[node] == ONUS_ROLE_ASK
                                    ? model_successors(game->model, onus_node_state(game, node))
                                    : arena_successors(search->arena, node);
    bool branches = false;
    bool settles = false;
    for (uint32_t at = 0; at < moves.count && at < MOST_COMPARED; at++) {
        branches = branches || moves.items[at] != moves.items[0];
        settles = settles || search->scene->regions[moves.items[at]] != ONUS_OPEN;
    }
    uint8_t *kept = &search->kept[rank][settles];
    if (!branches || *kept == DECISIONS_PER_ACTOR)
        return true;
    /* An actor's further decisions count for less and less, so that others get their turn. */
    const double score = onus_importance(search->scene, rank) * (settles ? 2 : 1) *
                         (onus_is_on_path(search->traversal, vertex_of(search, node)) ? 4 : 1) /
                         ++*kept;
    return ONUS_PUSH(search->pool, &search->traversal->decisions,
                     (onus_key_decision){vertex_of(search, node), rank, *kept == 1, score});
}

/* An actor without responsibility might as well be the adversary, who keeps to the path. */
static bool follow_relevant_moves(search *search)
{
    const onus_arena *arena = search->arena;
    for (uint32_t at = 0; at < search->queued; at++) {
        if (!onus_tick(search->pool->context, at))
            return false;
        const uint32_t node = search->queue[at];
        const bool open = search->scene->regions[node] == ONUS_OPEN;
        if (!open && onus_is_entry(search->scene->game, node))
            continue;
        const uint32_t rank = onus_rank_of(search->scene, arena->owners[node]);
        const bool responsible = onus_importance(search->scene, rank) > 0;
        if (open && responsible &&
            !(search->likelihoods != NULL ? keep_loss : keep_decision)(search, node, rank))
            return false;
        const bool picks = responsible || arena->owners[node] == ONUS_HELPERS;
        if (!visit_successors(
                search, node,
                picks ? all_edges(arena, node)
                      : (onus_range){arena->offsets[node], onus_reach_end(arena, node)}))
            return false;
    }
    search->traversal->relevant_end = search->traversal->count;
    return true;
}

static bool follow_all_moves(search *search)
{
    for (uint32_t at = 0; at < search->queued; at++) {
        const uint32_t node = search->queue[at];
        if (!visit_successors(search, node, all_edges(search->arena, node)))
            return false;
    }
    return true;
}

bool onus_traverse(onus_pool *pool, const onus_scene *scene, onus_traversal *traversal)
{
    ONUS_SCRATCH(scratch, pool->context);
    const onus_arena *arena = &scene->game->arena;
    const uint32_t start =
        scene->view == ONUS_VIEW_ARENA ? arena->node_count : scene->game->model->state_count;
    *traversal = (onus_traversal){
        .scene = scene,
        .start = start,
        .order = ONUS_NEW(pool, uint32_t, start + 1),
        .places = ONUS_NEW(pool, uint32_t, start + 1),
        .parents = ONUS_NEW(pool, uint32_t, start + 1),
        .path_states = onus_bits_new(pool, scene->game->original->state_count),
        .loop_states = onus_bits_new(pool, scene->game->original->state_count),
    };
    search search = {
        .pool = pool,
        .traversal = traversal,
        .scene = scene,
        .arena = arena,
        .queue = ONUS_NEW(&scratch, uint32_t, arena->node_count),
        .seen = onus_bits_new(&scratch, arena->node_count),
        .kept = onus_allocate(&scratch, scene->ranked_count, sizeof *search.kept),
        .likelihoods = scene->all == NULL ? NULL : ONUS_NEW(&scratch, double, arena->node_count),
    };
    if (!onus_poll(pool->context))
        return false;
    list_vertex(traversal, start, start);
    visit(&search, arena->initial, start);
    if (scene->all != NULL)
        search.likelihoods[arena->initial] = 1;
    if (!follow_counterexample(&search) || !follow_relevant_moves(&search) ||
        !follow_all_moves(&search))
        return false;
    return scene->all == NULL || mark_greatest_losses(&search, &scratch);
}
