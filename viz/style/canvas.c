#include "viz/style/canvas.h"

#include "viz/dot/markup.h"

void onus_set_tooltip(onus_canvas *canvas)
{
    const char *tooltip = onus_text_finish(&canvas->tooltip);
    onus_text_clear(&canvas->tooltip);
    if (tooltip == NULL || tooltip[0] == '\0')
        return;
    onus_write_tooltip(&canvas->figure.value, tooltip);
    onus_set_written(&canvas->figure, "tooltip");
}

void onus_set_classes(onus_canvas *canvas, const char *classes, uint32_t rank)
{
    onus_text_add(&canvas->figure.value, classes);
    if (rank != ONUS_NONE)
        onus_text_format(&canvas->figure.value, " actor-%u", rank);
    onus_set_written(&canvas->figure, "class");
}

onus_text *onus_tooltip_line(onus_canvas *canvas)
{
    onus_text_add(&canvas->tooltip, canvas->tooltip.bytes.count > 0 ? "\n" : "");
    return &canvas->tooltip;
}

void onus_tell_actor(onus_canvas *canvas, uint32_t rank)
{
    onus_text_format(onus_tooltip_line(canvas), "%s: ", canvas->scene->ranked[rank].name);
    onus_write_finding(&canvas->tooltip, canvas->scene, rank);
}

onus_tag onus_prospect_tag(const onus_scene *scene, onus_prospect prospect)
{
    const bool avoid = scene->avoiding;
    const char *unnamed = avoid ? "bad" : "target";
    const bool earns = scene->game->arena.payoff.measure > ONUS_PROBABILITY;
    switch (prospect) {
    case ONUS_PROSPECT_WON:
        if (earns)
            return (onus_tag){"best", ONUS_GOOD_COLOUR};
        return (onus_tag){avoid ? "safe" : "assured", ONUS_GOOD_COLOUR};
    case ONUS_PROSPECT_LOST:
        if (earns)
            return (onus_tag){"worst", ONUS_BAD_COLOUR};
        return (onus_tag){avoid ? "doomed" : "missed", ONUS_BAD_COLOUR};
    case ONUS_PROSPECT_TARGET:
        return (onus_tag){scene->target_name[0] != '\0' ? scene->target_name : unnamed,
                          avoid ? ONUS_BAD_COLOUR : ONUS_GOOD_COLOUR};
    default:
        return (onus_tag){NULL, NULL};
    }
}
