#include "host/cli/pictures.h"

#include "host/cli/graphviz.h"
#include "host/cli/output.h"
#include "host/cli/terminal.h"
#include "host/query/failure.h"
#include "host/report/index.h"
#include "host/report/page.h"

#include <ctype.h>
#include <math.h>

enum { LONGEST_NAME = 64 };

/* Sets `*path` to where an option's file for one report goes; NULL if the option is not given. */
static bool choose_path(onus_pool *pool, const onus_host_settings *settings, size_t option,
                        const onus_reports *reports, size_t at, char **path)
{
    const char *given = *path = settings->of[option].text;
    if (given == NULL || reports->count == 1)
        return true;
    const char *extension = strrchr(given + onus_folder_length(given), '.');
    extension = extension != NULL ? extension : strchr(given, '\0');
    const char *name = reports->items[at].question.words[ONUS_ASKED_NAME];
    const bool named = strcmp(name, onus_shortest((double)at + 1).text) != 0;
    onus_text text = onus_text_open(pool);
    onus_text_format(&text, "%.*s-%zu%s", (int)(extension - given), given, at + 1,
                     named ? "-" : "");
    for (size_t place = 0; named && place < LONGEST_NAME && name[place] != '\0'; place++)
        onus_text_append(&text, isalnum((unsigned char)name[place]) ? &name[place] : "_", 1);
    onus_text_add(&text, extension);
    *path = onus_text_finish(&text);
    return *path != NULL;
}

bool onus_check_pictures(onus_context *context, const onus_host_settings *settings,
                         const onus_reports *reports)
{
    ONUS_SCRATCH(scratch, context);
    onus_strings inputs = {0};
    if (!onus_list_inputs(&scratch, settings, &inputs))
        return false;
    for (size_t option = ONUS_OPTION_SVG; option <= ONUS_OPTION_HTML; option++) {
        if (reports->count == 1 || !onus_given(settings, option))
            continue;
        if (!onus_is_replaced(settings->of[option].text))
            return ONUS_FAIL(context, ONUS_INVALID,
                             "--%s writes a file for each of the %zu properties, so give it a "
                             "file's name, or pick one with --property",
                             onus_options[option].name, reports->count);
        char *path = NULL;
        for (size_t at = 0; at < reports->count; at++)
            if (!choose_path(&scratch, settings, option, reports, at, &path) ||
                !onus_check_output(context, path, &inputs))
                return false;
    }
    return true;
}

/* A page is of use without its diagram, too. */
static bool write_page(onus_pool *pool, const char *path, const onus_report *report,
                       const char *svg)
{
    if (svg == NULL) {
        onus_strings notes = {0};
        const char *why = onus_take_failure(pool);
        if (why == NULL || !onus_note(pool, &notes, "the page has no diagram: %s", why))
            return false;
        onus_print_notes(&notes);
    }
    onus_text page = onus_text_open(pool);
    onus_write_page(&page, report, svg);
    return onus_write_text(&page, path);
}

static bool render(onus_context *context, const onus_report *report, const char *svg_path,
                   const char *page_path, double deadline)
{
    ONUS_SCRATCH(scratch, context);
    context->deadline = deadline;
    const char *svg = onus_render_svg(&scratch, report->result->dot);
    context->deadline = INFINITY;
    if (svg_path != NULL && (svg == NULL || !onus_write_file(context, svg_path, svg, strlen(svg))))
        return false;
    return page_path == NULL || write_page(&scratch, page_path, report, svg);
}

static bool write_diagrams(onus_pool *pool, const char *path, const onus_reports *reports)
{
    onus_text text = onus_text_open(pool);
    for (size_t at = 0; at < reports->count; at++)
        if (reports->items[at].result != NULL)
            onus_text_add(&text, reports->items[at].result->dot);
    return onus_write_text(&text, path);
}

bool onus_write_pictures(onus_pool *pool, const onus_host_settings *settings,
                         const onus_reports *reports, double deadline)
{
    const char *dot_path = settings->of[ONUS_OPTION_DOT].text;
    const char **links = ONUS_NEW(pool, const char *, reports->count);
    if (links == NULL || (dot_path != NULL && !write_diagrams(pool, dot_path, reports)))
        return false;
    onus_strings notes = {0};
    for (size_t at = 0; at < reports->count; at++) {
        char *svg_path = NULL;
        char *page_path = NULL;
        if (reports->items[at].result == NULL)
            continue;
        if (!choose_path(pool, settings, ONUS_OPTION_SVG, reports, at, &svg_path) ||
            !choose_path(pool, settings, ONUS_OPTION_HTML, reports, at, &page_path))
            return false;
        if ((svg_path != NULL || page_path != NULL) &&
            !render(pool->context, &reports->items[at], svg_path, page_path, deadline))
            return false;
        if (svg_path != NULL && reports->count > 1 &&
            !onus_note(pool, &notes, "wrote %s", svg_path))
            return false;
        links[at] = page_path != NULL ? page_path + onus_folder_length(page_path) : NULL;
    }
    onus_print_notes(&notes);
    if (reports->count == 1 || !onus_given(settings, ONUS_OPTION_HTML))
        return true;
    onus_text index = onus_text_open(pool);
    onus_write_index(&index, reports, links);
    return onus_write_text(&index, settings->of[ONUS_OPTION_HTML].text);
}
