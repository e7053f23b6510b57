/* The title, the colour scale, a row for each listed actor, and the key. */
#include "viz/style/canvas.h"

#include "viz/dot/markup.h"

#include <math.h>

enum { SWATCH_COUNT = 11, LONGEST_TARGET = 32 };

/* In points. All rows are as wide as their widest, so that they line up. */
enum {
    LEAST_WIDTH = 220,
    BAR_WIDTH = 66,
    CHARACTER_WIDTH = 7,
    NUMBER_WIDTH = 6,
    SYMBOL_WIDTH = 44
};

#define TABLE "<table border=\"0\" cellspacing=\"0\" cellpadding=\"0\">"

typedef struct legend {
    onus_canvas *canvas;
    const onus_scene *scene;
    onus_text *label;
    uint32_t row_count;
    int name_width, value_width, width;
} legend;

/* Adds a node with the label that was written, below the one before. */
static void add_entry(legend *legend, const char *classes, uint32_t rank)
{
    onus_figure *figure = &legend->canvas->figure;
    const uint32_t node = onus_add_element(
        figure, legend->canvas->layout.sideways ? ONUS_ELEMENT_ALIGNED_NODE : ONUS_ELEMENT_NODE);
    onus_set_written(figure, "label");
    ONUS_SET(figure, "shape", "plain", "style", "solid");
    onus_set_classes(legend->canvas, classes, rank);
    if (rank == ONUS_NONE)
        onus_text_add(&legend->canvas->tooltip, "legend");
    else
        onus_tell_actor(legend->canvas, rank);
    onus_set_tooltip(legend->canvas);
    if (node == legend->canvas->graph->nodes.count)
        return;
    onus_add_edge(figure, node - 1, node);
    ONUS_SET(figure, "style", "invis", "minlen", "1", "label", "");
}

static const char *direction(const onus_scene *scene)
{
    if (scene->game->counterexample.length > 0)
        return scene->optimistic ? ", backward, optimistic" : ", backward";
    /* A safe model has no counterexample, whichever direction was asked for. */
    return scene->regions[scene->game->arena.initial] == ONUS_WON ? "" : ", forward";
}

static void write_title(const legend *legend)
{
    const onus_scene *scene = legend->scene;
    onus_text *label = legend->label;
    if (scene->title.finding != NULL)
        onus_text_format(label,
                         "<tr><td align=\"left\">%s</td></tr><tr><td height=\"6\"></td></tr>",
                         scene->title.finding);
    onus_text_format(label,
                     "<tr><td align=\"left\" width=\"%d\"><font point-size=\"13\"><b>%s</b></font>"
                     "</td></tr><tr><td align=\"left\" balign=\"left\">for %s",
                     legend->width,
                     scene->show_change ? "Change in responsibility" : "Responsibility",
                     scene->title.purpose);
    const char *target = scene->target_name;
    if (target[0] != '\0') {
        const bool fits =
            strlen(scene->title.purpose) + onus_character_count(target) <= LONGEST_TARGET + 8;
        onus_text_add(label, fits || strpbrk(scene->title.purpose, " ") == NULL ? " " : "<br/>");
        onus_write_wrapped(label, target, LONGEST_TARGET, 3);
    }
    onus_text_format(label,
                     "</td></tr><tr><td align=\"left\"><font point-size=\"9\" color=\"%s\">"
                     "%s%s value%s%s</font></td></tr>",
                     ONUS_QUIET_COLOUR, scene->estimated ? "estimated " : "", scene->title.index,
                     direction(scene),
                     scene->lucky                               ? ", by luck"
                     : scene->game->arena.probabilities != NULL ? ", by probability"
                                                                : "");
}

static void write_scale(const legend *legend)
{
    const onus_scale *scale = legend->canvas->scale;
    const double bottom = legend->scene->show_change ? -scale->top : 0;
    onus_text *label = legend->label;
    onus_text_add(label,
                  "<tr><td height=\"6\"></td></tr><tr><td>"
                  "<table border=\"1\" color=\"" ONUS_FAINT_COLOUR "\" cellspacing=\"0\"><tr>");
    for (int at = 0; at < SWATCH_COUNT; at++)
        onus_text_format(
            label, "<td border=\"0\" height=\"9\" bgcolor=\"%s\"></td>",
            onus_shade_at(scale, bottom + (scale->top - bottom) * at / (SWATCH_COUNT - 1)).fill);
    onus_text_add(label, "</tr></table></td></tr><tr><td>" TABLE
                         "<tr><td align=\"left\"><font point-size=\"9\">");
    if (legend->scene->show_change)
        onus_text_format(label, "fell by %.3g", scale->top);
    else
        onus_text_add(label, "0");
    onus_text_format(
        label,
        "</font></td><td align=\"right\"><font point-size=\"9\">%s%.3g</font></td></tr>"
        "</table></td></tr>",
        legend->scene->show_change ? "rose by " : "", scale->top);
}

