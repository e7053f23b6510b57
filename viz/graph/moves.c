/* The moves between vertices, in the terms of the actor scheme. */
#include "viz/graph/views.h"

/* In a folded view, further branches of a state go straight to their targets. */
enum { MOST_JUNCTIONS_PER_STATE = 6 };

/* What one owner can do in the state at hand. */
typedef struct turn {
    uint32_t node;        /* Of the state that the rest is about. */
    uint32_t destination; /* Of its first move: a node, or ONUS_NONE for an outcome. */
    bool branches;        /* Another move has another. */
    uint32_t junction;    /* Its own node, or 0. */
} turn;

typedef struct mover {
    onus_diagram_graph *graph;
    const onus_scene *scene;
    const onus_game *game;
    const onus_model *model;
    const uint32_t *homes;
    turn *turns; /* Per actor, if there is a scheduler. */
    bool folded;
    size_t node_limit; /* The state at hand gets no junction past this. */
    uint32_t most_arrows;
} mover;

/* `owner_shown` if the arrow's source already tells whose choice it is. */
static void write_move(onus_text *text, const onus_game *game, uint32_t choice, bool owner_shown)
{
    const onus_model *model = game->model;
    const onus_origin *origin = onus_choice_origin(model, choice);
    const onus_command *command =
        origin->command_count == 1 ? &model->commands[origin->commands[0]] : NULL;
    const bool named = origin->action[0] != '\0';
    if (onus_has_scheduler(game) && !owner_shown) {
        onus_write_mover(text, model, choice);
        if (named && !onus_origin_synchronises(model, origin))
            onus_text_format(text, ": %s", origin->action);
    } else if (onus_has_scheduler(game) && !named && command != NULL && command->line > 0) {
        onus_text_format(text, "line %u", command->line);
    } else if (named || game->choice_actors != NULL) {
        onus_write_action(text, model, origin);
    } else if (model->module_count > 1) {
        onus_write_mover(text, model, choice);
    }
}

/* The word is ONUS_NONE on failure. */
static onus_arrow_move describe(mover *mover, uint32_t choice, bool owner_shown)
{
    const uint32_t *actors = mover->game->choice_actors;
    write_move(&mover->graph->word, mover->game, choice, owner_shown);
    return (onus_arrow_move){
        onus_keep_word(mover->graph),
        onus_rank_of(mover->scene, actors == NULL ? ONUS_NONE : actors[choice]), choice};
}

static bool is_overfull(const mover *mover)
{
    return mover->graph->arrows.count > mover->most_arrows;
}

/* Arrows from a node to the targets of a choice, with `move` on them unless it is NULL. `path_to`
 * is the target that the counterexample takes. Chance picks if `total_weight` is not 0. */
static bool add_targets(mover *mover, uint32_t from, uint32_t choice, const onus_arrow_move *move,
                        uint32_t path_to, long double total_weight)
{
    const onus_model *model = mover->model;
    const uint32_t end = onus_first_transition(model, choice + 1);
    for (uint32_t at = onus_first_transition(model, choice); at < end && !is_overfull(mover);
         at++) {
        const uint32_t target = model->targets[at];
        onus_arrow *arrow = onus_join(mover->graph, from, mover->homes[target], target == path_to);
        if (arrow == NULL || !onus_tick(mover->graph->pool->context, at))
            return false;
        if (move != NULL)
            onus_label_arrow(mover->graph, arrow, *move);
        if (total_weight > 0)
            arrow->probability += (double)(onus_weight(model, at) / total_weight);
    }
    return true;
}

/* Of the choices from `first` up to `end`; 0 unless the game is stochastic. */
static long double total_weight(const mover *mover, uint32_t first, uint32_t end)
{
    long double total = 0;
    for (uint32_t at = onus_first_transition(mover->model, first);
         mover->game->arena.probabilities != NULL && at < onus_first_transition(mover->model, end);
         at++)
        total += onus_weight(mover->model, at);
    return total;
}

