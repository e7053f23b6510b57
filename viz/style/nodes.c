/* The looks of each kind of node. */
#include "viz/style/canvas.h"

#include "viz/dot/markup.h"
#include "viz/notation.h"

#include <stdio.h>

enum { NAME_WIDTH = 20 };

/* NULL for an actor and for nobody. */
static const char *non_actor_name(uint32_t owner)
{
    return owner == ONUS_HELPERS     ? "helpers"
           : owner == ONUS_ADVERSARY ? "adversary"
           : owner == ONUS_CHANCE    ? "chance"
                                     : NULL;
}

static void outline(onus_canvas *canvas, const char *colour)
{
    ONUS_SET(&canvas->figure, "color", colour, "penwidth", "1.6");
}

/* Sets the label that was written, on the colour of the node's actor. */
static void fill(onus_canvas *canvas, const onus_diagram_node *node, const char *classes)
{
    const onus_shade shade = onus_shade_of(canvas->scale, node->rank);
    onus_set_written(&canvas->figure, "label");
    ONUS_SET(&canvas->figure, "fillcolor", shade.fill, "fontcolor", shade.ink);
    onus_set_classes(canvas, classes, node->rank);
    if (node->on_path)
        outline(canvas, ONUS_BAD_COLOUR);
}

static void mark_as_target(onus_canvas *canvas)
{
    outline(canvas, onus_prospect_tag(canvas->scene, ONUS_PROSPECT_TARGET).colour);
    onus_set(&canvas->figure, "peripheries", "2");
}

static void write_tag(onus_text *label, onus_tag tag)
{
    onus_text_format(label, "<br/><font point-size=\"10\" color=\"%s\"><b>", tag.colour);
    onus_write_label(label, tag.text, ONUS_LONGEST_NAME);
    onus_text_add(label, "</b></font>");
}

static void tell_state(onus_canvas *canvas, uint32_t state)
{
    const onus_game *game = canvas->scene->game;
    if (state == ONUS_NONE)
        return;
    onus_write_state(onus_tooltip_line(canvas), game->original, onus_original_state(game, state));
    if (onus_state_meaning(game, state)[0] != '\0')
        onus_text_add(onus_tooltip_line(canvas), onus_state_meaning(game, state));
}

/* What the objective remembers in a state. */
static void write_meaning(onus_canvas *canvas, uint32_t state)
{
    const char *meaning = onus_state_meaning(canvas->scene->game, state);
    if (meaning[0] == '\0')
        return;
    onus_text_add(&canvas->figure.value, "<br/><font point-size=\"9\"><i>");
    onus_write_wrapped(&canvas->figure.value, meaning, ONUS_LONGEST_NAME, 3);
    onus_text_add(&canvas->figure.value, "</i></font>");
}

/* From what the empty coalition can guarantee there to what all actors can. */
static void write_stake(onus_canvas *canvas, uint32_t vertex)
{
    const onus_scene *scene = canvas->scene;
    if (scene->all == NULL || vertex == ONUS_NONE ||
        onus_is_target(canvas->graph->traversal, vertex))
        return;
    onus_text_add(&canvas->figure.value, "<br/><font point-size=\"10\">");
    onus_write_range(&canvas->figure.value, scene->none->values[vertex],
                     scene->all->values[vertex]);
    onus_text_add(&canvas->figure.value, "</font>");
}

static void tell_owner(onus_canvas *canvas, const onus_diagram_node *node)
{
    if (node->rank != ONUS_NONE)
        onus_tell_actor(canvas, node->rank);
    else if (non_actor_name(node->owner) != NULL)
        onus_text_add(onus_tooltip_line(canvas), non_actor_name(node->owner));
}

/* "Rebeca  2/3", without the value if it is 0. `name` may be "". */
static void write_name_and_measure(onus_canvas *canvas, const char *name, uint32_t rank)
{
    onus_text *label = &canvas->figure.value;
    onus_write_label(label, name, ONUS_LONGEST_NAME);
    if (onus_shown_value(canvas->scene, rank) == 0)
        return;
    onus_text_add(label, name[0] != '\0' ? "  " : "");
    onus_write_measure(label, canvas->scene, rank);
}

/* Most states are the scheduler's. */
static bool is_routine(const onus_canvas *canvas, const onus_diagram_node *node)
{
    const onus_game *game = canvas->scene->game;
    return onus_has_scheduler(game) &&
           node->owner == game->state_actors[onus_node_state(game, node->vertex)];
}

