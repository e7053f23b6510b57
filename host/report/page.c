#include "host/report/page.h"

#include "base/table.h"
#include "host/report/escape.h"

#include <ctype.h>

/* Beyond these, a browser gets slow and a reader gains nothing. */
enum { MOST_ACTORS = 2000, MOST_STEPS = 2000 };

static const unsigned char style[] = {
#include "host/report/page.css.inc"
};
static const unsigned char script[] = {
#include "host/report/page.js.inc"
};

typedef struct page {
    onus_text *text;
    onus_pool *pool;
    const onus_report *report;
    size_t actor_count; /* Those that are shown. */
} page;

/* A page travels, and the folders on its author's machine should not go with it. */
static const char *without_folders(const page *page, const char *string)
{
    const char *model = page->report->source.name != NULL ? page->report->source.name : "";
    const char *slash = strrchr(model, '/');
    const size_t folder = slash == NULL ? 0 : (size_t)(slash + 1 - model);
    onus_text text = onus_text_open(page->pool);
    for (const char *at = string; *at != '\0'; at++) {
        const bool starts = at == string || strchr(" '\"(", at[-1]) != NULL;
        if (starts && folder > 0 && strncmp(at, model, strlen(model)) == 0)
            at += folder;
        else if (starts && at[0] == '/' && at[1] != ' ' && !isdigit((unsigned char)at[1]))
            at = (const char *)memrchr(at, '/', strcspn(at, ":;'\"\n")) + 1;
        if (*at == '\0')
            break;
        onus_text_append(&text, at, 1);
    }
    return onus_text_finish(&text);
}

/* NULL marks the text as failed. */
static void fill(const page *page, const char *pattern, const char *string)
{
    page->text->failed |= string == NULL;
    if (string != NULL && *string != '\0')
        onus_fill(page->text, ONUS_AS_MARKUP, pattern, string);
}

/* Likewise for a text that may name files. */
static void fill_sentence(const page *page, const char *pattern, const char *string)
{
    fill(page, pattern, string == NULL ? NULL : without_folders(page, string));
}

static void write_header(const page *page)
{
    onus_text *text = page->text;
    const onus_report *report = page->report;
    const char *question = onus_describe_question(page->pool, &report->question);
    const char *verdict = onus_verdict_word(report->result->verdict);
    onus_text_add(text,
                  "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                  "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                  "<meta name=\"generator\" content=\"Onus " ONUS_VERSION "\">\n");
    fill_sentence(page, "<title>$</title>\n<style>\n", question);
    onus_text_append(text, (const char *)style, sizeof style);
    onus_text_add(text, "</style>\n</head>\n<body>\n<header>\n");
    fill_sentence(page, "<p class=\"model\">$</p>\n", report->source.name);
    fill_sentence(page, "<p class=\"finding\">$</p>\n", onus_describe_property(page->pool, report));
    fill_sentence(page, "<h1>$ ", question);
    onus_fill(text, ONUS_AS_MARKUP, "<span class=\"verdict $\">$</span></h1>\n", verdict, verdict);
    onus_strings sentences = {0};
    text->failed |= !onus_describe_result(page->pool, report, &sentences);
    onus_text_add(text, "<p class=\"remark\">");
    for (size_t at = 0; at < sentences.count; at++)
        fill_sentence(page, "<span>$</span>\n", sentences.items[at]);
    onus_text_add(text, "</p>\n</header>\n");
}

static void open_actor(const page *page, const char *element, size_t actor)
{
    onus_text_format(page->text, "<%s class=\"actor-%zu\" style=\"", element, actor);
    onus_write_shade(page->text, "fill", page->report->result, actor);
    onus_text_add(page->text, "\"");
}

static void write_rank(const page *page, size_t at)
{
    onus_text *text = page->text;
    const Onus__Result *result = page->report->result;
    const Onus__Actor *actor = result->actors[at];
    open_actor(page, "tr", at);
    onus_fill(text, ONUS_AS_MARKUP, "><th><button type=\"button\" title=\"$ $\">$</button></th>",
              onus_kind_word(actor->kind), actor->name, actor->name);
    const onus_value_cells cells = onus_spell_value(result, actor);
    if (onus_has_intervals(result) && actor->high == 0)
        onus_text_add(text, "<td>0</td>");
    else if (onus_has_intervals(result))
        onus_fill(text, ONUS_AS_MARKUP, "<td>$<small>$</small></td>", cells.value.text,
                  cells.range.text);
    else
        onus_fill(text, ONUS_AS_MARKUP, "<td class=\"exact\">$</td><td title=\"$\">$</td>",
                  onus_is_legible(actor->exact) ? actor->exact : "", actor->exact,
                  cells.value.text);
    onus_text_format(text, "<td class=\"bar\"><i style=\"width:%.1f%%\"></i></td></tr>\n",
                     actor->value > 0 ? 100 * actor->value / result->actors[0]->value : 0);
}