/* The one node that a choice leads to, or ONUS_NONE if there are several. */
static uint32_t destination(const mover *mover, uint32_t choice)
{
    const onus_model *model = mover->model;
    const uint32_t first = onus_first_transition(model, choice);
    for (uint32_t at = first + 1; at < onus_first_transition(model, choice + 1); at++)
        if (mover->homes[model->targets[at]] != mover->homes[model->targets[first]])
            return ONUS_NONE;
    return mover->homes[model->targets[first]];
}

static void find_branching_owners(mover *mover, uint32_t node, uint32_t first, uint32_t end)
{
    for (uint32_t choice = first; choice < end; choice++) {
        const uint32_t owner = mover->game->choice_actors[choice];
        if (owner == ONUS_NONE)
            continue;
        struct turn *turn = &mover->turns[owner];
        const uint32_t goal = destination(mover, choice);
        if (turn->node != node)
            *turn =
                (struct turn){node, goal, goal == ONUS_NONE && !mover->game->separate_outcomes, 0};
        else if (goal == ONUS_NONE || goal != turn->destination)
            turn->branches = true;
    }
}

/* The node that a choice leaves from: its owner's turn if that needs one, or else its state's. */
static uint32_t add_source(mover *mover, uint32_t node, uint32_t choice, bool on_path)
{
    onus_diagram_graph *graph = mover->graph;
    const uint32_t owner = mover->game->choice_actors[choice];
    const onus_diagram_node state = graph->nodes.items[node];
    if (owner == ONUS_NONE || owner == state.owner)
        return node;
    turn *turn = &mover->turns[owner];
    /* A folded view has no room for decisions that come too late. */
    const bool idle = mover->folded && mover->scene->regions[state.vertex] != ONUS_OPEN;
    if (!idle && turn->branches && turn->junction == 0 && graph->nodes.count < mover->node_limit) {
        turn->junction = onus_add_turn(graph, state.vertex, choice);
        if (turn->junction == ONUS_NONE || onus_join(graph, node, turn->junction, on_path) == NULL)
            return ONUS_NONE;
    }
    return turn->junction == 0 ? node : turn->junction;
}

static bool add_choice(mover *mover, uint32_t from, uint32_t choice, uint32_t path_to)
{
    onus_diagram_graph *graph = mover->graph;
    const onus_diagram_node source = graph->nodes.items[from];
    const bool owner_shown = onus_has_scheduler(mover->game) && source.owner != ONUS_NONE &&
                             source.owner == mover->game->choice_actors[choice];
    const onus_arrow_move move = describe(mover, choice, owner_shown);
    if (move.word == ONUS_NONE)
        return false;
    if (!onus_has_outcome_node(mover->game, choice) || graph->nodes.count >= mover->node_limit ||
        destination(mover, choice) != ONUS_NONE)
        return add_targets(mover, from, choice, &move, path_to, 0);
    const uint32_t owner = mover->game->arena.probabilities != NULL ? ONUS_CHANCE : ONUS_ADVERSARY;
    const uint32_t outcome = onus_add_diagram_node(graph, ONUS_NODE_OUTCOME, source.vertex, owner);
    onus_arrow *arrow =
        outcome == ONUS_NONE ? NULL : onus_join(graph, from, outcome, path_to != ONUS_NONE);
    if (arrow == NULL)
        return false;
    onus_label_arrow(graph, arrow, move);
    return add_targets(mover, outcome, choice, NULL, path_to,
                       total_weight(mover, choice, choice + 1));
}

static bool add_state_moves(mover *mover, uint32_t node, uint32_t state)
{
    const onus_game *game = mover->game;
    const onus_traversal *traversal = mover->graph->traversal;
    const uint32_t first = mover->model->choice_offsets[state];
    const uint32_t end = mover->model->choice_offsets[state + 1];
    const uint32_t next = onus_next_on_path(traversal, state);
    const uint32_t taken =
        next == ONUS_NONE ? ONUS_NONE : game->counterexample.choices[traversal->places[state] - 1];
    const bool scheduled = game->roles[state] == ONUS_ROLE_SCHEDULER;
    const bool drawn = game->roles[state] == ONUS_ROLE_OUTCOME;
    const long double weight = drawn ? total_weight(mover, first, end) : 0;
    mover->node_limit =
        mover->folded ? mover->graph->nodes.count + MOST_JUNCTIONS_PER_STATE : SIZE_MAX;
    if (scheduled)
        find_branching_owners(mover, node, first, end);
    for (uint32_t choice = first; choice < end && !is_overfull(mover); choice++) {
        const uint32_t path_to = choice == taken ? next : ONUS_NONE;
        uint32_t from = node;
        if (scheduled)
            from = add_source(mover, node, choice,
                              taken != ONUS_NONE &&
                                  game->choice_actors[taken] == game->choice_actors[choice]);
        if (drawn) {
            const onus_arrow_move move = describe(mover, choice, false);
            if (move.word == ONUS_NONE || !add_targets(mover, node, choice, &move, path_to, weight))
                return false;
        } else if (from == ONUS_NONE || !add_choice(mover, from, choice, path_to)) {
            return false;
        }
    }
    return true;
}

