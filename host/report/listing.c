/* The page's source listing, and the colours of values. */
#include "base/table.h"
#include "host/report/escape.h"
#include "host/report/page.h"

#include <ctype.h>
#include <math.h>

enum { STOP_COUNT = 5, MOST_NAMED = 5, MOST_RULES_PER_LINE = 8 };

/* The scale of viz/style/scale.c, which a host cannot link. A test holds the two together. */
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

/* JSON is not for reading, and some formats bring commands but no program. */
static bool lists_edges(const onus_source *source)
{
    return source->text == NULL ||
           strchr("{", source->text[strspn(source->text, "\xef\xbb\xbf \t\r\n")]) != NULL;
}

bool onus_has_listing(const onus_source *source)
{
    return !lists_edges(source) ||
           (source->command_count > 0 && source->commands[0].text[0] != '\0');
}

/* The number N in the id "line-N" of a command's first or last entry. */
static uint32_t listed_line(const onus_source *source, uint32_t command, bool last)
{
    const onus_place *place = &source->commands[command];
    if (lists_edges(source))
        return command + 1;
    return last && place->end_line > place->line ? place->end_line : place->line;
}

void onus_write_marks(onus_text *text, const onus_source *source, const char *name,
                      const uint32_t *commands, size_t count)
{
    onus_text_format(text, " data-%s=\"", name);
    for (size_t at = 0; at < count && commands[at] < source->command_count; at++)
        onus_text_format(text, "%s%u", at > 0 ? " " : "", listed_line(source, commands[at], false));
    onus_text_add(text, "\"");
}

typedef struct placed_rule {
    uint32_t actor;
    size_t place; /* Among the actor's rules. */
} placed_rule;

typedef ONUS_LIST(placed_rule) placed_rules;

typedef struct listing {
    onus_text *text;
    const onus_source *source;
    const Onus__Result *result;
    onus_indices *actors; /* Per line: those with a command there, by falling value. */
    placed_rules *rules;  /* Per line: those that stand below it. */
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
            const size_t last = listed_line(source, actor->commands[index], true);
            for (size_t line = listed_line(source, actor->commands[index], false);
                 line <= last && line <= line_count; line++) {
                onus_indices *there = &listing->actors[line];
                const bool known = there->count > 0 && there->items[there->count - 1] == at;
                if (!known && !ONUS_PUSH(pool, there, at))
                    return false;
            }
        }
    }
    return true;
}

/* A rule stands at the move that it names first: the one to take, or the one that it rules out. */
static bool index_rules(onus_pool *pool, size_t line_count, listing *listing)
{
    for (uint32_t actor = 0; actor < listing->result->n_actors; actor++) {
        const Onus__Explanation *explanation = listing->result->actors[actor]->explanation;
        for (size_t at = 0; explanation != NULL && at < explanation->n_rules; at++) {
            const Onus__Rule *rule = explanation->rules[at];
            if (rule->n_take_commands + rule->n_avoid_commands == 0)
                continue;
            const uint32_t command =
                rule->n_take_commands > 0 ? rule->take_commands[0] : rule->avoid_commands[0];
            const uint32_t line = listed_line(listing->source, command, true);
            if (line <= line_count && listing->rules[line].count < MOST_RULES_PER_LINE &&
                !ONUS_PUSH(pool, &listing->rules[line], (placed_rule){actor, at}))
                return false;
        }
    }
    return true;
}

