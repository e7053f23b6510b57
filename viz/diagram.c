#include "viz/diagram.h"

#include "viz/canvas.h"
#include "viz/dot.h"
#include "viz/fold.h"
#include "viz/roster.h"

enum { MOST_LEGEND_ROWS = 8 };

/* Actors without responsibility get a row only if there is room for all. */
static uint32_t count_listed(const onus_sketch *sketch, const onus_scale *scale)
{
    const onus_scene *scene = scale->scene;
    if (scene->view == ONUS_VIEW_ACTORS)
        return scene->ranked_count - sketch->folded_count;
    if (scene->ranked_count <= MOST_LEGEND_ROWS)
        return scene->ranked_count;
    uint32_t count = 0;
    while (count < MOST_LEGEND_ROWS && onus_importance(scene, scale->ranks[count]) > 0)
        count++;
    return count;
}

/* In points. */
static double node_width(const onus_canvas *canvas)
{
    return canvas->scene->view == ONUS_VIEW_ACTORS && canvas->names.shortened != NULL ? 120 : 75;
}

static bool paint(onus_canvas *canvas)
{
    const onus_sketch *sketch = canvas->sketch;
    onus_context *context = sketch->pool->context;
    onus_start_figure(&canvas->figure, &canvas->page);
    for (size_t at = 0; at < sketch->spots.count && onus_poll(context); at++)
        onus_paint_spot(canvas, &sketch->spots.items[at]);
    for (size_t at = 0; at < sketch->arrows.count && onus_poll(context); at++)
        onus_paint_arrow(canvas, &sketch->arrows.items[at]);
    onus_paint_legend(canvas);
    return onus_poll(context);
}

static bool note_folding(onus_pool *pool, const onus_sketch *sketch, onus_strings *notes)
{
    if (sketch->folded_count == 0)
        return true;
    onus_text text = onus_text_open(pool);
    onus_text_add(&text, "in the diagram, ");
    onus_write_folding(&text, sketch);
    onus_text_add(&text, "; a higher max-nodes shows more");
    char *note = onus_text_finish(&text);
    return note != NULL && ONUS_PUSH(pool, notes, note);
}

char *onus_draw(onus_pool *pool, const onus_scene *scene, onus_strings *notes)
{
    ONUS_SCRATCH(scratch, pool->context);
    onus_scale scale;
    onus_survey survey;
    onus_sketch sketch = onus_sketch_open(&scratch, &survey);
    onus_canvas canvas = {
        .figure = onus_figure_open(&scratch),
        .scene = scene,
        .sketch = &sketch,
        .scale = &scale,
        .tooltip = onus_text_open(&scratch),
    };
    const bool drawn =
        onus_make_scale(&scratch, scene, &scale) && onus_make_survey(&scratch, scene, &survey) &&
        (scene->view == ONUS_VIEW_ACTORS ? onus_sketch_actors(&sketch, &scale)
                                         : onus_sketch_graph(&sketch)) &&
        onus_list_names(&scratch, &scale, count_listed(&sketch, &scale), &canvas.names) &&
        onus_plan_captions(&scratch, &sketch, &canvas.captions) &&
        onus_plan_page(&sketch, node_width(&canvas), &canvas.page) && paint(&canvas) &&
        note_folding(pool, &sketch, notes);
    return drawn ? onus_write_dot(pool, &canvas.figure) : NULL;
}