static void write_ranking(const page *page)
{
    const Onus__Result *result = page->report->result;
    onus_text_add(page->text, "<section id=\"ranking\">\n<h2>Who <small>Pick an actor to see it "
                              "everywhere.</small></h2>\n<div class=\"scroll\"><table>\n");
    for (size_t at = 0; at < page->actor_count; at++)
        write_rank(page, at);
    onus_text_add(page->text, "</table>\n");
    if (result->actor_count > page->actor_count)
        onus_text_format(page->text, "<p class=\"aside\">%s of %s actors are listed.</p>\n",
                         onus_grouped(page->actor_count).text,
                         onus_grouped(result->actor_count).text);
    onus_text_add(page->text, "</div>\n</section>\n");
}

static void write_decisions(const page *page, const Onus__Explanation *explanation)
{
    onus_text *text = page->text;
    const onus_source *source = &page->report->source;
    onus_text_format(text, "<details%s><summary>%s decision%s</summary><ul>\n",
                     explanation->n_rules > 0 ? "" : " open",
                     onus_grouped(explanation->decision_count).text,
                     onus_plural(explanation->decision_count));
    for (size_t at = 0; at < explanation->n_decisions; at++) {
        const Onus__Decision *decision = explanation->decisions[at];
        onus_fill(text, ONUS_AS_MARKUP, "<li tabindex=\"0\" data-state=\"$\"",
                  decision->state_text);
        onus_write_marks(text, source, "take", decision->take_commands, decision->n_take_commands);
        onus_write_marks(text, source, "avoid", decision->avoid_commands,
                         decision->n_avoid_commands);
        onus_fill(text, ONUS_AS_MARKUP, ">$</li>\n", decision->text);
    }
    if (explanation->decision_count > explanation->n_decisions)
        onus_text_format(text, "<li class=\"aside\">and %s more</li>\n",
                         onus_grouped(explanation->decision_count - explanation->n_decisions).text);
    onus_text_add(text, "</ul></details>\n");
}

static void write_explanation(const page *page, size_t actor, const Onus__Explanation *explanation)
{
    onus_text *text = page->text;
    const onus_source *source = &page->report->source;
    open_actor(page, "article", actor);
    fill(page, "><h3>$</h3>\n", explanation->text);
    for (size_t at = 0; at < explanation->n_rules; at++) {
        const Onus__Rule *rule = explanation->rules[at];
        onus_text_add(text, "<p class=\"rule\" tabindex=\"0\"");
        onus_write_marks(text, source, "take", rule->take_commands, rule->n_take_commands);
        onus_write_marks(text, source, "avoid", rule->avoid_commands, rule->n_avoid_commands);
        onus_fill(text, ONUS_AS_MARKUP, ">$</p>\n", rule->text);
    }
    fill(page, "<p class=\"aside\">$</p>\n", explanation->rules_text);
    if (explanation->n_decisions > 0)
        write_decisions(page, explanation);
    onus_text_add(text, "</article>\n");
}

static void write_explanations(const page *page)
{
    bool any = false;
    for (size_t at = 0; at < page->actor_count; at++) {
        const Onus__Explanation *explanation = page->report->result->actors[at]->explanation;
        if (explanation == NULL)
            continue;
        if (!any)
            onus_text_add(page->text,
                          "<section id=\"why\">\n<h2>Why</h2>\n<div class=\"scroll\">\n");
        any = true;
        write_explanation(page, at, explanation);
    }
    onus_text_add(page->text, any ? "</div>\n</section>\n" : "");
}

/* A state by what has changed, and the move that leaves it. */
static void write_step(const page *page, const onus_table *names, Onus__Step *const *steps,
                       size_t at, bool in_loop)
{
    onus_text *text = page->text;
    const Onus__Step *step = steps[at];
    const uint32_t actor = onus_table_find(names, step->actor, strlen(step->actor));
    if (actor != ONUS_NONE)
        open_actor(page, "li", actor);
    else
        onus_text_add(text, "<li");
    onus_text_format(text, " value=\"%zu\" tabindex=\"0\"%s", at, in_loop ? " data-loop" : "");
    onus_fill(text, ONUS_AS_MARKUP, " data-state=\"$\"", step->state_text);
    onus_write_marks(text, &page->report->source, "move", step->commands, step->n_commands);
    const char *changes = step->changes[0] != '\0' ? step->changes : "no change";
    onus_fill(text, ONUS_AS_MARKUP, "><code>$</code>", at == 0 ? step->state_text : changes);
    fill(page, " <span class=\"move\">$</span>", step->move);
    if (strstr(step->move, step->actor) == NULL && strchr(step->actor, '=') == NULL)
        fill(page, " <span class=\"aside\">by $</span>", step->actor);
    onus_text_add(text, "</li>\n");
}

