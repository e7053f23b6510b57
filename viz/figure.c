#include "viz/figure.h"

#include <string.h>

static void add_part(onus_figure *figure, onus_part part)
{
    part.settings_end = figure->settings.count;
    figure->failed = figure->failed || !ONUS_PUSH(figure->pool, &figure->parts, part);
}

void onus_add_defaults(onus_figure *figure, onus_part_kind kind)
{
    add_part(figure, (onus_part){.kind = kind});
}

uint32_t onus_add_node(onus_figure *figure, onus_part_kind kind)
{
    add_part(figure, (onus_part){.kind = kind});
    return figure->node_count++;
}

void onus_add_edge(onus_figure *figure, uint32_t from, uint32_t to)
{
    add_part(figure, (onus_part){.kind = ONUS_PART_EDGE, .from = from, .to = to});
}

void onus_set(onus_figure *figure, const char *name, const char *value)
{
    if (figure->failed)
        return;
    const onus_setting setting = {
        name, onus_table_add(figure->pool, &figure->values, value, strlen(value))};
    figure->failed =
        setting.value == ONUS_NONE || !ONUS_PUSH(figure->pool, &figure->settings, setting);
    figure->parts.items[figure->parts.count - 1].settings_end = figure->settings.count;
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
