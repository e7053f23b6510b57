/* captions.h: the text of states: what fits in a node, and all of it for a tooltip. */
#ifndef ONUS_VIZ_STYLE_CAPTIONS_H
#define ONUS_VIZ_STYLE_CAPTIONS_H

#include "viz/graph/graph.h"

typedef enum onus_detail {
    ONUS_ALL_VALUES,
    ONUS_VARYING_VALUES, /* Without the variables that have one value all over the graph. */
    ONUS_CHANGED_VALUES, /* Those that differ from the state shown before it. */
} onus_detail;

typedef struct onus_captions {
    const onus_diagram_graph *graph;
    onus_detail detail;
    onus_indices variables; /* Those that captions are about. */
    uint32_t *sources;      /* Per node: the one whose arrow it is first reached by. */
    onus_text scratch;
} onus_captions;

/** Settles on the detail that the graph's states have room for. The pool owns the captions. */
bool onus_plan_captions(onus_pool *pool, const onus_diagram_graph *graph, onus_captions *captions);

/** The state whose values a node shows, or ONUS_NONE. A summary shows those of its one entry if it
 *  holds nothing else, or if that is where the play is won. */
uint32_t onus_captioned_state(const onus_diagram_graph *graph, const onus_diagram_node *node);

/** Appends a few short lines of HTML for a node with such a state. */
void onus_write_caption(onus_text *text, onus_captions *captions, const onus_diagram_node *node,
                        int point_size);

/** Whether an actor's name is just values of the state, such as "t=8", that its caption has or, if
 *  the name is the whole state, stands for. */
bool onus_caption_names(onus_captions *captions, uint32_t state, const char *name);

#endif
