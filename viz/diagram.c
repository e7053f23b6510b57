#include "viz/diagram.h"

#include "viz/dot/figure.h"
#include "viz/graph/views.h"
#include "viz/style/canvas.h"

enum { MOST_LEGEND_ROWS = 8 };

/* Actors without responsibility get a row only if there is room for all. */
static uint32_t count_listed(const onus_diagram_graph *graph, const onus_scale *scale)
{
    const onus_scene *scene = scale->scene;
    if (scene->view == ONUS_VIEW_ACTORS)
        return scene->ranked_count - graph->folded_count;
    if (scene->ranked_count <= MOST_LEGEND_ROWS)
        return scene->ranked_count;
    uint32_t count = 0;
    while (count < MOST_LEGEND_ROWS && onus_importance(scene, scale->ranks[count]) > 0)
        count++;
    return count;
}

static bool paint(onus_canvas *canvas, onus_diagram_graph *graph)
{
    onus_context *context = graph->pool->context;
    const onus_scale *scale = canvas->scale;
    if (!onus_list_names(graph->pool, scale, count_listed(graph, scale), &canvas->names) ||
        !onus_plan_captions(graph->pool, graph, &canvas->captions))
        return false;
    const bool wide = canvas->scene->view == ONUS_VIEW_ACTORS && canvas->names.shortened != NULL;
    if (!onus_plan_layout(graph, wide ? 120 : 75, &canvas->layout))
        return false;
    onus_start_figure(&canvas->figure, &canvas->layout);
    for (size_t at = 0; at < graph->nodes.count && onus_poll(context); at++)
        onus_paint_node(canvas, &graph->nodes.items[at]);
    for (size_t at = 0; at < graph->arrows.count && onus_poll(context); at++)
        onus_paint_arrow(canvas, &graph->arrows.items[at]);
    onus_paint_legend(canvas);
    return onus_poll(context);
}

/* The legend says it anyway, which is enough for those who did not ask for a size. */
static bool note_folding(onus_pool *pool, const onus_diagram_graph *graph, onus_strings *notes)
{
    if (graph->folded_count == 0 || graph->traversal->scene->max_nodes == 0)
        return true;
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, "in the diagram, ");
    onus_write_folding(&text, graph);
    onus_text_add(&text, "; a higher max-nodes shows more");
    char *note = onus_text_finish(&text);
    return note != NULL && ONUS_PUSH(pool, notes, note);
}

char *onus_draw(onus_pool *pool, const onus_scene *scene, onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_scale scale;
    onus_traversal traversal;
    onus_diagram_graph graph = onus_diagram_graph_open(&scratch, &traversal);
    onus_canvas canvas = {
        .figure = onus_figure_open(&scratch),
        .scene = scene,
        .graph = &graph,
        .scale = &scale,
        .tooltip = onus_text_open(&scratch),
    };
    if (!onus_make_scale(&scratch, scene, &scale) || !onus_traverse(&scratch, scene, &traversal))
        return NULL;
    if (scene->view == ONUS_VIEW_ACTORS ? !onus_build_actor_view(&graph, &scale)
                                        : !onus_build_state_view(&graph))
        return NULL;
    if (!paint(&canvas, &graph) || !note_folding(pool, &graph, notes))
        return NULL;
    return onus_write_dot(pool, &canvas.figure);
}
