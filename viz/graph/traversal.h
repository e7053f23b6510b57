/* traversal.h: what a play can visit, and which decisions matter there.
 *
 * A vertex is what a view draws as one node: a node of the arena in ONUS_VIEW_ARENA, otherwise a
 * state. Either way it has the number of its node. One more vertex, the start, leads to the
 * initial ones. The struct owns nothing: its arrays live in a pool. */
#ifndef ONUS_VIZ_GRAPH_TRAVERSAL_H
#define ONUS_VIZ_GRAPH_TRAVERSAL_H

#include "base/table.h"
#include "viz/diagram.h"

typedef struct onus_key_decision {
    uint32_t vertex;
    uint32_t rank;
    /* Its actor's first that can settle the outcome, or its first other one; with numbers, one of
     * the few in which it can lose most. */
    bool first;
    double score; /* Higher if it says more about the result. */
} onus_key_decision;

/** An onus_comparison for an array of them: the highest score comes first. */
int onus_by_score(const void *data, uint32_t left, uint32_t right);

typedef struct onus_traversal {
    const onus_scene *scene;
    uint32_t start; /* Also the number of other vertices. */
    /* The reachable vertices, each after its parent: the start, the counterexample up to
     * `path_end`, what the responsible actors' decisions lead to up to `relevant_end`, the rest. */
    uint32_t *order;
    uint32_t path_end, relevant_end, count;
    uint32_t *places;                       /* Per reachable vertex: its index in `order`. */
    uint32_t *parents;                      /* Per reachable vertex: one that leads to it. */
    ONUS_LIST(onus_key_decision) decisions; /* The first few of each responsible actor. */
    /* The counterexample in the original model: its steps as state, choice and target, the states
     * that they leave, and those of its loop. */
    onus_table steps;
    onus_bits *path_states, *loop_states;
} onus_traversal;

/** Takes linear time. */
bool onus_traverse(onus_pool *pool, const onus_scene *scene, onus_traversal *traversal);

typedef struct onus_vertices {
    const uint32_t *items;
    uint32_t count;
} onus_vertices;

/** None for a state that no play leaves. Some may be listed more than once. */
onus_vertices onus_successors(const onus_traversal *traversal, uint32_t vertex);

static inline bool onus_is_on_path(const onus_traversal *traversal, uint32_t vertex)
{
    return traversal->path_end > 1 && traversal->places[vertex] < traversal->path_end;
}

/** Whether the counterexample takes that step of the game's model. */
bool onus_is_path_step(const onus_traversal *traversal, uint32_t state, uint32_t choice,
                       uint32_t target);

/** The state of the original model that a vertex belongs to; ONUS_NONE for a start. */
uint32_t onus_vertex_state(const onus_traversal *traversal, uint32_t vertex);

static inline bool onus_is_in_loop(const onus_traversal *traversal, uint32_t vertex)
{
    const uint32_t state = onus_vertex_state(traversal, vertex);
    return state != ONUS_NONE && onus_is_on_path(traversal, vertex) &&
           onus_bits_has(traversal->loop_states, state);
}

static inline bool onus_is_target(const onus_traversal *traversal, uint32_t vertex)
{
    const onus_game *game = traversal->scene->game;
    return vertex != traversal->start && onus_is_entry(game, vertex) &&
           onus_bits_has(game->targets, onus_node_state(game, vertex));
}

/** Whether modules and a scheduler are the game's actors. */
static inline bool onus_has_scheduler(const onus_game *game)
{
    return game->state_actors != NULL && game->choice_actors != NULL;
}

/** Whether actions, transitions or turns are. */
static inline bool onus_separates_actions(const onus_game *game)
{
    return game->state_actors == NULL;
}

/** What the view's vertices are called: "state" or "node". */
static inline const char *onus_vertex_noun(const onus_scene *scene)
{
    return scene->view == ONUS_VIEW_ARENA ? "node" : "state";
}

#endif