static void add_row(legend *legend, uint32_t row)
{
    const onus_scale *scale = legend->canvas->scale;
    const uint32_t rank = scale->ranks[row];
    onus_text *label = legend->label;
    const double share = fabs(onus_shown_value(legend->scene, rank)) / scale->top;
    const int length = 1 + (int)(fmin(share, 1) * (BAR_WIDTH - 2));
    onus_text_format(label, TABLE "<tr><td align=\"left\" width=\"%d\">", legend->name_width);
    onus_write_label(label, onus_listed_name(&legend->canvas->names, row), ONUS_LONGEST_NAME);
    onus_text_format(label,
                     "</td><td width=\"%d\" bgcolor=\"%s\"></td><td width=\"%d\" cellpadding=\"0\">"
                     "</td><td align=\"right\" width=\"%d\">",
                     length, share == 0 ? ONUS_FAINT_COLOUR : onus_shade_of(scale, rank).fill,
                     BAR_WIDTH - length, legend->width - legend->name_width - BAR_WIDTH);
    onus_write_finding(label, legend->scene, rank);
    onus_text_add(label, "</td></tr></table>");
    add_entry(legend, "legend", rank);
}

/* Starts a line of the key, with a symbol or word in that colour unless it is NULL. */
static void start_line(const legend *legend, const char *symbol, const char *colour)
{
    onus_text_add(legend->label, "<tr>");
    if (symbol != NULL)
        onus_text_format(legend->label,
                         "<td align=\"left\" width=\"%d\"><font point-size=\"9\" color=\"%s\">"
                         "<b>%s</b></font></td>",
                         SYMBOL_WIDTH, colour, symbol);
    onus_text_format(legend->label,
                     "<td align=\"left\"  colspan=\"%d\" width=\"%d\">"
                     "<font point-size=\"9\" color=\"%s\">",
                     symbol == NULL ? 2 : 1, legend->width - (symbol == NULL ? 0 : SYMBOL_WIDTH),
                     ONUS_QUIET_COLOUR);
}

static void end_line(const legend *legend, const char *words)
{
    onus_text_format(legend->label, "%s</font></td></tr>", words);
}

static void write_line(const legend *legend, const char *symbol, const char *colour,
                       const char *words)
{
    start_line(legend, symbol, colour);
    end_line(legend, words);
}

static void add_unlisted(legend *legend)
{
    const onus_scene *scene = legend->scene;
    const uint32_t count = scene->ranked_count - legend->row_count + onus_unranked_count(scene);
    if (scene->view == ONUS_VIEW_ACTORS || count == 0)
        return;
    const uint32_t next = legend->row_count < scene->ranked_count
                              ? legend->canvas->scale->ranks[legend->row_count]
                              : ONUS_NONE;
    const double most = fabs(onus_shown_value(scene, next));
    onus_text_add(legend->label, TABLE);
    start_line(legend, NULL, NULL);
    onus_write_count(legend->label, count, legend->row_count > 0 ? "other actor" : "actor");
    onus_text_format(legend->label, ": %s%s%s%.3g", most > 0 ? "up to " : "",
                     scene->estimated ? "≈ " : "", scene->show_change ? "±" : "", most);
    end_line(legend, "");
    onus_text_add(legend->label, "</table>");
    add_entry(legend, "legend", ONUS_NONE);
}

static void write_remarks_on_values(const legend *legend)
{
    const onus_scene *scene = legend->scene;
    if (scene->all != NULL && scene->view != ONUS_VIEW_ACTORS) {
        start_line(legend, "a → b", ONUS_QUIET_COLOUR);
        onus_text_format(legend->label, "%s from there: with no actor, with all",
                         scene->title.quantity);
        end_line(legend, "");
        if (scene->all->timed)
            write_line(legend, " ", ONUS_QUIET_COLOUR,
                       "for a play that starts there, with all steps left");
    }
    if (scene->estimated)
        write_line(legend, "≈", ONUS_QUIET_COLOUR, "estimated from a sample");
    const uint8_t region = scene->regions[scene->game->arena.initial];
    if (region != ONUS_OPEN)
        write_line(legend, NULL, NULL,
                   region == ONUS_WON ? "The objective holds whatever the actors do."
                                      : "Not even all actors can meet the objective.");
}

static bool has_node(const onus_diagram_graph *graph, onus_diagram_node_kind kind,
                     onus_prospect prospect)
{
    for (size_t at = 0; at < graph->nodes.count; at++) {
        const onus_diagram_node *node = &graph->nodes.items[at];
        if (node->kind == kind && onus_told_prospect(node) == prospect)
            return true;
    }
    return false;
}

