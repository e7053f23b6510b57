#include "viz/graph/graph.h"

#include "viz/dot/markup.h"
#include "viz/style/scale.h"

/* By default, about what is legible on a page. */
static const onus_room default_whole_room = {60, 90, 30};
static const onus_room default_folded_room = {30, 45, 16};

static onus_room requested_room(uint32_t max_nodes, uint32_t arrows_per_node)
{
    const uint32_t nodes = max_nodes < ONUS_MAX_DRAWN_NODES ? max_nodes : ONUS_MAX_DRAWN_NODES;
    return (onus_room){nodes, nodes * arrows_per_node, nodes * arrows_per_node};
}

onus_room onus_whole_room(const onus_scene *scene)
{
    const uint32_t nodes = scene->view == ONUS_VIEW_FULL ? ONUS_MAX_DRAWN_NODES : scene->max_nodes;
    return nodes == 0 ? default_whole_room
                      : requested_room(nodes, ONUS_MAX_DRAWN_ARROWS / ONUS_MAX_DRAWN_NODES);
}

onus_room onus_folded_room(const onus_scene *scene)
{
    return scene->max_nodes == 0 ? default_folded_room : requested_room(scene->max_nodes, 2);
}

uint32_t onus_add_diagram_node(onus_diagram_graph *graph, onus_diagram_node_kind kind,
                               uint32_t vertex, uint32_t owner)
{
    const onus_diagram_node node = {
        .kind = kind,
        .vertex = vertex,
        .owner = owner,
        .rank = onus_rank_of(graph->traversal->scene, owner),
        .word = ONUS_NONE,
        .prospect = ONUS_PROSPECT_UNTOLD,
        .in_loop = vertex != ONUS_NONE && onus_is_in_loop(graph->traversal, vertex),
    };
    return ONUS_PUSH(graph->pool, &graph->nodes, node) ? (uint32_t)graph->nodes.count - 1
                                                       : ONUS_NONE;
}

onus_arrow *onus_join(onus_diagram_graph *graph, uint32_t from, uint32_t to, bool on_path)
{
    const uint32_t key[] = {from, to, on_path};
    const uint32_t number = onus_table_add(graph->pool, &graph->arrow_numbers, key, sizeof key);
    if (number == ONUS_NONE ||
        (number == graph->arrows.count &&
         !ONUS_PUSH(graph->pool, &graph->arrows,
                    (onus_arrow){.from = from, .to = to, .on_path = on_path})))
        return NULL;
    graph->nodes.items[to].on_path |= on_path;
    return &graph->arrows.items[number];
}

bool onus_tie_to_start(onus_diagram_graph *graph, uint32_t node)
{
    onus_arrow *arrow = onus_join(graph, 0, node, false);
    if (arrow != NULL)
        arrow->unseen = true;
    return arrow != NULL;
}

uint32_t onus_keep_word(onus_diagram_graph *graph)
{
    const char *word = onus_text_finish(&graph->word);
    const size_t length = graph->word.bytes.count;
    onus_text_clear(&graph->word);
    return word == NULL ? ONUS_NONE : onus_table_add(graph->pool, &graph->words, word, length);
}

void onus_label_arrow(const onus_diagram_graph *graph, onus_arrow *arrow, onus_arrow_move move)
{
    const onus_scene *scene = graph->traversal->scene;
    onus_arrow_move *least = arrow->moves;
    for (onus_arrow_move *known = arrow->moves; known < arrow->moves + arrow->move_count; known++) {
        if (known->word == move.word && known->rank == move.rank)
            return;
        if (onus_importance(scene, known->rank) <= onus_importance(scene, least->rank))
            least = known;
    }
    if (arrow->move_count < ONUS_MOVES_PER_ARROW) {
        arrow->moves[arrow->move_count++] = move;
        return;
    }
    arrow->more = true;
    if (onus_importance(scene, move.rank) > onus_importance(scene, least->rank))
        *least = move;
}

void onus_write_folding(onus_text *text, const onus_diagram_graph *graph)
{
    const onus_scene *scene = graph->traversal->scene;
    const uint32_t unranked = scene->view == ONUS_VIEW_ACTORS ? onus_unranked_count(scene) : 0;
    onus_write_number(text, graph->folded_count + unranked);
    onus_text_add(text, " of ");
    if (scene->view == ONUS_VIEW_ACTORS)
        onus_write_count(text, scene->ranked_count + unranked, "actor");
    else
        onus_write_count(text, graph->traversal->count - 1, onus_vertex_noun(scene));
    onus_text_add(text, graph->folded_count + unranked == 1 ? " is folded" : " are folded");
}
