/* The moves between vertices, in the terms of the actor scheme. */
#include "viz/graph/views.h"

/* In a folded view, further branches of a state go straight to their targets. */
enum { MOST_JUNCTIONS_PER_STATE = 6 };

enum { MOST_ASSIGNMENTS = 2, LONGEST_WORD = 24 };

/* What one owner can do in the state at hand. */
typedef struct turn {
    uint32_t node;        /* Of the state that the rest is about. */
    uint32_t destination; /* Of its first move: a node, or ONUS_NONE for an outcome. */
    bool branches;        /* Another move has another. */
    bool on_path;
    uint32_t junction; /* Its own node, or 0. */
} turn;

typedef struct mover {
    onus_diagram_graph *graph;
    const onus_scene *scene;
    const onus_game *game;
    const onus_model *model;
    const uint32_t *homes;
    turn *turns; /* Per actor, if there is a scheduler. */
    bool folded;
    uint32_t state;    /* The one at hand. */
    size_t node_limit; /* It gets no junction past this. */
    uint32_t most_arrows;
} mover;

/* What the source of an arrow already tells of its choice. */
typedef enum shown { NOTHING_SHOWN, OWNER_SHOWN, CHOICE_SHOWN } shown;

static void write_choice(onus_text *text, const onus_scene *scene, uint32_t choice, shown shown)
{
    const onus_model *model = scene->game->model;
    const onus_origin *origin = onus_choice_origin(model, choice);
    const bool named = origin->action[0] != '\0';
    if (scene->by_owner && shown == NOTHING_SHOWN && model->module_count > 1) {
        onus_write_mover(text, model, choice);
        if (named && !onus_origin_synchronises(model, origin))
            onus_text_format(text, ": %s", origin->action);
    } else if (scene->by_owner && !named && origin->command_count == 1) {
        onus_write_place(text, model, origin->commands[0]);
    } else if (named || scene->game->choice_actors != NULL) {
        onus_write_action(text, model, origin);
    } else if (model->module_count > 1) {
        onus_write_mover(text, model, choice);
    }
}

static void add_update(mover *mover, uint32_t choice, uint32_t target)
{
    onus_text *word = &mover->graph->word;
    const size_t named = word->bytes.count;
    for (uint32_t most = MOST_ASSIGNMENTS; most > 0; most--) {
        onus_text_add(word, named > 0 ? ": " : "");
        const size_t before = word->bytes.count;
        onus_write_update(word, mover->model, mover->state, choice, target, most);
        if (word->bytes.count > before && (most == 1 || word->bytes.count <= LONGEST_WORD))
            return;
        word->bytes.count = named;
    }
}

/* An outcome goes by its update, and so does what an owner picks if no action tells it apart.
 * `target` is ONUS_NONE for the whole choice. The word is ONUS_NONE on failure. */
static onus_arrow_move describe(mover *mover, uint32_t choice, uint32_t target, shown shown)
{
    const onus_model *model = mover->model;
    const onus_origin *origin = onus_choice_origin(model, choice);
    const bool told = target != ONUS_NONE && model->variable_count > 0;
    const bool outcome =
        told && onus_first_transition(model, choice + 1) > onus_first_transition(model, choice) + 1;
    const bool shared = told && shown == OWNER_SHOWN && mover->scene->view != ONUS_VIEW_ARENA &&
                        onus_origin_synchronises(model, origin);
    if (shown == NOTHING_SHOWN || (shown == OWNER_SHOWN && !outcome && !shared))
        write_choice(&mover->graph->word, mover->scene, choice, shown);
    if (outcome || shared || (told && shown == OWNER_SHOWN && origin->action[0] == '\0'))
        add_update(mover, choice, target);
    const uint32_t *actors = mover->game->choice_actors;
    return (onus_arrow_move){
        onus_keep_word(mover->graph),
        onus_rank_of(mover->scene, actors == NULL ? ONUS_NONE : actors[choice]), choice};
}

