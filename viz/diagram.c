#include "viz/diagram.h"

#include "viz/dot.h"
#include "viz/fold.h"
#include "viz/legend.h"

#include "viz/roster.h"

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
    onus_progress(pool->context, "drawing", -1);
    onus_scale scale;
    onus_survey survey;
    onus_sketch sketch = onus_sketch_open(&scratch, &survey);
    if (!onus_make_scale(&scratch, scene, &scale) || !onus_make_survey(&scratch, scene, &survey) ||
        !(scene->view == ONUS_VIEW_ACTORS ? onus_sketch_actors(&sketch, &scale)
                                          : onus_sketch_graph(&sketch)))
        return NULL;
    onus_canvas canvas = {
        .figure = onus_figure_open(&scratch),
        .scene = scene,
        .sketch = &sketch,
        .scale = &scale,
        .tooltip = onus_text_open(&scratch),
    };

    if (!onus_plan_captions(&scratch, &sketch, &canvas.captions) ||
        !onus_plan_page(&sketch, &canvas.page))
        return NULL;
    onus_start_figure(&canvas.figure, &canvas.page);
    if (!onus_paint(&canvas))
        return NULL;
    onus_add_legend(&canvas);
    return note_folding(pool, &sketch, notes) ? onus_write_dot(pool, &canvas.figure) : NULL;
}
