/* The view with one node per actor. */
#include "viz/graph/views.h"

#include "base/sort.h"

/* If some actors must be left out anyway, this many are easier to take in. */
enum { FEW_ACTORS = 16 };

/* An arrow that there may be room for. */
typedef struct link {
    uint32_t from, to;
    uint32_t uses; /* For how many transitions it stands. */
    bool direct;   /* Not only by way of the actors that share a node. */
} link;

typedef struct actor_view {
    onus_pool *pool;
    onus_diagram_graph *graph;
    const onus_traversal *traversal;
    const onus_game *game;
    uint32_t *rank_nodes; /* Per rank; 0 if it has none of its own. */
    /* These nodes are 0 until they are needed. */
    uint32_t others, targets, non_actors[3];
    /* Per place of the traversal, and one more: a range of `movers`, the nodes that can move there.
     */
    uint32_t *offsets;
    onus_indices movers;
    uint32_t *stamps; /* Per node: the place that last listed it. */
    uint32_t *lasts;  /* Per place: the last node of its own that moved on the way there. */
    ONUS_LIST(link) links;
    onus_table numbers; /* Of the links. */
    uint64_t work;
} actor_view;

static uint32_t shared_node(actor_view *actor_view, uint32_t *node, onus_diagram_node_kind kind,
                            uint32_t owner)
{
    if (*node == 0)
        *node = onus_add_diagram_node(actor_view->graph, kind, ONUS_NONE, owner);
    return *node;
}

/* ONUS_NONE on failure. */
static uint32_t node_of(actor_view *actor_view, uint32_t owner)
{
    if (!onus_is_actor(owner))
        return shared_node(actor_view, &actor_view->non_actors[owner - ONUS_CHANCE],
                           ONUS_NODE_ACTOR, owner);
    const uint32_t rank = actor_view->traversal->scene->ranks[owner];
    return rank == ONUS_NONE || actor_view->rank_nodes[rank] == 0 ? actor_view->others
                                                                  : actor_view->rank_nodes[rank];
}

static bool add_actors(actor_view *actor_view, const onus_scale *scale)
{
    onus_diagram_graph *graph = actor_view->graph;
    const onus_scene *scene = scale->scene;

    const uint32_t shown = scene->ranked_count <= onus_whole_room(scene).nodes ? scene->ranked_count
                           : scene->max_nodes == 0                             ? FEW_ACTORS
                                                   : onus_folded_room(scene).nodes;
    if (onus_add_diagram_node(graph, ONUS_NODE_START, ONUS_NONE, ONUS_NONE) == ONUS_NONE)
        return false;
    for (uint32_t at = 0; at < shown; at++) {
        const uint32_t node = onus_add_diagram_node(graph, ONUS_NODE_ACTOR, ONUS_NONE, ONUS_NONE);
        if (node == ONUS_NONE)
            return false;
        graph->nodes.items[node].rank = scale->ranks[at];
        actor_view->rank_nodes[scale->ranks[at]] = node;
    }
    graph->folded_count = scene->ranked_count - shown;
    const uint32_t others = graph->folded_count + onus_unranked_count(scene);
    if (others == 0)
        return true;
    if (shared_node(actor_view, &actor_view->others, ONUS_NODE_OTHER_ACTORS, ONUS_NONE) ==
        ONUS_NONE)
        return false;
    graph->nodes.items[actor_view->others].count = others;
    return true;
}

static bool list_mover(actor_view *actor_view, uint32_t place, uint32_t node)
{
    if (node == ONUS_NONE)
        return false;
    const bool listed = actor_view->stamps[node] == place;
    actor_view->stamps[node] = place;
    return listed || ONUS_PUSH(actor_view->pool, &actor_view->movers, node);
}

