#include "viz/paint.h"

#include "viz/markup.h"
#include "viz/moves.h"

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

void onus_tell_actor(onus_canvas *canvas, uint32_t rank)
{
    onus_text_format(&canvas->tooltip, "%s: ", canvas->scene->ranked[rank].name);
    onus_write_finding(&canvas->tooltip, canvas->scene, rank);
}

const char *onus_target_name(const onus_scene *scene)
{
    return scene->target_name[0] != '\0'                ? scene->target_name
           : scene->game->arena.objective == ONUS_AVOID ? "bad"
                                                        : "target";
}

const char *onus_prospect_word(const onus_scene *scene, onus_prospect prospect)
{
    if (scene->game->arena.objective == ONUS_AVOID)
        return prospect == ONUS_PROSPECT_WON ? "safe" : "doomed";
    return prospect == ONUS_PROSPECT_WON ? "assured" : "missed";
}

/* NULL for an actor and for nobody. */
static const char *non_actor_name(uint32_t owner)
{
    return owner == ONUS_HELPERS     ? "helpers"
           : owner == ONUS_ADVERSARY ? "adversary"
           : owner == ONUS_CHANCE    ? "chance"
                                     : NULL;
}

static void fill(onus_canvas *canvas, const onus_spot *spot)
{
    const onus_shade shade = onus_shade_of(canvas->scale, spot->rank);
    onus_set(&canvas->figure, "fillcolor", shade.fill);
    onus_set(&canvas->figure, "fontcolor", shade.ink);
}

static void outline(onus_canvas *canvas, const char *colour)
{
    onus_set(&canvas->figure, "color", colour);
    onus_set(&canvas->figure, "penwidth", "1.6");
}

static void mark_as_target(onus_canvas *canvas)
{
    outline(canvas, onus_target_colour(canvas->scene));
    onus_set(&canvas->figure, "peripheries", "2");
}

static void tell_state(onus_canvas *canvas, uint32_t state)
{
    onus_write_state(&canvas->tooltip, canvas->scene->game->model, state);
}

static void tell_owner(onus_canvas *canvas, const onus_spot *spot)
{
    if (spot->rank == ONUS_NONE && non_actor_name(spot->owner) == NULL)
        return;
    if (canvas->tooltip.bytes.count > 0)
        onus_text_add(&canvas->tooltip, "\n");
    if (spot->rank != ONUS_NONE)
        onus_tell_actor(canvas, spot->rank);
    else
        onus_text_add(&canvas->tooltip, non_actor_name(spot->owner));
}

/* The line below a state's values, which says whose it is. */
static void write_byline(onus_canvas *canvas, const onus_spot *spot)
{
    const onus_scene *scene = canvas->scene;
    onus_text *label = &canvas->figure.value;
    const bool of_arena = scene->view == ONUS_VIEW_ARENA;
    if (non_actor_name(spot->owner) != NULL) {
        onus_text_format(label, "<br/><font point-size=\"9\"><i>%s</i></font>",
                         non_actor_name(spot->owner));
        return;
    }
    /* Actions have their names on the arrows, and most states are the scheduler's. */
    const bool by_actions = onus_separates_actions(scene->game);
    const bool measured = onus_measure(scene, spot->rank) != 0;
    if (spot->rank == ONUS_NONE || (by_actions && !of_arena))
        return;
    const char *name = scene->ranked[spot->rank].name;
    const bool named = by_actions || !onus_caption_names(&canvas->captions, spot->vertex, name);
    const bool routine =
        onus_has_scheduler(scene->game)
            ? !of_arena && spot->owner == scene->game->state_actors[spot->vertex]
            : !named || (!by_actions && onus_is_target(canvas->sketch->survey, spot->vertex));
    if (routine && !measured)
        return;
    onus_text_add(label, "<br/><font point-size=\"9\"><b>");
    if (by_actions) {
        const onus_model *model = scene->game->model;
        onus_write_action(&canvas->tooltip, model,
                          onus_choice_origin(model, model->choice_offsets[spot->vertex]));
        name = onus_text_finish(&canvas->tooltip);
        onus_text_clear(&canvas->tooltip);
        onus_text_add(label, "ask ");
    }
    if (named && name != NULL)
        onus_write_label(label, name, ONUS_LONGEST_NAME);
    if (measured) {
        onus_text_add(label, named ? "  " : "");
        onus_write_measure(label, scene, spot->rank);
    }
    onus_text_add(label, "</b></font>");
}

