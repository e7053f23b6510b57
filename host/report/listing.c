/* The page's source listing, and the colours of values. */
#include "base/table.h"
#include "host/report/escape.h"
#include "host/report/page.h"

#include <ctype.h>
#include <math.h>

enum { STOP_COUNT = 5, MOST_NAMED = 5 };

/* The scale of viz/scale.c, which a host cannot link. A test holds the two together. */
static const uint8_t stops[STOP_COUNT][3] = {
    {222, 235, 247}, {178, 210, 232}, {107, 174, 214}, {49, 130, 189}, {8, 81, 156}};
/* From here on, white text has the better contrast. */
static const double dark_share = 0.82;

void onus_write_shade(onus_text *text, const char *name, const Onus__Result *result, size_t actor)
{
    const double value = result->actors[actor]->value;
    if (value == 0)
        return;
    const double share = fmin(value / result->actors[0]->value, 1);
    const double place = share * (STOP_COUNT - 1);
    const int stop = (int)fmin(place, STOP_COUNT - 2);
    onus_text_format(text, "--%s:#", name);
    for (int channel = 0; channel < 3; channel++) {
        const double from = stops[stop][channel];
        onus_text_format(
            text, "%02x",
            (unsigned)round(from + (stops[stop + 1][channel] - from) * (place - stop)));
    }
    onus_text_format(text, ";--%s-ink:%s;", name, share > dark_share ? "#fff" : "#000");
}

typedef struct listing {
    onus_text *text;
    const Onus__Result *result;
    onus_indices *actors; /* Per line: those with a command there, by falling value. */
    onus_table modules;
    uint32_t *module_actors; /* Per entry of `modules`. */
} listing;

static bool index_actors(onus_pool *pool, const onus_source *source, size_t line_count,
                         listing *listing)
{
    for (uint32_t at = 0; at < listing->result->n_actors; at++) {
        const Onus__Actor *actor = listing->result->actors[at];
        if (actor->kind == ONUS__ACTOR_KIND__ACTOR_KIND_MODULE) {
            const uint32_t module =
                onus_table_add(pool, &listing->modules, actor->name, strlen(actor->name));
            if (module == ONUS_NONE)
                return false;
            listing->module_actors[module] = at;
        }
        for (size_t index = 0; index < actor->n_commands; index++) {
            const onus_place *place = &source->commands[actor->commands[index]];
            const size_t last = place->end_line > place->line ? place->end_line : place->line;
            for (size_t line = place->line; line <= last && line <= line_count; line++) {
                onus_indices *there = &listing->actors[line];
                const bool known = there->count > 0 && there->items[there->count - 1] == at;
                if (!known && !ONUS_PUSH(pool, there, at))
                    return false;
            }
        }
    }
    return true;
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* Follows "module" and "endmodule" through a line's code. Returns the actor of the module that the
 * line belongs to, and leaves in `*open` that of the one which goes on after it. */
static uint32_t follow_modules(const listing *listing, const char *code, size_t size,
                               uint32_t *open)
{
    uint32_t owner = *open;
    for (size_t at = 0; at < size; at++) {
        const size_t length = word_length(code + at);
        if (length == strlen("endmodule") && strncmp(code + at, "endmodule", length) == 0)
            *open = ONUS_NONE;
        if (length == strlen("module") && strncmp(code + at, "module", length) == 0) {
            const char *name = code + at + length + strspn(code + at + length, " \t\n");
            const uint32_t module = onus_table_find(&listing->modules, name, word_length(name));
            owner = *open = module == ONUS_NONE ? ONUS_NONE : listing->module_actors[module];
        }
        at += length;
    }
    return owner;
}

static void open_line(const listing *listing, size_t number, uint32_t module, bool is_heading)
{
    onus_text *text = listing->text;
    const Onus__Result *result = listing->result;
    const onus_indices *actors = &listing->actors[number];
    onus_text_format(text, "<div id=\"line-%zu\" class=\"line", number);
    for (size_t at = 0; at < actors->count; at++)
        onus_text_format(text, " actor-%u", actors->items[at]);
    if (is_heading)
        onus_text_format(text, " actor-%u heading", module);
    onus_text_add(text, "\" style=\"");
    if (module != ONUS_NONE)
        onus_write_shade(text, "module", result, module);
    if (actors->count > 0 || is_heading)
        onus_write_shade(text, "fill", result, is_heading ? module : actors->items[0]);
    onus_text_add(text, "\" title=\"");
    for (size_t at = 0; at < actors->count && at < MOST_NAMED; at++)
        onus_fill(text, ONUS_AS_MARKUP, at > 0 ? "\n$" : "$",
                  result->actors[actors->items[at]]->name);
    onus_text_format(text, "\"><b data-number=\"%zu\"></b><code>", number);
}

void onus_write_listing(onus_text *text, const onus_report *report)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    const char *source = report->source.text;
    size_t line_count = 1;
    for (const char *at = source; *at != '\0'; at++)
        line_count += *at == '\n';
    listing listing = {text, report->result,
                       .actors = ONUS_NEW(&scratch, onus_indices, line_count + 1),
                       .module_actors = ONUS_NEW(&scratch, uint32_t, report->result->n_actors)};
    if (listing.actors == NULL || listing.module_actors == NULL ||
        !index_actors(&scratch, &report->source, line_count, &listing)) {
        text->failed = true;
        return;
    }
    uint32_t open = ONUS_NONE;
    for (size_t number = 1; *source != '\0' && onus_text_goes_on(text, number); number++) {
        const size_t length = strcspn(source, "\n");
        const char *comment = memmem(source, length, "//", 2);
        const size_t code = comment == NULL ? length : (size_t)(comment - source);
        const uint32_t before = open;
        const uint32_t module = follow_modules(&listing, source, code, &open);
        open_line(&listing, number, module, module != before && module != ONUS_NONE);
        onus_escape_bytes(text, ONUS_AS_MARKUP, source, code);
        onus_text_add(text, "<i>");
        onus_escape_bytes(text, ONUS_AS_MARKUP, source + code, length - code);
        onus_text_add(text, "</i></code></div>\n");
        source += length + (source[length] == '\n');
    }
}
