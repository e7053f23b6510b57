/* paint.h: gives a sketch its looks. What belongs to the actor of rank i gets the class "actor-i".
 */
#ifndef ONUS_VIZ_PAINT_H
#define ONUS_VIZ_PAINT_H

#include "viz/captions.h"
#include "viz/colours.h"
#include "viz/page.h"
#include "viz/scale.h"

/** Names are cut after this many characters, but not in tooltips. */
enum { ONUS_LONGEST_NAME = 24 };

typedef struct onus_canvas {
    onus_figure figure;
    const onus_scene *scene;
    const onus_sketch *sketch;
    const onus_scale *scale;
    onus_page page;
    onus_captions captions;
    onus_text tooltip; /* For onus_set_tooltip(). */
} onus_canvas;

/** Adds a node per spot, with the spot's number, and the arrows. False if the context fails. */
bool onus_paint(onus_canvas *canvas);

/** Gives the figure's last part the plain text that was written to `tooltip`, which is emptied. */
void onus_set_tooltip(onus_canvas *canvas);

/** Gives it the class of an actor, unless `rank` is ONUS_NONE, after those in `classes`. */
void onus_set_classes(onus_canvas *canvas, const char *classes, uint32_t rank);

/** Writes "Rebeca: 2/3" to the tooltip. */
void onus_tell_actor(onus_canvas *canvas, uint32_t rank);

static inline const char *onus_target_colour(const onus_scene *scene)
{
    return scene->game->arena.objective == ONUS_AVOID ? ONUS_BAD_COLOUR : ONUS_GOOD_COLOUR;
}

/** The query's name for the targets, or else "bad" or "target". */
const char *onus_target_name(const onus_scene *scene);

/** What a summary says for ONUS_PROSPECT_WON or ONUS_PROSPECT_LOST, and in which colour. */
const char *onus_prospect_word(const onus_scene *scene, onus_prospect prospect);

static inline const char *onus_prospect_colour(onus_prospect prospect)
{
    return prospect == ONUS_PROSPECT_WON ? ONUS_GOOD_COLOUR : ONUS_BAD_COLOUR;
}

#endif
