/* Who decides in a node of the diagram. */
#include "viz/graph/views.h"

void onus_write_mover(onus_text *text, const onus_model *model, uint32_t choice)
{
    const onus_origin *origin = onus_choice_origin(model, choice);
    if (onus_origin_synchronises(model, origin))
        onus_text_format(text, "[%s]", origin->action[0] == '\0' ? "(unnamed)" : origin->action);
    else if (origin->command_count > 0)
        onus_text_add(text, model->modules[model->commands[origin->commands[0]].module]);
}

static uint32_t edge_count(const onus_arena *arena, uint32_t node)
{
    return arena->offsets[node + 1] - arena->offsets[node];
}

/* The scheduler if it has several owners to pick from, or else the one owner if that has a pick. */
static uint32_t scheduled_decider(const onus_game *game, uint32_t state)
{
    const onus_arena *arena = &game->arena;
    if (edge_count(arena, state) > 1)
        return game->state_actors[state];
    const uint32_t turn = arena->successors[arena->offsets[state]];
    return game->roles[turn] == ONUS_ROLE_OWNER && edge_count(arena, turn) > 1
               ? game->choice_actors[game->model->choice_offsets[state]]
               : ONUS_NONE;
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

static uint32_t decider(const onus_scene *scene, uint32_t state)
{
    const onus_game *game = scene->game;
    const onus_role role = game->roles[state];
    if (role == ONUS_ROLE_STATE && game->choice_actors != NULL)
        return ONUS_NONE;
    if (scene->view == ONUS_VIEW_ARENA || role == ONUS_ROLE_OUTCOME)
        return game->arena.owners[state];
    return role == ONUS_ROLE_SCHEDULER ? scheduled_decider(game, state)
           : role == ONUS_ROLE_ASK     ? leading_action(scene, state)
                                       : game->state_actors[state];
}

static void write_role(onus_text *text, const onus_model *model, onus_role role, uint32_t choice)
{
    if (role == ONUS_ROLE_OWNER) {
        onus_write_mover(text, model, choice);
    } else if (role == ONUS_ROLE_ASK || role == ONUS_ROLE_TAKE) {
        onus_text_add(text, role == ONUS_ROLE_ASK ? "ask " : "take ");
        onus_write_action(text, model, onus_choice_origin(model, choice));
    } else {
        onus_text_add(text, role == ONUS_ROLE_FORCED ? "forced" : "start");
    }
}

/* Passes on the node, or ONUS_NONE. */
static uint32_t name_node(onus_diagram_graph *graph, uint32_t node, onus_role role, uint32_t choice)
{
    if (node == ONUS_NONE)
        return ONUS_NONE;
    write_role(&graph->word, graph->traversal->scene->game->model, role, choice);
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
    const bool state = vertex < game->model->state_count;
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
    return name_node(graph, onus_add_diagram_node(graph, ONUS_NODE_TURN, state, owner),
                     ONUS_ROLE_OWNER, choice);
}