static void paint_state(onus_canvas *canvas, const onus_spot *spot)
{
    onus_figure *figure = &canvas->figure;
    const onus_survey *survey = canvas->sketch->survey;
    const bool target = onus_is_target(survey, spot->vertex);
    onus_text_add(&figure->value, "<font point-size=\"11\">");
    onus_write_caption(&figure->value, &canvas->captions, spot->vertex);
    onus_text_add(&figure->value, "</font>");
    write_byline(canvas, spot);
    if (target) {
        onus_text_format(&figure->value, "<br/><font point-size=\"9\" color=\"%s\"><b>",
                         onus_measure(canvas->scene, spot->rank) == 0
                             ? onus_target_colour(canvas->scene)
                             : onus_shade_of(canvas->scale, spot->rank).ink);
        onus_write_label(&figure->value, onus_target_name(canvas->scene), ONUS_LONGEST_NAME);
        onus_text_add(&figure->value, "</b></font>");
    }
    onus_set_written(figure, "label");
    fill(canvas, spot);
    if (target)
        mark_as_target(canvas);
    else if (spot->on_path)
        outline(canvas, ONUS_BAD_COLOUR);
    else if (survey->parents[spot->vertex] == survey->start)
        outline(canvas, "#000000");
    onus_set_classes(canvas, target ? "state target" : "state", spot->rank);
    tell_state(canvas, spot->vertex);
    tell_owner(canvas, spot);
}

static void paint_turn(onus_canvas *canvas, const onus_spot *spot)
{
    onus_figure *figure = &canvas->figure;
    const bool measured = onus_measure(canvas->scene, spot->rank) != 0;
    onus_text_add(&figure->value, measured ? "<b>" : "");
    onus_write_label(&figure->value, onus_table_key(&canvas->sketch->words, spot->word),
                     ONUS_LONGEST_NAME);
    if (measured) {
        onus_text_add(&figure->value, "  ");
        onus_write_measure(&figure->value, canvas->scene, spot->rank);
        onus_text_add(&figure->value, "</b>");
    }
    onus_set_written(figure, "label");
    onus_set(figure, "shape", "ellipse");
    onus_set(figure, "fontsize", "10");
    onus_set(figure, "margin", "0.01,0.02");
    onus_set(figure, "height", "0.26");
    fill(canvas, spot);
    if (spot->on_path)
        outline(canvas, ONUS_BAD_COLOUR);
    onus_set_classes(canvas, "turn", spot->rank);
    const uint32_t state = onus_node_state(canvas->scene->game, spot->vertex);
    if (state != ONUS_NONE)
        tell_state(canvas, state);
    tell_owner(canvas, spot);
}

/* The start, or an outcome. */
static void paint_point(onus_canvas *canvas, const onus_spot *spot)
{
    onus_figure *figure = &canvas->figure;
    const bool start = spot->kind == ONUS_SPOT_START;
    const char *colour = start ? "#000000" : spot->on_path ? ONUS_BAD_COLOUR : ONUS_QUIET_COLOUR;
    onus_set(figure, "label", "");
    onus_set(figure, "shape", start ? "circle" : "diamond");
    onus_set(figure, "style", "filled");
    onus_set(figure, "width", start ? "0.1" : "0.14");
    onus_set(figure, "height", start ? "0.1" : "0.14");
    onus_set(figure, "color", colour);
    onus_set(figure, "fillcolor", colour);
    onus_set_classes(canvas, start ? "start" : "outcome", ONUS_NONE);
    onus_text_add(&canvas->tooltip, start ? "start" : non_actor_name(spot->owner));
}

static void paint_connector(onus_canvas *canvas, const onus_spot *spot)
{
    onus_figure *figure = &canvas->figure;
    onus_set(figure, "label", (char[]){(char)('A' + spot->word), '\0'});
    onus_set(figure, "shape", "circle");
    onus_set(figure, "fixedsize", "shape");
    onus_set(figure, "fontsize", "10");
    onus_set(figure, "width", "0.24");
    onus_set(figure, "height", "0.24");
    if (spot->on_path)
        outline(canvas, ONUS_BAD_COLOUR);
    onus_set_classes(canvas, "connector", ONUS_NONE);
    onus_text_add(&canvas->tooltip, "the arrow goes on at the same letter");
}

static void mark_as_folded(onus_canvas *canvas, const onus_spot *spot)
{
    onus_set(&canvas->figure, "style", "rounded,filled,dashed");
    onus_set(&canvas->figure, "fillcolor", ONUS_FOLDED_COLOUR);
    onus_set(&canvas->figure, "fontcolor", ONUS_QUIET_COLOUR);
    onus_set(&canvas->figure, "color", spot->on_path ? ONUS_BAD_COLOUR : ONUS_FAINT_COLOUR);
    onus_set_classes(canvas, "summary", ONUS_NONE);
}

