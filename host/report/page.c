#include "host/report/page.h"

#include "base/table.h"
#include "host/report/escape.h"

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

/* NULL marks the text as failed. */
static void fill(const page *page, const char *pattern, const char *string)
{
    page->text->failed |= string == NULL;
    if (string != NULL && *string != '\0')
        onus_fill(page->text, ONUS_AS_MARKUP, pattern, string);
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
    fill(page, "<title>$</title>\n<style>\n", question);
    onus_text_append(text, (const char *)style, sizeof style);
    onus_text_add(text, "</style>\n</head>\n<body>\n<header>\n");
    fill(page, "<p class=\"model\">$</p>\n", report->source.name);
    fill(page, "<h1>$ ", question);
    onus_fill(text, ONUS_AS_MARKUP, "<span class=\"verdict $\">$</span></h1>\n", verdict, verdict);
    onus_strings sentences = {0};
    text->failed |= !onus_describe_result(page->pool, report, &sentences);
    for (size_t at = 0; at < sentences.count; at++)
        fill(page, "<p class=\"remark\">$</p>\n", sentences.items[at]);
    onus_text_add(text, "</header>\n");
}

static void open_actor(const page *page, const char *element, size_t actor)
{
    onus_text_format(page->text, "<%s class=\"actor-%zu\" style=\"", element, actor);
    onus_write_shade(page->text, "fill", page->report->result, actor);
    onus_text_add(page->text, "\"");
}

static void write_rank(const page *page, size_t at, int places)
{
    onus_text *text = page->text;
    const Onus__Result *result = page->report->result;
    const Onus__Actor *actor = result->actors[at];
    open_actor(page, "tr", at);
    onus_fill(text, ONUS_AS_MARKUP, "><th><button type=\"button\" title=\"$ $\">$</button></th>",
              onus_kind_word(actor->kind), actor->name, actor->name);
    if (onus_has_intervals(result))
        onus_text_format(text, "<td>~%s<small>%s</small></td>",
                         onus_decimal(actor->value, places).text,
                         onus_interval(actor->low, actor->high, places).text);
    else
        onus_fill(text, ONUS_AS_MARKUP, "<td class=\"exact\">$</td><td title=\"$\">$</td>",
                  onus_is_legible(actor->exact) ? actor->exact : "", actor->exact,
                  onus_decimal(actor->value, places).text);
    onus_text_format(text, "<td class=\"bar\"><i style=\"width:%.1f%%\"></i></td></tr>\n",
                     actor->value > 0 ? 100 * actor->value / result->actors[0]->value : 0);
}

static void write_ranking(const page *page)
{
    const Onus__Result *result = page->report->result;
    const int places = onus_places(result);
    onus_text_add(page->text, "<section id=\"ranking\">\n<h2>Who <small>Pick an actor to see it "
                              "everywhere.</small></h2>\n<div class=\"scroll\"><table>\n");
    for (size_t at = 0; at < page->actor_count; at++)
        write_rank(page, at, places);
    onus_text_add(page->text, "</table>\n");
    if (result->actor_count > page->actor_count)
        onus_text_format(page->text, "<p class=\"aside\">%s of %s actors are listed.</p>\n",
                         onus_grouped(page->actor_count).text,
                         onus_grouped(result->actor_count).text);
    onus_text_add(page->text, "</div>\n</section>\n");
}

/* The script marks these lines of the source when the element is picked. */
static void write_lines(const page *page, const char *name, const uint32_t *commands, size_t count)
{
    onus_text_format(page->text, " data-%s=\"", name);
    for (size_t at = 0; at < count; at++)
        onus_text_format(page->text, "%s%u", at > 0 ? " " : "",
                         page->report->source.commands[commands[at]].line);
    onus_text_add(page->text, "\"");
}

static void write_explanation(const page *page, size_t actor, const Onus__Explanation *explanation)
{
    onus_text *text = page->text;
    open_actor(page, "article", actor);
    fill(page, "><h3>$</h3>\n<ul>\n", explanation->text);
    for (size_t at = 0; at < explanation->n_decisions; at++) {
        const Onus__Decision *decision = explanation->decisions[at];
        onus_fill(text, ONUS_AS_MARKUP, "<li tabindex=\"0\" data-state=\"$\"",
                  decision->state_text);
        write_lines(page, "take", decision->take_commands, decision->n_take_commands);
        write_lines(page, "avoid", decision->avoid_commands, decision->n_avoid_commands);
        onus_fill(text, ONUS_AS_MARKUP, ">$</li>\n", decision->text);
    }
    if (explanation->decision_count > explanation->n_decisions)
        onus_text_format(text, "<li class=\"aside\">and %s more</li>\n",
                         onus_grouped(explanation->decision_count - explanation->n_decisions).text);
    onus_text_add(text, "</ul></article>\n");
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

/* Sets off the values that differ from those in the state before. */
static void write_state(onus_text *text, const char *state, const char *before)
{
    while (*state != '\0') {
        const size_t gap = strspn(state, "(), ");
        onus_escape_bytes(text, ONUS_AS_MARKUP, state, gap);
        state += gap;
        before += strspn(before, "(), ");
        const size_t length = strcspn(state, ",)");
        const size_t length_before = strcspn(before, ",)");
        const bool same = length == length_before && strncmp(state, before, length) == 0;
        onus_text_add(text, same ? "" : "<b>");
        onus_escape_bytes(text, ONUS_AS_MARKUP, state, length);
        onus_text_add(text, same ? "" : "</b>");
        state += length;
        before += length_before;
    }
}

static void write_step(const page *page, const onus_table *names, Onus__Step *const *steps,
                       size_t at)
{
    onus_text *text = page->text;
    const Onus__Step *step = steps[at];
    const uint32_t actor = onus_table_find(names, step->actor, strlen(step->actor));
    if (actor != ONUS_NONE)
        open_actor(page, "li", actor);
    else
        onus_text_add(text, "<li");
    onus_text_format(text, " value=\"%zu\" tabindex=\"0\"", at);
    onus_fill(text, ONUS_AS_MARKUP, " data-state=\"$\"", step->state_text);
    write_lines(page, "move", step->commands, step->n_commands);
    onus_text_add(text, "><code>");
    write_state(text, step->state_text, steps[at - (at > 0)]->state_text);
    onus_text_add(text, "</code>");
    fill(page, " <span class=\"move\">$</span>", step->move);
    if (strstr(step->move, step->actor) == NULL && strchr(step->actor, '=') == NULL)
        fill(page, " <span class=\"aside\">by $</span>", step->actor);
    onus_text_add(text, "</li>\n");
}

static void write_path(const page *page, const char *title, Onus__Step *const *steps, size_t count)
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
        write_step(page, &names, steps, at);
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
        fill(page, "<p class=\"aside\">$</p>\n", notes->items[at]);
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
        write_path(&page, "Counterexample", result->counterexample, result->n_counterexample);
    else if (result->n_unavoidable_path > 0)
        write_path(&page, "Unavoidable play", result->unavoidable_path, result->n_unavoidable_path);
    write_notes(&page);
    onus_text_add(text, "</div>\n");
    if (svg != NULL)
        write_diagram(text, svg);
    if (report->source.text != NULL && *report->source.text != '\0') {
        onus_text_add(text, "<section id=\"source\">\n<h2>Where</h2>\n<div class=\"scroll\">\n");
        onus_write_listing(text, report);
        onus_text_add(text, "</div>\n</section>\n");
    }
    onus_text_add(text, "</main>\n<script>\n");
    onus_text_append(text, (const char *)script, sizeof script);
    onus_text_add(text, "</script>\n</body>\n</html>\n");
}