static void write_rules(const listing *listing, size_t number)
{
    onus_text *text = listing->text;
    for (size_t at = 0; at < listing->rules[number].count; at++) {
        const placed_rule placed = listing->rules[number].items[at];
        const Onus__Actor *actor = listing->result->actors[placed.actor];
        const Onus__Rule *rule = actor->explanation->rules[placed.place];
        onus_text_format(text, "<p class=\"rule actor-%u\" tabindex=\"0\" style=\"", placed.actor);
        onus_write_shade(text, "fill", listing->result, placed.actor);
        onus_text_add(text, "\"");
        onus_write_marks(text, listing->source, "take", rule->take_commands, rule->n_take_commands);
        onus_write_marks(text, listing->source, "avoid", rule->avoid_commands,
                         rule->n_avoid_commands);
        onus_fill(text, ONUS_AS_MARKUP, "><strong>$</strong> ", actor->name);
        /* The first rule that applies is meant, and here they are out of order. */
        if (actor->explanation->n_rules > 1)
            onus_text_format(text, "<small>rule %zu of %zu</small> ", placed.place + 1,
                             actor->explanation->n_rules);
        onus_fill(text, ONUS_AS_MARKUP, "$</p>\n", rule->text);
    }
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

static uint32_t actor_of_module(const listing *listing, const char *name, size_t length)
{
    const uint32_t module = onus_table_find(&listing->modules, name, length);
    return module == ONUS_NONE ? ONUS_NONE : listing->module_actors[module];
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
            owner = *open = actor_of_module(listing, name, word_length(name));
        }
        at += length;
    }
    return owner;
}

static void open_line(const listing *listing, size_t number, size_t shown, uint32_t module,
                      bool is_heading)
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
    onus_text_format(text, "\"><b data-number=\"%zu\"></b><code>", shown);
}

static void write_program(const listing *listing)
{
    onus_text *text = listing->text;
    const char *source = listing->source->text;
    uint32_t open = ONUS_NONE;
    for (size_t number = 1; *source != '\0' && onus_text_goes_on(text, number); number++) {
        const size_t length = strcspn(source, "\n");
        const char *comment = memmem(source, length, "//", 2);
        const size_t code = comment == NULL ? length : (size_t)(comment - source);
        const uint32_t before = open;
        const uint32_t module = follow_modules(listing, source, code, &open);
        open_line(listing, number, number, module, module != before && module != ONUS_NONE);
        onus_escape_bytes(text, ONUS_AS_MARKUP, source, code);
        onus_text_add(text, "<i>");
        onus_escape_bytes(text, ONUS_AS_MARKUP, source + code, length - code);
        onus_text_add(text, "</i></code></div>\n");
        write_rules(listing, number);
        source += length + (source[length] == '\n');
    }
}

/* Under its automaton's name, each with the number that it has there. */
static void write_edges(const listing *listing)
{
    const onus_source *source = listing->source;
    size_t shown = 0;
    for (uint32_t at = 0; at < source->command_count && onus_text_goes_on(listing->text, at);
         at++) {
        const onus_place *place = &source->commands[at];
        const char *name = source->modules[place->module];
        shown = at > 0 && place[-1].module == place->module ? shown + 1 : 1;
        if (shown == 1)
            onus_fill(listing->text, ONUS_AS_MARKUP, "<h4>$</h4>\n", name);
        open_line(listing, at + 1, shown, actor_of_module(listing, name, strlen(name)), false);
        onus_fill(listing->text, ONUS_AS_MARKUP, "$</code></div>\n", place->text);
        write_rules(listing, at + 1);
    }
}

void onus_write_listing(onus_text *text, const onus_report *report)
{
    ONUS_SCRATCH(scratch, text->pool->context);
    const onus_source *source = &report->source;
    size_t line_count = lists_edges(source) ? source->command_count : 1;
    for (const char *at = lists_edges(source) ? "" : source->text; *at != '\0'; at++)
        line_count += *at == '\n';
    listing listing = {text,
                       source,
                       report->result,
                       .actors = ONUS_NEW(&scratch, onus_indices, line_count + 1),
                       .rules = ONUS_NEW(&scratch, placed_rules, line_count + 1),
                       .module_actors = ONUS_NEW(&scratch, uint32_t, report->result->n_actors)};
    if (listing.actors == NULL || listing.rules == NULL || listing.module_actors == NULL ||
        !index_actors(&scratch, source, line_count, &listing) ||
        !index_rules(&scratch, line_count, &listing))
        text->failed = true;
    else if (lists_edges(source))
        write_edges(&listing);
    else
        write_program(&listing);
}
