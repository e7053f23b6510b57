/* Three searches of the arena share one queue: along the counterexample, along the moves that can
 * matter, and along all. */
#include "viz/graph/traversal.h"

#include "viz/style/scale.h"

enum {
    DECISIONS_PER_ACTOR = 100, /* Of those that can settle the outcome, and as many others. */
    MOST_COMPARED = 256,       /* Moves of a decision; each action of a state looks at them all. */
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
    /* Only where visits count does it matter that a play stays. */
    if (moves.count == 1 && moves.items[0] == vertex)
        return arena->objective == ONUS_RECUR ? moves : (onus_vertices){NULL, 0};
    return of_arena ? moves : model_successors(game->model, vertex);
}

static uint32_t vertex_of(const search *search, uint32_t node)
{
    if (search->scene->view == ONUS_VIEW_ARENA)
        return node;
    const uint32_t state = onus_node_state(search->scene->game, node);
    return state == ONUS_NONE ? search->traversal->start : state;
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

static bool visit_successors(search *search, uint32_t node, uint32_t end)
{
    const uint32_t vertex = vertex_of(search, node);
    for (uint32_t edge = search->arena->offsets[node]; edge < end; edge++) {
        visit(search, search->arena->successors[edge], vertex);
        if (!onus_tick(search->pool->context, search->work++))
            return false;
    }
    return true;
}

static bool follow_counterexample(search *search)
{
    const onus_arena *arena = search->arena;
    for (uint32_t at = 0; at < search->queued; at++) {
        const uint32_t node = search->queue[at];
        if (arena->flags[node] & ONUS_ON_PATH &&
            !visit_successors(search, node, onus_reach_end(arena, node)))
            return false;
    }
    search->traversal->path_end =
        search->scene->game->counterexample.length == 0 ? 1 : search->traversal->count;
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
                         (search->arena->flags[node] & ONUS_ON_PATH ? 4 : 1) / ++*kept;
    return ONUS_PUSH(search->pool, &search->traversal->decisions,
                     (onus_key_decision){vertex_of(search, node), *kept == 1, (float)score});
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
        if (!open && node < search->scene->game->model->state_count)
            continue;
        const uint32_t rank = onus_rank_of(search->scene, arena->owners[node]);
        const bool responsible = onus_importance(search->scene, rank) > 0;
        if (open && responsible && !keep_decision(search, node, rank))
            return false;
        const bool picks = responsible || arena->owners[node] == ONUS_HELPERS;
        if (!visit_successors(search, node,
                              picks ? arena->offsets[node + 1] : onus_reach_end(arena, node)))
            return false;
    }
    search->traversal->relevant_end = search->traversal->count;
    return true;
}

static bool follow_all_moves(search *search)
{
    for (uint32_t at = 0; at < search->queued; at++) {
        const uint32_t node = search->queue[at];
        if (!visit_successors(search, node, search->arena->offsets[node + 1]))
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
    };
    search search = {
        .pool = pool,
        .traversal = traversal,
        .scene = scene,
        .arena = arena,
        .queue = ONUS_NEW(&scratch, uint32_t, arena->node_count),
        .seen = onus_bits_new(&scratch, arena->node_count),
        .kept = onus_allocate(&scratch, scene->ranked_count, sizeof *search.kept),
    };
    if (traversal->order == NULL || traversal->places == NULL || traversal->parents == NULL ||
        search.queue == NULL || search.seen == NULL || search.kept == NULL)
        return false;
    list_vertex(traversal, start, start);
    visit(&search, arena->initial, start);
    return follow_counterexample(&search) && follow_relevant_moves(&search) &&
           follow_all_moves(&search);
}
