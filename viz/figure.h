/* figure.h: a graph with all its GraphViz attributes, before cgraph sees any of it.
 *
 * Adding reports nothing: after a failed allocation the figure ignores the rest, and
 * onus_write_dot() fails. */
#ifndef ONUS_VIZ_FIGURE_H
#define ONUS_VIZ_FIGURE_H

#include "base/table.h"
#include "base/text.h"

typedef enum onus_part_kind {
    ONUS_PART_GRAPH,
    ONUS_PART_NODE_DEFAULTS,
    ONUS_PART_EDGE_DEFAULTS,
    ONUS_PART_NODE,
    ONUS_PART_ALIGNED_NODE, /* All of these share one rank. */
    ONUS_PART_EDGE,
} onus_part_kind;

typedef struct onus_part {
    onus_part_kind kind;
    uint32_t from, to;   /* Of an edge: the numbers of two earlier nodes. */
    size_t settings_end; /* Its settings follow those of the part before. */
} onus_part;

typedef struct onus_setting {
    const char *name;
    uint32_t value; /* Its number in `values`. One that starts with '<' is HTML. */
} onus_setting;

typedef struct onus_figure {
    onus_pool *pool;
    ONUS_LIST(onus_part) parts;
    ONUS_LIST(onus_setting) settings;
    onus_table values;
    onus_text value; /* For onus_set_written(). */
    uint32_t node_count;
    bool failed;
} onus_figure;

static inline onus_figure onus_figure_open(onus_pool *pool)
{
    return (onus_figure){.pool = pool, .value = onus_text_open(pool)};
}

/** Each of these starts the part that later settings are about. Nodes are numbered from 0. */
void onus_add_defaults(onus_figure *figure, onus_part_kind kind);
uint32_t onus_add_node(onus_figure *figure, onus_part_kind kind);
void onus_add_edge(onus_figure *figure, uint32_t from, uint32_t to);

/** `name` must outlive the figure. The value must be escaped already; see markup.h. */
void onus_set(onus_figure *figure, const char *name, const char *value);

/** Likewise for what was written to `figure->value`, which is emptied. */
void onus_set_written(onus_figure *figure, const char *name);

#endif
