#include "viz/style/captions.h"

#include "viz/dot/markup.h"
#include "viz/notation.h"

#include <math.h>

enum {
    MOST_VALUES = 6,
    MOST_CHANGES = 5,
    LONGEST_NAME = 16,
    LONGEST_VALUE = 12,
    SHORTEST_LINE = 14
};

uint32_t onus_captioned_state(const onus_diagram_graph *graph, const onus_diagram_node *node)
{
    const onus_game *game = graph->traversal->scene->game;
    const bool captioned = node->kind == ONUS_NODE_STATE ||
                           (node->kind == ONUS_NODE_SUMMARY &&
                            (node->count == 1 || node->prospect == ONUS_PROSPECT_WON));
    return captioned && node->vertex != ONUS_NONE && onus_is_entry(game, node->vertex)
               ? onus_node_state(game, node->vertex)
               : ONUS_NONE;
}

static bool varies(const onus_diagram_graph *graph, const onus_variable *variable)
{
    const int64_t initial =
        onus_value(variable, graph->traversal->scene->game->model->initial_states[0]);
    for (size_t at = 0; at < graph->nodes.count; at++) {
        const uint32_t state = onus_captioned_state(graph, &graph->nodes.items[at]);
        if (state != ONUS_NONE && onus_value(variable, state) != initial)
            return true;
    }
    return false;
}

bool onus_plan_captions(onus_pool *pool, const onus_diagram_graph *graph, onus_captions *captions)
{
    const onus_model *model = graph->traversal->scene->game->model;
    *captions = (onus_captions){.graph = graph,
                                .sources = onus_new_unset(pool, graph->nodes.count),
                                .scratch = onus_text_open(pool)};
    if (captions->sources == NULL)
        return false;
    for (size_t at = 0; at < graph->arrows.count; at++) {
        const onus_arrow *arrow = &graph->arrows.items[at];
        if (arrow->on_path || captions->sources[arrow->to] == ONUS_NONE)
            captions->sources[arrow->to] = arrow->from;
    }
    for (uint32_t at = 0; at < model->variable_count; at++) {
        const bool wanted =
            model->variable_count <= MOST_VALUES || varies(graph, &model->variables[at]);
        if ((wanted && !ONUS_PUSH(pool, &captions->variables, at)) || !onus_poll(pool->context))
            return false;
    }
    captions->detail = captions->variables.count > MOST_VALUES             ? ONUS_CHANGED_VALUES
                       : captions->variables.count < model->variable_count ? ONUS_VARYING_VALUES
                                                                           : ONUS_ALL_VALUES;
    return true;
}

/* ONUS_NONE for an initial state. */
static uint32_t state_before(const onus_captions *captions, const onus_diagram_node *node)
{
    const onus_diagram_node *nodes = captions->graph->nodes.items;
    do
        node = &nodes[captions->sources[node - nodes]];
    while (node->kind != ONUS_NODE_START && node->kind != ONUS_NODE_STATE);
    return onus_captioned_state(captions->graph, node);
}

/* "x=3", in the scratch text; NULL on failure. */
static const char *spell(onus_captions *captions, const onus_variable *variable, uint32_t state)
{
    onus_text_clear(&captions->scratch);
    onus_write_named_value(&captions->scratch, variable, state);
    return onus_text_finish(&captions->scratch);
}

/* The variables of a state's caption; returns their number, and whether there are `more`. */
static size_t select_variables(const onus_captions *captions, const onus_diagram_node *node,
                               const onus_variable **selected, bool *more)
{
    const onus_model *model = captions->graph->traversal->scene->game->model;
    const uint32_t state = onus_captioned_state(captions->graph, node);
    const bool changes = captions->detail == ONUS_CHANGED_VALUES;
    const uint32_t before = changes ? state_before(captions, node) : ONUS_NONE;
    size_t count = 0;
    *more = false;
    for (size_t at = 0; at < captions->variables.count && !*more; at++) {
        const onus_variable *variable = &model->variables[captions->variables.items[at]];
        if (before != ONUS_NONE && onus_value(variable, before) == onus_value(variable, state))
            continue;
        *more = changes && count == MOST_CHANGES;
        if (!*more)
            selected[count++] = variable;
    }
    return count;
}

/* In characters, once it is shortened. */
static size_t width_of(onus_captions *captions, const onus_variable *variable, uint32_t state)
{
    const char *spelled = spell(captions, variable, state);
    const size_t width = spelled == NULL ? 0 : onus_character_count(spelled);
    return width < LONGEST_NAME + LONGEST_VALUE ? width : LONGEST_NAME + LONGEST_VALUE;
}

void onus_write_caption(onus_text *text, onus_captions *captions, const onus_diagram_node *node,
                        int point_size)
{
    const uint32_t state = onus_captioned_state(captions->graph, node);
    const onus_variable *selected[MOST_VALUES];
    bool more = false;
    const size_t count = select_variables(captions, node, selected, &more);
    size_t total = 0;
    for (size_t at = 0; at < count; at++)
        total += width_of(captions, selected[at], state) + 1;
    /* Lines of about equal length, and about three times as wide as all are high. */
    const double line_count = total <= SHORTEST_LINE ? 1 : ceil(sqrt((double)total / 9));
    const double line_width = (double)total / line_count;
    size_t used = 0;
    onus_text_format(text, "<font point-size=\"%d\">", point_size);
    for (size_t at = 0; at < count; at++) {
        const size_t width = width_of(captions, selected[at], state) + 1;
        const bool breaks = at > 0 && (double)used + (double)width / 2 > line_width;
        onus_text_add(text, breaks ? "<br/>" : at > 0 ? " " : "");
        used = breaks ? width : used + width;
        const char *spelled = spell(captions, selected[at], state);
        onus_write_label(text, selected[at]->name, LONGEST_NAME);
        if (spelled != NULL)
            onus_write_label(text, spelled + strlen(selected[at]->name), LONGEST_VALUE);
    }
    if (count == 0)
        onus_text_format(text, "#%u", onus_vertex_state(captions->graph->traversal, node->vertex));
    onus_text_add(text, more ? " …</font>" : "</font>");
}

bool onus_caption_names(onus_captions *captions, uint32_t state, const char *name)
{
    onus_text_clear(&captions->scratch);
    const onus_game *game = captions->graph->traversal->scene->game;
    onus_write_values(&captions->scratch, game->original, onus_original_state(game, state), ",");
    const char *values = onus_text_finish(&captions->scratch);
    if (values == NULL || strcmp(values, name) == 0)
        return true;
    return captions->detail == ONUS_ALL_VALUES && strchr(name, '=') != NULL &&
           strstr(values, name) != NULL;
}