static void write_symbols(const legend *legend)
{
    const onus_scene *scene = legend->scene;
    const onus_diagram_graph *graph = legend->canvas->graph;
    const bool lasso = scene->game->original_counterexample.loop_length > 0;
    if (scene->view == ONUS_VIEW_ACTORS)
        write_line(legend, "——►", ONUS_QUIET_COLOUR, "can give it a move");
    else if (graph->traversal->path_end > 1)
        write_line(legend, "▬▬►", ONUS_BAD_COLOUR,
                   lasso ? "counterexample: its stem" : "counterexample");
    if (lasso && scene->view != ONUS_VIEW_ACTORS)
        write_line(legend, "═══►", ONUS_BAD_COLOUR, "its loop, which repeats for ever");
    if (has_node(graph, ONUS_NODE_OTHER_ACTORS, ONUS_PROSPECT_UNTOLD))
        write_line(legend, "- - - ►", ONUS_QUIET_COLOUR, "by way of other actors");
    if (has_node(graph, ONUS_NODE_OUTCOME, ONUS_PROSPECT_UNTOLD))
        write_line(legend, "♦", ONUS_QUIET_COLOUR,
                   scene->lucky                               ? "luck picks the outcome"
                   : scene->game->arena.probabilities != NULL ? "chance picks the outcome"
                                                              : "the adversary picks the outcome");
    for (onus_prospect prospect = ONUS_PROSPECT_WON; prospect <= ONUS_PROSPECT_LOST; prospect++)
        if (has_node(graph, ONUS_NODE_SUMMARY, prospect))
            write_line(legend, onus_prospect_tag(scene, prospect).text,
                       onus_prospect_tag(scene, prospect).colour,
                       prospect == ONUS_PROSPECT_WON ? "from here on, no actor is needed"
                                                     : "from here on, no actor can help");
}

static void write_remarks_on_nodes(const legend *legend)
{
    const onus_scene *scene = legend->scene;
    const onus_diagram_graph *graph = legend->canvas->graph;
    const bool of_states = scene->view == ONUS_VIEW_MODEL || scene->view == ONUS_VIEW_FULL;
    if (of_states && onus_has_scheduler(scene->game) &&
        has_node(graph, ONUS_NODE_TURN, ONUS_PROSPECT_UNTOLD))
        write_line(legend, NULL, NULL, "The scheduler picks who moves; an oval, how.");
    if (of_states && onus_separates_actions(scene->game))
        write_line(legend, NULL, NULL,
                   scene->by_owner ? "A state has its most responsible mover's colour."
                                   : "A state has its most responsible action's colour.");
    if (scene->view != ONUS_VIEW_ACTORS && legend->canvas->captions.detail != ONUS_ALL_VALUES)
        write_line(legend, NULL, NULL,
                   legend->canvas->captions.detail == ONUS_CHANGED_VALUES
                       ? "States show what differs from the one before."
                       : "Variables that do not vary here are left out.");
    if (scene->view != ONUS_VIEW_ACTORS && scene->game->projection.memories != NULL)
        write_line(legend, NULL, NULL, "A state counts once for each thing to remember.");
    if (graph->thinned)
        write_line(legend, NULL, NULL, "Some arrows are left out.");
    if (graph->folded_count == 0)
        return;
    start_line(legend, NULL, NULL);
    onus_write_folding(legend->label, graph);
    end_line(legend, " (dashed).");
}

static void add_key(legend *legend)
{
    onus_text_add(legend->label, TABLE);
    const size_t empty = legend->label->bytes.count;
    write_remarks_on_values(legend);
    write_symbols(legend);
    write_remarks_on_nodes(legend);
    if (legend->label->bytes.count == empty) {
        onus_text_clear(legend->label);
        return;
    }
    onus_text_add(legend->label, "</table>");
    add_entry(legend, "legend key", ONUS_NONE);
}

static void measure_rows(legend *legend)
{
    const onus_scene *scene = legend->scene;
    for (uint32_t row = 0; row < legend->row_count; row++) {
        const uint32_t rank = legend->canvas->scale->ranks[row];
        const double name =
            fmin((double)onus_character_count(onus_listed_name(&legend->canvas->names, row)),
                 ONUS_LONGEST_NAME);
        onus_write_finding(legend->label, scene, rank);
        const char *finding = onus_text_finish(legend->label);
        const double value = finding == NULL ? 0 : (double)onus_character_count(finding);
        onus_text_clear(legend->label);
        legend->name_width = (int)fmax(legend->name_width, (name + 1) * CHARACTER_WIDTH);
        legend->value_width = (int)fmax(legend->value_width, (value + 2) * NUMBER_WIDTH);
    }
    legend->width = (int)fmax(LEAST_WIDTH, legend->name_width + BAR_WIDTH + legend->value_width);
    legend->name_width = legend->width - BAR_WIDTH - legend->value_width;
}

void onus_paint_legend(onus_canvas *canvas)
{
    const onus_scene *scene = canvas->scene;
    legend legend = {.canvas = canvas, .scene = scene, .label = &canvas->figure.value};
    legend.row_count = scene->view == ONUS_VIEW_ACTORS ? 0 : canvas->names.count;
    measure_rows(&legend);
    onus_text_add(legend.label, TABLE);
    write_title(&legend);
    write_scale(&legend);
    onus_text_add(legend.label, "</table>");
    add_entry(&legend, "legend", ONUS_NONE);
    for (uint32_t row = 0; row < legend.row_count; row++)
        add_row(&legend, row);
    add_unlisted(&legend);
    add_key(&legend);
}