static void write_path(const page *page, const char *title, Onus__Step *const *steps, size_t count,
                       uint32_t loop_length)
{
    onus_text *text = page->text;
    onus_table names = {0};
    for (size_t at = 0; at < page->actor_count; at++) {
        const char *name = page->report->result->actors[at]->name;
        text->failed |= onus_table_add(page->pool, &names, name, strlen(name)) == ONUS_NONE;
    }
    onus_text_format(text,
                     "<section id=\"path\">\n<h2>%s <span class=\"tools\">"
                     "<button type=\"button\" id=\"back\" title=\"Left arrow\">Back</button>"
                     "<button type=\"button\" id=\"forward\" title=\"Right arrow\">Step</button>"
                     "</span></h2>\n<div class=\"scroll\"><ol>\n",
                     title);
    for (size_t at = 0; at < count; at++) {
        if (count > MOST_STEPS && at == MOST_STEPS / 2) {
            onus_text_format(text, "<li class=\"aside\">%s steps are left out.</li>\n",
                             onus_grouped(count - MOST_STEPS).text);
            at = count - MOST_STEPS / 2;
        }
        if (loop_length > 0 && at + 1 + loop_length == count)
            onus_text_add(text,
                          "<li class=\"aside loop\">From here on it repeats for ever:</li>\n");
        write_step(page, &names, steps, at, loop_length > 0 && at + 1 + loop_length >= count);
    }
    onus_text_add(text, "</ol></div>\n</section>\n");
}

static void write_notes(const page *page)
{
    const onus_strings *notes = &page->report->notes;
    if (notes->count == 0)
        return;
    onus_text_add(page->text, "<section id=\"notes\">\n<h2>Notes</h2>\n<div class=\"scroll\">\n");
    for (size_t at = 0; at < notes->count; at++)
        fill_sentence(page, "<p class=\"aside\">$</p>\n", notes->items[at]);
    onus_text_add(page->text, "</div>\n</section>\n");
}

static void write_diagram(onus_text *text, const char *svg)
{
    onus_text_add(text, "<section id=\"diagram\">\n<h2>Diagram <small>Drag to move, scroll to "
                        "zoom.</small><span class=\"tools\">"
                        "<button type=\"button\" id=\"zoom-out\" title=\"Zoom out\">−</button>"
                        "<button type=\"button\" id=\"zoom-in\" title=\"Zoom in\">+</button>"
                        "<button type=\"button\" id=\"fit\">Fit</button></span></h2>\n");
    onus_text_add(text, strstr(svg, "<svg"));
    onus_text_add(text, "</section>\n");
}

void onus_write_page(onus_text *text, const onus_report *report, const char *svg)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    const Onus__Result *result = report->result;
    const page page = {text, &scratch, report,
                       result->n_actors < MOST_ACTORS ? result->n_actors : MOST_ACTORS};
    write_header(&page);
    onus_text_add(text, "<main>\n<div id=\"findings\">\n");
    write_ranking(&page);
    write_explanations(&page);
    if (result->n_counterexample > 0)
        write_path(&page, "Counterexample", result->counterexample, result->n_counterexample,
                   result->loop_length);
    else if (result->n_unavoidable_path > 0)
        write_path(&page, "Unavoidable play", result->unavoidable_path, result->n_unavoidable_path,
                   result->unavoidable_loop_length);
    write_notes(&page);
    onus_text_add(text, "</div>\n<div id=\"views\">\n");
    if (svg != NULL)
        write_diagram(text, svg);
    if (onus_has_listing(&report->source)) {
        onus_text_add(text, "<section id=\"source\">\n<h2>Where</h2>\n<div class=\"scroll\">\n");
        onus_write_listing(text, report);
        onus_text_add(text, "</div>\n</section>\n");
    }
    onus_text_add(text, "</div>\n</main>\n<script>\n");
    onus_text_append(text, (const char *)script, sizeof script);
    onus_text_add(text, "</script>\n</body>\n</html>\n");
}