static uint32_t owner_of(const onus_game *game, uint32_t state, uint32_t choice)
{
    const uint32_t entry = onus_entry_node(game, state);
    if (game->roles[entry] == ONUS_ROLE_OUTCOME || game->roles[entry] == ONUS_ROLE_CLAIM)
        return game->arena.owners[entry];
    return game->choice_actors == NULL ? game->state_actors[state] : game->choice_actors[choice];
}

/* The targets count as moving in a target, so that an arrow leads to them. */
static bool list_movers(actor_view *actor_view, uint32_t place)
{
    const onus_game *game = actor_view->game;
    const uint32_t state = actor_view->traversal->order[place];
    if (onus_is_target(actor_view->traversal, state) &&
        !list_mover(actor_view, place,
                    shared_node(actor_view, &actor_view->targets, ONUS_NODE_TARGETS, ONUS_NONE)))
        return false;
    if (onus_successors(actor_view->traversal, state).count == 0)
        return true;
    const uint32_t end = game->model->choice_offsets[state + 1];
    for (uint32_t choice = game->model->choice_offsets[state]; choice < end; choice++) {
        const uint32_t owner = owner_of(game, state, choice);
        if (owner != ONUS_NONE && !list_mover(actor_view, place, node_of(actor_view, owner)))
            return false;
    }
    return true;
}

static bool add_link(actor_view *actor_view, uint32_t from, uint32_t to, bool direct)
{
    const uint32_t key[] = {from, to};
    const uint32_t number = onus_table_add(actor_view->pool, &actor_view->numbers, key, sizeof key);
    if (number == ONUS_NONE ||
        (number == actor_view->links.count &&
         !ONUS_PUSH(actor_view->pool, &actor_view->links, (link){.from = from, .to = to})))
        return false;
    actor_view->links.items[number].uses++;
    actor_view->links.items[number].direct |= direct;
    return true;
}

/* Links `mover` to those that can move in `state` but not at `place`, which they are stamped with.
 * The shared node would be linked to all, so the last mover before it takes its place. */
static bool link_movers(actor_view *actor_view, uint32_t mover, uint32_t place, uint32_t state)
{
    const onus_traversal *traversal = actor_view->traversal;
    const uint32_t reached = traversal->places[state];
    const bool direct = mover == 0 || mover != actor_view->others;
    const uint32_t from = direct ? mover : actor_view->lasts[place];
    if (traversal->parents[state] == traversal->order[place])
        actor_view->lasts[reached] = from;
    for (uint32_t at = actor_view->offsets[reached]; at < actor_view->offsets[reached + 1]; at++) {
        const uint32_t to = actor_view->movers.items[at];
        if ((place > 0 && actor_view->stamps[to] == place) || to == actor_view->others ||
            to == from)
            continue;
        if (!add_link(actor_view, from, to, direct))
            return false;
    }
    return onus_tick(actor_view->pool->context, actor_view->work++);
}

static bool link_state(actor_view *actor_view, uint32_t place)
{
    const onus_game *game = actor_view->game;
    const onus_model *model = game->model;
    const uint32_t state = actor_view->traversal->order[place];
    if (onus_successors(actor_view->traversal, state).count == 0)
        return true;
    for (uint32_t at = actor_view->offsets[place]; at < actor_view->offsets[place + 1]; at++)
        actor_view->stamps[actor_view->movers.items[at]] = place;
    for (uint32_t choice = model->choice_offsets[state]; choice < model->choice_offsets[state + 1];
         choice++) {
        const uint32_t owner = owner_of(game, state, choice);
        for (uint32_t at = onus_first_transition(model, choice);
             owner != ONUS_NONE && at < onus_first_transition(model, choice + 1); at++)
            if (!link_movers(actor_view, node_of(actor_view, owner), place, model->targets[at]))
                return false;
    }
    return true;
}

