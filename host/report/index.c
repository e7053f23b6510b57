#include "host/report/index.h"

#include "host/report/escape.h"

#include <ctype.h>

static void write_name(onus_text *text, const char *name, const char *link)
{
    onus_text_add(text, link != NULL ? "<a href=\"" : "");
    for (const unsigned char *at = (const unsigned char *)link; at != NULL && *at != '\0'; at++)
        onus_text_format(text, isalnum(*at) || strchr("-._", *at) ? "%c" : "%%%02X", *at);
    onus_fill(text, ONUS_AS_MARKUP, link != NULL ? "\">$</a>" : "$", name);
}

void onus_write_index(onus_text *text, const onus_reports *reports, const char *const *links)
{
    onus_text_format(
        text,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width\">\n"
        "<title>Responsibility for %zu properties</title>\n<style>\n"
        "html { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; margin: 2em }\n"
        "table { border-collapse: collapse }\n"
        "th, td { border-bottom: 1px solid #8884; padding: .4em 1.5em .4em 0; text-align: left }\n"
        "</style>\n<h1>Responsibility for %zu properties</h1>\n"
        "<table>\n<tr><th>name<th>property<th>result\n",
        reports->count, reports->count);
    for (size_t at = 0; at < reports->count; at++) {
        const char *const *words = reports->items[at].question.words;
        const char *summary = onus_summarise(text->pool, &reports->items[at]);
        text->failed |= summary == NULL;
        onus_text_add(text, "<tr><td>");
        write_name(text, words[ONUS_ASKED_NAME], links[at]);
        onus_fill(text, ONUS_AS_MARKUP, "<td><code>$</code><td>$\n", words[ONUS_ASKED_FORMULA],
                  summary != NULL ? summary : "");
    }
    onus_text_add(text, "</table>\n</html>\n");
}