static void paint_summary(onus_canvas *canvas, const onus_spot *spot)
{
    const onus_scene *scene = canvas->scene;
    onus_text *label = &canvas->figure.value;
    const char *noun = onus_vertex_noun(scene);
    const uint32_t state = onus_captioned_state(canvas->sketch, spot);
    const bool captioned =
        state != ONUS_NONE && (spot->count == 1 || spot->prospect == ONUS_PROSPECT_WON);
    onus_text_add(label, "<font point-size=\"10\">");
    if (captioned) {
        onus_write_caption(label, &canvas->captions, state);
        onus_text_add(label, spot->count > 1 ? "<br/>+ " : "");
    }
    if (spot->count > 1 || !captioned)
        onus_write_count(label, spot->count - captioned, noun);
    if (spot->steps > 0 && spot->steps < spot->count) {
        onus_text_format(label, "<br/><font color=\"%s\">", ONUS_BAD_COLOUR);
        onus_write_count(label, spot->steps, "step");
        onus_text_add(label, "</font>");
    } else if (spot->steps == 0 && spot->prospect != ONUS_PROSPECT_UNTOLD &&
               spot->prospect != ONUS_PROSPECT_OPEN) {
        const bool target = spot->prospect == ONUS_PROSPECT_TARGET;
        onus_text_format(label, "<br/><font color=\"%s\"><b>",
                         target ? onus_target_colour(scene) : onus_prospect_colour(spot->prospect));
        onus_write_label(
            label, target ? onus_target_name(scene) : onus_prospect_word(scene, spot->prospect),
            ONUS_LONGEST_NAME);
        onus_text_add(label, "</b></font>");
    }
    onus_text_add(label, "</font>");
    onus_set_written(&canvas->figure, "label");
    mark_as_folded(canvas, spot);
    onus_write_count(&canvas->tooltip, spot->count, noun);
    onus_text_add(&canvas->tooltip, state == ONUS_NONE ? " folded" : " folded, entered by ");
    if (state != ONUS_NONE)
        tell_state(canvas, state);
}

static void paint_actor(onus_canvas *canvas, const onus_spot *spot)
{
    onus_text *label = &canvas->figure.value;
    if (spot->rank == ONUS_NONE) {
        onus_text_format(label, "<i>%s</i>", non_actor_name(spot->owner));
    } else {
        onus_text_add(label, "<font point-size=\"11\">");
        onus_write_label(label, canvas->scene->ranked[spot->rank].name, ONUS_LONGEST_NAME);
        onus_text_add(label, "<br/><b>");
        onus_write_measure(label, canvas->scene, spot->rank);
        onus_text_add(label, "</b></font>");
    }
    onus_set_written(&canvas->figure, "label");
    fill(canvas, spot);
    onus_set_classes(canvas, "actor", spot->rank);
    tell_owner(canvas, spot);
}

static void paint_other_actors(onus_canvas *canvas, const onus_spot *spot)
{
    onus_write_count(&canvas->figure.value, spot->count, "other actor");
    onus_set_written(&canvas->figure, "label");
    mark_as_folded(canvas, spot);
    onus_write_count(&canvas->tooltip, spot->count, "other actor");
}

static void paint_targets(onus_canvas *canvas, const onus_spot *spot)
{
    onus_write_label(&canvas->figure.value, onus_target_name(canvas->scene), ONUS_LONGEST_NAME);
    onus_set_written(&canvas->figure, "label");
    onus_set(&canvas->figure, "fontcolor", onus_target_colour(canvas->scene));
    mark_as_target(canvas);
    onus_set_classes(canvas, "target", spot->rank);
    onus_text_add(&canvas->tooltip, onus_target_name(canvas->scene));
}

static void (*const painters[])(onus_canvas *canvas, const onus_spot *spot) = {
    [ONUS_SPOT_START] = paint_point,     [ONUS_SPOT_STATE] = paint_state,
    [ONUS_SPOT_TURN] = paint_turn,       [ONUS_SPOT_OUTCOME] = paint_point,
    [ONUS_SPOT_SUMMARY] = paint_summary, [ONUS_SPOT_CONNECTOR] = paint_connector,
    [ONUS_SPOT_ACTOR] = paint_actor,     [ONUS_SPOT_OTHER_ACTORS] = paint_other_actors,
    [ONUS_SPOT_TARGETS] = paint_targets,
};

static const char *word_of(const onus_canvas *canvas, const onus_move *move)
{
    return onus_table_key(&canvas->sketch->words, move->word);
}

/* The moves' words and the probability, with `separator` between them. */
static void write_plain_moves(onus_canvas *canvas, const onus_arrow *arrow)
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
        onus_text_format(label, "%s %.3g ", label->bytes.count > 0 ? "\\n" : "",
                         arrow->probability);
}

