/* views.h: the steps that fill a diagram's graph. */
#ifndef ONUS_VIZ_GRAPH_VIEWS_H
#define ONUS_VIZ_GRAPH_VIEWS_H

#include "viz/graph/graph.h"
#include "viz/notation.h"
#include "viz/style/scale.h"

/** Fills an empty graph with the scene's states or arena, and folds those past its limit into
 *  summaries. Takes linear time, and that of the shown vertices' edges for each of a few trials.
 *  Fails with ONUS_TOO_LARGE if a full view is past the stated limits. (fold.c) */
bool onus_build_state_view(onus_diagram_graph *graph);

/** Fills an empty graph with the scale's first actors; the others share one node. An arrow leads
 *  from one actor to another if a move of the first gives the second a move that it did not have.
 *  Takes time linear in the transitions times the nodes that move in one state. (actor_view.c) */
bool onus_build_actor_view(onus_diagram_graph *graph, const onus_scale *scale);

/** Which vertices to show when there is no room for all. (focus.c) */
typedef struct onus_focus {
    onus_indices vertices; /* The most telling first, so that any prefix makes a diagram. */
    /* Prefixes: the way to a target and each actor's first decisions; and all that the result
     * depends on, unless there was no room for that. The rest are mere surroundings. */
    uint32_t essential_count, relevant_count;
} onus_focus;

/** Lists the start and up to `room` other vertices, in the pool. Takes about linear time. */
bool onus_find_focus(onus_pool *pool, const onus_traversal *traversal, uint32_t room,
                     onus_focus *focus);

/** Adds the arrows that leave the first `count` nodes, and the turns and outcomes on their way.
 *  `homes` has the node of each successor. Stops early, and succeeds, past `most_arrows`. */
bool onus_add_moves(onus_diagram_graph *graph, const uint32_t *homes, uint32_t count,
                    uint32_t most_arrows);

/** Add the node of a vertex, or of an owner that the scheduler has picked in `state`, with whoever
 *  decides there. Its number, or ONUS_NONE. Linear in the vertex's choices. (deciders.c) */
uint32_t onus_add_vertex(onus_diagram_graph *graph, uint32_t vertex);
uint32_t onus_add_turn(onus_diagram_graph *graph, uint32_t state, uint32_t choice);

/** Who picks among the targets of a choice that has an outcome node. */
uint32_t onus_outcome_owner(const onus_scene *scene, uint32_t state, uint32_t choice);

/** Whether luck is all that happens in a state, so that its outcomes need no node of their own. */
static inline bool onus_is_mere_luck(const onus_scene *scene, uint32_t state)
{
    const uint32_t *offsets = scene->game->model->choice_offsets;
    return scene->lucky && offsets[state + 1] == offsets[state] + 1 &&
           onus_has_outcome_node(scene->game, offsets[state]);
}

#endif
