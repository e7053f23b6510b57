/* The only door to cgraph, which is not thread safe and crashes when memory runs out. */
#include "viz/dot/figure.h"

#include <cgraph.h>
#include <dlfcn.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { GRAPH_BYTES = 128 << 10, ELEMENT_BYTES = 640, STRING_BYTES = 96, WAIT_NANOSECONDS = 200000 };

/* The process whose thread is in cgraph, or 0. Unlike a mutex, this lock is not left held in the
 * child of a fork(), which finds its parent's id here and takes over. */
static _Atomic pid_t holder;

static bool lock_cgraph(onus_context *context)
{
    const pid_t self = getpid();
    while (atomic_exchange(&holder, self) == self) {
        if (!onus_poll(context))
            return false;
        nanosleep(&(struct timespec){.tv_nsec = WAIT_NANOSECONDS}, NULL);
    }
    return true;
}

static void unlock_cgraph(void)
{
    atomic_store(&holder, 0);
}

/* cgraph never frees its output buffer, so it would leak one each time that it is unloaded along
 * with the plugin. */
static void keep_cgraph_loaded(void)
{
    Dl_info library;
    if (dladdr((void *)agwrite, &library) == 0)
        return;
    void *handle = dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    if (handle != NULL)
        dlclose(handle);
}

/* cgraph's functions take `char *` for strings that they only read. HTML stays in the graph's pool
 * until agclose(), which spares us agstrfree(), whose parameters changed in Graphviz 13. */
static void apply(Agraph_t *graph, onus_element_kind kind, void *object, const char *name,
                  const char *value)
{
    char *text = value[0] == '<' ? agstrdup_html(graph, (char *)value) : (char *)value;
    if (object != NULL)
        agsafeset(object, (char *)name, text, "");
    else
        agattr(graph, kind == ONUS_ELEMENT_NODE_DEFAULTS ? AGNODE : AGEDGE, (char *)name, text);
}

static Agnode_t *numbered_node(Agraph_t *graph, uint32_t number)
{
    char name[16];
    snprintf(name, sizeof name, "n%u", number);
    return agnode(graph, name, 1);
}

/* There is one subgraph at most, since cgraph writes several in the order of their addresses. */
static Agraph_t *aligned_subgraph(Agraph_t *graph)
{
    Agraph_t *subgraph = agsubg(graph, "aligned", 1);
    agsafeset(subgraph, "rank", "same", "");
    return subgraph;
}

/* NULL for defaults. */
static void *create(Agraph_t *graph, const onus_element *element, uint32_t *node_count)
{
    switch (element->kind) {
    case ONUS_ELEMENT_GRAPH:
        return graph;
    case ONUS_ELEMENT_NODE:
        return numbered_node(graph, (*node_count)++);
    case ONUS_ELEMENT_ALIGNED_NODE:
        return numbered_node(aligned_subgraph(graph), (*node_count)++);
    case ONUS_ELEMENT_EDGE:
        return agedge(graph, numbered_node(graph, element->from), numbered_node(graph, element->to),
                      NULL, 1);
    default:
        return NULL;
    }
}

static bool build(onus_context *context, Agraph_t *graph, const onus_figure *figure)
{
    uint32_t node_count = 0;
    size_t next = 0;
    for (size_t at = 0; at < figure->elements.count; at++) {
        const onus_element *element = &figure->elements.items[at];
        void *object = create(graph, element, &node_count);
        for (; next < element->attributes_end; next++) {
            const onus_attribute *attribute = &figure->attributes.items[next];
            apply(graph, element->kind, object, attribute->name,
                  onus_table_key(&figure->values, attribute->value));
        }
        if (!onus_poll(context))
            return false;
    }
    return true;
}

/* Writing nothing makes agwrite() give up. */
static ssize_t append_output(void *cookie, const char *bytes, size_t size)
{
    onus_text *text = cookie;
    onus_text_append(text, bytes, size);
    return onus_poll(text->pool->context) ? (ssize_t)size : 0;
}

static bool write_graph(onus_context *context, const onus_figure *figure, FILE *stream)
{
    if (!lock_cgraph(context))
        return false;
    const size_t bytes = onus_cgraph_bytes(figure);
    bool written = onus_charge_checked(context, bytes);
    if (written) {
        keep_cgraph_loaded();
        Agraph_t *graph = agopen("responsibility", Agdirected, NULL);
        written = build(context, graph, figure) && agwrite(graph, stream) != EOF;
        agclose(graph);
        onus_refund(context, bytes);
    }
    unlock_cgraph();
    return written;
}

size_t onus_cgraph_bytes(const onus_figure *figure)
{
    return GRAPH_BYTES + figure->elements.count * ELEMENT_BYTES +
           (size_t)figure->values.count * STRING_BYTES + figure->values.keys.count;
}

char *onus_write_dot(onus_pool *pool, const onus_figure *figure)
{
    if (figure->failed)
        return NULL;
    onus_text text = onus_text_open(pool);
    FILE *stream = fopencookie(&text, "w", (cookie_io_functions_t){.write = append_output});
    if (stream == NULL) {
        (void)ONUS_OUT_OF_MEMORY(pool->context);
        return NULL;
    }
    const bool written = write_graph(pool->context, figure, stream);
    return fclose(stream) == 0 && written ? onus_text_finish(&text) : NULL;
}