/* Each action on the colour of its value. */
static void write_shaded_moves(onus_canvas *canvas, const onus_arrow *arrow)
{
    onus_text *label = &canvas->figure.value;
    onus_text_add(label, "<table border=\"0\" cellspacing=\"1\" cellpadding=\"1\">");
    for (uint32_t at = 0; at < arrow->move_count; at++) {
        const uint32_t rank = arrow->moves[at].rank;
        const onus_shade shade = onus_shade_of(canvas->scale, rank);
        if (onus_measure(canvas->scene, rank) == 0)
            onus_text_add(label, "<tr><td><font>");
        else
            onus_text_format(label, "<tr><td bgcolor=\"%s\"><font color=\"%s\">", shade.fill,
                             shade.ink);
        onus_text_add(label, " ");
        onus_write_label(label, word_of(canvas, &arrow->moves[at]), ONUS_LONGEST_NAME);
        onus_text_add(label, arrow->more && at + 1 == arrow->move_count ? " …" : "");
        onus_text_add(label, " </font></td></tr>");
    }
    onus_text_add(label, "</table>");
}

static void tell_move(onus_canvas *canvas, const onus_move *move)
{
    const onus_model *model = canvas->scene->game->model;
    const onus_origin *origin = onus_choice_origin(model, move->choice);
    onus_text *tooltip = &canvas->tooltip;
    onus_text_add(tooltip, tooltip->bytes.count > 0 ? "\n" : "");
    onus_write_action(tooltip, model, origin);
    for (size_t at = 0; at < origin->command_count; at++) {
        const onus_command *command = &model->commands[origin->commands[at]];
        if (command->line > 0)
            onus_text_format(tooltip, "\n  line %u: %.200s", command->line, command->text);
    }
}

static void paint_arrow(onus_canvas *canvas, const onus_arrow *arrow)
{
    onus_figure *figure = &canvas->figure;
    const onus_spot *from = &canvas->sketch->spots.items[arrow->from];
    const onus_spot *to = &canvas->sketch->spots.items[arrow->to];
    const bool by_actions = onus_separates_actions(canvas->scene->game);
    onus_add_edge(figure, arrow->from, arrow->to);
    bool shaded = false;
    onus_text_add(&figure->value, arrow->on_path ? "move counterexample" : "move");
    if (!by_actions && from->rank != ONUS_NONE)
        onus_text_format(&figure->value, " actor-%u", from->rank);
    for (uint32_t at = 0; at < arrow->move_count; at++) {
        const onus_move *move = &arrow->moves[at];
        if (move->rank != ONUS_NONE && (by_actions || move->rank != from->rank))
            onus_text_format(&figure->value, " actor-%u", move->rank);
        shaded = shaded || onus_measure(canvas->scene, move->rank) != 0;
        tell_move(canvas, move);
    }
    onus_set_written(figure, "class");
    onus_set_tooltip(canvas);
    if (shaded && by_actions && from->kind == ONUS_SPOT_STATE)
        write_shaded_moves(canvas, arrow);
    else
        write_plain_moves(canvas, arrow);
    if (figure->value.bytes.count > 0)
        onus_set_written(figure, "label");
    if (arrow->unseen || from->kind == ONUS_SPOT_SUMMARY)
        onus_set(figure, "style", arrow->unseen ? "invis" : "dashed");
    if (!arrow->unseen && (arrow->on_path || to->kind != ONUS_SPOT_SUMMARY))
        onus_set(figure, "weight", arrow->on_path ? "40" : "6");
    if (to->kind == ONUS_SPOT_OUTCOME)
        onus_set(figure, "arrowhead", "none");

    if (arrow->on_path) {
        onus_set(figure, "color", ONUS_BAD_COLOUR);
        onus_set(figure, "penwidth", "2.2");

    } else if (to->kind == ONUS_SPOT_OTHER_ACTORS || from->kind == ONUS_SPOT_OTHER_ACTORS ||
               (to->kind == ONUS_SPOT_SUMMARY &&
                (to->prospect == ONUS_PROSPECT_UNTOLD || to->prospect == ONUS_PROSPECT_LOST))) {
        onus_set(figure, "color", ONUS_FAINT_COLOUR);
        onus_set(figure, "fontcolor", ONUS_QUIET_COLOUR);
    }
}

bool onus_paint(onus_canvas *canvas)
{
    const onus_sketch *sketch = canvas->sketch;
    onus_context *context = canvas->figure.pool->context;
    for (size_t at = 0; at < sketch->spots.count && onus_poll(context); at++) {
        onus_add_node(&canvas->figure, ONUS_PART_NODE);
        painters[sketch->spots.items[at].kind](canvas, &sketch->spots.items[at]);
        onus_set_tooltip(canvas);
    }
    for (size_t at = 0; at < sketch->arrows.count && onus_poll(context); at++)
        paint_arrow(canvas, &sketch->arrows.items[at]);

    return onus_poll(context);
}
