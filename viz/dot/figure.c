#include "viz/dot/figure.h"

#include <string.h>

static void add_element(onus_figure *figure, onus_element element)
{
    element.attributes_end = figure->attributes.count;
    figure->failed = figure->failed || !ONUS_PUSH(figure->pool, &figure->elements, element);
}

uint32_t onus_add_element(onus_figure *figure, onus_element_kind kind)
{
    add_element(figure, (onus_element){.kind = kind});
    return kind < ONUS_ELEMENT_NODE ? ONUS_NONE : figure->node_count++;
}

void onus_add_edge(onus_figure *figure, uint32_t from, uint32_t to)
{
    add_element(figure, (onus_element){.kind = ONUS_ELEMENT_EDGE, .from = from, .to = to});
}

void onus_set(onus_figure *figure, const char *name, const char *value)
{
    if (figure->failed)
        return;
    const onus_attribute attribute = {
        name, onus_table_add(figure->pool, &figure->values, value, strlen(value))};
    figure->failed =
        attribute.value == ONUS_NONE || !ONUS_PUSH(figure->pool, &figure->attributes, attribute);
    figure->elements.items[figure->elements.count - 1].attributes_end = figure->attributes.count;
}

void onus_set_all(onus_figure *figure, const char *const *pairs)
{
    for (; pairs[0] != NULL; pairs += 2)
        onus_set(figure, pairs[0], pairs[1]);
}

void onus_set_written(onus_figure *figure, const char *name)
{
    const char *value = onus_text_finish(&figure->value);
    if (value == NULL)
        figure->failed = true;
    else
        onus_set(figure, name, value);
    onus_text_clear(&figure->value);
}