/* The scheduler can always move, so it stands between the start and the first owners. */
static bool link_start(actor_view *actor_view)
{
    const onus_traversal *traversal = actor_view->traversal;
    const onus_game *game = actor_view->game;
    uint32_t from = 0;
    if (onus_has_scheduler(game) && game->roles[traversal->order[1]] == ONUS_ROLE_SCHEDULER) {
        from = node_of(actor_view, game->state_actors[traversal->order[1]]);
        if (from != actor_view->others && !add_link(actor_view, 0, from, true))
            return false;
    }
    const onus_vertices initial = onus_successors(traversal, traversal->start);
    for (uint32_t at = 0; at < initial.count; at++)
        if (!link_movers(actor_view, from, 0, initial.items[at]))
            return false;
    return true;
}

static int by_use(const void *data, uint32_t left, uint32_t right)
{
    const link *links = data;
    return (links[left].uses < links[right].uses) - (links[left].uses > links[right].uses);
}

static bool add_arrow(onus_diagram_graph *graph, const link *link)
{
    onus_arrow *arrow = onus_join(graph, link->from, link->to, false);
    if (arrow != NULL)
        arrow->indirect = !link->direct;
    return arrow != NULL;
}

/* The first link that was found into each node, and then the most used direct ones that fit. */
static bool add_arrows(actor_view *actor_view)
{
    onus_diagram_graph *graph = actor_view->graph;
    const link *links = actor_view->links.items;
    const size_t count = actor_view->links.count;
    uint32_t *order = ONUS_NEW(actor_view->pool, uint32_t, count);
    onus_bits *entered = onus_bits_new(actor_view->pool, graph->nodes.count);
    if (order == NULL || entered == NULL)
        return false;
    for (uint32_t at = 0; at < count; at++) {
        order[at] = at;
        if (!onus_bits_has(entered, links[at].to) && !add_arrow(graph, &links[at]))
            return false;
        onus_bits_add(entered, links[at].to);
    }
    if (!onus_sort(actor_view->pool->context, order, count, by_use, links))
        return false;
    const size_t most = graph->nodes.count + onus_folded_room(graph->traversal->scene).surplus;
    for (size_t at = 0; at < count && graph->arrows.count < most; at++)
        if (links[order[at]].direct && !add_arrow(graph, &links[order[at]]))
            return false;
    graph->thinned = graph->arrows.count < count;
    for (uint32_t node = 1; node < graph->nodes.count; node++)
        if (!onus_bits_has(entered, node) && !onus_tie_to_start(graph, node))
            return false;
    return true;
}

bool onus_build_actor_view(onus_diagram_graph *graph, const onus_scale *scale)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_traversal *traversal = graph->traversal;
    actor_view actor_view = {
        .pool = &scratch,
        .graph = graph,
        .traversal = traversal,
        .game = traversal->scene->game,
        .rank_nodes = ONUS_NEW(&scratch, uint32_t, traversal->scene->ranked_count),
        .lasts = ONUS_NEW(&scratch, uint32_t, traversal->count),
        .offsets = ONUS_NEW(&scratch, uint32_t, traversal->count + 1),
    };
    if (actor_view.rank_nodes == NULL || actor_view.lasts == NULL || actor_view.offsets == NULL ||
        !add_actors(&actor_view, scale))
        return false;
    actor_view.stamps =
        ONUS_NEW(&scratch, uint32_t, graph->nodes.count + ONUS_COUNT_OF(actor_view.non_actors) + 1);
    if (actor_view.stamps == NULL || !ONUS_RESERVE(&scratch, &actor_view.movers, traversal->count))
        return false;
    for (uint32_t place = 1; place < traversal->count; place++) {
        if (!list_movers(&actor_view, place) || !onus_tick(scratch.context, place))
            return false;
        actor_view.offsets[place + 1] = (uint32_t)actor_view.movers.count;
    }
    if (!link_start(&actor_view))
        return false;
    for (uint32_t place = 1; place < traversal->count; place++)
        if (!link_state(&actor_view, place))
            return false;
    return add_arrows(&actor_view);
}
