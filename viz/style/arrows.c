/* The looks of an arrow. */
#include "viz/style/canvas.h"

#include "viz/dot/markup.h"
#include "viz/notation.h"

static const char *word_of(const onus_canvas *canvas, const onus_arrow_move *move)
{
    return onus_table_key(&canvas->graph->words, move->word);
}

/* One line for each word and the probability. Blanks keep them off the arrow. */
static void write_plain_label(onus_canvas *canvas, const onus_arrow *arrow)
{
    onus_text *label = &canvas->figure.value;
    for (uint32_t at = 0; at < arrow->move_count; at++) {
        if (word_of(canvas, &arrow->moves[at])[0] == '\0')
            continue;
        onus_text_add(label, label->bytes.count > 0 ? "\\n " : " ");
        onus_write_label(label, word_of(canvas, &arrow->moves[at]), ONUS_LONGEST_NAME);
        onus_text_add(label, " ");
    }
    onus_text_add(label, arrow->more ? "… " : "");
    if (arrow->probability > 0)
        onus_text_format(label, "%s %s ", label->bytes.count > 0 ? "\\n" : "",
                         onus_spell_probability(arrow->probability).text);
}

/* Each action on the colour of its value. A transition also has that value, as there are too many
 * of them for the legend. */
static void write_shaded_label(onus_canvas *canvas, const onus_arrow *arrow)
{
    const onus_scene *scene = canvas->scene;
    onus_text *label = &canvas->figure.value;
    onus_text_add(label, "<table border=\"0\" cellspacing=\"2\" cellpadding=\"1\">");
    for (uint32_t at = 0; at < arrow->move_count; at++) {
        const onus_arrow_move *move = &arrow->moves[at];
        const onus_shade shade = onus_shade_of(canvas->scale, move->rank);
        const bool measured = onus_shown_value(scene, move->rank) != 0;
        if (measured)
            onus_text_format(label, "<tr><td bgcolor=\"%s\"><font color=\"%s\">&nbsp;", shade.fill,
                             shade.ink);
        else
            onus_text_add(label, "<tr><td><font>&nbsp;");
        onus_write_label(label, word_of(canvas, move), ONUS_LONGEST_NAME);
        if (measured && strstr(word_of(canvas, move), scene->ranked[move->rank].name) == NULL) {
            onus_text_add(label, "  ");
            onus_write_measure(label, scene, move->rank);
        }
        onus_text_add(label, arrow->more && at + 1 == arrow->move_count ? " …" : "");
        onus_text_add(label, " </font></td></tr>");
    }
    onus_text_add(label, "</table>");
}

static void set_label(onus_canvas *canvas, const onus_arrow *arrow, const onus_diagram_node *from)
{
    bool measured = false;
    for (uint32_t at = 0; at < arrow->move_count; at++)
        measured = measured || onus_shown_value(canvas->scene, arrow->moves[at].rank) != 0;
    /* Only an action that is an actor decides on its own arrow. */
    if (measured && onus_separates_actions(canvas->scene->game) && from->kind == ONUS_NODE_STATE &&
        from->owner != ONUS_CHANCE && arrow->probability == 0)
        write_shaded_label(canvas, arrow);
    else
        write_plain_label(canvas, arrow);
    if (canvas->figure.value.bytes.count > 0)
        onus_set_written(&canvas->figure, "label");
}

/* An arrow belongs to whoever picks it and to the owners of its moves. */
static void set_classes(onus_canvas *canvas, const onus_arrow *arrow, const onus_diagram_node *from)
{
    const bool by_its_moves = onus_separates_actions(canvas->scene->game) && arrow->move_count > 0;
    uint32_t ranks[1 + ONUS_MOVES_PER_ARROW] = {by_its_moves ? ONUS_NONE : from->rank};
    for (uint32_t at = 0; at < arrow->move_count; at++)
        ranks[1 + at] = arrow->moves[at].rank;
    onus_text_format(&canvas->figure.value, "move%s%s", arrow->on_path ? " counterexample" : "",
                     arrow->on_path && from->in_loop ? " loop" : "");
    for (uint32_t at = 0; at <= arrow->move_count; at++) {
        uint32_t first = 0;
        while (ranks[first] != ranks[at])
            first++;
        if (first == at && ranks[at] != ONUS_NONE)
            onus_text_format(&canvas->figure.value, " actor-%u", ranks[at]);
    }
    onus_set_written(&canvas->figure, "class");
}

static void tell_move(onus_canvas *canvas, const onus_arrow_move *move)
{
    const onus_model *model = canvas->scene->game->model;
    const onus_origin *origin = onus_choice_origin(model, move->choice);
    onus_write_action(onus_tooltip_line(canvas), model, origin);
    for (size_t at = 0; at < origin->command_count; at++) {
        if (canvas->tooltip.bytes.count >= ONUS_TOOLTIP_CHARACTERS)
            return;
        onus_write_place(onus_tooltip_line(canvas), model, origin->commands[at]);
        onus_text_format(&canvas->tooltip, ": %s", model->commands[origin->commands[at]].text);
    }
}

/* Arrows that lead nowhere of interest step back. */
static bool is_aside(const onus_diagram_node *to)
{
    return to->kind == ONUS_NODE_SUMMARY &&
           (to->prospect == ONUS_PROSPECT_UNTOLD || to->prospect == ONUS_PROSPECT_LOST);
}

void onus_paint_arrow(onus_canvas *canvas, const onus_arrow *arrow)
{
    onus_figure *figure = &canvas->figure;
    const onus_diagram_node *from = &canvas->graph->nodes.items[arrow->from];
    const onus_diagram_node *to = &canvas->graph->nodes.items[arrow->to];
    onus_add_edge(figure, arrow->from, arrow->to);
    if (arrow->unseen) {
        onus_set(figure, "style", "invis");
        return;
    }
    set_label(canvas, arrow, from);
    set_classes(canvas, arrow, from);
    for (uint32_t at = 0; at < arrow->move_count; at++)
        tell_move(canvas, &arrow->moves[at]);
    onus_set_tooltip(canvas);
    if (arrow->indirect)
        onus_set(figure, "style", "dashed");
    if (to->kind == ONUS_NODE_OUTCOME)
        onus_set(figure, "arrowhead", "none");
    /* Heavier arrows are straighter. */
    if (arrow->on_path || to->kind != ONUS_NODE_SUMMARY)
        onus_set(figure, "weight", arrow->on_path ? "40" : "6");
    if (arrow->on_path) {
        ONUS_SET(figure, "color", from->in_loop ? ONUS_LOOP_COLOURS : ONUS_BAD_COLOUR, "penwidth",
                 from->in_loop ? "1.4" : "2.2");
    } else if (is_aside(to)) {
        ONUS_SET(figure, "color", ONUS_FAINT_COLOUR, "fontcolor", ONUS_QUIET_COLOUR);
    }
}
