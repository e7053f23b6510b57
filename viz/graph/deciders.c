/* Who decides in a node of the diagram. */
#include "viz/graph/views.h"

uint32_t onus_outcome_owner(const onus_scene *scene, uint32_t state, uint32_t choice)
{
    const onus_game *game = scene->game;
    const uint32_t actor =
        game->choice_actors != NULL ? game->choice_actors[choice] : game->state_actors[state];
    if (scene->lucky && onus_is_actor(actor))
        return actor;
    return game->arena.probabilities != NULL ? ONUS_CHANCE : ONUS_ADVERSARY;
}

/* The scheduler if it has several owners to pick from, or else the one owner if that has a pick. */
static uint32_t scheduled_decider(const onus_game *game, uint32_t state)
{
    const onus_model *model = game->model;
    const uint32_t first = model->choice_offsets[state];
    const uint32_t end = model->choice_offsets[state + 1];
    for (uint32_t choice = first; choice < end; choice++)
        if (game->choice_actors[choice] != game->choice_actors[first])
            return game->state_actors[state];
    const uint32_t transitions =
        onus_first_transition(model, end) - onus_first_transition(model, first);
    return (game->separate_outcomes ? end - first : transitions) > 1 ? game->choice_actors[first]
                                                                     : ONUS_NONE;
}

/* The most important of the labels that may claim a state. */
static uint32_t leading_claimant(const onus_scene *scene, uint32_t node)
{
    const onus_arena *arena = &scene->game->arena;
    uint32_t best = arena->owners[node];
    for (; scene->game->roles[node] == ONUS_ROLE_CLAIM;
         node = arena->successors[arena->offsets[node]])
        if (onus_importance(scene, onus_rank_of(scene, arena->owners[node])) >
            onus_importance(scene, onus_rank_of(scene, best)))
            best = arena->owners[node];
    return best;
}

/* The most important of a state's actions, unless the state leaves them nothing to pick. */
static uint32_t leading_action(const onus_scene *scene, uint32_t state)
{
    const onus_game *game = scene->game;
    const uint32_t first = game->model->choice_offsets[state];
    const uint32_t end = game->model->choice_offsets[state + 1];
    const uint32_t transitions =
        onus_first_transition(game->model, end) - onus_first_transition(game->model, first);
    if ((game->separate_outcomes ? end - first : transitions) == 1)
        return ONUS_NONE;
    uint32_t best = game->choice_actors[first];
    for (uint32_t choice = first + 1; choice < end; choice++)
        if (onus_importance(scene, onus_rank_of(scene, game->choice_actors[choice])) >
            onus_importance(scene, onus_rank_of(scene, best)))
            best = game->choice_actors[choice];
    return best;
}

static uint32_t decider(const onus_scene *scene, uint32_t node)
{
    const onus_game *game = scene->game;
    const onus_role role = game->roles[node];
    const uint32_t state = onus_node_state(game, node);
    if (onus_ends_play(&game->arena, node) ||
        (role == ONUS_ROLE_STATE && game->choice_actors != NULL))
        return ONUS_NONE;
    if (scene->view == ONUS_VIEW_ARENA || role == ONUS_ROLE_OUTCOME || role == ONUS_ROLE_FORCED)
        return game->arena.owners[node];
    if (role == ONUS_ROLE_CLAIM)
        return leading_claimant(scene, node);
    if (onus_is_mere_luck(scene, state))
        return onus_outcome_owner(scene, state, game->model->choice_offsets[state]);
    return role == ONUS_ROLE_SCHEDULER ? scheduled_decider(game, state)
           : role == ONUS_ROLE_ASK     ? leading_action(scene, state)
                                       : game->state_actors[state];
}

static void write_role(onus_text *text, const onus_scene *scene, onus_role role, uint32_t choice)
{
    static const char *const words[] = {
        [ONUS_ROLE_STATE] = "forced",       [ONUS_ROLE_OWNER] = "",
        [ONUS_ROLE_ASK] = "ask ",           [ONUS_ROLE_TAKE] = "take ",
        [ONUS_ROLE_FORCED] = "forced",      [ONUS_ROLE_START] = "start",
        [ONUS_ROLE_CLAIM] = "claim",        [ONUS_ROLE_LUCK] = "luck",
        [ONUS_ROLE_FALLBACK] = "otherwise", [ONUS_ROLE_END] = "end"};
    const onus_model *model = scene->game->model;
    const bool asked = role == ONUS_ROLE_ASK || role == ONUS_ROLE_TAKE;
    onus_text_add(text, words[role]);
    if (role == ONUS_ROLE_OWNER || (asked && scene->by_owner))
        onus_write_mover(text, model, choice);
    else if (asked)
        onus_write_action(text, model, onus_choice_origin(model, choice));
}

/* Passes on the node, or ONUS_NONE. */
static uint32_t name_node(onus_diagram_graph *graph, uint32_t node, onus_role role, uint32_t choice)
{
    if (node == ONUS_NONE)
        return ONUS_NONE;
    write_role(&graph->word, graph->traversal->scene, role, choice);
    graph->nodes.items[node].word = onus_keep_word(graph);
    return graph->nodes.items[node].word == ONUS_NONE ? ONUS_NONE : node;
}

uint32_t onus_add_vertex(onus_diagram_graph *graph, uint32_t vertex)
{
    const onus_scene *scene = graph->traversal->scene;
    const onus_game *game = scene->game;
    if (vertex == graph->traversal->start)
        return onus_add_diagram_node(graph, ONUS_NODE_START, vertex, ONUS_NONE);
    const onus_role role = game->roles[vertex];
    const bool state = onus_is_entry(game, vertex);
    const onus_diagram_node_kind kind = state                       ? ONUS_NODE_STATE
                                        : role == ONUS_ROLE_OUTCOME ? ONUS_NODE_OUTCOME
                                                                    : ONUS_NODE_TURN;
    const uint32_t node = onus_add_diagram_node(
        graph, kind, vertex, state ? decider(scene, vertex) : game->arena.owners[vertex]);
    return kind == ONUS_NODE_TURN || (role == ONUS_ROLE_ASK && scene->view == ONUS_VIEW_ARENA)
               ? name_node(graph, node, role, onus_node_choice(game, vertex))
               : node;
}

uint32_t onus_add_turn(onus_diagram_graph *graph, uint32_t state, uint32_t choice)
{
    const uint32_t owner = graph->traversal->scene->game->choice_actors[choice];
    return name_node(graph,
                     onus_add_diagram_node(graph, ONUS_NODE_TURN,
                                           onus_entry_node(graph->traversal->scene->game, state),
                                           owner),
                     ONUS_ROLE_OWNER, choice);
}
