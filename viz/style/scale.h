/* scale.h: how actors' values, or their changes, show as colours and numbers.
 *
 * A rank is a place in the scene's `ranked`. ONUS_NONE stands for anyone else: the value 0. */
#ifndef ONUS_VIZ_STYLE_SCALE_H
#define ONUS_VIZ_STYLE_SCALE_H

#include "viz/diagram.h"

/* The colours that do not show values. */
#define ONUS_BAD_COLOUR "#c92a18" /* Also of the counterexample. */
#define ONUS_LOOP_COLOURS ONUS_BAD_COLOUR ":invis:" ONUS_BAD_COLOUR /* A double line. */
#define ONUS_GOOD_COLOUR "#00795c"
#define ONUS_TEXT_COLOUR "#1f2328"
#define ONUS_QUIET_COLOUR "#5f6670"
#define ONUS_FAINT_COLOUR "#aab0b9"
#define ONUS_FOLDED_COLOUR "#f3f4f6"

typedef struct onus_scale {
    const onus_scene *scene;
    double top;      /* The value, or size of change, that gets the strongest colour. */
    uint32_t *ranks; /* All of them, by falling onus_importance(). */
} onus_scale;

typedef struct onus_shade {
    char fill[8];    /* "#rrggbb" */
    const char *ink; /* For text on it. */
} onus_shade;

/** The pool owns the scale's array. */
bool onus_make_scale(onus_pool *pool, const onus_scene *scene, onus_scale *scale);

/** The rank of an owner in the arena, which need not be an actor. */
static inline uint32_t onus_rank_of(const onus_scene *scene, uint32_t owner)
{
    return onus_is_actor(owner) ? scene->ranks[owner] : ONUS_NONE;
}

/** How many of the arena's actors have no rank. Linear in their number. */
uint32_t onus_unranked_count(const onus_scene *scene);

/** What the colour shows: the value, or its change. An earlier value that lies in the actor's
 *  interval makes no change. */
double onus_shown_value(const onus_scene *scene, uint32_t rank);

/** How much the actor's decisions deserve a place; 0 if they do not. */
double onus_importance(const onus_scene *scene, uint32_t rank);

/** White for a measure of 0. */
onus_shade onus_shade_at(const onus_scale *scale, double measure);

static inline onus_shade onus_shade_of(const onus_scale *scale, uint32_t rank)
{
    return onus_shade_at(scale, onus_shown_value(scale->scene, rank));
}

/** Appends "2/3", "0.00372", "≈ 0.12" for an estimate, or "+0.333" if the scene shows change. */
void onus_write_measure(onus_text *text, const onus_scene *scene, uint32_t rank);

/** Appends all that is known: "≈ 0.12 (0.11 to 0.13)", "0.5 → 0.667". */
void onus_write_finding(onus_text *text, const onus_scene *scene, uint32_t rank);

/** Appends "0.31 → 0.125", with the digits that tell them apart; one number if none does. */
void onus_write_range(onus_text *text, onus_bracket from, onus_bracket to);

#endif
