/* diagram.h: draws a result as GraphViz DOT, in three steps with a folder each: graph/ decides
 * which nodes and arrows there are, style/ what they look like, and dot/ writes them. */
#ifndef ONUS_VIZ_DIAGRAM_H
#define ONUS_VIZ_DIAGRAM_H

#include "games/play.h"

/** Stated limits: ONUS_VIEW_FULL is refused past them, and a larger `max_nodes` counts as this. */
enum { ONUS_MAX_DRAWN_NODES = 20000, ONUS_MAX_DRAWN_ARROWS = 100000 };

/** The same numbers as View in onus.proto. */
typedef enum onus_view {
    ONUS_VIEW_MODEL,
    ONUS_VIEW_ARENA,
    ONUS_VIEW_ACTORS,
    ONUS_VIEW_FULL,
} onus_view;

/** An actor as the result lists it. */
typedef struct onus_ranked_actor {
    const char *name;
    const char *exact; /* "2/3", of any length; "" unless the value is exact. */
    double value, low, high;
    double earlier; /* Its value in the earlier run, if the scene shows change. */
} onus_ranked_actor;

/** What the diagram's title says, in plain text. */
typedef struct onus_title {
    const char *purpose;  /* "avoiding", "the expected reward until"; the target's name follows. */
    const char *index;    /* "Shapley" or "Banzhaf". */
    const char *finding;  /* "The property holds.", or NULL. */
    const char *quantity; /* "probability"; needed with the scene's `none` and `all`. */
} onus_title;

/** Everything that a diagram shows. All of it is borrowed. */
typedef struct onus_scene {
    const onus_game *game;  /* Not a compact one. */
    const uint8_t *regions; /* Per node of the game's arena: an onus_region. */
    /* Where the payoff is a number: the solutions of the empty and the full coalition. Or NULL. */
    const onus_solution *none, *all;
    const char *target_name; /* "broken", "x=5 & y=0", or "". */
    onus_title title;
    bool avoiding; /* The coalition wants to stay out of the targets. */
    bool endless;  /* It matters where a play stays for ever. */
    bool by_owner; /* Modules and synchronising actions are the actors, with a scheduler or not. */
    bool lucky, optimistic;
    bool estimated; /* The values come from a sample. */
    /* As in Result.actors; if the scene shows change, followed by the actors that only the
     * earlier run lists, with the value 0. */
    uint32_t ranked_count;
    const onus_ranked_actor *ranked;
    const uint32_t *ranks; /* Per actor of the arena: its place in `ranked`, or ONUS_NONE if it is
                              left out for having the value 0. */
    onus_indices
        explained; /* States of the original model whose decisions the explanations name. */
    onus_view view;
    uint32_t max_nodes; /* 0 for the default. */
    bool show_change;
} onus_scene;

/** The DOT text, which the pool owns, or NULL. Notes for the user are appended to `notes`.
 *  The same scene gives the same bytes. Takes about linear time and 30 bytes per node of the
 *  arena. Threads may call it at once; they take turns in cgraph. */
char *onus_draw(onus_pool *pool, const onus_scene *scene, onus_strings *notes);

#endif
