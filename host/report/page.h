/* page.h: a report as one self-contained HTML page. Its style and script are page.css and page.js.
 *
 * As in the diagram, whatever belongs to the result's actors[i] has the class "actor-i". */
#ifndef ONUS_HOST_REPORT_PAGE_H
#define ONUS_HOST_REPORT_PAGE_H

#include "host/report/report.h"

/** The result must have values. `svg` is a document from Graphviz, or NULL for a page without a
 * diagram. */
void onus_write_page(onus_text *text, const onus_report *report, const char *svg);

/** Whether there is a source to list: its text, or else the texts of its commands. */
bool onus_has_listing(const onus_source *source);

/** Appends the attribute data-`name`, by which the script marks the commands' lines. */
void onus_write_marks(onus_text *text, const onus_source *source, const char *name,
                      const uint32_t *commands, size_t count);

/** Appends the source, line by line, with modules and commands in their actors' colours and each
 *  rule below its command. In place of JSON it lists the edges. */
void onus_write_listing(onus_text *text, const onus_report *report);

/** Appends the CSS variables --`name` and --`name`-ink: the actor's colour, as in the diagram, and
 *  one for text on it. */
void onus_write_shade(onus_text *text, const char *name, const Onus__Result *result, size_t actor);

#endif