/* The line below a state's values, which says whose it is unless that goes without saying. */
static void write_byline(onus_canvas *canvas, const onus_diagram_node *node)
{
    const onus_scene *scene = canvas->scene;
    onus_text *label = &canvas->figure.value;
    const bool measured = onus_shown_value(scene, node->rank) != 0;
    char number[16] = "";
    const char *name = number;
    if (node->word != ONUS_NONE)
        name = onus_table_key(&canvas->graph->words, node->word);
    else if (non_actor_name(node->owner) != NULL)
        name = non_actor_name(node->owner);
    else if (node->rank == ONUS_NONE || (!measured && is_routine(canvas, node)) ||
             (onus_separates_actions(scene->game) && !scene->lucky))
        return;
    else if (onus_name_number(&canvas->names, node->rank) > 0)
        snprintf(number, sizeof number, "(%u)", onus_name_number(&canvas->names, node->rank));
    else if (!onus_caption_names(&canvas->captions, onus_node_state(scene->game, node->vertex),
                                 scene->ranked[node->rank].name))
        name = scene->ranked[node->rank].name;
    if (name[0] == '\0' && !measured)
        return;
    onus_text_format(label, "<br/><font point-size=\"10\"><%s>", measured ? "b" : "i");
    write_name_and_measure(canvas, name, node->rank);
    onus_text_format(label, "</%s></font>", measured ? "b" : "i");
}

static void paint_state(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_text *label = &canvas->figure.value;
    const onus_traversal *traversal = canvas->graph->traversal;
    const bool target = onus_is_target(traversal, node->vertex);
    const uint32_t state = onus_captioned_state(canvas->graph, node);
    onus_write_caption(label, &canvas->captions, node, 11);
    write_meaning(canvas, state);
    write_byline(canvas, node);
    write_stake(canvas, node->vertex);
    if (target) {
        onus_tag tag = onus_prospect_tag(canvas->scene, ONUS_PROSPECT_TARGET);
        if (onus_shown_value(canvas->scene, node->rank) != 0)
            tag.colour = onus_shade_of(canvas->scale, node->rank).ink;
        write_tag(label, tag);
    }
    fill(canvas, node, target ? "state target" : "state");
    if (target)
        mark_as_target(canvas);
    else if (!node->on_path && traversal->parents[node->vertex] == traversal->start)
        outline(canvas, "#000000");
    tell_state(canvas, state);
    tell_owner(canvas, node);
}

static void paint_turn(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_figure *figure = &canvas->figure;
    const bool measured = onus_shown_value(canvas->scene, node->rank) != 0;
    onus_text_add(&figure->value, measured ? "<b>" : "");
    write_name_and_measure(canvas, onus_table_key(&canvas->graph->words, node->word), node->rank);
    onus_text_add(&figure->value, measured ? "</b>" : "");
    fill(canvas, node, "turn");
    ONUS_SET(figure, "shape", "ellipse", "fontsize", "10", "margin", "0.01,0.03");
    tell_state(canvas, onus_node_state(canvas->scene->game, node->vertex));
    tell_owner(canvas, node);
}

static void set_size(onus_figure *figure, const char *shape, const char *inches)
{
    ONUS_SET(figure, "shape", shape, "style", "filled", "fixedsize", "shape", "width", inches,
             "height", inches);
}

/* The start, or an outcome. */
static void paint_point(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_figure *figure = &canvas->figure;
    const bool start = node->kind == ONUS_NODE_START;
    const char *colour = start ? "#000000" : node->on_path ? ONUS_BAD_COLOUR : ONUS_QUIET_COLOUR;
    onus_set(figure, "label", "");
    set_size(figure, start ? "circle" : "diamond", start ? "0.11" : "0.15");
    ONUS_SET(figure, "color", colour, "fillcolor", colour);
    if (onus_is_actor(node->owner))
        ONUS_SET(figure, "fillcolor", onus_shade_of(canvas->scale, node->rank).fill, "width",
                 "0.22", "height", "0.22");
    onus_set_classes(canvas, start ? "start" : "outcome", node->rank);
    onus_text_add(&canvas->tooltip, start ? "start" : onus_is_actor(node->owner) ? "luck" : "");
    tell_owner(canvas, node);
}

