/* figure.h: a graph with all its GraphViz attributes, before cgraph sees any of it.
 *
 * Adding reports nothing: after a failed allocation the figure ignores the rest, and
 * onus_write_dot() fails. */
#ifndef ONUS_VIZ_DOT_FIGURE_H
#define ONUS_VIZ_DOT_FIGURE_H

#include "base/table.h"
#include "base/text.h"

typedef enum onus_element_kind {
    ONUS_ELEMENT_GRAPH,
    ONUS_ELEMENT_NODE_DEFAULTS,
    ONUS_ELEMENT_EDGE_DEFAULTS,
    ONUS_ELEMENT_NODE,
    ONUS_ELEMENT_ALIGNED_NODE, /* All of these share one rank. */
    ONUS_ELEMENT_EDGE,
} onus_element_kind;

typedef struct onus_element {
    onus_element_kind kind;
    uint32_t from, to;     /* Of an edge: the numbers of two earlier nodes. */
    size_t attributes_end; /* Its attributes follow those of the element before. */
} onus_element;

typedef struct onus_attribute {
    const char *name;
    uint32_t value; /* Its number in `values`. One that starts with '<' is HTML. */
} onus_attribute;

typedef struct onus_figure {
    onus_pool *pool;
    ONUS_LIST(onus_element) elements;
    ONUS_LIST(onus_attribute) attributes;
    onus_table values;
    onus_text value; /* For onus_set_written(). */
    uint32_t node_count;
    bool failed;
} onus_figure;

static inline onus_figure onus_figure_open(onus_pool *pool)
{
    return (onus_figure){.pool = pool, .value = onus_text_open(pool)};
}

/** Each of these starts the element that later attributes are about. Nodes are numbered from 0. */
uint32_t onus_add_element(onus_figure *figure, onus_element_kind kind);
void onus_add_edge(onus_figure *figure, uint32_t from, uint32_t to);

/** `name` must outlive the figure. The value must be escaped already; see markup.h. */
void onus_set(onus_figure *figure, const char *name, const char *value);

/** Likewise for names and values in turn. */
#define ONUS_SET(figure, ...) onus_set_all((figure), (const char *[]){__VA_ARGS__, NULL})
void onus_set_all(onus_figure *figure, const char *const *pairs);

/** Likewise for what was written to `figure->value`, which is emptied. */
void onus_set_written(onus_figure *figure, const char *name);

/** The most that cgraph allocates for the figure. */
size_t onus_cgraph_bytes(const onus_figure *figure);

/** The figure as DOT, which the pool owns, or NULL. Charges onus_cgraph_bytes() meanwhile, and
 *  waits for other threads to finish with cgraph; the wait can be cancelled. (cgraph.c) */
char *onus_write_dot(onus_pool *pool, const onus_figure *figure);

#endif