static bool is_overfull(const mover *mover)
{
    return mover->graph->arrows.count > mover->most_arrows;
}

static bool label(mover *mover, onus_arrow *arrow, uint32_t choice, uint32_t target, shown shown)
{
    const onus_arrow_move move = describe(mover, choice, target, shown);
    if (arrow != NULL && move.word != ONUS_NONE)
        onus_label_arrow(mover->graph, arrow, move);
    return arrow != NULL && move.word != ONUS_NONE;
}

static bool path_takes(const mover *mover, uint32_t choice)
{
    const onus_model *model = mover->model;
    for (uint32_t at = onus_first_transition(model, choice);
         at < onus_first_transition(model, choice + 1); at++)
        if (onus_is_path_step(mover->graph->traversal, mover->state, choice, model->targets[at]))
            return true;
    return false;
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

/* Arrows from a node to the targets of a choice. Chance picks if `total_weight` is not 0. */
static bool add_targets(mover *mover, uint32_t from, uint32_t choice, shown shown,
                        long double total_weight)
{
    const onus_model *model = mover->model;
    const uint32_t end = onus_first_transition(model, choice + 1);
    /* Outcomes that all share an arrow need no telling apart. */
    const bool as_one = end > onus_first_transition(model, choice) + 1 &&
                        destination(mover, choice) != ONUS_NONE && !path_takes(mover, choice);
    for (uint32_t at = onus_first_transition(model, choice); at < end && !is_overfull(mover);
         at++) {
        const uint32_t target = model->targets[at];
        onus_arrow *arrow =
            onus_join(mover->graph, from, mover->homes[target],
                      onus_is_path_step(mover->graph->traversal, mover->state, choice, target));
        if (!label(mover, arrow, choice, as_one ? ONUS_NONE : target, shown) ||
            !onus_tick(mover->graph->pool->context, at))
            return false;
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

static void find_branching_owners(mover *mover, uint32_t node, uint32_t first, uint32_t end)
{
    for (uint32_t choice = first; choice < end; choice++) {
        const uint32_t owner = mover->game->choice_actors[choice];
        if (owner == ONUS_NONE)
            continue;
        struct turn *turn = &mover->turns[owner];
        const uint32_t goal = destination(mover, choice);
        if (turn->node != node)
            *turn = (struct turn){node, goal, goal == ONUS_NONE && !mover->game->separate_outcomes,
                                  false, 0};
        else if (goal == ONUS_NONE || goal != turn->destination)
            turn->branches = true;
        turn->on_path = turn->on_path || path_takes(mover, choice);
    }
}

/* The node that a choice leaves from: its owner's turn if that needs one, or else its state's. */
static uint32_t add_source(mover *mover, uint32_t node, uint32_t choice)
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
        turn->junction = onus_add_turn(graph, mover->state, choice);
        if (turn->junction == ONUS_NONE ||
            onus_join(graph, node, turn->junction, turn->on_path) == NULL)
            return ONUS_NONE;
    }
    return turn->junction == 0 ? node : turn->junction;
}

static shown shown_by(const mover *mover, uint32_t from, uint32_t choice)
{
    const uint32_t owner = mover->graph->nodes.items[from].owner;
    return onus_has_scheduler(mover->game) && owner != ONUS_NONE &&
                   owner == mover->game->choice_actors[choice]
               ? OWNER_SHOWN
               : NOTHING_SHOWN;
}

/* `state_weight` is 0 unless chance picks the choice as well. */
static bool add_choice(mover *mover, uint32_t from, uint32_t choice, long double state_weight)
{
    onus_diagram_graph *graph = mover->graph;
    const shown shown = shown_by(mover, from, choice);
    if (!onus_has_outcome_node(mover->game, choice) || graph->nodes.count >= mover->node_limit ||
        destination(mover, choice) != ONUS_NONE)
        return add_targets(mover, from, choice, shown, state_weight);
    const long double weight = total_weight(mover, choice, choice + 1);
    const uint32_t outcome =
        onus_add_diagram_node(graph, ONUS_NODE_OUTCOME, graph->nodes.items[from].vertex,
                              onus_outcome_owner(mover->scene, mover->state, choice));
    onus_arrow *arrow =
        outcome == ONUS_NONE ? NULL : onus_join(graph, from, outcome, path_takes(mover, choice));
    if (!label(mover, arrow, choice, ONUS_NONE, shown))
        return false;
    arrow->probability = state_weight > 0 ? (double)(weight / state_weight) : 0;
    return add_targets(mover, outcome, choice, CHOICE_SHOWN, weight);
}

static bool add_state_moves(mover *mover, uint32_t node, uint32_t vertex)
{
    const uint32_t first = mover->model->choice_offsets[mover->state];
    const uint32_t end = mover->model->choice_offsets[mover->state + 1];
    const bool scheduled = mover->game->roles[vertex] == ONUS_ROLE_SCHEDULER;
    const bool drawn = mover->game->roles[vertex] == ONUS_ROLE_OUTCOME ||
                       onus_is_mere_luck(mover->scene, mover->state);
    const bool races = mover->model->kind != ONUS_MDP && end > first + 1;
    const long double weight = drawn || races ? total_weight(mover, first, end) : 0;
    mover->node_limit =
        mover->folded ? mover->graph->nodes.count + MOST_JUNCTIONS_PER_STATE : SIZE_MAX;
    if (scheduled)
        find_branching_owners(mover, node, first, end);
    for (uint32_t choice = first; choice < end && !is_overfull(mover); choice++) {
        const uint32_t from = scheduled && !drawn ? add_source(mover, node, choice) : node;
        if (from == ONUS_NONE ||
            !(drawn ? add_targets(mover, node, choice, shown_by(mover, node, choice), weight)
                    : add_choice(mover, from, choice, weight)))
            return false;
    }
    return true;
}

/* For the start and the arena's nodes, which need no junctions. */
static bool add_edges(mover *mover, uint32_t node, uint32_t vertex, onus_vertices next)
{
    const onus_traversal *traversal = mover->graph->traversal;
    const onus_arena *arena = &mover->game->arena;
    for (uint32_t at = 0; at < next.count && !is_overfull(mover); at++) {
        const uint32_t edge = node == 0 ? ONUS_NONE : arena->offsets[vertex] + at;
        const onus_range kept =
            node == 0 ? (onus_range){0} : onus_default_edges(mover->game, vertex);
        const bool on_path = onus_is_on_path(traversal, vertex) &&
                             onus_is_on_path(traversal, next.items[at]) &&
                             (node == 0 ? traversal->parents[next.items[at]] == vertex
                                        : edge >= kept.first && edge < kept.end);
        onus_arrow *arrow = onus_join(mover->graph, node, mover->homes[next.items[at]], on_path);
        if (arrow == NULL || !onus_tick(mover->graph->pool->context, at))
            return false;
        if (mover->graph->nodes.items[node].owner == ONUS_CHANCE)
            arrow->probability += arena->probabilities[edge];
        const onus_move move =
            node == 0 ? (onus_move){ONUS_NONE, ONUS_NONE} : onus_edge_move(mover->game, edge);
        if (move.choice != ONUS_NONE && move.target != ONUS_NONE &&
            !label(mover, arrow, move.choice, move.target, OWNER_SHOWN))
            return false;
    }
    return true;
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
        mover.state = node == 0 ? ONUS_NONE : onus_node_state(game, vertex);
        const bool as_it_is = node == 0 || scene->view == ONUS_VIEW_ARENA || next.count == 0 ||
                              game->model->choice_offsets[mover.state] ==
                                  game->model->choice_offsets[mover.state + 1];
        if (!(as_it_is ? add_edges(&mover, node, vertex, next)
                       : add_state_moves(&mover, node, vertex)) ||
            !onus_poll(scratch.context))
            return false;
    }
    return mover.turns != NULL;
}