static void paint_connector(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_text_format(&canvas->figure.value, "%c", 'A' + (int)node->count);
    fill(canvas, node, "connector");
    set_size(&canvas->figure, "circle", "0.24");
    onus_set(&canvas->figure, "margin", "0");
    onus_text_add(&canvas->tooltip, "the arrow goes on at the same letter");
}

static void fill_as_folded(onus_canvas *canvas, const onus_diagram_node *node, const char *thing)
{
    onus_figure *figure = &canvas->figure;
    onus_set_written(figure, "label");
    ONUS_SET(figure, "style", "rounded,filled,dashed", "fillcolor", ONUS_FOLDED_COLOUR, "fontcolor",
             ONUS_QUIET_COLOUR, "fontsize", "10", "color",
             node->on_path ? ONUS_BAD_COLOUR : ONUS_FAINT_COLOUR);
    onus_set_classes(canvas, "summary", ONUS_NONE);
    onus_write_count(&canvas->tooltip, node->count, thing);
}

static void paint_summary(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_text *label = &canvas->figure.value;
    const char *noun = onus_vertex_noun(canvas->scene);
    const onus_tag tag = onus_prospect_tag(canvas->scene, onus_told_prospect(node));
    const uint32_t state = onus_captioned_state(canvas->graph, node);
    if (state != ONUS_NONE)
        onus_write_caption(label, &canvas->captions, node, 10);
    if (state == ONUS_NONE || node->count > 1) {
        onus_text_add(label, state == ONUS_NONE ? "<font>" : "<br/><font>+ ");
        onus_write_count(label, node->count - (state != ONUS_NONE), noun);
        onus_text_add(label, "</font>");
    }
    if (node->steps > 0 && node->steps < node->count) {
        onus_text_format(label, "<br/><font color=\"%s\">", ONUS_BAD_COLOUR);
        onus_write_number(label, node->steps);
        onus_text_add(label, " on the path</font>");
    }
    if (!node->on_path && tag.text == NULL)
        write_stake(canvas, node->vertex);
    if (tag.text != NULL)
        write_tag(label, tag);
    fill_as_folded(canvas, node, noun);
    onus_text_add(&canvas->tooltip, state == ONUS_NONE ? " folded" : " folded, from");
    tell_state(canvas, state);
}

static void paint_actor(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_text *label = &canvas->figure.value;
    if (node->rank == ONUS_NONE) {
        onus_text_format(label, "<i>%s</i>", non_actor_name(node->owner));
    } else {
        const uint32_t place = (uint32_t)(node - canvas->graph->nodes.items) - 1;
        onus_text_add(label, "<font>");
        onus_write_wrapped(label, onus_listed_name(&canvas->names, place), NAME_WIDTH, 2);
        onus_text_add(label, "<br/><b>");
        onus_write_measure(label, canvas->scene, node->rank);
        onus_text_add(label, "</b></font>");
    }
    fill(canvas, node, "actor");
    tell_owner(canvas, node);
}

static void paint_other_actors(onus_canvas *canvas, const onus_diagram_node *node)
{
    onus_write_count(&canvas->figure.value, node->count, "other actor");
    fill_as_folded(canvas, node, "other actor");
}

static void paint_targets(onus_canvas *canvas, const onus_diagram_node *node)
{
    const onus_tag tag = onus_prospect_tag(canvas->scene, ONUS_PROSPECT_TARGET);
    onus_write_label(&canvas->figure.value, tag.text, ONUS_LONGEST_NAME);
    fill(canvas, node, "target");
    onus_set(&canvas->figure, "fontcolor", tag.colour);
    mark_as_target(canvas);
    onus_text_add(&canvas->tooltip, tag.text);
}

void onus_paint_node(onus_canvas *canvas, const onus_diagram_node *node)
{
    static void (*const painters[])(onus_canvas *, const onus_diagram_node *) = {
        [ONUS_NODE_START] = paint_point,     [ONUS_NODE_STATE] = paint_state,
        [ONUS_NODE_TURN] = paint_turn,       [ONUS_NODE_OUTCOME] = paint_point,
        [ONUS_NODE_SUMMARY] = paint_summary, [ONUS_NODE_CONNECTOR] = paint_connector,
        [ONUS_NODE_ACTOR] = paint_actor,     [ONUS_NODE_OTHER_ACTORS] = paint_other_actors,
        [ONUS_NODE_TARGETS] = paint_targets,
    };
    onus_add_element(&canvas->figure, ONUS_ELEMENT_NODE);
    painters[node->kind](canvas, node);
    onus_set_tooltip(canvas);
}