/* Puts the model's actions on the arrows that leave a node of the arena for a state. */
static bool name_edges(mover *mover, uint32_t node, uint32_t vertex)
{
    const onus_game *game = mover->game;
    const onus_role role = game->roles[vertex];
    if (role != ONUS_ROLE_STATE && role != ONUS_ROLE_OWNER && role != ONUS_ROLE_FORCED)
        return true;
    const uint32_t state = onus_node_state(game, vertex);
    const uint32_t own = onus_node_choice(game, vertex);
    const uint32_t next = onus_next_on_path(mover->graph->traversal, vertex);
    const uint32_t end = mover->model->choice_offsets[state + 1];
    for (uint32_t choice = mover->model->choice_offsets[state]; choice < end; choice++) {
        if (onus_has_outcome_node(game, choice) ||
            (own != ONUS_NONE && game->choice_actors[choice] != game->choice_actors[own]))
            continue;
        const onus_arrow_move move = describe(mover, choice, true);
        if (move.word == ONUS_NONE || !add_targets(mover, node, choice, &move, next, 0))
            return false;
    }
    return true;
}

/* For the start and the arena's nodes, which need no junctions. */
static bool add_edges(mover *mover, uint32_t node, uint32_t vertex, onus_vertices next)
{
    const onus_arena *arena = &mover->game->arena;
    const uint32_t path_to = onus_next_on_path(mover->graph->traversal, vertex);
    const bool drawn = mover->graph->nodes.items[node].owner == ONUS_CHANCE;
    for (uint32_t at = 0; at < next.count && !is_overfull(mover); at++) {
        onus_arrow *arrow =
            onus_join(mover->graph, node, mover->homes[next.items[at]], next.items[at] == path_to);
        if (arrow == NULL || !onus_tick(mover->graph->pool->context, at))
            return false;
        if (drawn)
            arrow->probability += arena->probabilities[arena->offsets[vertex] + at];
    }
    return node == 0 || next.count == 0 || name_edges(mover, node, vertex);
}

bool onus_add_moves(onus_diagram_graph *graph, const uint32_t *homes, uint32_t count,
                    uint32_t most_arrows)
{
    ONUS_SCRATCH(scratch, graph->pool->context);
    const onus_scene *scene = graph->traversal->scene;
    const onus_game *game = scene->game;
    mover mover = {
        .graph = graph,
        .scene = scene,
        .game = game,
        .model = game->model,
        .homes = homes,
        .turns = ONUS_NEW(&scratch, turn, onus_has_scheduler(game) ? game->arena.actor_count : 0),
        .folded = count < graph->traversal->count,
        .most_arrows = most_arrows,
    };
    for (uint32_t node = 0; mover.turns != NULL && node < count && !is_overfull(&mover); node++) {
        const uint32_t vertex = graph->nodes.items[node].vertex;
        const onus_vertices next = onus_successors(graph->traversal, vertex);
        const bool as_it_is =
            node == 0 || scene->view == ONUS_VIEW_ARENA || next.count == 0 ||
            game->model->choice_offsets[vertex] == game->model->choice_offsets[vertex + 1];
        if (!(as_it_is ? add_edges(&mover, node, vertex, next)
                       : add_state_moves(&mover, node, vertex)) ||
            !onus_poll(scratch.context))
            return false;
    }
    return mover.turns != NULL;
}
